// What a check found out about each property that it was asked for.
#ifndef EXPLORER_FINDINGS_H
#define EXPLORER_FINDINGS_H

#include "explorer/runs/trace.h"

typedef struct {
    Property property;
    Verdict verdict;
    const char *name; // for reports and file names
    // The run that shows the verdict, replayed and confirmed: a counterexample, or the witness of a
    // `possible` that holds. One that is violated has none.
    const Trace *trace;
    const char *reason; // with VERDICT_UNKNOWN; a sentence or two

    Strings never_happens;       // of a formula that holds: its premises that no run makes true
    const ClaimPart *impossible; // of a `possible` that is violated: the first part that is
    bool met_undefined;          // and whether its condition cannot be evaluated in some state

    bool may_be_longer; // the trace, than the shortest, which a limit kept from being found

    // With SearchOptions.wants_advice:
    bool holds_if_strongly_fair; // it is violated, and was found to hold under strong fairness
    Traces further; // of assertions: a run for each other invariant or final that fails
} Finding;

// In the order in which they are reported.
typedef VEC(Finding) Findings;

// One for each property of the set, with no verdict yet.
Findings findings_create(Arena *arena, const Model *model, PropertySet properties);

// NULL if the property was not checked.
Finding *findings_find(Findings findings, Property property);

// VERDICT_UNKNOWN if it was not checked.
Verdict findings_verdict(Findings findings, Property property);

// Whether the verdict says that some kind of run does not exist, so that more runs, as with a
// larger store buffer, might overturn it.
bool finding_rests_on_all_runs(const Model *model, const Finding *finding);

// Violated if any is; failing that, unknown if any is.
Verdict findings_worst(Findings findings);

#endif
