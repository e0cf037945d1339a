// Makes users' text safe to show, and measures it.
#ifndef BASE_PRINTABLE_H
#define BASE_PRINTABLE_H

#include "base/text.h"
#include "base/vec.h"

// One line that cannot drive a terminal: control characters, direction overrides and bytes that
// are not UTF-8 are spelt out, as `\n` or `\x1b`.
const char *printable(Arena *arena, const char *text);

// The same, but line ends and tabs stay. A \r\n becomes \n.
const char *printable_listing(Arena *arena, const char *text);

// The same text, with U+FFFD for each byte that is not UTF-8.
const char *printable_utf8(Arena *arena, const char *text);

// The rest take printable text. A width is in terminal columns.
size_t printable_width(const char *text);

// Ends with an ellipsis where the text is wider than `width`.
const char *printable_clip(Arena *arena, const char *text, size_t width);

// At least one line. Breaks at spaces, and inside a word only if it is wider than `width`.
Strings printable_wrap(Arena *arena, const char *text, size_t width);

#endif
