// Renumbers the abstract tickets of packed states: see reductions/tickets.h.
//
// The memo gives a step's result with its tickets as the VM left them. What they become depends
// only on the sets of values before and after the step, and most steps leave that set as it was.
// For the others, each thread caches the sets that result, and the content that each field gets.
#ifndef EXPLORER_ENGINE_RENUMBERING_H
#define EXPLORER_ENGINE_RENUMBERING_H

#include "explorer/engine/memo.h"

// One for each thread.
typedef struct Renumberer Renumberer;

Renumberer *renumbering_create(Arena *arena, Memo *memo);

// Appends the variants of the step from `before` to `after`. Returns false if the search must
// pause.
bool renumbering_apply(Renumberer *renumberer, const Lane *before, const Lane *after,
                       PackedStates *variants);

// The same without caches or a lock. The variants are good until the stepper is used again.
const PackedStates *renumbering_compute(Stepper *stepper, const Lane *before, const Lane *after);

#endif
