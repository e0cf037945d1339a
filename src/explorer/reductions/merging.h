// A partial-order reduction: a step that no other process can observe is merged with the next step
// of its own process, so the state between them is never stored.
//
// Such a step is the only one that its process has. It commutes with every step of the others, and
// makes no error, no entry into a section, no ending, and no change that an invariant or a claim
// reads. So any run can put it off until just before its process moves again. Each real state s is
// therefore a stored state r plus invisible steps that are pending, and whatever can be reached
// from r can be reached from s, but for pending steps. A merged edge has the flags of all its
// steps, and is a real run. The kinds of merging add conditions, so as to keep more:
//
// MERGE_FOR_SAFETY keeps the errors, broken exclusion and failed invariants, since s and r agree in
// those.
//
// MERGE_FOR_DEADLOCK merges only where the next step can never be blocked. A process with a pending
// step can then move in both s and r, and the others are the same in both. So who is blocked is the
// same. If p is blocked for ever from s, it is from r, since a way to free it from r would be one
// from s. If nothing can change from s, let each process with a pending step move once: that is a
// stored state from which nothing can change. The same goes for `possible`, `always possible` and
// `always` of a condition, which no pending step affects.
//
// MERGE_FOR_FAIRNESS also merges no step that arrives in `noncritical`, or starts a wait. A process
// with a pending step is then owed a step throughout, so a fair run takes its next step too.
// Putting the invisible steps off so gives a fair run of merged edges, weakly or strongly, with the
// same visible steps in the same order; and the other way round. A try may start later, but none
// that goes on for ever is lost, and none is joined to the next. That keeps progress, starvation,
// termination and formulas, which have no "next". Waits start and end where they did among the
// entries, so the bound is the same.
//
// None keeps first-come-first-served, which asks when a try starts, or the non-blocking classes.
#ifndef EXPLORER_REDUCTIONS_MERGING_H
#define EXPLORER_REDUCTIONS_MERGING_H

#include "explorer/reductions/sharing.h"
#include "vm/raw.h"

// Each merges more than the one before it.
typedef enum { MERGE_NONE, MERGE_FOR_FAIRNESS, MERGE_FOR_DEADLOCK, MERGE_FOR_SAFETY } Merging;

// Whether `step`, which `machine` has just taken for `process` from the state `before`, is merged
// with the next.
bool merging_applies(Merging merging, const Machine *machine, const Sharing *sharing,
                     uint32_t process, const Word *before, RawStep step);

#endif
