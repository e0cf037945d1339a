// Small pieces of English.
#ifndef BASE_PHRASE_H
#define BASE_PHRASE_H

#include "base/text.h"

#include <stdint.h>

const char *phrase_join(Arena *arena, Strings items, const char *separator);

// `a`, `a and b`, `a, b and c`.
const char *phrase_list(Arena *arena, Strings items);

// The same with `or`.
const char *phrase_alternatives(Arena *arena, Strings items);

// `11,912,499`, from decimal digits.
const char *phrase_digits(Arena *arena, const char *digits);

// `1 state`, `1,024 states`.
const char *phrase_count(Arena *arena, uint64_t count, const char *noun);

#endif
