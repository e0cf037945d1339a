// What the code of a model says about who can see whom.
#ifndef EXPLORER_REDUCTIONS_SHARING_H
#define EXPLORER_REDUCTIONS_SHARING_H

#include "vm/vm.h"

typedef struct {
    ActorSet readers, writers; // processes; a writer need not be listed as a reader
    bool observed;             // by an invariant or a final
    bool guarded;              // every access is made holding one and the same lock
} CellSharing;

typedef struct {
    CellSharing *cells; // by address
    bool sections_observed;
    // For each process, the first one that it can change places with; itself if there is none.
    uint32_t symmetry_class[MODEL_MAX_PROCESSES];
} Sharing;

const Sharing *sharing_find(Arena *arena, const Model *model);

// For each instruction of `code`, the locks that are certainly held on arriving there. Bit k
// stands for object k; objects past the 64th are never counted.
const uint64_t *locksets_find(Arena *arena, const Model *model, const Code *code);

// Fills in `symmetry_class`.
void symmetry_find_classes(const Model *model, Sharing *sharing);

#endif
