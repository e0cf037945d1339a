// As grade/defines.h, for a whole program in C.
#ifndef GRADE_C_DEFINES_H
#define GRADE_C_DEFINES_H

#include "c/c.h"
#include "driver/settings.h"

// Takes out each define that no file mentions, which the reader would refuse. Returns a sentence on
// one of them, or NULL.
const char *c_defines_drop_unused(Arena *arena, const CInput *input, Settings *settings);

// A sentence on the first define that makes no difference to `model`, which was built from the
// input and the settings; or NULL.
const char *c_defines_find_ignored(Arena *arena, const CInput *input, const Settings *settings,
                                   const Model *model);

#endif
