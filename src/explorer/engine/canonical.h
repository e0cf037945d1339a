// The canonical state among those that differ only by exchanging symmetric processes: see
// reductions/symmetry.h. It has each class sorted by all that tells two members apart: the place in
// a queue, the first lock that it owns, whether it has been forked, and its private state.
//
// Private states are ordered by a hash of their words, never by their numbers, which depend on
// timing. So the canonical state, and the order of its edges, is the same at any number of threads.
#ifndef EXPLORER_ENGINE_CANONICAL_H
#define EXPLORER_ENGINE_CANONICAL_H

#include "explorer/engine/packing.h"
#include "platform/thread.h"

// Scratch space and caches; one for each thread.
typedef struct Sorter Sorter;

// `lock` guards the packing's contents. For `forgets_order`, see reductions/reduction.h.
Sorter *canonical_create(Arena *arena, const Packing *packing, const Symmetry *symmetry, Lock *lock,
                         bool forgets_order);

// Makes the state canonical. `order`, unless NULL, gets the process that went to each place.
void canonical_sort(Sorter *sorter, Lane *state, uint8_t *order);

// The processes of a canonical state that are in every way like the one before them. The steps of
// such a twin lead to the same canonical states as those of the first, and are left out.
ActorSet canonical_twins(Sorter *sorter, const Lane *state);

// Where order is forgotten: the sleepers that may have come to the front of a queue by a step.
typedef struct {
    uint32_t queue; // its address
    uint32_t count; // 0 if nothing is open
    uint8_t sleepers[MODEL_MAX_PROCESSES];
} Fronts;

// Returns false if the step depends on more of the order than is kept.
bool canonical_fronts(Sorter *sorter, const Lane *before, const Lane *after, Fronts *fronts);

// Moves a sleeper of that queue to its front.
void canonical_put_first(const Sorter *sorter, Lane *state, uint32_t queue, uint32_t sleeper);

#endif
