#include "cli/help.h"

#include "base/phrase.h"
#include "report/text/table.h"

static void write_heading(Style style, const char *heading, Text *out) {
    text_add_char(out, '\n');
    style_add(out, style, INK_BOLD, heading);
    text_add_char(out, '\n');
}

static void write_examples(const Command *command, size_t most, Text *out) {
    const Strings examples = string_split(out->arena, command->examples, '\n');
    for (size_t i = 0; i < examples.count && i < most; i++)
        text_printf(out, "  %s\n", examples.items[i]);
}

void help_write_overview(Style style, Text *out) {
    text_add(out, "interleave checks concurrent pseudo-code, and C with POSIX threads, by trying\n"
                  "every interleaving.\n\n"
                  "Usage: interleave COMMAND [OPTION...] [OPERAND...]\n"
                  "       interleave COMMAND --help\n"
                  "       interleave --version\n");
    write_heading(style, "Commands:", out);
    Table table = {.arena = out->arena, .columns = 2};
    for (CommandId id = 0; id < COMMAND_COUNT; id++) {
        table_add_row(&table);
        table_put(&table, 0, INK_PLAIN, COMMANDS[id].name);
        table_put(&table, 1, INK_PLAIN, COMMANDS[id].summary);
    }
    table_write(&table, style, out);
    write_heading(style, "Examples:", out);
    for (CommandId id = 0; id < COMMAND_COUNT; id++)
        write_examples(&COMMANDS[id], 1, out);
    text_add(out, "\nA program is a FILE, the NAME of a built-in one, or - for standard input.\n"
                  "Exit status: 0 all hold, 1 a violation, 2 bad input, usage or output,\n"
                  "3 no violation but something is unknown, 4 an internal error.\n");
}

static void add_option(Table *table, const Option *option) {
    Text flag = {.arena = table->arena};
    if (option->letter)
        text_printf(&flag, "-%c, ", option->letter);
    text_printf(&flag, "--%s", option->name);
    if (option->kind != VALUE_NONE)
        text_printf(&flag, " %s", option->value_name);
    table_add_row(table);
    table_put(table, 0, INK_PLAIN, text_string(&flag));
    table_put(table, 1, INK_PLAIN, option->help);
    if (option->words)
        table_put(table, 1, INK_FAINT,
                  phrase_join(table->arena, option_words(table->arena, option), ", "));
}

void help_write_command(CommandId id, Style style, Text *out) {
    const Command *command = &COMMANDS[id];
    text_printf(out, "Usage: interleave %s [OPTION...]%s%s\n\n%s.\n", command->name,
                *command->operands ? " " : "", command->operands, command->summary);
    write_heading(style, "Options:", out);
    Table table = {.arena = out->arena, .columns = 2};
    const OptionRows rows = tables_options(out->arena);
    for (size_t i = 0; i < rows.count; i++)
        if (tables_takes(id, &rows.items[i]))
            add_option(&table, rows.items[i].option);
    table_write(&table, style, out);
    write_heading(style, "Examples:", out);
    write_examples(command, SIZE_MAX, out);
}
