#include "driver/option.h"

#include "base/phrase.h"
#include "base/quantity.h"
#include "base/suggest.h"

#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const double MOST_SECONDS = 1e9;
static const double MOST_BYTES = 1e18;

Strings option_words(Arena *arena, const Option *option) {
    return string_split(arena, option->words, '|');
}

const char *option_word(Arena *arena, const Option *option, uint64_t index) {
    const Strings words = option_words(arena, option);
    assert(index < words.count);
    return words.items[index];
}

const char *option_hint(Arena *arena, const char *word, Strings names, const char *prefix) {
    Suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < names.count; i++)
        suggest_offer(&suggestion, names.items[i]);
    const char *nearest = suggestion.best;
    for (size_t i = 0; !nearest && strlen(word) > 2 && i < names.count; i++)
        if (strstr(names.items[i], word))
            nearest = names.items[i];
    return nearest ? string_printf(arena, "; did you mean '%s%s'?", prefix, nearest) : "";
}

static Problem refuse(Arena *arena, const Option *option, const char *wanted, const char *text) {
    return string_printf(arena, "--%s takes %s, not '%s'", option->name, wanted, text);
}

Problem option_find_word(Arena *arena, const Option *option, Strings words, const char *text,
                         uint64_t *index) {
    for (*index = 0; *index < words.count; ++*index)
        if (string_equals(text, words.items[*index]))
            return NULL;
    const char *hint = option_hint(arena, text, words, "");
    if (*hint)
        return string_printf(arena, "--%s does not take '%s'%s", option->name, text, hint);
    return refuse(arena, option, string_printf(arena, "one of %s", phrase_join(arena, words, ", ")),
                  text);
}

static void read_words(Arena *arena, const char *text, OptionValue *value) {
    const Strings words = string_split(arena, text, ',');
    for (size_t i = 0; i < words.count; i++)
        VEC_PUSH(arena, &value->words, words.items[i]);
}

static Problem read_number(Arena *arena, const Option *option, const char *text,
                           OptionValue *value) {
    char *end;
    errno = 0;
    value->number = strtoull(text, &end, 10);
    if (isdigit((unsigned char)*text) && !*end && !errno && value->number >= option->least &&
        value->number <= option->greatest)
        return NULL;
    const char *wanted = string_printf(arena, "a whole number from %" PRIu64 " to %" PRIu64,
                                       option->least, option->greatest);
    return refuse(arena, option, wanted, text);
}

static Problem read_size(Arena *arena, const Option *option, const char *text, OptionValue *value) {
    const double bytes = quantity_bytes(text);
    if (bytes < 1 || bytes > MOST_BYTES)
        return refuse(arena, option, "a size such as 512M or 4G", text);
    value->number = (uint64_t)bytes;
    return NULL;
}

static Problem read_seconds(Arena *arena, const Option *option, const char *text,
                            OptionValue *value) {
    const char *rest;
    value->seconds = quantity_decimal(text, &rest);
    if ((*rest && !string_equals(rest, "s")) || value->seconds <= 0 ||
        value->seconds > MOST_SECONDS)
        return refuse(arena, option, "a number of seconds above 0", text);
    return NULL;
}

Problem option_refuse_define(Arena *arena, const char *text) {
    return string_printf(arena, "-D takes NAME=VALUE, such as N=3, not '%s'", text);
}

static Problem read_define(Arena *arena, const Option *option, const char *text,
                           OptionValue *value) {
    const char *equals = strchr(text, '=');
    if (!equals && *text && option->letter == 'D') {
        value->bare_define = text;
        VEC_PUSH(arena, &value->defines, {text, "1"});
        return NULL;
    }
    if (!equals || equals == text || !equals[1])
        return option->letter == 'D' ? option_refuse_define(arena, text)
                                     : refuse(arena, option, option->value_name, text);
    VEC_PUSH(arena, &value->defines,
             {string_copy(arena, text, (size_t)(equals - text)), equals + 1});
    return NULL;
}

Problem option_read(Arena *arena, const Option *option, const char *text, OptionValue *value) {
    value->given = true;
    value->text = text;
    switch (option->kind) {
    case VALUE_NONE:
        value->number = 1;
        return NULL;
    case VALUE_WORDS:
        read_words(arena, text, value);
        return NULL;
    case VALUE_FOLDERS:
        VEC_PUSH(arena, &value->words, text);
        return *text ? NULL : refuse(arena, option, option->value_name, text);
    case VALUE_WORD:
        return option_find_word(arena, option, option_words(arena, option), text, &value->number);
    case VALUE_NUMBER:
        return read_number(arena, option, text, value);
    case VALUE_SIZE:
        return read_size(arena, option, text, value);
    case VALUE_SECONDS:
        return read_seconds(arena, option, text, value);
    case VALUE_DEFINE:
        return read_define(arena, option, text, value);
    default:
        return *text ? NULL : refuse(arena, option, option->value_name, text);
    }
}
