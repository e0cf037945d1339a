#include "cli/arguments.h"

#include "base/text.h"
#include "cli/option_value.h"

#include <string.h>

const char *arguments_choose_command(Cli *cli, const char *name) {
    Strings names = {0};
    for (cli->command = 0; cli->command < COMMAND_COUNT; cli->command++) {
        if (string_equals(name, COMMANDS[cli->command].name))
            return NULL;
        VEC_PUSH(cli->arena, &names, COMMANDS[cli->command].name);
    }
    if (*name == '-') {
        VEC_PUSH(cli->arena, &names, "--help");
        VEC_PUSH(cli->arena, &names, "--version");
    }
    const char *hint = option_value_hint(cli->arena, name, names, "");
    if (!*hint && strstr(name, ".ilv"))
        hint = string_printf(cli->arena, "; did you mean 'interleave check %s'?", name);
    return string_printf(cli->arena, "'%s' is not a command%s", name, hint);
}

// An option as it was typed: `--name`, `--name=value`, `-D` or `-Dvalue`.
typedef struct {
    const char *flag;
    const char *value; // NULL if none is attached
} Spelling;

static Spelling split_option(Arena *arena, const char *word) {
    if (word[1] != '-')
        return (Spelling){string_copy(arena, word, 2), word[2] ? word + 2 : NULL};
    const char *equals = string_find_or_end(word, '=');
    return (Spelling){string_copy(arena, word, (size_t)(equals - word)),
                      *equals ? equals + 1 : NULL};
}

static bool is_spelt(const Option *option, const char *flag) {
    return flag[1] == '-' ? string_equals(flag + 2, option->name) : flag[1] == option->letter;
}

static const char *refuse_option(const Cli *cli, const char *word, const char *flag) {
    Strings names = {0};
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (tables_takes(cli->command, id))
            VEC_PUSH(cli->arena, &names, OPTIONS[id].name);
        else if (is_spelt(&OPTIONS[id], flag))
            return string_printf(cli->arena, "%s does not take %s", COMMANDS[cli->command].name,
                                 flag);
    }
    const char *typed = flag[1] == '-' ? flag : word;
    return string_printf(cli->arena, "unknown option '%s'%s", typed,
                         option_value_hint(cli->arena, typed + strspn(typed, "-"), names, "--"));
}

// Reads the option at words.items[*index], and leaves *index at the last word that it used.
static const char *read_option(Cli *cli, Strings words, size_t *index) {
    const char *word = words.items[*index];
    Spelling spelling = split_option(cli->arena, word);
    OptionId id = 0;
    while (id < OPTION_COUNT &&
           !(tables_takes(cli->command, id) && is_spelt(&OPTIONS[id], spelling.flag)))
        id++;
    if (id == OPTION_COUNT)
        return refuse_option(cli, word, spelling.flag);

    const Option *option = &OPTIONS[id];
    cli->options[id].given = true;
    if (option->kind == VALUE_NONE)
        return spelling.value ? string_printf(cli->arena, "%s takes no value", spelling.flag)
                              : NULL;
    if (!spelling.value) {
        if (*index + 1 == words.count || strncmp(words.items[*index + 1], "--", 2) == 0)
            return string_printf(cli->arena, "%s needs a value: %s", spelling.flag,
                                 option->kind == VALUE_WORD ? option->words : option->value_name);
        spelling.value = words.items[++*index];
    }
    return option_value_read(cli->arena, option, spelling.value, &cli->options[id]);
}

const char *arguments_parse(Cli *cli, Strings words) {
    bool only_operands = false;
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (only_operands || word[0] != '-' || !word[1]) {
            VEC_PUSH(cli->arena, &cli->operands, word);
        } else if (string_equals(word, "--")) {
            only_operands = true;
        } else {
            const char *problem = read_option(cli, words, &i);
            if (problem)
                return problem;
        }
    }
    return NULL;
}

const char *arguments_check_operands(const Cli *cli) {
    const Command *command = &COMMANDS[cli->command];
    if (cli->operands.count < command->fewest_operands)
        return string_printf(cli->arena, "%s needs %s", command->name, command->operands);
    if (cli->operands.count > command->most_operands)
        return string_printf(cli->arena, "%s takes %s, so '%s' is one too many", command->name,
                             *command->operands ? command->operands : "no operand",
                             cli->operands.items[command->most_operands]);
    return NULL;
}
