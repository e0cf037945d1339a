// A named value that a user can give, and the reading of one from text.
#ifndef DRIVER_OPTION_H
#define DRIVER_OPTION_H

#include "base/problem.h"
#include "lang/lang.h"

typedef enum {
    VALUE_NONE, // a switch
    VALUE_TEXT,
    VALUE_FILE,
    VALUE_FOLDER,
    VALUE_FOLDERS, // one each time that it is given
    VALUE_WORD,    // one of `words`
    VALUE_WORDS,   // several, with commas between; `words` are only the usual ones
    VALUE_NUMBER,  // whole, from `least` to `greatest`
    VALUE_SIZE,    // bytes, with K, M, G or T
    VALUE_SECONDS, // more than 0
    VALUE_DEFINE,  // NAME=VALUE
} ValueKind;

typedef struct {
    const char *name; // without the dashes
    char letter;      // or 0
    ValueKind kind;
    const char *value_name;
    const char *words; // with `|` between
    uint64_t least, greatest;
    const char *help;
} Option;

typedef VEC(Define) Defines;

// A zeroed one was not given, and stands for the default.
typedef struct {
    bool given;
    const char *text; // the last value; or NULL
    uint64_t number;  // a number or a size; the index of a VALUE_WORD; 1 for a switch that is on
    double seconds;
    Strings words;           // every one of a VALUE_WORDS or a VALUE_FOLDERS, in order
    Defines defines;         // every VALUE_DEFINE, in order
    const char *bare_define; // a name that -D gave no value. It is 1 in C, and an error elsewhere
} OptionValue;

// Checks `text` against the option and adds it to `value`. It is NULL for a switch.
Problem option_read(Arena *arena, const Option *option, const char *text, OptionValue *value);

Problem option_refuse_define(Arena *arena, const char *text);

// What a VALUE_WORD or a VALUE_WORDS may be, and the one with that index.
Strings option_words(Arena *arena, const Option *option);
const char *option_word(Arena *arena, const Option *option, uint64_t index);

// Sets `index` to that of `text` among `words`, which are what the option may be.
Problem option_find_word(Arena *arena, const Option *option, Strings words, const char *text,
                         uint64_t *index);

// `; did you mean 'PREFIXname'?` for the nearest of `names`, or "" if none is near.
const char *option_hint(Arena *arena, const char *word, Strings names, const char *prefix);

#endif
