#include "c/relevance.h"

#include "c/points_to.h"
#include "c/tree.h"

enum { MOST_COMPARED = 12, SMALL_CONSTANT = 7 };

// Each takes in the roots of those before it.
typedef enum { ROOTS_BUT_COUNTERS, ROOTS_OF_A_CHECK, ROOTS_OF_OUTCOMES } Roots;

typedef struct {
    const Model *model;
    const PointsTo *points_to;
    Roots roots;
    bool **registers;  // by code, then by register
    uint64_t *members; // by target: a bit for each member that matters; several may share one
    bool *arguments;   // by pool
    bool results, grew;
} Relevance;

static uint64_t member_bits(uint32_t member) {
    enum { BITS = 62 };
    return !member ? UINT64_MAX
                   : UINT64_C(1) << (member == MEMBER_OF_OBJECT ? BITS : member % BITS);
}

static void raise_flag(Relevance *relevance, bool *flag) {
    relevance->grew |= !*flag;
    *flag = true;
}

static void need(Relevance *relevance, size_t code, Operand operand) {
    if (operand.kind == OPERAND_REGISTER)
        raise_flag(relevance, &relevance->registers[code][operand.value]);
}

// Returns whether what is there matters already; with `adds`, it does from now on.
static bool visit_memory(Relevance *relevance, size_t code, Operand pointer, uint32_t member,
                         bool adds) {
    const uint64_t *set = points_to_operand(relevance->points_to, code, pointer),
                   bits = member_bits(member);
    bool matters = false;
    for (uint32_t target = 0; (target = points_to_next(relevance->points_to, set, target)) != NONE;
         target++) {
        matters |= (relevance->members[target] & bits) != 0;
        relevance->grew |= adds && (relevance->members[target] & bits) != bits;
        relevance->members[target] |= adds ? bits : 0;
    }
    return matters;
}

// Whether the value that the instruction makes or passes on matters.
static bool matters(Relevance *relevance, size_t code, const Instruction *instruction) {
    const bool result =
        instruction->result != NONE && relevance->registers[code][instruction->result];
    switch (instruction->op) {
    case OP_C_STORE:
    case OP_C_UPDATE:
        return result ||
               visit_memory(relevance, code, instruction->a, instruction->c_detail.member, false);
    case OP_C_CREATE:
        return relevance->arguments[instruction->c_detail.pool];
    case OP_C_FINISH:
        return relevance->results;
    case OP_C_PRINT:
        return instruction->c_detail.variant == 's' || relevance->roots == ROOTS_OF_OUTCOMES;
    case OP_C_AGAIN:
        return relevance->roots != ROOTS_BUT_COUNTERS;
    case OP_C_WIDEN:
        return false;
    default:
        return result;
    }
}

// Which operands are needed only if the instruction's own value matters. It always needs the
// others.
enum { PASSES_A = 1, PASSES_B = 2 };

static unsigned passed_operands(const Instruction *instruction) {
    switch (instruction->op) {
    case OP_C_APPLY:
        return scalar_checks_right_operand(instruction->c_detail.variant,
                                           instruction->c_detail.scalar)
                   ? PASSES_A
                   : PASSES_A | PASSES_B;
    case OP_C_MOVE:
    case OP_C_MATH:
    case OP_C_OFFSET:
    case OP_C_CHOOSE:
    case OP_C_CLOCK:
    case OP_C_WIDEN:
    case OP_C_AGAIN:
    case OP_C_FINISH:
        return PASSES_A | PASSES_B;
    case OP_C_PRINT:
        return PASSES_A;
    case OP_C_STORE:
    case OP_C_UPDATE:
    case OP_C_CREATE:
        return PASSES_B;
    default:
        return 0;
    }
}

static void visit(Relevance *relevance, size_t code, const Instruction *instruction) {
    const Opcode op = instruction->op;
    const bool is_needed = matters(relevance, code, instruction);
    const unsigned passed = is_needed ? 0 : passed_operands(instruction);
    need(relevance, code, passed & PASSES_A ? (Operand){0} : instruction->a);
    need(relevance, code, passed & PASSES_B ? (Operand){0} : instruction->b);
    need(relevance, code, instruction->c);
    if (((op == OP_C_LOAD || op == OP_C_UPDATE) && is_needed) || op == OP_C_COMPARE_SWAP ||
        ((op == OP_C_PRINT || op == OP_C_FORMAT) && instruction->c_detail.variant == 's'))
        visit_memory(relevance, code, instruction->a, instruction->c_detail.member, true);
    if (op == OP_C_SCAN)
        visit_memory(relevance, code, instruction->b, 0, true);
    if (opcode_has(op, TRAIT_OBJECT)) {
        visit_memory(relevance, code, instruction->a, MEMBER_OF_OBJECT, true);
        visit_memory(relevance, code, instruction->b, MEMBER_OF_OBJECT, true);
    }
    if (op == OP_C_ARGUMENT && is_needed)
        raise_flag(relevance,
                   instruction[-1].op == OP_START
                       ? &relevance->arguments[relevance->model->processes.items[code].fork]
                       : &relevance->results);
}

static void spread(Relevance *relevance, Roots roots) {
    const Model *model = relevance->model;
    relevance->roots = roots;
    for (size_t i = 0; roots == ROOTS_OF_OUTCOMES && i < model->c->blocks.count; i++)
        if (model->c->blocks.items[i].region == REGION_GLOBAL)
            relevance->members[relevance->points_to->target_of[i]] = UINT64_MAX;
    do {
        relevance->grew = false;
        for (size_t code = 0; code <= model->processes.count; code++)
            for (size_t pc = points_to_code(model, code)->instructions.count; pc-- > 0;)
                visit(relevance, code, &points_to_code(model, code)->instructions.items[pc]);
    } while (relevance->grew);
}

static void note_compared(Arena *arena, CLayout *layout, Operand operand) {
    const CValue value = operand.kind == OPERAND_WIDE ? layout->constants.items[operand.value]
                                                      : (CValue)(int64_t)operand.value;
    bool is_new = operand.kind != OPERAND_REGISTER && value > SMALL_CONSTANT &&
                  !value_is_blank(value) && !pointer_block(layout, value) &&
                  layout->compared.count < MOST_COMPARED;
    for (size_t i = 0; i < layout->compared.count; i++)
        is_new &= layout->compared.items[i] != value;
    if (is_new)
        VEC_PUSH(arena, &layout->compared, value);
}

static const bool *blocks_called(Arena *arena, const Relevance *relevance, size_t code,
                                 Operand pointer) {
    const PointsTo *points_to = relevance->points_to;
    const uint64_t *set = points_to_operand(points_to, code, pointer);
    bool *blocks = ARENA_ARRAY(arena, bool, relevance->model->c->blocks.count);
    for (size_t i = 0; i < relevance->model->c->blocks.count; i++)
        blocks[i] =
            points_to->target_of[i] != NONE &&
            points_to_next(points_to, set, points_to->target_of[i]) == points_to->target_of[i];
    return blocks;
}

static void mark(Arena *arena, Relevance *relevance, CLayout *layout, size_t code,
                 Instruction *instruction) {
    const Opcode op = instruction->op;
    CDetail *detail = &instruction->c_detail;
    const bool is_needed = matters(relevance, code, instruction);
    if (relevance->roots == ROOTS_BUT_COUNTERS) {
        if (op == OP_C_WIDEN) {
            detail->is_ignored = !relevance->registers[code][instruction->result];
            layout->repeats_loops |= detail->is_ignored;
        }
    } else if (relevance->roots == ROOTS_OF_OUTCOMES) {
        detail->variant =
            op == OP_C_CHOOSE && detail->is_ignored ? CHOICE_IS_ONLY_SHOWN : detail->variant;
        detail->is_ignored &= !is_needed || op == OP_C_CLOCK;
    } else if (op == OP_C_POST || op == OP_C_SIGNAL) {
        detail->may_call = blocks_called(arena, relevance, code, instruction->a);
    } else if (op == OP_C_BARRIER) {
        layout->reads_serial |= is_needed;
    } else if (op == OP_C_LOAD || (passed_operands(instruction) && op != OP_C_WIDEN)) {
        detail->is_ignored = !is_needed;
        layout->ignores_values |= !is_needed;
        layout->ignores_overflow |= !is_needed && op == OP_C_APPLY &&
                                    scalar_is_signed(detail->scalar) &&
                                    !operator_compares(detail->variant);
        if (op == OP_C_APPLY && operator_compares(detail->variant) &&
            !scalar_is_floating(detail->scalar)) {
            note_compared(arena, layout, instruction->a);
            note_compared(arena, layout, instruction->b);
        }
    }
}

void relevance_mark(Arena *arena, Model *model, CLayout *layout) {
    Arena *scratch = arena_create_child(arena);
    const size_t codes = model->processes.count + 1;
    Relevance relevance = {model, points_to_find(scratch, model),
                           .registers = ARENA_ARRAY(scratch, bool *, codes),
                           .arguments = ARENA_ARRAY(scratch, bool, layout->pools.count)};
    relevance.members = ARENA_ARRAY(scratch, uint64_t, relevance.points_to->target_count);
    for (size_t code = 0; code < codes; code++)
        relevance.registers[code] =
            ARENA_ARRAY(scratch, bool, points_to_code(model, code)->registers.count);
    for (Roots roots = 0;
         roots <= (model->options.shows_values ? ROOTS_OF_OUTCOMES : ROOTS_OF_A_CHECK); roots++) {
        spread(&relevance, roots);
        for (size_t code = 0; code < codes; code++)
            for (size_t pc = 0; pc < points_to_code(model, code)->instructions.count; pc++)
                mark(arena, &relevance, layout, code,
                     &points_to_code(model, code)->instructions.items[pc]);
    }
    arena_destroy(scratch);
}
