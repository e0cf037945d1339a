// The inner loop of the search: it collects the successors of a worker's chunk, and then adds them
// to the store together. Both functions return false if the search must pause first.
#ifndef EXPLORER_ENGINE_EXPANSION_H
#define EXPLORER_ENGINE_EXPANSION_H

#include "explorer/engine/worker.h"

bool expansion_do_chunk(Worker *worker);

// See worker_add_start().
bool expansion_add_start(Worker *worker, Lane *state, uint32_t *number);

#endif
