// The little of Unicode that reading programs needs.
#ifndef LANG_UNICODE_H
#define LANG_UNICODE_H

#include "base/utf8.h"

#include <stdint.h>

// What a typographic character stands for in ASCII: "" if it is invisible, NULL if it stands for
// itself. Never longer than the character's own UTF-8.
const char *unicode_plain(uint32_t code);

// May start a name.
bool unicode_is_letter(uint32_t code);

// The one character for a letter and a combining accent, or 0.
uint32_t unicode_compose(uint32_t letter, uint32_t accent);

// A word in lower case, without accents, `_`, `-` or spaces: the form in which spellings compare.
const char *unicode_squash(Arena *arena, const char *word);

#endif
