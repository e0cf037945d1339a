// Builds a graph in stages, so that a small program pays for no reduction, and a broken one for no
// more search than its faults take.
//
// The first search is plain. Past a few thousand states it starts again with symmetry, if there is
// any, and past a hundred thousand with merging too. At those sizes, at a million, and whenever it
// meets an error, broken exclusion or a standstill, it pauses for a review: the part so far is
// analysed. What that refutes needs no more search, and what is left may allow a stronger
// reduction, or a sweep. All these choices go by counts of whole levels, never by time.
#ifndef EXPLORER_STAGES_H
#define EXPLORER_STAGES_H

#include "explorer/verdicts.h"

// The sizes at which stages end, in states.
typedef struct {
    size_t plain, unmerged, reviewed;
} StageSizes;

StageSizes stages_sizes(const Check *check);

// These two search for `wanted`, and leave the last graph to be analysed. `plan` gives the
// abstraction and the cap.
Search *stages_search(Check *check, PropertySet wanted, Plan plan);

// Nothing is merged, so that runs are shortest. Unless `depth` is 0, the search is capped once it
// looks as if getting that deep would take more than about half a minute.
Search *stages_search_for_runs(Check *check, PropertySet wanted, Plan plan, size_t depth);

#endif
