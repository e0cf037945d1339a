#include "c/points_to.h"

#include "base/intern.h"

#include <string.h>

enum { SET_BITS = 64 };

const uint64_t *points_to_operand(const PointsTo *analysis, size_t code, Operand operand) {
    if (operand.kind == OPERAND_REGISTER)
        return analysis->registers[code] + (size_t)operand.value * analysis->words;
    const CLayout *layout = analysis->model->c;
    const MemoryBlock *block = operand.kind == OPERAND_WIDE
                                   ? pointer_block(layout, layout->constants.items[operand.value])
                                   : NULL;
    const uint32_t target = block ? analysis->target_of[block - layout->blocks.items] : NONE;
    memset(analysis->scratch, 0, analysis->words * sizeof(uint64_t));
    if (target != NONE)
        analysis->scratch[target / SET_BITS] = UINT64_C(1) << target % SET_BITS;
    return analysis->scratch;
}

uint32_t points_to_next(const PointsTo *analysis, const uint64_t *set, uint32_t from) {
    for (uint32_t word = from / SET_BITS; word < analysis->words; word++) {
        const uint64_t bits =
            word == from / SET_BITS ? set[word] >> from % SET_BITS << from % SET_BITS : set[word];
        if (bits)
            return word * SET_BITS + (uint32_t)__builtin_ctzll(bits);
    }
    return NONE;
}

// Here and below, true means that a set has grown.
static bool include(const PointsTo *analysis, TargetSet to, const uint64_t *from) {
    uint64_t added = 0;
    for (size_t word = 0; word < analysis->words; word++) {
        added |= from[word] & ~to[word];
        to[word] |= from[word];
    }
    return added;
}

static bool pass_through_memory(const PointsTo *analysis, size_t code, const Instruction *access,
                                TargetSet result) {
    const Operand stored = access->op == OP_C_COMPARE_SWAP ? access->c : access->b;
    bool grew = false;
    for (uint32_t target = 0;
         (target = points_to_next(analysis, points_to_operand(analysis, code, access->a),
                                  target)) != NONE;
         target++) {
        TargetSet contents = analysis->contents + target * analysis->words;
        grew |= include(analysis, contents, points_to_operand(analysis, code, stored));
        grew |= result && include(analysis, result, contents);
    }
    return grew;
}

// Only a register of two words can hold a pointer.
static bool pass_on(const PointsTo *analysis, size_t code, size_t pc) {
    const Code *own = points_to_code(analysis->model, code);
    const Instruction *instruction = &own->instructions.items[pc];
    TargetSet result =
        instruction->result != NONE && own->registers.items[instruction->result].size == 2
            ? analysis->registers[code] + instruction->result * analysis->words
            : NULL;
    const CLayout *layout = analysis->model->c;
    switch (instruction->op) {
    case OP_C_MOVE:
    case OP_C_APPLY:
    case OP_C_OFFSET: {
        const bool grew =
            result && include(analysis, result, points_to_operand(analysis, code, instruction->a));
        return (result &&
                include(analysis, result, points_to_operand(analysis, code, instruction->b))) ||
               grew;
    }
    case OP_C_LOAD:
    case OP_C_STORE:
    case OP_C_UPDATE:
    case OP_C_COMPARE_SWAP:
        return pass_through_memory(analysis, code, instruction, result);
    case OP_C_ALLOCATE: {
        const uint32_t target =
            analysis->target_of[layout->pools.items[instruction->b.value].first];
        memset(analysis->scratch, 0, analysis->words * sizeof(uint64_t));
        analysis->scratch[target / SET_BITS] = UINT64_C(1) << target % SET_BITS;
        return result && include(analysis, result, analysis->scratch);
    }
    case OP_C_CREATE:
        return include(analysis, analysis->arguments + instruction->c_detail.pool * analysis->words,
                       points_to_operand(analysis, code, instruction->b));
    case OP_C_FINISH:
        return include(analysis, analysis->results,
                       points_to_operand(analysis, code, instruction->a));
    case OP_C_ARGUMENT:
        return result &&
               include(analysis, result,
                       instruction[-1].op == OP_START
                           ? analysis->arguments +
                                 analysis->model->processes.items[code].fork * analysis->words
                           : analysis->results);
    default:
        return false;
    }
}

static void number_targets(Arena *arena, PointsTo *analysis) {
    const CLayout *layout = analysis->model->c;
    Interner targets = {.arena = arena};
    analysis->target_of = ARENA_ARRAY(arena, uint32_t, layout->blocks.count);
    for (uint32_t i = 0; i < layout->blocks.count; i++) {
        const MemoryBlock *block = &layout->blocks.items[i];
        const uint32_t key[] = {block->pool == NONE,
                                block->pool == NONE ? i : layout->pools.items[block->pool].site};
        analysis->target_of[i] = block->region == REGION_TEXT || block->region == REGION_FUNCTION
                                     ? NONE
                                     : intern_add(&targets, key, sizeof key);
    }
    analysis->target_count = targets.entries.count;
    analysis->words = analysis->target_count / SET_BITS + 1;
}

const PointsTo *points_to_find(Arena *arena, const Model *model) {
    const size_t codes = model->processes.count + 1;
    PointsTo *analysis = ARENA_NEW(arena, PointsTo);
    analysis->model = model;
    number_targets(arena, analysis);
    analysis->registers = ARENA_ARRAY(arena, TargetSet, codes);
    for (size_t code = 0; code < codes; code++)
        analysis->registers[code] = ARENA_ARRAY(
            arena, uint64_t, points_to_code(model, code)->registers.count * analysis->words);
    analysis->contents = ARENA_ARRAY(arena, uint64_t, analysis->target_count * analysis->words);
    analysis->arguments = ARENA_ARRAY(arena, uint64_t, model->c->pools.count * analysis->words);
    analysis->results = ARENA_ARRAY(arena, uint64_t, analysis->words);
    analysis->scratch = ARENA_ARRAY(arena, uint64_t, analysis->words);
    for (bool grew = true; grew;) {
        grew = false;
        for (size_t code = 0; code < codes; code++)
            for (size_t pc = 0; pc < points_to_code(model, code)->instructions.count; pc++)
                grew |= pass_on(analysis, code, pc);
    }
    return analysis;
}
