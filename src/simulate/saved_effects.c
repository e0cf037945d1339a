// The words in here are those of files that users have stored. They must not follow any rewording
// of the reports.
#include "simulate/saved_effects.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *words; // NAME and VALUE stand for any
    const char *kind;
} Phrase;

// The first that fits counts.
static const Phrase ACTIONS[] = {
    {"LOAD NAME → VALUE", "load"},
    {"STORE NAME ← VALUE buffered", "buffer"},
    {"STORE NAME ← VALUE", "store"},
    {"DRAIN NAME ← VALUE", "drain"},
    {"TAS NAME →", "update"},
    {"SWAP NAME →", "update"},
    {"CAS NAME →", "update"},
    {"FAA NAME →", "update"},
    {"blocks on NAME", "block"},
    {"resumes after waiting for NAME", "resume"},
    {"leaves noncritical", "leave-noncritical"},
};

static const Phrase REMARKS[] = {
    {"chooses VALUE", "choose"},
    {"enters NAME", "enter"},
    {"back in noncritical", "enter-noncritical"},
};

static bool read_value(const char *word, Effect *effect) {
    char *end;
    const long long value = strtoll(word, &end, 10);
    effect->value = (int32_t)value;
    effect->has_value = end != word && !*end && value == effect->value;
    return effect->has_value;
}

static bool read_phrase(Arena *arena, const Phrase *phrase, Strings words, size_t first,
                        Effect *effect) {
    const Strings pattern = string_words(arena, phrase->words, " ");
    *effect = (Effect){.kind = phrase->kind};
    bool fits = first + pattern.count <= words.count;
    for (size_t i = 0; fits && i < pattern.count; i++) {
        const char *word = words.items[first + i];
        if (string_equals(pattern.items[i], "NAME"))
            effect->name = word;
        else if (string_equals(pattern.items[i], "VALUE"))
            fits = read_value(word, effect);
        else
            fits = string_equals(pattern.items[i], word);
    }
    return fits;
}

// These go on with the program's own text, in which any words may stand.
static bool quotes_the_program(const char *first_word) {
    return string_equals(first_word, "await") || string_equals(first_word, "assert") ||
           string_equals(first_word, "prints");
}

static void read_text(Arena *arena, const char *text, const Phrase *phrases, size_t count,
                      Effects *effects) {
    const Strings words = string_words(arena, text, " ;,(){}");
    for (size_t at = 0; at < words.count && !quotes_the_program(words.items[0]); at++) {
        Effect effect;
        size_t tried = 0;
        while (tried < count && !read_phrase(arena, &phrases[tried], words, at, &effect))
            tried++;
        if (tried < count)
            VEC_PUSH(arena, effects, effect);
    }
}

Effects saved_effects_recover(Arena *arena, const StepStory *story) {
    Effects effects = {0};
    if (story->action)
        read_text(arena, story->action, ACTIONS, COUNT_OF(ACTIONS), &effects);
    for (size_t i = 0; i < story->remarks.count; i++)
        read_text(arena, story->remarks.items[i], REMARKS, COUNT_OF(REMARKS), &effects);
    for (size_t i = 0; i < story->changes.count; i++) {
        Effect change = {.name = story->changes.items[i].name};
        if (story->changes.items[i].old && read_value(story->changes.items[i].value, &change))
            VEC_PUSH(arena, &effects, change);
    }
    if (story->error)
        VEC_PUSH(arena, &effects, {.kind = "error"});
    return effects;
}
