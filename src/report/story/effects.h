// What a step did, as data that no rewording changes. Saved runs are compared by these.
#ifndef REPORT_STORY_EFFECTS_H
#define REPORT_STORY_EFFECTS_H

#include "vm/vm.h"

// The kinds are part of the format of saved runs: docs/formats.md lists them.
typedef struct {
    const char *kind;
    const char *name;   // of a variable, object or section; or NULL
    const char *detail; // the process that is woken or holds the lock, or the text printed; or NULL
    bool has_value;
    int32_t value;
} Effect;

typedef VEC(Effect) Effects;

// In order. Private variables and source lines are left out.
Effects effects_of_step(Arena *arena, const Model *model, const Step *step);

// Whether `actual` is as `wanted` says. What `wanted` leaves out may be anything.
bool effect_matches(const Effect *wanted, const Effect *actual);

#endif
