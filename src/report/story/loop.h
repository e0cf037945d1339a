// What happens in the loop of a trace, and the sentences that explain it.
#ifndef REPORT_STORY_LOOP_H
#define REPORT_STORY_LOOP_H

#include "explorer/runs/trace.h"
#include "report/story/narrate.h"
#include "report/story/reads.h"

typedef struct {
    ActorSet movers;    // actors that take a step
    ActorSet enterers;  // processes that enter a section
    ActorSet finishers; // processes that complete an operation
    ActorSet changers;  // processes that change something shared
    ActorSet resting;   // processes that rest in noncritical throughout
    ActorSet ready;     // actors that can move in some state
    ActorSet stopped;   // actors that cannot move in some state
    Reads reads;        // those of the victim
    const char *steps;  // `steps 4–7`
} LoopSummary;

// The trace must have a loop.
LoopSummary loop_survey(const Narrator *narrator, const Trace *trace);

// Whether several processes keep changing shared values, and nobody gets anywhere.
bool loop_is_livelock(const LoopSummary *loop);

// Actors that are owed a step throughout, and take none.
ActorSet loop_neglected(const LoopSummary *loop);

// For ENDING_FAIR_LOOP, ENDING_OVERTAKING and ENDING_NO_COMPLETE.
const char *loop_explain(const Narrator *narrator, Property property, const Trace *trace);

#endif
