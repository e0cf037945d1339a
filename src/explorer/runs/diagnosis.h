// Why a counterexample goes nowhere, as plain data, so that a report need not run it again.
#ifndef EXPLORER_RUNS_DIAGNOSIS_H
#define EXPLORER_RUNS_DIAGNOSIS_H

#include "explorer/runs/claim_judge.h"
#include "explorer/runs/latecomer.h"
#include "explorer/runs/race.h"
#include "explorer/runs/waits.h"

// What happens in the loop of a trace.
typedef struct {
    ActorSet movers;    // actors that take a step
    ActorSet enterers;  // processes that enter a section
    ActorSet finishers; // processes that complete an operation
    ActorSet changers;  // processes that change something shared
    ActorSet resting;   // processes that rest in noncritical throughout
    ActorSet ready;     // actors that can move in some state
    ActorSet stopped;   // actors that cannot move in some state
    Reads reads;        // those of the victim
} LoopSummary;

// Whether several processes keep changing shared values, and nobody gets anywhere.
bool loop_is_livelock(const LoopSummary *loop);

// Actors that are owed a step throughout, and take none.
ActorSet loop_neglected(const LoopSummary *loop);

struct Diagnosis {
    // In the last state of a deadlock, a standstill or a blocked operation. In a fair loop, in the
    // first state where the victim cannot move, or else at the loop's start.
    Waits waits;
    Waits waits_at_loop_start; // of a fair loop
    LoopSummary loop;          // of any loop
    Latecomer latecomer;
    Race race;
    ClaimDiagnosis claim;
};

// For a trace whose ending is known. NULL where one state or step is all there is to show.
const Diagnosis *diagnosis_make(Machine *machine, Arena *arena, const Trace *trace);

#endif
