// Options as they are typed: `--name`, `--name VALUE`, `--name=VALUE`, `-D VALUE` and `-DVALUE`.
#ifndef DRIVER_FLAGS_H
#define DRIVER_FLAGS_H

#include "driver/option.h"

typedef struct {
    const Option *option;
    OptionValue *value; // where it goes; NULL for one that only other commands take
} OptionTarget;
typedef VEC(OptionTarget) OptionTargets;

// Reads `words` up to the first problem, and appends those that are no options to `operands`.
// `command` is for messages.
Problem flags_parse(Arena *arena, const char *command, OptionTargets targets, Strings words,
                    Strings *operands);

#endif
