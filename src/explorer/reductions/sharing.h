// Which processes can read and write each shared cell, as far as the code shows. It errs towards
// more sharing.
#ifndef EXPLORER_REDUCTIONS_SHARING_H
#define EXPLORER_REDUCTIONS_SHARING_H

#include "vm/vm.h"

typedef struct {
    ActorSet readers, writers; // processes; `readers` has all that access it in any way
    bool observed;             // by an invariant or a final
    bool guarded;              // every access is made holding one and the same lock
} CellSharing;

typedef struct {
    CellSharing *cells; // by address
    bool sections_observed;
    // For each process, the first process of its class: see symmetry.h.
    uint32_t symmetry_class[MODEL_MAX_PROCESSES];
} Sharing;

const Sharing *sharing_find(Arena *arena, const Model *model);

#endif
