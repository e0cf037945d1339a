// The calls that are instructions of the VM. Those that start with `__vm_` are for the library
// alone.
#include "c/lower/lowering.h"

#include <string.h>

// Its arguments are the operands, in order.
static const struct {
    const char *name;
    Opcode op;
    Scalar result;
} INSTRUCTIONS[] = {
    {"pause", OP_C_PAUSE, SCALAR_NONE},    {"clock", OP_C_CLOCK, SCALAR_I64},
    {"load", OP_C_LOAD, SCALAR_U64},       {"store", OP_C_STORE, SCALAR_NONE},
    {"unit", OP_C_UNIT, SCALAR_U64},       {"size", OP_C_SIZE, SCALAR_U64},
    {"free", OP_C_FREE, SCALAR_NONE},      {"choose", OP_C_CHOOSE, SCALAR_I64},
    {"init", OP_C_INIT, SCALAR_NONE},      {"destroy", OP_C_DESTROY, SCALAR_NONE},
    {"lock", OP_C_LOCK, SCALAR_I32},       {"rwlock", OP_C_RWLOCK, SCALAR_I32},
    {"unlock", OP_C_UNLOCK, SCALAR_I32},   {"take", OP_C_TAKE, SCALAR_I32},
    {"post", OP_C_POST, SCALAR_NONE},      {"tokens", OP_C_TOKENS, SCALAR_I32},
    {"wait", OP_C_WAIT, SCALAR_I32},       {"signal", OP_C_SIGNAL, SCALAR_NONE},
    {"barrier", OP_C_BARRIER, SCALAR_I32}, {"argument", OP_C_ARGUMENT, SCALAR_U64},
    {"join", OP_C_JOIN, SCALAR_I32},       {"detach", OP_C_DETACH, SCALAR_I32},
    {"cancel", OP_C_CANCEL, SCALAR_NONE},  {"cancelled", OP_C_CANCELLED, SCALAR_I32},
    {"atomic", OP_C_ATOMIC, SCALAR_NONE},  {"atomic_end", OP_C_ATOMIC_END, SCALAR_NONE},
};

static Operand operand_at(Rvalues arguments, size_t index) {
    return index < arguments.count ? arguments.items[index].operand : ABSENT;
}

static const char *text_of(const Lowering *lowering, Rvalue string) {
    return lower_literal(lowering, string) ? lower_literal(lowering, string) : "";
}

// A failure is a step of its own, so that the others may move before it.
static void fail(Lowering *lowering, const char *assertion, const char *cause) {
    Instruction *action =
        lower_emit(lowering, assertion ? OP_ASSERT : OP_C_PAUSE, ABSENT, ABSENT, ABSENT);
    action->text = assertion ? assertion : action->text;
    lower_emit(lowering, OP_FAIL, ABSENT, ABSENT, ABSENT)->text = cause;
}

static Rvalue allocate(Lowering *lowering, Rvalues arguments) {
    const CType *type = arguments.count > 2 ? arguments.items[2].type->target : lowering->heap_type;
    const char *name = string_printf(lowering->arena, "heap@%u", lowering->location.line);
    const BlockShape shape = {type ? type : lower_type(lowering, SCALAR_NONE),
                              lowering->frame->site, name, false};
    return lower_allocate(lowering, REGION_HEAP, shape, operand_at(arguments, 0),
                          operand_at(arguments, 1).value);
}

// `full`, in `sem_post(&buffer->full)`.
static const char *member_called(const CNode *call) {
    const CNode *object =
        call && call->children.count > 1 ? c_node_without_casts(call->children.items[1]) : NULL;
    return object && object->kind == CNODE_ADDRESS &&
                   object->children.items[0]->kind == CNODE_MEMBER
               ? object->children.items[0]->field.name
               : NULL;
}

static bool lower_instruction(Lowering *lowering, const char *name, Rvalues arguments,
                              Rvalue *result) {
    for (size_t i = 0; i < COUNT_OF(INSTRUCTIONS); i++) {
        if (!string_equals(name, INSTRUCTIONS[i].name))
            continue;
        Instruction *instruction =
            lower_emit(lowering, INSTRUCTIONS[i].op, operand_at(arguments, 0),
                       operand_at(arguments, 1), operand_at(arguments, 2));
        instruction->c_detail.scalar = SCALAR_U64;
        instruction->c_detail.field = member_called(lowering->frame->site);
        if (INSTRUCTIONS[i].result)
            *result =
                lower_result(lowering, instruction, lower_type(lowering, INSTRUCTIONS[i].result));
        return true;
    }
    return false;
}

static Rvalue scan_double(Lowering *lowering, Rvalues arguments) {
    Instruction *scan =
        lower_emit(lowering, OP_C_SCAN, operand_at(arguments, 0), operand_at(arguments, 1), ABSENT);
    scan->text = "%lf%n";
    scan->c_detail = (CDetail){SCALAR_DOUBLE, .variant = 'f'};
    return lower_result(lowering, scan, lower_type(lowering, SCALAR_I32));
}

static bool lower_vm_call(Lowering *lowering, const char *name, Rvalues arguments, Rvalue *result) {
    if (string_starts_with(name, "allocate"))
        *result = allocate(lowering, arguments);
    else if (string_equals(name, "scan_double"))
        *result = scan_double(lowering, arguments);
    else if (string_equals(name, "create"))
        lower_create(lowering, arguments);
    else if (string_equals(name, "finish"))
        lower_finish(lowering, operand_at(arguments, 0));
    else if (string_equals(name, "exit"))
        lower_exit(lowering, operand_at(arguments, 0));
    else if (string_equals(name, "self"))
        *result = lower_constant(lowering, SCALAR_U64, lowering->process + 1);
    else if (string_equals(name, "cancels"))
        *result = lower_constant(lowering, SCALAR_I32, lowering->layout->cancels);
    else if (string_equals(name, "is_verifier_task"))
        *result = lower_constant(lowering, SCALAR_I32, lowering->is_verifier_task);
    else if (string_equals(name, "outside"))
        *result = lower_blank(lower_type(lowering, SCALAR_I64), BLANK_OUTSIDE);
    else if (string_equals(name, "fail"))
        fail(lowering, NULL, text_of(lowering, arguments.items[0]));
    else if (string_equals(name, "give_up"))
        lower_emit(lowering, OP_C_GIVE_UP, ABSENT, ABSENT, ABSENT)->text =
            text_of(lowering, arguments.items[0]);
    else
        return lower_instruction(lowering, name, arguments, result);
    return true;
}

static void lower_assert(Lowering *lowering, Rvalues arguments) {
    const char *text = text_of(lowering, arguments.items[1]);
    const uint32_t holds = lower_label(lowering);
    lower_branch(lowering, arguments.items[0], true, holds);
    fail(lowering, text, string_printf(lowering->arena, "assert(%s) fails", text));
    lower_place_label(lowering, holds);
}

// ---- Atomics, as library/headers/builtins.inc calls them

static Rvalue emit_atomic(Lowering *lowering, Opcode op, Rvalue pointer, Operand b, Operand c,
                          Operator applies) {
    const CType *type = pointer.type->target;
    Instruction *instruction = lower_emit(lowering, op, pointer.operand, b, c);
    instruction->c_detail = (CDetail){type->scalar, (uint8_t)applies, .is_atomic = true};
    return op == OP_C_STORE ? pointer : lower_result(lowering, instruction, type);
}

static Rvalue atomic_update(Lowering *lowering, Rvalues arguments) {
    static const char SIGNS[] = "+-&|^";
    static const Operator OPERATORS[] = {OPERATOR_ADD, OPERATOR_SUBTRACT, OPERATOR_BIT_AND,
                                         OPERATOR_BIT_OR, OPERATOR_BIT_XOR};
    const CType *type = arguments.items[0].type->target,
                *wrapping = lower_type(lowering, SCALAR_U64);
    const char *sign =
        (const char *)memchr(SIGNS, operand_at(arguments, 2).value, COUNT_OF(OPERATORS));
    const Operator op = sign ? OPERATORS[sign - SIGNS] : OPERATOR_NONE;
    if (op && c_is_pointer(type))
        lower_refuse(lowering, "atomic arithmetic on a pointer is not modelled");
    const Rvalue value = lower_convert(lowering, arguments.items[1], type);
    const Rvalue old =
        emit_atomic(lowering, OP_C_UPDATE, arguments.items[0], value.operand, ABSENT, op);
    if (!op || !operand_at(arguments, 3).value)
        return old;
    return lower_convert(
        lowering, lower_apply(lowering, op, lower_convert(lowering, old, wrapping), value), type);
}

static Rvalue compare_swap(Lowering *lowering, Rvalues arguments, Rvalue expected, Rvalue *old) {
    const CType *type = arguments.items[0].type->target;
    expected = lower_convert(lowering, expected, type);
    *old = emit_atomic(lowering, OP_C_COMPARE_SWAP, arguments.items[0], expected.operand,
                       lower_convert(lowering, arguments.items[2], type).operand, OPERATOR_NONE);
    return lower_apply(lowering, OPERATOR_EQUAL,
                       (Rvalue){old->operand, lower_type(lowering, SCALAR_U64)}, expected);
}

// A weak one may fail for no reason.
static Rvalue compare_exchange(Lowering *lowering, Rvalues arguments) {
    const CType *type = lower_type(lowering, arguments.items[0].type->target->scalar);
    const Lvalue expected = {arguments.items[1].operand, type, 0, false};
    const Rvalue result = {lower_register(lowering, SCALAR_I32, NULL),
                           lower_type(lowering, SCALAR_I32)};
    const uint32_t tries = lower_label(lowering), failed = lower_label(lowering),
                   after = lower_label(lowering);
    const Operand seen = lower_register(lowering, type->scalar, NULL);
    const Rvalue wanted = lower_load(lowering, expected);
    Rvalue old;
    lower_move(lowering, result.operand, lower_constant(lowering, SCALAR_I32, 0));
    lower_branch(lowering, arguments.items[3], false, tries);
    lower_branch(
        lowering,
        lower_result(lowering,
                     lower_emit(lowering, OP_C_CHOOSE, lower_number(0), lower_number(1), ABSENT),
                     result.type),
        false, tries);
    lower_move(lowering, seen,
               emit_atomic(lowering, OP_C_LOAD, arguments.items[0], ABSENT, ABSENT, OPERATOR_NONE));
    lower_jump(lowering, failed);
    lower_place_label(lowering, tries);
    lower_move(lowering, result.operand, compare_swap(lowering, arguments, wanted, &old));
    lower_move(lowering, seen, old);
    lower_branch(lowering, result, true, after);
    lower_place_label(lowering, failed);
    lower_store(lowering, expected, (Rvalue){seen, type});
    lower_place_label(lowering, after);
    return result;
}

static bool lower_atomic(Lowering *lowering, const char *name, Rvalues arguments, Rvalue *result) {
    const bool loads = string_equals(name, "atomic_load"),
               stores = string_equals(name, "atomic_store");
    if (arguments.count != (loads ? 1U : stores ? 2 : 4))
        return false;
    const Rvalue pointer = arguments.items[0];
    Rvalue old;
    if (!c_is_pointer(pointer.type) || pointer.type->target->kind != CTYPE_SCALAR) {
        lower_refuse(lowering,
                     "an atomic operation on anything but a number or a pointer is not modelled");
    } else if (loads || stores) {
        const Operand value =
            stores ? lower_convert(lowering, arguments.items[1], pointer.type->target).operand
                   : ABSENT;
        *result = emit_atomic(lowering, loads ? OP_C_LOAD : OP_C_STORE, pointer, value, ABSENT,
                              OPERATOR_NONE);
    } else if (string_equals(name, "atomic_update")) {
        *result = atomic_update(lowering, arguments);
    } else if (string_equals(name, "compare_swap")) {
        const Rvalue swapped = compare_swap(lowering, arguments, arguments.items[1], &old);
        *result = operand_at(arguments, 3).value ? swapped : old;
    } else {
        *result = compare_exchange(lowering, arguments);
    }
    return true;
}

static bool lower_math(Lowering *lowering, const char *name, Rvalues arguments, Rvalue *result) {
    const CType *real = lower_type(lowering, SCALAR_DOUBLE);
    for (uint32_t number = 0; scalar_function_name(number) && arguments.count; number++) {
        if (!string_equals(name, scalar_function_name(number)))
            continue;
        const Operand a = lower_convert(lowering, arguments.items[0], real).operand;
        const Operand b = lower_convert(lowering, VEC_LAST(&arguments), real).operand;
        Instruction *instruction = lower_emit(lowering, OP_C_MATH, a, b, ABSENT);
        instruction->c_detail.variant = (uint8_t)number;
        *result = lower_result(lowering, instruction, real);
        return true;
    }
    return false;
}

bool lower_intrinsic(Lowering *lowering, const char *name, Rvalues arguments, const CNode *call,
                     Rvalue *result) {
    static const char VM[] = "__vm_", BUILTIN[] = "__interleave_";
    if (string_starts_with(name, VM))
        return lowering->frame->function->is_library &&
               lower_vm_call(lowering, name + strlen(VM), arguments, result);
    if (string_equals(name, "__interleave_assert") && arguments.count == 2)
        lower_assert(lowering, arguments);
    else if (string_equals(name, "sem_open"))
        *result = lower_library_call(lowering, "__interleave_sem_open", arguments.items,
                                     arguments.count, call);
    else if (string_starts_with(name, BUILTIN))
        return lower_atomic(lowering, name + strlen(BUILTIN), arguments, result);
    else
        return lower_math(lowering, name, arguments, result);
    return true;
}
