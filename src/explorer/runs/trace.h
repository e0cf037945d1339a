// Runs of the VM, and the check that one violates a property. None of this trusts the search.
#ifndef EXPLORER_RUNS_TRACE_H
#define EXPLORER_RUNS_TRACE_H

#include "base/text.h"
#include "explorer/property.h"
#include "explorer/runs/deadlock_judge.h"
#include "vm/vm.h"

#define NO_LOOP SIZE_MAX

typedef enum {
    ENDING_NONE,        // just a run
    ENDING_ERROR,       // the last step (or the start) has an error
    ENDING_OBSERVER,    // an invariant or a final fails in the last state: see `observation`
    ENDING_EXCLUSION,   // two processes are in `critical` in the last state
    ENDING_DEADLOCK,    // nothing can change after the last state; or else see `stuck`
    ENDING_STANDSTILL,  // nobody is owed a step in the last state, so `victim` may stay for ever
    ENDING_FAIR_LOOP,   // the loop is fair, and `victim` is trying (or has not ended) throughout
    ENDING_OVERTAKING,  // others enter in the loop while `victim` waits; it need not be fair
    ENDING_BLOCKED,     // `victim` is in an operation and blocked in the last state
    ENDING_NO_COMPLETE, // `victim` steps in the loop and completes no operation
    ENDING_LATECOMER,   // another enters before `victim`, though it came later: see Diagnosis
    ENDING_RACE,        // the last steps, or the next, are two accesses that race: see Diagnosis
    // The rest are about one part of a claim, and have no victim.
    ENDING_WITNESS,          // the condition of a `possible` is true in the last state
    ENDING_NO_RETURN,        // that of an `always possible` cannot become true from there
    ENDING_BAD_PREFIX,       // the run fails the formula, whatever follows
    ENDING_CLAIM_STANDSTILL, // it does so by staying in its last state, where nobody is owed a step
    ENDING_CLAIM_LOOP,       // it does so by its loop, which is fair
} Ending;

typedef struct Diagnosis Diagnosis; // see diagnosis.h

typedef struct Trace Trace;
struct Trace {
    const Trace *earlier; // the run that it goes on from; NULL if `start` is the program's
    Step start;           // its state is the first
    Steps steps;
    size_t loop_start; // the steps from this index on repeat for ever; or NO_LOOP
    // Filled in by trace_judge() and trace_confirm():
    Ending ending;
    uint32_t victim; // a process, or NONE
    ActorSet stuck;  // in a deadlock: those that are blocked for ever, if others can still go on
    ActorSet passed_over; // in a fair loop: those that are owed a step at times, and take none
    Observation observation;
    const Claim *claim; // or NULL
    uint32_t part;      // of the claim
    bool loop_shifts;   // each time round, the loop leaves tickets or counters further on
    const Diagnosis *diagnosis;
};

typedef VEC(const Trace *) Traces;
typedef VEC(const Word *) RunStates;

// Every state of the run, after those of the earlier one.
RunStates trace_all_states(Arena *arena, const Trace *trace);

// The state after `steps` steps.
const Word *trace_state(const Trace *trace, size_t steps);

// The start, if no step has been taken.
const Step *trace_last_step(const Trace *trace);

// The most entries by others during one wait of the victim.
uint32_t trace_overtakings(const Model *model, const Trace *trace);

// Takes one more step. Returns false if there is no such step.
bool trace_extend(Machine *machine, Arena *arena, Trace *trace, Move move);

// Appends what one step prints.
void step_add_output(Text *output, const Step *step);

// All that one step, or the whole run, prints.
const char *step_output(Arena *arena, const Step *step);
const char *trace_output(Arena *arena, const Trace *trace);

// Whether the run violates `property`, and how. `victim` is tried first, then every other process;
// and likewise `part`. Only a deadlock and an `always possible` take a search, so only those can be
// VERDICT_UNKNOWN. No run violates a `possible`, but one that shows it gets ENDING_WITNESS.
Verdict trace_judge(Machine *machine, Arena *arena, Property property, Trace *trace,
                    const DeadlockLimits *limits);

// Whether the observer fails in the last state, whatever the others do.
bool trace_judge_observer(Machine *machine, Arena *arena, const Observer *observer, Trace *trace);

// Whether it is seen to violate `property`, within deadlock_quick_limits().
bool trace_confirm(Machine *machine, Arena *arena, Property property, Trace *trace);

// The same, where only the answer is needed.
bool trace_violates(Machine *machine, Arena *arena, Property property, Trace trace);

#endif
