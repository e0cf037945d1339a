#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/output.h"
#include "platform/signals.h"

typedef struct {
    Cli cli;
    Strings words; // after the program's own name
    ExitStatus status;
} Invocation;

static const char *help_text(const Cli *cli) {
    Text text = {.arena = cli->arena};
    if (cli->command < COMMAND_COUNT)
        help_write_command(cli->command, output_style(cli), &text);
    else
        help_write_overview(output_style(cli), &text);
    return text_string(&text);
}

static ExitStatus print_answer(Cli *cli, const char *text) {
    return output_print(cli, text) ? STATUS_OK : STATUS_BAD_INPUT;
}

static ExitStatus run_command(Cli *cli, Strings words) {
    static ExitStatus (*const runners[])(Cli *) = {
#define COMMAND(id, name, ...) command_##name,
#include "cli/commands.def"
#undef COMMAND
    };
    if (!arguments_choose_command(cli, words.items[0]) ||
        !arguments_read(cli, (Strings){words.items + 1, words.count - 1, 0}))
        return STATUS_BAD_INPUT;
    if (cli->options[OPTION_HELP].given)
        return print_answer(cli, help_text(cli));
    return runners[cli->command](cli);
}

static ExitStatus dispatch(Cli *cli, Strings words) {
    if (!words.count) {
        output_aside(help_text(cli));
        return STATUS_BAD_INPUT;
    }
    const char *first = words.items[0];
    if (string_equals(first, "--version") || string_equals(first, "-V"))
        return print_answer(cli, "interleave " INTERLEAVE_VERSION "\n");
    if (!string_equals(first, "--help") && !string_equals(first, "-h") &&
        !string_equals(first, "help"))
        return run_command(cli, words);
    if (words.count > 1 && !arguments_choose_command(cli, words.items[1]))
        return STATUS_BAD_INPUT;
    return print_answer(cli, help_text(cli));
}

static void invoke(void *context) {
    Invocation *invocation = context;
    invocation->status = dispatch(&invocation->cli, invocation->words);
}

int main(int argc, const char **argv) {
    signals_survive_failed_writes();
    Invocation invocation = {
        .cli = {.arena = arena_create(), .command = COMMAND_COUNT},
        .words = {argv + 1, argc > 1 ? (size_t)argc - 1 : 0, 0},
    };
    if (!invocation.cli.arena || !arena_try(invocation.cli.arena, invoke, &invocation)) {
        output_aside("interleave: error: out of memory\n");
        invocation.status = STATUS_UNKNOWN;
    }
    arena_destroy(invocation.cli.arena);
    if (invocation.cli.output_failed && invocation.status != STATUS_INTERNAL_ERROR)
        return STATUS_BAD_INPUT;
    return (int)invocation.status;
}
