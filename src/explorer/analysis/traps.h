// Which conditions, once true in a state, stay true in every run from there.
//
// Both kinds of deadlock are such traps: "no step changes anything", and "process p is blocked". A
// run escapes by reaching a state without the condition, an error, or a state that was not
// explored. A spurious wake-up is no escape.
#ifndef EXPLORER_ANALYSIS_TRAPS_H
#define EXPLORER_ANALYSIS_TRAPS_H

#include "explorer/analysis/analysis.h"

typedef uint64_t Conditions; // a bit for each

// With abstract tickets one step may have several edges, of which a real state has only one. For a
// graph without such variants, the two kinds are the same.
typedef enum {
    TRAP_CERTAIN,  // no edge leads to an escape, so no real state that it stands for has one
    TRAP_POSSIBLE, // no step does so by all its edges, so some such real state may have none
} TrapKind;

// Looks at the states below Analysis.deadlock_limit. Returns false if the budget ran out; otherwise
// `found` has the conditions that some state is trapped in.
bool traps_find(Analysis *analysis,
                Conditions (*conditions)(const StateGraph *graph, uint32_t state), TrapKind kind,
                Conditions *found);

// After traps_find(): the conditions that the state is trapped in. Analysis.traps has their
// complement, so that fresh pages stand for states of which nothing is known yet.
static inline Conditions traps_of(const Analysis *analysis, uint32_t state) {
    const _Atomic(Conditions) *escaped = analysis->traps.start;
    return state < analysis->deadlock_limit
               ? ~atomic_load_explicit(&escaped[state], memory_order_relaxed)
               : 0;
}

#endif
