#include "cli/loading.h"

#include "cli/output.h"
#include "platform/trial.h"

bool loading_read(const Cli *cli, ProgramText *text) {
    Problem problem = program_find(cli->arena, cli->operands.items[0], text);
    for (size_t i = 0; i < cli->further_files.count && !problem; i++) {
        ProgramText *next = ARENA_NEW(cli->arena, ProgramText);
        problem = program_read_file(cli->arena, cli->further_files.items[i], next);
        text->next = next;
        text = next;
    }
    return output_accept(cli, problem);
}

bool loading_build(const Cli *cli, const ProgramText *text, Subject *subject) {
    *subject = driver_load_with_trial(cli->arena, text, &cli->settings, trial_returns);
    output_diagnostics(cli, subject->diagnostics);
    return subject->model != NULL;
}

bool loading_load(const Cli *cli, Subject *subject) {
    ProgramText text;
    return loading_read(cli, &text) && loading_build(cli, &text, subject);
}

bool loading_load_to_check(const Cli *cli, Subject *subject) {
    return loading_load(cli, subject) &&
           output_accept(cli, driver_vet_properties(cli->arena, subject->model, &cli->settings));
}

bool loading_require_pseudo_code(const Cli *cli, const Subject *subject, const char *what) {
    if (subject->model->c)
        output_error(cli, "%s is for pseudo-code, and %s is C", what, subject->label);
    return !subject->model->c;
}
