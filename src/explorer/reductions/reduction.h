// How one search is reduced. A zeroed one is not at all.
#ifndef EXPLORER_REDUCTIONS_REDUCTION_H
#define EXPLORER_REDUCTIONS_REDUCTION_H

#include "explorer/reductions/merging.h"
#include "explorer/reductions/symmetry.h"

typedef struct {
    Merging merging;
    bool exchanges; // symmetric processes
    Apart apart;

    // An abstraction, with `exchanges`. Symmetry does little for a first-in, first-out queue whose
    // sleepers are at different places in their code: 30 of them have 2^30 orders. With this, a
    // state says only who is at the front of such a queue, and who else is in it.
    //
    // A step that wakes at most one of them, or all, does the same whatever the order of the rest;
    // at any other the search gives up. Where the front leaves, each of the rest may be the next.
    // Those are the variants of the step, of which a real state has one. So every real run has an
    // abstract one, with the same steps, and the same processes able to move in each state. That is
    // all that docs/unbounded.md uses of abstract tickets, so its argument for each property holds
    // here too. Such a graph gives proofs only: no violation is taken from it.
    bool forgets_order;

    // An under-approximation, unless it is 0: only these processes move. The steps of the others
    // stay as edges that lead nowhere, so they are still owed, and still count as a way out. Every
    // violation in such a graph is a real one, and it proves nothing.
    ActorSet movers;
} Reduction;

// The most merging, and the fewest processes apart, with which a graph can decide `properties`. For
// progress and deadlock, the analysis may find that it needs more apart.
Reduction reduction_keeping(const Model *model, PropertySet properties);

// Those of `properties` for which a graph with that reduction will do.
PropertySet reduction_keeps(const Model *model, Reduction reduction, PropertySet properties);

// Store buffers and shared processors let a process notice steps that touch nothing of its own, so
// such a model is never reduced. C has a reduction of its own: see transactions.h.
static inline bool reduction_suits(const Model *model) {
    return !model->c && model->options.memory == MEMORY_SC && !vm_shares_processors(model);
}

#endif
