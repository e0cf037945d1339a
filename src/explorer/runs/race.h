// Data races on one run. Two processes race in a state if the next step of each has an access, the
// two conflict, and one of them is not atomic.
#ifndef EXPLORER_RUNS_RACE_H
#define EXPLORER_RUNS_RACE_H

#include "base/digraph.h"
#include "explorer/runs/trace.h"
#include "vm/access.h"

typedef struct {
    uint32_t process;
    Access access;
    size_t step;  // its number in the run; 0 if the run ends before it
    Numbers held; // the objects that it holds as locks
} RaceSide;

typedef struct {
    RaceSide sides[2]; // in the order of the run
    uint32_t cell;     // the first that both touch
} Race;

// Whether the run ends in a race, or with one or both of its two steps. `race` may be NULL.
bool race_judge(Machine *machine, Arena *arena, const Trace *trace, Race *race);

// Extends the run, as far as two transactions from its end race, and then by their two steps.
void race_extend(Machine *machine, Arena *arena, Trace *trace);

#endif
