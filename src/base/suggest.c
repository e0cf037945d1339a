#include "base/suggest.h"

#include "base/numbers.h"
#include "base/text.h"

// Longer words are compared by their start.
enum { MAX_LETTERS = 48 };

typedef struct {
    char letters[MAX_LETTERS];
    size_t length;
} Letters;

static Letters word_from(const char *text) {
    Letters word = {.length = 0};
    for (; *text && word.length < MAX_LETTERS; text++)
        if (*text != '_' && *text != '-')
            word.letters[word.length++] = (char)(*text >= 'A' && *text <= 'Z' ? *text + 32 : *text);
    return word;
}

// Slips between the words from positions i and j on; any number above `allowed` if there are more.
static size_t count_slips(const Letters *a, size_t i, const Letters *b, size_t j, size_t allowed) {
    while (i < a->length && j < b->length && a->letters[i] == b->letters[j]) {
        i++;
        j++;
    }
    if (i == a->length || j == b->length)
        return a->length - i + b->length - j;
    if (allowed == 0)
        return 1;
    size_t rest = count_slips(a, i + 1, b, j + 1, allowed - 1);
    rest = least(rest, count_slips(a, i + 1, b, j, allowed - 1));
    rest = least(rest, count_slips(a, i, b, j + 1, allowed - 1));
    if (i + 1 < a->length && j + 1 < b->length && a->letters[i] == b->letters[j + 1] &&
        a->letters[i + 1] == b->letters[j])
        rest = least(rest, count_slips(a, i + 2, b, j + 2, allowed - 1));
    return rest + 1;
}

void suggest_offer(Suggestion *suggestion, const char *known) {
    const Letters typed = word_from(suggestion->typed), other = word_from(known);
    const size_t length = least(typed.length, other.length);
    const size_t allowed = (size_t)(length >= 3) + (size_t)(length >= 8);
    const size_t distance = count_slips(&typed, 0, &other, 0, allowed);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}

const char *suggest_phrase(Arena *arena, const Suggestion *suggestion) {
    return suggestion->best ? string_printf(arena, "; did you mean '%s'?", suggestion->best) : "";
}
