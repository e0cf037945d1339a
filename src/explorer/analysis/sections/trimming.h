// Rules out states that are on no fair loop of some kind, before a search for components. That
// search jumps about in memory and takes some fifty times as long for a state as a pass in order
// does; and a pass serves several processes at once, on all threads.
//
// In a fair loop, a process p is owed no step somewhere, or it moves. If it moves and does not
// enter a section, its private state goes round a local loop, and so steps to a head (see
// local_loops.h). Call either a turn of p. All along, its private state is one that may be owed no
// step or is on a local loop. A round keeps the states that have such a private state, and can
// reach a turn through states that are still kept. Every state of a loop can reach every other, so
// a fair one loses none.
//
// A strongly fair loop is weakly fair, so it is kept too. The verdicts are the same with and
// without this, and runs are looked for in the whole graph.
#ifndef EXPLORER_ANALYSIS_SECTIONS_TRIMMING_H
#define EXPLORER_ANALYSIS_SECTIONS_TRIMMING_H

#include "explorer/analysis/analysis.h"

enum { MAX_TRIMMED = 8 };
typedef uint8_t TrimmedSet; // a bit for each process that was asked about, from the lowest

// These two leave a TrimmedSet for each state in Analysis.trimmed, for the caller to free. They
// return NULL if the graph does not allow trimming, or the budget is short.

// Not 0 where the state may be on a fair loop without an entry.
const TrimmedSet *trimming_for_progress(Analysis *analysis);

// Those of `processes` that may be trying all through a fair loop with the state.
const TrimmedSet *trimming_for_starvation(Analysis *analysis, ActorSet processes);

#endif
