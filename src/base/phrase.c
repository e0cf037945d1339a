#include "base/phrase.h"

#include <inttypes.h>
#include <string.h>

static const char *join(Arena *arena, Strings items, const char *separator, const char *last) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < items.count; i++) {
        if (i)
            text_add(&text, i + 1 == items.count ? last : separator);
        text_add(&text, items.items[i]);
    }
    return text_string(&text);
}

const char *phrase_join(Arena *arena, Strings items, const char *separator) {
    return join(arena, items, separator, separator);
}

const char *phrase_list(Arena *arena, Strings items) {
    return join(arena, items, ", ", " and ");
}

const char *phrase_alternatives(Arena *arena, Strings items) {
    return join(arena, items, ", ", " or ");
}

const char *phrase_digits(Arena *arena, const char *digits) {
    Text text = {.arena = arena};
    for (size_t left = strlen(digits); left--;) {
        text_add_char(&text, *digits++);
        if (left && left % 3 == 0)
            text_add_char(&text, ',');
    }
    return text_string(&text);
}

const char *phrase_count(Arena *arena, uint64_t count, const char *noun) {
    const char *digits = phrase_digits(arena, string_printf(arena, "%" PRIu64, count));
    return string_printf(arena, "%s %s%s", digits, noun, count == 1 ? "" : "s");
}
