// Which processes can read and write each shared cell, as far as the code shows. It errs towards
// more sharing.
#ifndef EXPLORER_REDUCTIONS_SHARING_H
#define EXPLORER_REDUCTIONS_SHARING_H

#include "explorer/property.h"
#include "vm/vm.h"

typedef struct {
    ActorSet readers, writers; // processes; `readers` has all that access it in any way
    bool observed;             // by an invariant, a final or a claim
    bool guarded;              // every access is made holding one and the same lock
} CellSharing;

typedef struct {
    CellSharing *cells; // by address
    bool sections_observed;
    ActorSet named; // may be the process of a `P[k]@`
} Sharing;

// The conditions of `claims` count as observers.
const Sharing *sharing_find(Arena *arena, const Model *model, PropertySet claims);

#endif
