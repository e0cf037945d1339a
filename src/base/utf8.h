// Decoding and encoding UTF-8.
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include "base/text.h"

#include <stdint.h>

enum { UTF8_MAX_BYTES = 4 }; // of one character

// Reads one character from at most `length` bytes, and returns its length: 0 if it is malformed,
// with its first byte in `*code`. It reads nothing past a NUL.
size_t utf8_read(const char *bytes, size_t length, uint32_t *code);

void utf8_add(Text *text, uint32_t code);

// False for a continuation byte.
static inline bool utf8_starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

#endif
