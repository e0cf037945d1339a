#include "base/phrase.h"
#include "cli/tables.h"
#include "parts.h"

// So that roff shows each character as typed, and takes no line for a request.
static const char *escaped(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    text_add(&out, "\\&");
    for (; *text; text++) {
        if (*text == '-')
            text_add(&out, "\\-");
        else if (*text == '\\')
            text_add(&out, "\\e");
        else if (*text == '\'')
            text_add(&out, "\\(aq");
        else if (*text == '\n')
            text_add(&out, "\n\\&");
        else
            text_add_char(&out, *text);
    }
    return text_string(&out);
}

void manual_write_commands(Text *out) {
    Arena *arena = out->arena;
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        const Command *command = &COMMANDS[id];
        text_printf(out, "%s.TP\n\\fB%s\\fR \\fI%s\\fR\n%s.\n.IP\n.EX\n%s\n.EE", id ? "\n" : "",
                    command->name, escaped(arena, command->operands),
                    escaped(arena, command->summary), escaped(arena, command->examples));
    }
}

static void write_flag(const Option *option, Text *out) {
    if (option->letter)
        text_printf(out, "\\fB\\-%c\\fR, ", option->letter);
    text_printf(out, "\\fB\\-\\-%s\\fR", escaped(out->arena, option->name));
    if (option->kind != VALUE_NONE)
        text_printf(out, " \\fI%s\\fR", escaped(out->arena, option->value_name));
}

static const char *takers_of(Arena *arena, const OptionRow *row) {
    Strings names = {0};
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        if (tables_takes(id, row))
            VEC_PUSH(arena, &names, COMMANDS[id].name);
    return names.count == COMMAND_COUNT ? "all" : phrase_join(arena, names, ", ");
}

void manual_write_options(Text *out) {
    Arena *arena = out->arena;
    const OptionRows rows = tables_options(arena);
    for (size_t i = 0; i < rows.count; i++) {
        const Option *option = rows.items[i].option;
        text_printf(out, "%s.TP\n", i ? "\n" : "");
        write_flag(option, out);
        text_printf(out, "\n%s.", escaped(arena, option->help));
        if (option->words) {
            const Strings words = option_words(arena, option);
            text_printf(out, "\n.br\nValues: %s.", escaped(arena, phrase_join(arena, words, ", ")));
        }
        text_printf(out, "\n.br\nCommands: %s.", takers_of(arena, &rows.items[i]));
    }
}
