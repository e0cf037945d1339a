// What the properties need to know about one state or one step, worked out from the VM alone.
#ifndef ORACLE_FACTS_H
#define ORACLE_FACTS_H

#include "vm/view.h"

typedef struct {
    ActorSet trying, waiting, operating, ended, inside;
    ActorSet blocked;    // by an object, an await or its children; not by its processor or buffer
    ActorSet held;       // those of them that are blocked by an object
    ActorSet owed;       // actors that have a step which fairness owes them
    ActorSet idle;       // processes that can leave a noncritical, and need not
    ActorSet racing;     // processes whose next step races with another's
    bool crowded;        // two processes are in `critical`
    bool unfinished;     // a process that is no daemon has not ended
    bool refuted;        // an invariant or a final fails
    uint64_t failing;    // which of the first 64 do
    const Truth *truths; // by Model.conditions
} StateFacts;

typedef struct {
    uint32_t actor; // NONE for a start, and for staying in a state
    bool fails, optional, spurious, changes, enters, completes;
} StepFacts;

// Appends the steps of every actor to `steps`. They and the truths live in `arena`.
StateFacts facts_of_state(Machine *machine, Arena *arena, const Word *state, Steps *steps);

StepFacts facts_of_step(const Model *model, const Word *before, const Step *step);

// The VM keeps its own account of who is trying, waiting and operating, and of what a step did.
// Returns what in it does not follow from the step's events, or NULL.
const char *facts_audit(const Model *model, const Word *before, const Step *step);

#endif
