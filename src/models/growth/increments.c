// Finds writes of "what this variable held, plus a constant", by numbering the values of each
// stretch of code that can only be entered at its top.
#include "base/intern.h"
#include "models/growth/nodes.h"
#include "vm/flow.h"

// An unknown `base`, plus `offset`. Base 0 is the number 0.
typedef struct {
    int64_t base, offset;
} Value;

// What a base stands for. Equal terms are equal values.
typedef struct {
    int64_t op;     // NOP for what a register held at the top of the stretch
    int64_t serial; // tells apart results that need not be equal
    Value a, b;
} ValueKey;

typedef struct {
    Interner terms;
    Value *values;       // by register
    uint32_t *stretches; // by register: the stretch in which its value was set
    uint32_t stretch;
    // By family: 1 + the last instruction so far that may write one of its cells.
    int64_t *last_writes;
} Numbering;

static Value term_value(Numbering *numbering, ValueKey term) {
    return (Value){(int64_t)intern_add(&numbering->terms, &term, sizeof term) + 1, 0};
}

static Value operand_value(Numbering *numbering, Operand operand) {
    if (operand.kind != OPERAND_REGISTER)
        return (Value){0, operand.value};
    if (numbering->stretches[operand.value] == numbering->stretch)
        return numbering->values[operand.value];
    return term_value(numbering, (ValueKey){OP_NOP, numbering->stretch, .a = {0, operand.value}});
}

static Value result_value(Numbering *numbering, Opcode op, uint32_t at, Value a, Value b) {
    if (op == OP_MOVE)
        return a;
    if (op == OP_ADD && (a.base == 0 || b.base == 0))
        return (Value){a.base + b.base, a.offset + b.offset};
    if (op == OP_SUBTRACT && b.base == 0)
        return (Value){a.base, a.offset - b.offset};
    const bool is_pure = opcode_has(op, TRAIT_ARITHMETIC);
    return term_value(numbering, (ValueKey){op, is_pure ? 0 : at, a, b});
}

// The process must not have written the family since the load. Otherwise the value loaded may be
// one that the cell had only in the middle of an atomic block.
static int32_t stored_increment(const Numbering *numbering, uint32_t family, Value address,
                                Value stored) {
    if (stored.base == 0)
        return 0;
    const ValueKey *term = numbering->terms.entries.items[stored.base - 1].bytes;
    const bool own_value = term->op == OP_LOAD && term->a.base == address.base &&
                           term->a.offset == address.offset &&
                           numbering->last_writes[family] <= term->serial;
    return own_value ? (int32_t)stored.offset : 0;
}

static void note_write(const Numbering *numbering, uint32_t family, uint32_t at) {
    if (family != NONE)
        numbering->last_writes[family] = at + 1;
}

static bool fits_int(int64_t number) {
    return number >= INT32_MIN && number <= INT32_MAX;
}

static void number_result(Numbering *numbering, const Code *code, uint32_t at, Value a, Value b) {
    Instruction *instruction = &code->instructions.items[at];
    const uint32_t result = instruction->result;
    const Value old = operand_value(numbering, (Operand){OPERAND_REGISTER, (int32_t)result});
    Value value = result_value(numbering, instruction->op, at, a, b);
    // A bool does not keep what it is given, and doubling an offset must not overflow.
    if (code->slots.items[code->registers.items[result].first].is_bool || !fits_int(value.offset))
        value = term_value(numbering, (ValueKey){OP_MOVE, at, a, b});
    if (value.base && value.base == old.base && fits_int(value.offset - old.offset))
        instruction->increment = (int32_t)(value.offset - old.offset);
    numbering->values[result] = value;
    numbering->stretches[result] = numbering->stretch;
}

void growth_mark_increments(Arena *scratch, const Model *model, Code *code) {
    Numbering numbering = {.terms = {.arena = scratch},
                           .values = ARENA_ARRAY(scratch, Value, code->registers.count),
                           .stretches = ARENA_ARRAY(scratch, uint32_t, code->registers.count),
                           .stretch = 1,
                           .last_writes = ARENA_ARRAY(scratch, int64_t, model->families.count)};
    VEC_RESERVE(scratch, &numbering.terms.entries, code->instructions.count);
    const bool *is_target = flow_find_targets(scratch, code);
    for (uint32_t at = 0; at < code->instructions.count; at++) {
        Instruction *instruction = &code->instructions.items[at];
        numbering.stretch += is_target[at];
        const Value a = operand_value(&numbering, instruction->a);
        const Value b = operand_value(&numbering, instruction->b);
        if (instruction->op == OP_STORE)
            instruction->increment = stored_increment(&numbering, instruction->family_a, a, b);
        if (instruction->op != OP_LOAD) {
            note_write(&numbering, instruction->family_a, at);
            note_write(&numbering, instruction->family_b, at);
        }
        if (instruction->result != NONE)
            number_result(&numbering, code, at, a, b);
    }
}
