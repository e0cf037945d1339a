// Instructions, registers, constants and labels.
#include "c/lower/lowering.h"

void lower_refuse(Lowering *lowering, const char *format, ...) {
    Text message = {.arena = lowering->scratch};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    const Location whole = {.source = lowering->program->sources.items[0]};
    diagnostics_add(lowering->diagnostics, SEVERITY_ERROR,
                    lowering->location.source ? lowering->location : whole, "%s",
                    text_string(&message));
    lowering->failed = true;
}

void lower_assume(Lowering *lowering, const char *text) {
    const Diagnostics *given = lowering->diagnostics;
    for (size_t i = 0; i < given->list.count; i++)
        if (string_equals(given->list.items[i].message, text))
            return;
    diagnostics_add(lowering->diagnostics, SEVERITY_ASSUMPTION, lowering->location, "%s", text);
}

const CType *lower_type(const Lowering *lowering, Scalar scalar) {
    return lowering->program->scalars[scalar];
}

Operand lower_number(int64_t number) {
    return (Operand){OPERAND_CONSTANT, (int32_t)number};
}

Rvalue lower_blank(const CType *type, CValue blank) {
    return (Rvalue){lower_number((int64_t)blank), type};
}

Rvalue lower_constant(Lowering *lowering, Scalar scalar, CValue value) {
    const CType *type = lower_type(lowering, scalar);
    if (value_is_blank(value) || value_is_blank(value >> 32))
        lower_refuse(lowering,
                     "this constant is one of the six numbers that stand for unknown values");
    if (value == scalar_extend(SCALAR_I32, value))
        return (Rvalue){lower_number((int64_t)value), type};
    const uint32_t number = intern_add(&lowering->constants, &value, sizeof value);
    if (number == lowering->layout->constants.count)
        VEC_PUSH(lowering->arena, &lowering->layout->constants, value);
    return (Rvalue){{OPERAND_WIDE, (int32_t)number}, type};
}

// A blank is none.
bool lower_is_constant(const Lowering *lowering, Operand operand, CValue *value) {
    *value = operand.kind == OPERAND_WIDE ? lowering->layout->constants.items[operand.value]
                                          : (CValue)(int64_t)operand.value;
    return (operand.kind == OPERAND_WIDE || operand.kind == OPERAND_CONSTANT) &&
           !value_is_blank(*value);
}

Operand lower_register(Lowering *lowering, Scalar scalar, const char *name) {
    Code *code = &lowering->code;
    VEC_PUSH(lowering->arena, &code->registers,
             {name, (uint32_t)code->slots.count, scalar_words(scalar), .growth = NONE});
    for (uint32_t word = 0; word < scalar_words(scalar); word++)
        VEC_PUSH(lowering->arena, &code->slots,
                 {word ? NULL : name, .low = INT32_MIN, .high = INT32_MAX, .scalar = scalar});
    return (Operand){OPERAND_REGISTER, (int32_t)code->registers.count - 1};
}

Instruction *lower_emit(Lowering *lowering, Opcode op, Operand a, Operand b, Operand c) {
    if (++lowering->instruction_count == C_MAX_INSTRUCTIONS)
        lower_refuse(lowering,
                     "the program is too large once its calls are inlined (the limit is %d "
                     "instructions)",
                     C_MAX_INSTRUCTIONS);
    VEC_PUSH(lowering->scratch, &lowering->code.instructions,
             {op, NONE, a, b, c, .family_a = NONE, .family_b = NONE,
              .text = lowering->frame ? lowering->frame->called : NULL,
              .location = lowering->location});
    return &VEC_LAST(&lowering->code.instructions);
}

Rvalue lower_result(Lowering *lowering, Instruction *instruction, const CType *type) {
    const Operand result = lower_register(lowering, type->scalar, NULL);
    instruction->result = (uint32_t)result.value;
    return (Rvalue){result, type};
}

void lower_move(Lowering *lowering, Operand target, Rvalue value) {
    Instruction *move = lower_emit(lowering, OP_C_MOVE, value.operand, ABSENT, ABSENT);
    move->result = (uint32_t)target.value;
    move->c_detail.scalar = value.type->scalar;
}

uint32_t lower_label(Lowering *lowering) {
    VEC_PUSH(lowering->scratch, &lowering->labels, 0);
    return (uint32_t)lowering->labels.count - 1;
}

void lower_place_label(Lowering *lowering, uint32_t label) {
    lowering->labels.items[label] = (uint32_t)lowering->code.instructions.count;
}

void lower_jump(Lowering *lowering, uint32_t label) {
    lower_emit(lowering, OP_JUMP, ABSENT, ABSENT, ABSENT)->target = label;
}

void lower_branch(Lowering *lowering, Rvalue test, bool when, uint32_t label) {
    CValue value;
    if (lower_is_constant(lowering, test.operand, &value)) {
        if (!scalar_convert(test.type->scalar, SCALAR_BOOL, value, &value) && value == when)
            lower_jump(lowering, label);
        return;
    }
    Instruction *check = lower_emit(lowering, OP_C_TEST, test.operand, ABSENT, ABSENT);
    check->c_detail.scalar = test.type->scalar;
    const Rvalue truth = lower_result(lowering, check, lower_type(lowering, SCALAR_BOOL));
    lower_emit(lowering, when ? OP_JUMP_IF : OP_JUMP_UNLESS, truth.operand, ABSENT, ABSENT)
        ->target = label;
}
