#include "base/printable.h"

#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

#define INVALID UINT32_MAX

typedef struct {
    uint32_t code; // INVALID for a byte that starts no character
    size_t length;
} Character;

typedef struct {
    uint32_t first, last;
} CodeRange;

// Controls, and the characters that reorder or break a line.
static const CodeRange UNSAFE[] = {{0, 0x1F},        {0x7F, 0x9F},     {0x61C, 0x61C},
                                   {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069}};

// wcwidth() would make a report's layout depend on the locale.
static const CodeRange COMBINING[] = {{0x300, 0x36F}, {0x200B, 0x200D}, {0xFE00, 0xFE0F}};
static const CodeRange WIDE[] = {{0x1100, 0x115F},  {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},
                                 {0xF900, 0xFAFF},  {0xFF00, 0xFF60}, {0x1F300, 0x1FAFF},
                                 {0x20000, 0x3FFFD}};

static bool is_among(uint32_t code, const CodeRange *ranges, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return true;
    return false;
}

// U+FFFE and U+FFFF count as invalid too, since XML forbids them.
static Character read_character(const char *text) {
    uint32_t code;
    const size_t length = utf8_read(text, UTF8_MAX_BYTES, &code);
    if (!length || code == 0xFFFE || code == 0xFFFF)
        return (Character){INVALID, 1};
    return (Character){code, length};
}

static size_t character_width(uint32_t code) {
    if (is_among(code, COMBINING, COUNT_OF(COMBINING)))
        return 0;
    return is_among(code, WIDE, COUNT_OF(WIDE)) ? 2 : 1;
}

const char *printable(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    while (*text) {
        const Character character = read_character(text);
        if (*text == '\n')
            text_add(&out, "\\n");
        else if (*text == '\t')
            text_add(&out, "\\t");
        else if (character.code != INVALID && !is_among(character.code, UNSAFE, COUNT_OF(UNSAFE)))
            text_add_bytes(&out, text, character.length);
        else if (character.length == 1)
            text_printf(&out, "\\x%02x", (unsigned char)*text);
        else
            text_printf(&out, "\\u%04x", character.code);
        text += character.length;
    }
    return text_string(&out);
}

const char *printable_utf8(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    while (*text) {
        const Character character = read_character(text);
        if (character.code == INVALID)
            text_add(&out, "\uFFFD");
        else
            text_add_bytes(&out, text, character.length);
        text += character.length;
    }
    return text_string(&out);
}

size_t printable_width(const char *text) {
    size_t width = 0;
    while (*text) {
        const Character character = read_character(text);
        width += character_width(character.code);
        text += character.length;
    }
    return width;
}

// The bytes that fit in `width` columns; at least one character, so that callers advance.
static size_t fitting_length(const char *text, size_t width) {
    size_t length = 0;
    for (size_t used = 0; text[length];) {
        const Character character = read_character(text + length);
        used += character_width(character.code);
        if (used > width && length)
            break;
        length += character.length;
    }
    return length;
}

const char *printable_clip(Arena *arena, const char *text, size_t width) {
    if (!text[fitting_length(text, width)])
        return text;
    return string_printf(arena, "%.*s…", (int)fitting_length(text, width - 1), text);
}

Strings printable_wrap(Arena *arena, const char *text, size_t width) {
    Strings lines = {0};
    do {
        size_t length = fitting_length(text, width);
        size_t space = text[length] ? length : 0;
        while (space && text[space] != ' ')
            space--;
        if (space)
            length = space;
        VEC_PUSH(arena, &lines, string_copy(arena, text, length));
        text += length + strspn(text + length, " ");
    } while (*text);
    return lines;
}

const char *printable_listing(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    while (*text) {
        const size_t length = strcspn(text, "\t\n");
        const bool ends_in_return = length > 0 && strncmp(text + length - 1, "\r\n", 2) == 0;
        text_add(&out, printable(arena, string_copy(arena, text, length - ends_in_return)));
        text += length;
        if (*text)
            text_add_char(&out, *text++);
    }
    return text_string(&out);
}
