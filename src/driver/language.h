// Whether a program is pseudo-code or real C, and the way to a Model for C.
#ifndef DRIVER_LANGUAGE_H
#define DRIVER_LANGUAGE_H

#include "c/c.h"
#include "driver/settings.h"

// Whether the settings say that it is C.
bool driver_asks_for_c(const Settings *settings);

// Whether a text that the reader of pseudo-code has refused is worth reading as C.
bool driver_may_be_c(const Source *source, const Settings *settings);

// `input` has the files; the rest of it comes from the settings. Returns NULL after adding errors.
const Model *driver_build_c(Arena *arena, CInput input, const Settings *settings,
                            Diagnostics *diagnostics);

#endif
