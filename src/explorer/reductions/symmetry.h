// Symmetry reduction: which processes are interchangeable.
//
// Two processes are symmetric if they agree in all that the VM and the properties read: their
// attributes, their registers and every field of every instruction. Only names, messages and source
// positions may differ. Neither may put its own number into the state, and no invariant may name a
// process.
//
// Swapping the private states of two such processes then maps each step to a step. It leaves
// unchanged the shared values, how many are in each section, and whether all have ended. So of the
// states that differ only by such swaps, a search for errors, failed invariants and broken
// exclusion need store only one: see worker_canonicalise().
#ifndef EXPLORER_REDUCTIONS_SYMMETRY_H
#define EXPLORER_REDUCTIONS_SYMMETRY_H

#include "vm/model.h"

// For each process, the first of its class: the run of neighbours that are symmetric with it.
void symmetry_find_classes(const Model *model, uint32_t classes[MODEL_MAX_PROCESSES]);

#endif
