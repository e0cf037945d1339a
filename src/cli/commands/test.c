// interleave test
#include "base/printable.h"
#include "cli/arguments.h"
#include "cli/output.h"
#include "expect/suite.h"

static void print_failure(void *context, const char *path, uint32_t line, Problem problem) {
    Cli *cli = context;
    Arena *arena = cli->arena;
    const char *place = line ? string_printf(arena, "%s:%u", path, line) : path;
    output_print(
        cli, string_printf(arena, "%s: %s\n", printable(arena, place), printable(arena, problem)));
}

static void print_problem(void *cli, Problem problem) {
    output_error(cli, "%s", problem);
}

static void print_diagnostics(void *cli, const Diagnostics *diagnostics) {
    output_diagnostics(cli, diagnostics);
}

// The options that are no settings, such as --json, are accepted and have no effect.
static Problem read_flags(Arena *arena, const Expectation *expectation, Settings *settings) {
    Cli line = {.arena = arena,
                .command = expectation->kind == EXPECT_OUTCOMES ? COMMAND_OUTCOMES : COMMAND_CHECK,
                .settings = *settings};
    const Problem problem =
        flags_parse(arena, COMMANDS[line.command].name, arguments_targets(&line),
                    expectation->flags, &line.operands);
    *settings = line.settings;
    if (!problem && line.operands.count > 0)
        return string_printf(arena, "'%s' is not a flag", line.operands.items[0]);
    return problem;
}

ExitStatus command_test(Cli *cli) {
    TestSuite suite = {cli->arena,    &cli->settings,    read_flags,    print_failure,
                       print_problem, print_diagnostics, .context = cli};
    for (size_t k = 0; k < cli->operands.count; k++)
        suite_run(&suite, cli->operands.items[k]);
    const bool nothing_ran = suite.passed + suite.failed == 0;
    if (nothing_ran)
        output_error(cli, "nothing was tested: there is no .ilv file in the folders given");
    output_print(cli,
                 string_printf(cli->arena, "%zu passed, %zu failed\n", suite.passed, suite.failed));
    if (suite.unreadable)
        return STATUS_BAD_INPUT;
    return suite.failed > 0 || nothing_ran ? STATUS_VIOLATED : STATUS_OK;
}
