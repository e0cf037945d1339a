#include "cli/arguments.h"

#include "cli/output.h"

#include <string.h>

bool arguments_choose_command(Cli *cli, const char *name) {
    Strings names = {0};
    for (cli->command = 0; cli->command < COMMAND_COUNT; cli->command++) {
        if (string_equals(name, COMMANDS[cli->command].name))
            return true;
        VEC_PUSH(cli->arena, &names, COMMANDS[cli->command].name);
    }
    if (*name == '-') {
        VEC_PUSH(cli->arena, &names, "--help");
        VEC_PUSH(cli->arena, &names, "--version");
    }
    const char *hint = option_hint(cli->arena, name, names, "");
    if (!*hint && strstr(name, ".ilv"))
        hint = string_printf(cli->arena, "; did you mean 'interleave check %s'?", name);
    output_error(cli, "'%s' is not a command%s", name, hint);
    output_aside("Try 'interleave --help'.\n");
    return false;
}

OptionTargets arguments_targets(Cli *cli) {
    const OptionRows rows = tables_options(cli->arena);
    OptionTargets targets = {0};
    for (size_t i = 0; i < rows.count; i++) {
        const OptionRow *row = &rows.items[i];
        OptionValue *values = row->is_setting ? cli->settings.values : cli->options;
        VEC_PUSH(cli->arena, &targets,
                 {row->option, tables_takes(cli->command, row) ? &values[row->id] : NULL});
    }
    return targets;
}

// A program of C may be several files, which together are the first operand.
static void gather_c_files(Cli *cli) {
    Strings *operands = &cli->operands;
    const Command *command = &COMMANDS[cli->command];
    if (!string_starts_with(command->operands, "FILE|NAME"))
        return;
    while (operands->count > command->most_operands &&
           string_ends_any_case(operands->items[0], ".c") &&
           string_ends_any_case(operands->items[1], ".c")) {
        VEC_PUSH(cli->arena, &cli->further_files, operands->items[1]);
        memmove(operands->items + 1, operands->items + 2,
                (--operands->count - 1) * sizeof *operands->items);
    }
}

static Problem count_operands(const Cli *cli) {
    const Command *command = &COMMANDS[cli->command];
    if (cli->operands.count < command->fewest_operands)
        return string_printf(cli->arena, "%s needs %s", command->name, command->operands);
    if (cli->operands.count > command->most_operands)
        return string_printf(cli->arena, "%s takes %s, so '%s' is one too many", command->name,
                             *command->operands ? command->operands : "no operand",
                             cli->operands.items[command->most_operands]);
    return NULL;
}

bool arguments_read(Cli *cli, Strings words) {
    const char *command = COMMANDS[cli->command].name;
    const Problem problem =
        flags_parse(cli->arena, command, arguments_targets(cli), words, &cli->operands);
    gather_c_files(cli);
    if (cli->options[OPTION_HELP].given ||
        output_accept(cli, problem ? problem : count_operands(cli)))
        return true;
    output_aside(string_printf(cli->arena, "Try 'interleave %s --help'.\n", command));
    return false;
}
