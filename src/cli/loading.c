#include "cli/loading.h"

#include "cli/output.h"

bool loading_read(const Cli *cli, ProgramText *text) {
    return output_accept(cli, program_find(cli->arena, cli->operands.items[0], text));
}

bool loading_build(const Cli *cli, const ProgramText *text, Subject *subject) {
    *subject = driver_load(cli->arena, text, &cli->settings);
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
