// Replays a counterexample on the VM, and judges it by the plain checker's definitions.
#ifndef ORACLE_WITNESS_H
#define ORACLE_WITNESS_H

#include "explorer/runs/trace.h"

enum { RACE_STEPS = 2 }; // the most that a run goes on after the state in which two race

// Returns why `trace` does not show a violation of `property`, or NULL if it does. A loop that
// shifts its tickets is run many times, and has to violate the property each time round.
const char *witness_flaw(Arena *arena, const Model *model, Property property, const Trace *trace);

#endif
