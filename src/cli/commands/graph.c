// interleave graph
#include "base/phrase.h"
#include "base/printable.h"
#include "cli/figure_files.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "report/dot/states.h"

enum { DEFAULT_MAX_STATES = 500 };

static ExitStatus refuse_size(const Cli *cli, const Subject *subject, size_t max_states) {
    const char *endless = subject->model->growths.count
                              ? string_printf(cli->arena, "bound '%s', which may grow for ever; ",
                                              subject->model->growths.items[0].name)
                              : "";
    output_error(cli,
                 "%s has more than %s, too many to draw. To shrink it: %suse fewer processes or "
                 "rounds (-D NAME=VALUE), or larger steps (--atomicity statement). --max-states "
                 "raises the limit, and 'interleave check' draws just the counterexamples",
                 subject->label, phrase_count(cli->arena, max_states, "state"), endless);
    return STATUS_BAD_INPUT;
}

static bool write_diagram(Cli *cli, const Subject *subject, const char *dot) {
    if (!cli->options[OPTION_OUT].given && !cli->options[OPTION_FORMAT].given)
        return output_print(cli, dot);
    Strings paths = {0};
    const Figure figure = {.stem = string_printf(cli->arena, "%s.states", subject->name),
                           .dot = dot};
    return figure_files_update(cli, figure, &paths) &&
           output_print(cli, string_printf(cli->arena, "Wrote %s\n",
                                           printable(cli->arena, phrase_list(cli->arena, paths))));
}

ExitStatus command_graph(Cli *cli) {
    Subject subject;
    if (!loading_load_to_check(cli, &subject))
        return STATUS_BAD_INPUT;
    const Narrator narrator = narrator_create(cli->arena, subject.model);
    const OptionValue *limit = &cli->options[OPTION_MAX_STATES];
    const size_t max_states = limit->given ? limit->number : DEFAULT_MAX_STATES;
    const Diagram *diagram = diagram_explore(cli->arena, subject.model, max_states);
    if (!diagram)
        return refuse_size(cli, &subject, max_states);

    const SearchRequest request = {.model = subject.model, .settings = &cli->settings};
    const Result *result = driver_check(cli->arena, &request);
    if (result->internal_error)
        return output_internal_error(cli, result->internal_error);
    const Counterexamples found = explain_counterexamples(&narrator, result);
    const char *dot = state_dot(&narrator, diagram, subject.name, found.count ? found.items : NULL);
    return write_diagram(cli, &subject, dot) ? STATUS_OK : STATUS_BAD_INPUT;
}
