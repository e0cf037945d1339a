#include "explorer/reductions/conflicts.h"

#include "base/numbers.h"

FamilyMarks *marks_create(Arena *arena, const Model *model) {
    const FamilyMarks marks = {model, ARENA_ARRAY(arena, uint8_t, model->families.count),
                               ARENA_ARRAY(arena, atomic_uchar, model->families.count)};
    return arena_copy(arena, &marks, 1, sizeof marks);
}

unsigned marks_of(const FamilyMarks *marks, uint32_t first, uint32_t end) {
    unsigned found = 0;
    for (uint32_t address = first; marks && address < end; address++)
        found |= marks->known[marks->model->cells.items[address].family];
    return found;
}

bool marks_want(FamilyMarks *marks, uint32_t first, uint32_t end, FamilyMark mark) {
    bool is_news = false;
    for (uint32_t address = first; marks && address < end; address++) {
        const Cell *cell = &marks->model->cells.items[address];
        if (marks->known[cell->family] & mark ||
            (mark == FAMILY_IS_FRAGILE && cell->object == NONE))
            continue;
        atomic_fetch_or_explicit(&marks->wanted[cell->family], (unsigned char)mark,
                                 memory_order_relaxed);
        is_news = true;
    }
    return is_news;
}

void marks_accept(FamilyMarks *marks) {
    for (size_t family = 0; family < marks->model->families.count; family++)
        marks->known[family] |= marks->wanted[family];
}

void summary_fill(AccessSummary *summary, const Accesses *accesses) {
    enum { BITS = 64 };
    *summary = (AccessSummary){.count = accesses->count};
    for (size_t i = 0; i < accesses->count; i++) {
        const Access *access = &accesses->items[i];
        summary->items[i] = *access;
        for (uint32_t cell = access->first_cell;
             cell <= access->last_cell && cell < access->first_cell + BITS; cell++) {
            summary->touched |= UINT64_C(1) << cell % BITS;
            summary->written |= (uint64_t)access->writes << cell % BITS;
        }
    }
}

// A blank is read whatever was stored, and two blanks are stored alike in either order.
static bool commutes_with(const Access *ignored, const Access *other) {
    return ignored->is_ignored &&
           (other->is_ignored || (!ignored->writes && !opcode_frees(other->instruction->op)));
}

bool summaries_race(const AccessSummary *one, const AccessSummary *other, FamilyMarks *marks,
                    bool *is_news) {
    bool races = false;
    for (const Access *left = one->items; left < one->items + one->count; left++) {
        for (const Access *right = other->items; right < other->items + other->count; right++) {
            if (!accesses_race(left, right))
                continue;
            races = true;
            if (commutes_with(left, right) || commutes_with(right, left))
                continue;
            *is_news |= marks_want(
                marks, left->first_cell > right->first_cell ? left->first_cell : right->first_cell,
                (uint32_t)least(left->last_cell, right->last_cell) + 1, FAMILY_RACES);
        }
    }
    return races;
}
