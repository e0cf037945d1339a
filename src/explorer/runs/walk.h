// The steps of a random run on real values.
#ifndef EXPLORER_RUNS_WALK_H
#define EXPLORER_RUNS_WALK_H

#include "base/random.h"
#include "vm/vm.h"

// A random step of a random actor that has one, in `arena`; NULL if nobody can move.
const Step *walk_pick_step(Machine *machine, Arena *arena, Random *random, const Word *state);

// One of the ways to start, likewise.
const Step *walk_pick_start(Machine *machine, Arena *arena, Random *random);

#endif
