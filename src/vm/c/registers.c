// The instructions of C that touch only registers.
#include "vm/c/runtime.h"
#include "vm/c/view.h"

#include <assert.h>
#include <inttypes.h>

enum { LONGEST_COUNTED_LOOP = 16 }; // with PRECISION_REPEATS_LOOPS

static const Cell *slot_of(const Machine *machine, uint32_t number) {
    const Code *code = machine->thread.code;
    return &code->slots.items[code->registers.items[number].first];
}

CValue runtime_operand(const Machine *machine, Operand operand) {
    if (operand.kind == OPERAND_WIDE)
        return runtime_layout(machine)->constants.items[operand.value];
    if (operand.kind != OPERAND_REGISTER)
        return (CValue)(int64_t)operand.value;
    const Cell *slot = slot_of(machine, (uint32_t)operand.value);
    return scalar_read(slot->scalar, machine->frame + (slot - machine->thread.code->slots.items));
}

bool runtime_ignores_result(const Machine *machine) {
    return machine->precision != PRECISION_EXACT &&
           machine->thread.instruction->c_detail.is_ignored;
}

// Whether a block has escaped decides which of its accesses are steps. So a pointer stays one for
// as long as it is in a register, and escapes even where it is stored as a blank.
static bool drops_result(const Machine *machine, CValue a, CValue b) {
    return runtime_ignores_result(machine) && !pointer_block(runtime_layout(machine), a) &&
           !pointer_block(runtime_layout(machine), b);
}

CValue runtime_hand_over(Machine *machine, Operand operand) {
    const CValue value = runtime_operand(machine, operand);
    blocks_let_escape(machine, value);
    return runtime_ignores_result(machine) ? BLANK_IGNORED : value;
}

void runtime_set(Machine *machine, CValue value) {
    const uint32_t result = machine->thread.instruction->result;
    if (result == NONE || !runtime_is_going(machine))
        return;
    const Cell *slot = slot_of(machine, result);
    Word *words = machine->frame + (slot - machine->thread.code->slots.items);
    words[0] = (Word)(uint32_t)value;
    if (scalar_words(slot->scalar) == 2)
        words[1] = (Word)(uint32_t)(value >> 32);
    if (slot->name && machine->description && value != BLANK_UNSET)
        machine_emit(machine,
                     (Event){EVENT_ASSIGN, .cell = slot, .value = words[0], .wide = value});
}

bool runtime_accept_number(Machine *machine, CValue value) {
    if (value_is_blank(value) || value_is_blank(value >> 32))
        machine_give_up(machine,
                        "it computes one of the six numbers that stand for unknown values");
    return runtime_is_going(machine);
}

void runtime_set_number(Machine *machine, CValue value) {
    if (runtime_accept_number(machine, value))
        runtime_set(machine, value);
}

bool runtime_require(Machine *machine, CValue value, const char *name) {
    if (!value_is_blank(value))
        return true;
    if (value == BLANK_UNSET && name)
        machine_fail(machine, "%s is used here, but has no value yet", name);
    else if (value == BLANK_UNSET)
        machine_fail(machine, "this depends on a variable that has no value yet");
    else if (value == BLANK_NO_INPUT)
        machine_give_up(machine, "it needs a value from standard input, which has run out; give "
                                 "the input with --stdin");
    else if (value == BLANK_OUTSIDE)
        machine_give_up(
            machine,
            "it depends on a value from outside the program, such as what printf() returns");
    else
        machine_give_up(machine, "it depends on a value that was left out of the search");
    return false;
}

bool runtime_known(Machine *machine, Operand operand, CValue *value) {
    *value = runtime_operand(machine, operand);
    return !value_is_blank(*value) ||
           runtime_require(machine, *value,
                           operand.kind == OPERAND_REGISTER
                               ? slot_of(machine, (uint32_t)operand.value)->name
                               : NULL);
}

CValue runtime_blank_of(CValue a, CValue b) {
    const CValue blank = !value_is_blank(a) || (value_is_blank(b) && b > a) ? b : a;
    return blank == BLANK_RANDOM ? BLANK_DRAWN : blank;
}

static void lose_pointer(Machine *machine, CValue pointer) {
    if (machine->precision != PRECISION_EXACT && extent_is_private(machine, pointer, 0) &&
        pointer_block(runtime_layout(machine), pointer)->status != NONE)
        machine_give_up(machine, "it moves a pointer by a value that was left out of the search");
}

static void convert(Machine *machine, const Instruction *instruction, CValue value) {
    const Scalar from = instruction->c_detail.scalar,
                 to = slot_of(machine, instruction->result)->scalar;
    if (value_is_blank(value)) {
        if (scalar_is_floating(from) && !scalar_is_floating(to) && to != SCALAR_BOOL)
            runtime_guess_overflow(machine, value);
        runtime_set(machine,
                    to >= SCALAR_I32 && to <= SCALAR_U64 ? value : runtime_blank_of(value, 0));
        return;
    }
    const Problem problem = scalar_convert(from, to, value, &value);
    if (problem)
        machine_fail(machine, "%s", problem);
    else
        runtime_set_number(machine, value);
}

static void apply_to_blank(Machine *machine, Operator op, Scalar scalar, CValue a, CValue b) {
    if (!operator_compares(op))
        lose_pointer(machine, value_is_blank(a) ? b : a);
    const bool divides = op == OPERATOR_DIVIDE || op == OPERATOR_REMAINDER;
    if (scalar_is_signed(scalar) && (op == OPERATOR_ADD || op == OPERATOR_SUBTRACT ||
                                     op == OPERATOR_MULTIPLY || (divides && b == (CValue)-1)))
        runtime_guess_overflow(machine, runtime_blank_of(a, b));
    if (op != OPERATOR_REMAINDER || runtime_ignores_result(machine) ||
        !runtime_guess_remainder(machine, a, b))
        runtime_set(machine, runtime_blank_of(a, b));
}

// Whether a division or a shift fails depends on `b` even where its result is ignored.
static void apply(Machine *machine, const Instruction *instruction, CValue a) {
    const Operator op = instruction->c_detail.variant;
    const Scalar scalar = instruction->c_detail.scalar;
    CValue b = runtime_operand(machine, instruction->b), result;
    const bool checks_b = scalar_checks_right_operand(op, scalar);
    if (checks_b && !runtime_known(machine, instruction->b, &b))
        return;
    const bool is_blank = value_is_blank(a) || value_is_blank(b);
    const Problem problem =
        is_blank && !checks_b ? NULL : scalar_apply(op, scalar, is_blank ? 0 : a, b, &result);
    if (problem && machine->description)
        machine_fail(machine, "%s (with %s and %s)", problem,
                     c_value_text(machine->description, machine->model, scalar, a),
                     c_value_text(machine->description, machine->model, scalar, b));
    else if (problem)
        machine_fail(machine, "%s", problem);
    else if (drops_result(machine, a, b))
        runtime_set(machine, BLANK_IGNORED);
    else if (is_blank)
        apply_to_blank(machine, op, scalar, a, b);
    else
        runtime_set_number(machine, result);
}

static void add_offset(Machine *machine, const Instruction *instruction, CValue pointer) {
    const CValue count = runtime_operand(machine, instruction->b);
    CValue stride;
    int64_t bytes;
    if (!runtime_known(machine, instruction->c, &stride))
        return;
    if (value_is_blank(count)) {
        lose_pointer(machine, pointer);
        runtime_guess_overflow(machine, runtime_blank_of(count, 0));
    }
    if (value_is_blank(pointer) || value_is_blank(count))
        runtime_set(machine, runtime_blank_of(pointer, count));
    else if (__builtin_mul_overflow((int64_t)count, (int64_t)stride, &bytes) ||
             (pointer_block(runtime_layout(machine), pointer) &&
              (pointer + (CValue)bytes) >> 32 != pointer >> 32))
        machine_fail(machine, "a pointer is moved by %" PRId64 ", far outside its object",
                     (int64_t)count);
    else
        runtime_set_number(machine, pointer + (CValue)bytes);
}

static void check_bound(Machine *machine, const Instruction *instruction) {
    CValue index, length;
    if (runtime_known(machine, instruction->a, &index) &&
        runtime_known(machine, instruction->b, &length) &&
        index >= length + runtime_operand(machine, instruction->c))
        machine_fail(machine, "index %" PRId64 " is outside %s, which has 0..%" PRId64,
                     (int64_t)index, instruction->text, (int64_t)length - 1);
}

static void widen_counter(Machine *machine, CValue counter, CValue bound) {
    const CValue distance = (int64_t)(bound - counter) < 0 ? counter - bound : bound - counter;
    if (machine->precision == PRECISION_REPEATS_LOOPS && runtime_ignores_result(machine) &&
        !value_is_blank(counter) && (value_is_blank(bound) || distance > LONGEST_COUNTED_LOOP))
        runtime_set(machine, BLANK_IGNORED);
}

void runtime_compute(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    CValue a = runtime_operand(machine, instruction->a);
    const CValue b = runtime_operand(machine, instruction->b);
    switch (instruction->op) {
    case OP_C_MOVE:
        convert(machine, instruction, drops_result(machine, a, 0) ? BLANK_IGNORED : a);
        break;
    case OP_C_APPLY:
        apply(machine, instruction, a);
        break;
    case OP_C_MATH:
        if (value_is_blank(a) || value_is_blank(b))
            runtime_set(machine, runtime_blank_of(a, b));
        else
            runtime_set_number(machine, scalar_call(instruction->c_detail.variant, a, b));
        break;
    case OP_C_OFFSET:
        add_offset(machine, instruction, a);
        break;
    case OP_C_BOUND:
        check_bound(machine, instruction);
        break;
    case OP_C_WIDEN:
        widen_counter(machine, a, b);
        break;
    case OP_C_GIVE_UP:
        machine_give_up(machine, instruction->text);
        break;
    default:
        assert(instruction->op == OP_C_TEST);
        if (runtime_may_guess(machine, a))
            runtime_set(machine, runtime_guess(machine, 1));
        else if (runtime_known(machine, instruction->a, &a) &&
                 !scalar_convert(instruction->c_detail.scalar, SCALAR_BOOL, a, &a))
            runtime_set(machine, a);
    }
}
