// A pass over the states in order, shared among the threads a slice at a time.
#ifndef EXPLORER_ANALYSIS_SLICES_H
#define EXPLORER_ANALYSIS_SLICES_H

#include "explorer/analysis/analysis.h"

typedef void (*SliceWork)(void *context, size_t begin, size_t end);

// Calls `work` for slices that make up 0..count, lowest first. Once the budget is spent the rest
// are left out, but never the first, so that a small graph is still analysed after the time is up.
void slices_visit(const Analysis *analysis, size_t count, SliceWork work, void *context);

#endif
