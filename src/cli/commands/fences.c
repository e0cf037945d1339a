// interleave fences
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"
#include "fences/report.h"
#include "platform/file.h"
#include "platform/terminal.h"

// A built-in program is patched under the name that `interleave show NAME > NAME.ilv` gives it.
static const char *path_to_patch(const Cli *cli, const ProgramText *text) {
    const char *operand = cli->operands.items[0];
    return file_status(operand, &(FileStatus){0}) == 0
               ? operand
               : string_printf(cli->arena, "%s.ilv", text->name);
}

ExitStatus command_fences(Cli *cli) {
    Arena *arena = cli->arena;
    ProgramText text;
    Subject subject;
    if (!output_accept(cli, fences_vet_settings(arena, &cli->settings)) ||
        !loading_read(cli, &text) || !loading_build(cli, &text, &subject) ||
        !loading_require_pseudo_code(cli, &subject, "fences") ||
        !output_accept(cli, driver_vet_properties(arena, subject.model, &cli->settings)))
        return STATUS_BAD_INPUT;
    const Repair repair = fences_search(arena, &text, &subject, searching_begin());
    searching_end();
    if (repair.kind == REPAIR_INTERNAL_ERROR)
        return output_internal_error(cli, repair.reason);
    const FenceReport report = fences_report(arena, &subject, repair, path_to_patch(cli, &text));
    output_print(cli, cli->options[OPTION_JSON].given
                          ? fences_report_json(arena, &report)
                          : fences_report_text(arena, &report, output_style(cli),
                                               terminal_is_on(STREAM_OUTPUT)));
    return status_of_verdict(fences_verdict(&report));
}
