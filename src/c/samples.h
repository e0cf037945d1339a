// A few runs of a model, to see how much of its pools it uses. They are the same on every computer.
#ifndef C_SAMPLES_H
#define C_SAMPLES_H

#include "c/sizes.h"
#include "vm/access.h"

// Returns the first thing that a run is short of, among the sites that can still grow. If there is
// none, each site's use has been noted.
Shortage samples_run(Arena *arena, const Model *model, SiteSizes *sizes);

#endif
