// interleave run
#include "simulate/run.h"
#include "cli/loading.h"
#include "cli/output.h"

enum { DEFAULT_STEPS = 100 };

static Scheduler scheduler_of(const OptionValue *options) {
    Scheduler scheduler = {.seed = options[OPTION_SEED].given ? options[OPTION_SEED].number
                                                              : run_fresh_seed(),
                           .quantum = options[OPTION_ROUND_ROBIN].number,
                           .schedule = options[OPTION_SCHEDULE].text};
    scheduler.kind = scheduler.schedule  ? SCHEDULER_GIVEN
                     : scheduler.quantum ? SCHEDULER_ROUND_ROBIN
                                         : SCHEDULER_RANDOM;
    scheduler.max_steps = scheduler.schedule ? SIZE_MAX : DEFAULT_STEPS;
    if (options[OPTION_STEP_LIMIT].given)
        scheduler.max_steps = options[OPTION_STEP_LIMIT].number;
    return scheduler;
}

ExitStatus command_run(Cli *cli) {
    const OptionValue *options = cli->options;
    if (options[OPTION_SCHEDULE].given + options[OPTION_SEED].given +
            options[OPTION_ROUND_ROBIN].given >
        1) {
        output_error(cli, "give only one of --seed, --round-robin and --schedule");
        return STATUS_BAD_INPUT;
    }
    Subject subject;
    ScheduledRun run;
    if (!loading_load(cli, &subject) ||
        !output_accept(cli, run_simulate(cli->arena, &subject, scheduler_of(options), &run)))
        return STATUS_BAD_INPUT;
    output_print(cli, options[OPTION_JSON].given ? run_json(cli->arena, &run)
                                                 : run_text(cli->arena, &run, output_style(cli)));
    return status_of_verdict(run_verdict(&run));
}
