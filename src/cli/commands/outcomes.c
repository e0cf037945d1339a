// interleave outcomes
#include "cli/figures.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "report/dot/trace.h"
#include "report/outcomes_report.h"

enum { MOST_FIGURES = 50 };

static bool update_figure(Cli *cli, const Narrator *narrator, OutcomesReport *report,
                          const char *what, const Trace *trace) {
    const char *name = report->subject->name;
    const char *stem = string_printf(cli->arena, "%s.%s", name, what);
    if (!trace)
        return figures_remove(cli, stem);
    const char *title = string_printf(cli->arena, "%s: %s", name, what);
    return figures_write(cli, stem, trace_dot(narrator, trace, title, NULL), &report->files);
}

static void update_figures(Cli *cli, OutcomesReport *report) {
    const Outcomes *outcomes = report->outcomes;
    const Narrator narrator = narrator_create(cli->arena, report->subject->model);
    bool updated = update_figure(cli, &narrator, report, "error", outcomes->error) &&
                   update_figure(cli, &narrator, report, "deadlock", outcomes->deadlock);
    for (size_t i = 0; updated && i < MOST_FIGURES; i++)
        updated =
            update_figure(cli, &narrator, report, string_printf(cli->arena, "outcome-%zu", i + 1),
                          i < outcomes->list.count ? outcomes->list.items[i].trace : NULL);
}

ExitStatus command_outcomes(Cli *cli) {
    Subject subject;
    if (!loading_load(cli, cli->operands.items[0], &subject))
        return STATUS_BAD_INPUT;
    SearchOptions options = searching_options(cli);
    searching_begin(&options);
    const Outcomes *outcomes = explorer_outcomes(cli->arena, subject.model, &options);
    searching_end();
    if (outcomes->internal_error)
        return output_internal_error(cli, outcomes->internal_error);

    OutcomesReport report = {.subject = &subject, .outcomes = outcomes};
    if (cli->options[OPTION_OUT].given || cli->options[OPTION_FORMAT].given)
        update_figures(cli, &report);
    Text text = {.arena = cli->arena};
    if (cli->options[OPTION_JSON].given)
        text_add(&text, outcomes_report_json(cli->arena, &report));
    else
        outcomes_report_text(&report, output_style(cli), &text);
    output_print(cli, text_string(&text));
    if (outcomes->error || outcomes->deadlock)
        return STATUS_VIOLATED;
    return outcomes->coverage.limit == LIMIT_NONE ? STATUS_OK : STATUS_UNKNOWN;
}
