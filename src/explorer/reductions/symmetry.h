// Symmetry reduction: which processes are interchangeable.
//
// Two processes are symmetric if they agree in all that the VM and the properties read: their
// attributes, their registers and every field of every instruction. Only names, messages, source
// positions and the constants that they print may differ, and no `P[k]@` may name either.
//
// To exchange two is to swap their private states, and to rename them in every queue and owner.
// That maps each step to a step with the same flags. It leaves unchanged the shared values, how
// many are in each section, and whether all have ended. So of the states that differ only by such
// exchanges a search stores one, the canonical state (see engine/canonical.h). Every run has a path
// of the same length through canonical states, and every such path has a run. For each property:
//
// - Errors, invariants, finals, exclusion, claims, a deadlock of all, and whether any process can
//   block, read only what an exchange keeps. Nothing more is needed.
// - Starvation, progress, the bound, being blocked for ever, and obstruction- and wait-freedom are
//   about one process. If any member of a class violates one, then so does the first, in the run
//   with the two exchanged. So the first is kept apart: it is never exchanged, and is the only one
//   that is asked about. First-come-first-served is about two, so two are kept apart.
// - Fairness is about every process, though a path does not say which is which. See
//   analysis/turns.h.
#ifndef EXPLORER_REDUCTIONS_SYMMETRY_H
#define EXPLORER_REDUCTIONS_SYMMETRY_H

#include "base/digraph.h"
#include "explorer/reductions/sharing.h"

// Who is kept apart. Each includes those before it.
typedef enum {
    APART_NONE,
    APART_COMPETITOR, // the first of each class that has a section
    APART_ONE,        // the first of each class
    APART_TWO,        // the first two
    APART_ALL,        // so there is no reduction
} Apart;

typedef struct {
    Apart apart;
    // A class is a run of symmetric neighbours. By process, the first of its class; and the first
    // of those that it is exchanged with, which is itself if it is apart.
    uint32_t class_of[MODEL_MAX_PROCESSES], first[MODEL_MAX_PROCESSES];
    ActorSet exchanged; // with some other
    // The addresses of the cells that may name one of those.
    Numbers queues, owners;
    bool has_children; // among them
} Symmetry;

// NULL if no two are exchanged. `abstracted` is by growth, or NULL.
const Symmetry *symmetry_find(Arena *arena, const Model *model, const Sharing *sharing,
                              const bool *abstracted, Apart apart);

// These two accept NULL for `symmetry`.

// Those of `processes` that keep their identity along a path.
static inline ActorSet symmetry_apart_among(const Symmetry *symmetry, ActorSet processes) {
    return symmetry ? processes & ~symmetry->exchanged : processes;
}

// Every member of the classes of `processes`: what one can do, each can.
ActorSet symmetry_spread(const Symmetry *symmetry, const Model *model, ActorSet processes);

#endif
