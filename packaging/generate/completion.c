#include "base/phrase.h"
#include "cli/tables.h"
#include "models/catalogue.h"
#include "parts.h"

#include <string.h>

// How each shell completes one kind of value.
typedef struct {
    const char *bash, *zsh;
} Completer;

static const Completer NOTHING = {"nothing", " "};
static const Completer FILES = {"files", "_files"};
static const Completer FOLDERS = {"folders", "_files -/"};
static const Completer PROGRAMS = {"programs", "_interleave_programs"};

static Completer operand_completer(const Command *command) {
    if (!command->most_operands)
        return NOTHING;
    return strstr(command->operands, "NAME") ? PROGRAMS : FILES;
}

static Completer value_completer(Arena *arena, const Option *option) {
    if (!option->words) {
        if (option->kind == VALUE_FOLDER || option->kind == VALUE_FOLDERS)
            return FOLDERS;
        return option->kind == VALUE_FILE ? FILES : NOTHING;
    }
    const char *words = phrase_join(arena, option_words(arena, option), " ");
    if (option->kind == VALUE_WORDS)
        return (Completer){string_printf(arena, "words:%s", words),
                           string_printf(arena, "_values -s , value %s", words)};
    return (Completer){string_printf(arena, "word:%s", words), string_printf(arena, "(%s)", words)};
}

void completion_write_commands(Text *out) {
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(out, "%s%s", id ? " " : "", COMMANDS[id].name);
}

void completion_write_programs(Text *out) {
    for (size_t i = 0; i < catalogue_count(); i++)
        text_printf(out, "%s%s", i ? " " : "", catalogue_at(out->arena, i)->name);
}

static void write_bash_command(CommandId command, Text *out) {
    const char *name = COMMANDS[command].name;
    Text flags = {.arena = out->arena};
    const OptionRows rows = tables_options(out->arena);
    for (size_t i = 0; i < rows.count; i++) {
        const Option *option = rows.items[i].option;
        if (!tables_takes(command, &rows.items[i]))
            continue;
        text_printf(&flags, " --%s", option->name);
        if (option->kind == VALUE_NONE)
            continue;
        const char *offer = value_completer(out->arena, option).bash;
        text_printf(out, "        ['%s --%s']='%s'\n", name, option->name, offer);
        if (option->letter)
            text_printf(out, "        ['%s -%c']='%s'\n", name, option->letter, offer);
    }
    text_printf(out, "        ['%s -']='word:%s'\n", name, text_string(&flags));
    text_printf(out, "        ['%s']='%s'", name, operand_completer(&COMMANDS[command]).bash);
}

void completion_write_bash_offers(Text *out) {
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        text_add(out, id ? "\n" : "");
        write_bash_command(id, out);
    }
}

// For a single-quoted word, in which zsh's completion gives `special` characters a meaning.
static const char *zsh_escaped(Arena *arena, const char *text, const char *special) {
    Text out = {.arena = arena};
    for (; *text; text++) {
        if (*text == '\'')
            text_add(&out, "'\\''");
        else
            text_printf(&out, "%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
    return text_string(&out);
}

void completion_write_zsh_commands(Text *out) {
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        text_printf(out, "%s        '%s:%s'", id ? "\n" : "", COMMANDS[id].name,
                    zsh_escaped(out->arena, COMMANDS[id].summary, "\\"));
}

static void write_zsh_option(const Option *option, Text *out) {
    Arena *arena = out->arena;
    const bool takes_value = option->kind != VALUE_NONE;
    const char *repeat =
        option->kind == VALUE_DEFINE || option->kind == VALUE_WORDS || option->kind == VALUE_FOLDERS
            ? "*"
            : "";
    Text rest = {.arena = arena};
    text_printf(&rest, "[%s]", zsh_escaped(arena, option->help, "[]:\\"));
    if (takes_value)
        text_printf(&rest, ":%s:%s", zsh_escaped(arena, option->value_name, ":\\"),
                    value_completer(arena, option).zsh);
    text_printf(out, " \\\n            '%s--%s%s%s'", repeat, option->name, takes_value ? "=" : "",
                text_string(&rest));
    if (option->letter)
        text_printf(out, " \\\n            '%s-%c%s%s'", repeat, option->letter,
                    takes_value ? "+" : "", text_string(&rest));
}

void completion_write_zsh_arguments(Text *out) {
    const OptionRows rows = tables_options(out->arena);
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        const Command *command = &COMMANDS[id];
        text_printf(out, "%s    %s)\n        _arguments -S", id ? "\n" : "", command->name);
        for (size_t i = 0; i < rows.count; i++)
            if (tables_takes(id, &rows.items[i]))
                write_zsh_option(rows.items[i].option, out);
        if (command->most_operands)
            text_printf(out, " \\\n            '%s:operand:%s'",
                        command->most_operands > 1 ? "*" : "1", operand_completer(command).zsh);
        text_add(out, " ;;");
    }
}
