// The tree to a Model: every call is inlined, and every thread that may be created is a process.
#ifndef C_LOWER_LOWER_H
#define C_LOWER_LOWER_H

#include "c/sizes.h"

enum {
    C_MAX_CELLS = 1 << 17,
    C_MAX_INSTRUCTIONS = 1 << 20,
};

typedef struct {
    const CProgram *program;
    const CInput *input;
    const ModelOptions *options;
    SiteSizes *sizes;
    bool names_cells; // a model that is only run for its sizes needs no names
} LoweringRequest;

// Returns NULL after adding errors. `*layout` is the model's own, for the passes that follow.
Model *c_lower(Arena *arena, const LoweringRequest *request, Diagnostics *diagnostics,
               CLayout **layout);

#endif
