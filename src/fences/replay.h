// Tries a counterexample again on the same program with other fences.
#ifndef FENCES_REPLAY_H
#define FENCES_REPLAY_H

#include "explorer/runs/trace.h"

// Follows the schedule of `trace` on `model`, emptying a buffer early wherever a fence asks for it.
// True means that this gave a confirmed violation of `property`. False proves nothing.
bool fences_replay_violates(Arena *arena, const Model *model, const Trace *trace,
                            Property property);

#endif
