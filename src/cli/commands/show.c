// interleave show
#include "base/printable.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "lang/lang.h"
#include "report/core/core.h"
#include "report/text/actions.h"

static ExitStatus show_reading(Cli *cli) {
    Subject subject;
    if (!loading_load(cli, &subject) ||
        !loading_require_pseudo_code(cli, &subject,
                                     cli->options[OPTION_SHOW_CORE].given ? "--core" : "--steps"))
        return STATUS_BAD_INPUT;
    Text text = {.arena = cli->arena};
    if (cli->options[OPTION_SHOW_CORE].given)
        text_add(&text, printable_listing(cli->arena, core_listing(cli->arena, &subject)));
    if (cli->options[OPTION_SHOW_STEPS].given)
        actions_write(subject.model, output_style(cli), &text);
    output_print(cli, text_string(&text));
    return STATUS_OK;
}

ExitStatus command_show(Cli *cli) {
    if (cli->options[OPTION_SHOW_STEPS].given || cli->options[OPTION_SHOW_CORE].given)
        return show_reading(cli);
    ProgramText program;
    if (!loading_read(cli, &program))
        return STATUS_BAD_INPUT;
    Diagnostics diagnostics = {.arena = cli->arena};
    const Source *source =
        lang_decode(cli->arena, program.label, program.bytes, program.length, &diagnostics);
    if (!source) {
        output_diagnostics(cli, &diagnostics);
        return STATUS_BAD_INPUT;
    }
    output_print(cli, printable_listing(cli->arena, source->text));
    return STATUS_OK;
}
