// The accesses that one actor is about to make, and whether they race with those of another.
#ifndef EXPLORER_REDUCTIONS_CONFLICTS_H
#define EXPLORER_REDUCTIONS_CONFLICTS_H

#include "vm/access.h"

#include <stdatomic.h>

// What a search of C has learnt about a family of cells: see transactions.h.
typedef enum {
    FAMILY_RACES = 1 << 0,      // accesses to it race; or it is an object that is polled
    FAMILY_IS_FRAGILE = 1 << 1, // an object that is set up or done away with while it may be in use
} FamilyMark;

// A search goes by `known`, which does not change meanwhile. Any of its threads adds to `wanted`.
typedef struct {
    const Model *model;
    uint8_t *known;
    atomic_uchar *wanted;
} FamilyMarks;

FamilyMarks *marks_create(Arena *arena, const Model *model);

// Those that some of the cells from `first` up to `end` have. `marks` may be NULL.
unsigned marks_of(const FamilyMarks *marks, uint32_t first, uint32_t end);

// Returns whether that is news.
bool marks_want(FamilyMarks *marks, uint32_t first, uint32_t end, FamilyMark mark);

// Makes what is wanted known.
void marks_accept(FamilyMarks *marks);

typedef struct {
    uint64_t written, touched; // a bit for each cell; several share one
    size_t count;
    Access items[];
} AccessSummary;

static inline size_t summary_bytes(const Accesses *accesses) {
    return sizeof(AccessSummary) + accesses->count * sizeof(Access);
}

void summary_fill(AccessSummary *summary, const Accesses *accesses);

static inline bool summaries_may_race(const AccessSummary *one, const AccessSummary *other) {
    return (one->written & other->touched) | (one->touched & other->written);
}

// They conflict, and what their actors take on the way to them can be had by both at once.
static inline bool accesses_race(const Access *one, const Access *other) {
    return accesses_conflict(one, other) &&
           !(one->guard != NONE && one->guard == other->guard &&
             (one->is_guard_exclusive || other->is_guard_exclusive));
}

// Whether any two race. Unless they commute even so, their cells are then wanted as FAMILY_RACES,
// and `*is_news` is set if that is news.
bool summaries_race(const AccessSummary *one, const AccessSummary *other, FamilyMarks *marks,
                    bool *is_news);

#endif
