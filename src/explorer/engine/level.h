// Runs one level of a Search: the states at one distance from the start. Whenever the workers
// pause, it grows the store or widens the packing, and sets them going again.
#ifndef EXPLORER_ENGINE_LEVEL_H
#define EXPLORER_ENGINE_LEVEL_H

#include "explorer/engine/search.h"

typedef enum {
    LEVEL_DONE,
    LEVEL_LIMITED,
    LEVEL_OUTGROWN, // a keys-only store cannot be repacked, so the search must start again
} LevelEnd;

// Empties the store, and puts the starts into it.
LevelEnd level_add_starts(Search *search);

// Makes the states that the last level found the current level, and expands them.
LevelEnd level_run(Search *search);

#endif
