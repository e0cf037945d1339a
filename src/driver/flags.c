#include "driver/flags.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const char *command;
    OptionTargets targets;
    Strings words;
    size_t at; // the word being read
} FlagParser;

// An option as it was typed.
typedef struct {
    const char *flag;
    const char *value; // NULL if none is attached
} TypedOption;

static TypedOption split_option(Arena *arena, const char *word) {
    if (word[1] != '-')
        return (TypedOption){string_copy(arena, word, 2), word[2] ? word + 2 : NULL};
    const char *equals = string_find_or_end(word, '=');
    return (TypedOption){string_copy(arena, word, (size_t)(equals - word)),
                         *equals ? equals + 1 : NULL};
}

static bool is_spelt(const Option *option, const char *flag) {
    return flag[1] == '-' ? string_equals(flag + 2, option->name) : flag[1] == option->letter;
}

static Problem refuse_option(const FlagParser *parser, const char *flag) {
    Strings names = {0};
    for (size_t i = 0; i < parser->targets.count; i++) {
        const OptionTarget target = parser->targets.items[i];
        if (target.value)
            VEC_PUSH(parser->arena, &names, target.option->name);
        else if (is_spelt(target.option, flag))
            return string_printf(parser->arena, "%s does not take %s", parser->command, flag);
    }
    const char *typed = flag[1] == '-' ? flag : parser->words.items[parser->at];
    return string_printf(parser->arena, "unknown option '%s'%s", typed,
                         option_hint(parser->arena, typed + strspn(typed, "-"), names, "--"));
}

static const OptionTarget *find_target(OptionTargets targets, const char *flag) {
    for (size_t i = 0; i < targets.count; i++)
        if (targets.items[i].value && is_spelt(targets.items[i].option, flag))
            return &targets.items[i];
    return NULL;
}

// Leaves the parser at the last word that the option used.
static Problem read_option(FlagParser *parser) {
    Arena *arena = parser->arena;
    const Strings words = parser->words;
    TypedOption typed = split_option(arena, words.items[parser->at]);
    const OptionTarget *target = find_target(parser->targets, typed.flag);
    if (!target)
        return refuse_option(parser, typed.flag);
    const Option *option = target->option;
    target->value->given = true; // so that even a faulty --help gets help
    if (option->kind == VALUE_NONE && typed.value)
        return string_printf(arena, "%s takes no value", typed.flag);
    if (option->kind != VALUE_NONE && !typed.value) {
        if (parser->at + 1 == words.count || strncmp(words.items[parser->at + 1], "--", 2) == 0)
            return string_printf(arena, "%s needs a value: %s", typed.flag,
                                 option->kind == VALUE_WORD ? option->words : option->value_name);
        typed.value = words.items[++parser->at];
    }
    return option_read(arena, option, typed.value, target->value);
}

Problem flags_parse(Arena *arena, const char *command, OptionTargets targets, Strings words,
                    Strings *operands) {
    bool only_operands = false;
    Problem problem = NULL;
    for (FlagParser parser = {arena, command, targets, words, 0};
         !problem && parser.at < words.count; parser.at++) {
        const char *word = words.items[parser.at];
        if (only_operands || word[0] != '-' || !word[1])
            VEC_PUSH(arena, operands, word);
        else if (string_equals(word, "--"))
            only_operands = true;
        else
            problem = read_option(&parser);
    }
    return problem;
}
