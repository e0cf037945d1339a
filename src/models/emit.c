// Instructions, labels and merged values.
#include "models/generator.h"

#include "base/arithmetic.h"

enum { INSTRUCTION_SIZE = 4 };

void generator_fail(Generator *gen, Location location, const char *format, ...) {
    if (gen->failed)
        return;
    gen->failed = true;
    Text message = {.arena = gen->scratch};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    diagnostics_add(gen->diagnostics, SEVERITY_ERROR, location, "%s", text_string(&message));
}

bool generator_spend(Generator *gen, size_t units, Location location) {
    gen->size += units;
    if (gen->size > MODEL_MAX_SIZE)
        generator_fail(gen, location,
                       "the program is too large once each process has its own copy of every "
                       "variable and call (the limit is about %d instructions)",
                       MODEL_MAX_SIZE / INSTRUCTION_SIZE);
    return !gen->failed;
}

Instruction *emit(Generator *gen, Opcode op, Operand a, Operand b, Location location) {
    Code *code = &gen->unit.code;
    generator_spend(gen, INSTRUCTION_SIZE, location);
    VEC_PUSH(gen->scratch, &code->instructions,
             {.op = op,
              .result = NONE,
              .a = a,
              .b = b,
              .family_a = NONE,
              .family_b = NONE,
              .group = gen->unit.group.id,
              .location = location});
    return &VEC_LAST(&code->instructions);
}

Instruction *emit_bare(Generator *gen, Opcode op, Location location) {
    return emit(gen, op, NO_OPERAND, NO_OPERAND, location);
}

uint32_t emit_position(const Generator *gen) {
    return (uint32_t)gen->unit.code.instructions.count;
}

Operand emit_result(Generator *gen) {
    const uint32_t result = layout_temporary(gen, &type_int);
    VEC_LAST(&gen->unit.code.instructions).result = result;
    return operand_register(result);
}

void emit_move(Generator *gen, uint32_t target, Operand value, Location location) {
    emit(gen, OP_MOVE, value, NO_OPERAND, location)->result = target;
}

Operand emit_copy(Generator *gen, Operand value, Location location) {
    emit(gen, OP_MOVE, value, NO_OPERAND, location);
    return emit_result(gen);
}

Operand emit_pinned(Generator *gen, Operand value, Location location) {
    const bool is_variable =
        value.kind == OPERAND_REGISTER && gen->unit.code.registers.items[value.value].name;
    return is_variable ? emit_copy(gen, value, location) : value;
}

Operand emit_compute(Generator *gen, Opcode op, Operand a, Operand b, Location location) {
    int32_t folded;
    if (a.kind == OPERAND_CONSTANT && b.kind == OPERAND_CONSTANT &&
        !arithmetic_apply(opcode_operator(op), a.value, b.value, &folded))
        return operand_constant(folded);
    if (op == OP_ADD && operand_is(a, 0))
        return b;
    if (((op == OP_ADD || op == OP_SUBTRACT) && operand_is(b, 0)) ||
        (op == OP_MULTIPLY && operand_is(b, 1)))
        return a;
    emit(gen, op, a, b, location);
    return emit_result(gen);
}

uint32_t emit_new_label(Generator *gen) {
    VEC_PUSH(gen->scratch, &gen->unit.labels, {.position = NONE});
    return (uint32_t)gen->unit.labels.count - 1;
}

void emit_label(Generator *gen, uint32_t label) {
    JumpLabel *placed = &gen->unit.labels.items[label];
    placed->position = emit_position(gen);
    gen->unit.reachable |= placed->reached;
}

uint32_t emit_loop_head(Generator *gen) {
    const uint32_t label = emit_new_label(gen);
    emit_label(gen, label);
    gen->unit.reachable = true; // a goto may enter the loop further down
    return label;
}

static void emit_branch(Generator *gen, Opcode op, Operand test, uint32_t label,
                        Location location) {
    emit(gen, op, test, NO_OPERAND, location)->target = label;
    gen->unit.labels.items[label].reached |= gen->unit.reachable;
}

void emit_jump(Generator *gen, uint32_t label, Location location) {
    emit_branch(gen, OP_JUMP, NO_OPERAND, label, location);
    gen->unit.reachable = false;
}

void emit_jump_when(Generator *gen, Operand test, bool sense, uint32_t label, Location location) {
    if (test.kind != OPERAND_CONSTANT)
        emit_branch(gen, sense ? OP_JUMP_IF : OP_JUMP_UNLESS, test, label, location);
    else if ((test.value != 0) == sense)
        emit_jump(gen, label, location);
}

void emit_keeps(Generator *gen, size_t first, Location location) {
    const Numbers *scope = &gen->unit.scope;
    if (!gen->model->options.keep_dead_values)
        return;
    for (size_t k = first; k < scope->count && !gen->failed; k++)
        emit(gen, OP_KEEP, operand_register(scope->items[k]), NO_OPERAND, location);
}

void emit_scope_end(Generator *gen, size_t first, Location location) {
    emit_keeps(gen, first, location);
    gen->unit.scope.count = first;
}

Merge merge_begin(Generator *gen, const Type *type) {
    return (Merge){.result = layout_temporary(gen, type)};
}

void merge_add(Generator *gen, Merge *merge, Operand value, Location location) {
    emit_move(gen, merge->result, value, location);
    if (!gen->unit.reachable)
        return;
    const Operand stored = layout_stored_constant(layout_slot(gen, merge->result), value);
    if (stored.kind == OPERAND_ABSENT ||
        (merge->constant.kind == OPERAND_CONSTANT && merge->constant.value != stored.value))
        merge->varies = true;
    merge->constant = stored;
}

Operand merge_value(const Merge *merge) {
    const bool is_constant = !merge->varies && merge->constant.kind == OPERAND_CONSTANT;
    return is_constant ? merge->constant : operand_register(merge->result);
}
