// Where each register and each variable may point: an inclusion-based analysis that ignores the
// order of instructions. Calls are inlined, so it tells them apart.
//
// No verdict rests on it. It only steers which values are left out, and the VM gives a step up if
// one of those turns out to matter.
#ifndef C_POINTS_TO_H
#define C_POINTS_TO_H

#include "vm/model.h"

// A target is a global, or all the blocks of one site. A set of them has a bit for each.
typedef uint64_t *TargetSet;

typedef struct {
    const Model *model;
    size_t target_count, words; // of a set
    uint32_t *target_of;        // by block; NONE for one without cells
    TargetSet *registers;       // by code; a set for each register
    TargetSet contents;         // a set for each target
    TargetSet arguments;        // a set for each pool, of what its threads are given
    TargetSet results;          // of all threads
    TargetSet scratch;
} PointsTo;

// The codes are those of the processes, and then the init.
static inline const Code *points_to_code(const Model *model, size_t index) {
    return index < model->processes.count ? &model->processes.items[index].code : &model->init;
}

const PointsTo *points_to_find(Arena *arena, const Model *model);

// Valid until the next call.
const uint64_t *points_to_operand(const PointsTo *analysis, size_t code, Operand operand);

// The first target of the set from `from` on, or NONE.
uint32_t points_to_next(const PointsTo *analysis, const uint64_t *set, uint32_t from);

#endif
