// interleave export
#include "cli/loading.h"
#include "cli/output.h"
#include "promela/promela.h"

ExitStatus command_export(Cli *cli) {
    if (!cli->options[OPTION_PROMELA].given) {
        output_error(cli, "export needs a language to write: add --promela");
        return STATUS_BAD_INPUT;
    }
    Subject subject;
    if (!loading_load(cli, &subject) || !loading_require_pseudo_code(cli, &subject, "export"))
        return STATUS_BAD_INPUT;
    Diagnostics diagnostics = {.arena = cli->arena};
    const char *promela = promela_export(cli->arena, subject.model, &diagnostics);
    output_diagnostics(cli, &diagnostics);
    return promela && output_print(cli, promela) ? STATUS_OK : STATUS_BAD_INPUT;
}
