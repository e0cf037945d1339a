// interleave outcomes
#include "report/json/outcomes.h"
#include "cli/figure_files.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "report/text/outcomes.h"

static void update_figures(Cli *cli, OutcomesReport *report) {
    const Figures figures = figures_of_outcomes(cli->arena, report->subject, report->outcomes);
    for (size_t i = 0; i < figures.count; i++)
        if (!figure_files_update(cli, figures.items[i], &report->files))
            break;
}

ExitStatus command_outcomes(Cli *cli) {
    Subject subject;
    cli->settings.shows_values = true;
    if (!loading_load(cli, &subject))
        return STATUS_BAD_INPUT;
    const SearchRequest request = {subject.model, &cli->settings, .control = searching_begin()};
    const Outcomes *outcomes = driver_outcomes(cli->arena, &request);
    searching_end();
    if (outcomes->internal_error)
        return output_internal_error(cli, outcomes->internal_error);
    OutcomesReport report = {.subject = &subject, .outcomes = outcomes};
    if (cli->options[OPTION_OUT].given || cli->options[OPTION_FORMAT].given)
        update_figures(cli, &report);
    output_print(cli, cli->options[OPTION_JSON].given
                          ? outcomes_report_json(cli->arena, &report)
                          : outcomes_report_text(cli->arena, &report, output_style(cli)));
    if (outcomes->error || outcomes->deadlock)
        return STATUS_VIOLATED;
    return outcomes->coverage.limit == LIMIT_NONE ? STATUS_OK : STATUS_UNKNOWN;
}
