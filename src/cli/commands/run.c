// interleave run
#include "base/phrase.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "explorer/runs/walk.h"
#include "simulate/schedule.h"

#include <inttypes.h>
#include <time.h>

enum { DEFAULT_STEPS = 100, FRESH_SEEDS = 1000000 };

typedef struct {
    Cli *cli;
    Simulation simulation;
    size_t max_steps;
    bool random;
    uint64_t seed;
    Random generator;
    uint32_t turn;      // round robin: whose it is
    uint64_t turn_used; // and how many steps it has had
    Violation violation;
} Run;

static const Step *pick_at_random(Run *run, Arena *scratch) {
    const Step *last = trace_last_step(&run->simulation.trace);
    return last->error ? NULL
                       : walk_pick_step(run->simulation.narrator.machine, scratch, &run->generator,
                                        last->state);
}

static const Step *pick_in_turn(Run *run, Arena *scratch) {
    const uint32_t actors = vm_actor_count(run->simulation.narrator.model);
    for (uint32_t tries = 0; actors && tries <= actors; tries++) {
        const Steps options = simulation_options(&run->simulation, scratch, run->turn);
        if (options.count && !(options.items[0].flags & STEP_SPURIOUS) &&
            run->turn_used++ < run->cli->options[OPTION_ROUND_ROBIN].number)
            return options.items;
        run->turn = (run->turn + 1) % actors;
        run->turn_used = 0;
    }
    return NULL;
}

static bool advance(Run *run) {
    Arena *scratch = arena_create_child(run->cli->arena);
    const Step *step = run->random ? pick_at_random(run, scratch) : pick_in_turn(run, scratch);
    const bool moved = step != NULL;
    if (moved)
        simulation_take(&run->simulation, step->move);
    arena_destroy(scratch);
    return moved;
}

static void generate(Run *run) {
    Simulation *simulation = &run->simulation;
    if (run->random)
        simulation_restart(simulation, random_below(&run->generator, simulation->starts.count));
    while (simulation->trace.steps.count < run->max_steps && !simulation_finished(simulation))
        if (!advance(run))
            break;
    run->violation = simulation_first_violation(simulation);
    simulation_rewind(simulation, run->violation.trace.steps.count);
}

// Returns NULL, or why a step cannot be taken.
static const char *follow_schedule(Run *run) {
    Arena *arena = run->cli->arena;
    const Steps *steps = &run->simulation.trace.steps;
    const Strings words = schedule_split(arena, run->cli->options[OPTION_SCHEDULE].text);
    for (size_t i = 0; i < words.count && steps->count < run->max_steps; i++) {
        const char *problem = schedule_follow(&run->simulation, words.items[i]);
        if (problem)
            return string_printf(arena, "step %zu of the schedule, '%s', cannot be taken: %s",
                                 steps->count + 1, words.items[i], problem);
    }
    run->violation = simulation_first_violation(&run->simulation);
    return NULL;
}

static const char *why_it_ends(const Run *run) {
    const Step *last = trace_last_step(&run->simulation.trace);
    if (last->error)
        return last->error;
    if (simulation_finished(&run->simulation))
        return "the program has finished";
    if (run->simulation.trace.steps.count == run->max_steps)
        return "--steps allows no more";
    return run->cli->options[OPTION_SCHEDULE].given ? "the schedule is over"
                                                    : "no process can move";
}

static const char *run_text(const Run *run) {
    Arena *arena = run->cli->arena;
    const Simulation *simulation = &run->simulation;
    const Style style = output_style(run->cli);
    Text text = {.arena = arena};
    if (run->random)
        text_printf(&text, "A random run; --seed %" PRIu64 " repeats it.\n\n", run->seed);
    simulation_write(simulation, style, &text);
    if (run->violation.property != PROPERTY_COUNT)
        simulation_write_violation(simulation, &run->violation, style, &text);
    else
        style_add_paragraph(
            &text, style, "",
            string_printf(arena, "No violation in %s: %s.",
                          phrase_count(arena, simulation->trace.steps.count, "step"),
                          why_it_ends(run)));
    return text_string(&text);
}

static void fill_json(Json root, const void *context) {
    const Run *run = context;
    simulation_add_json(root, &run->simulation, &run->violation);
    json_add_number(root, "seed",
                    run->random ? string_printf(root.arena, "%" PRIu64, run->seed) : NULL);
}

static uint64_t fresh_seed(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    return ((uint64_t)now.tv_sec + (uint64_t)now.tv_nsec / 1000) % FRESH_SEEDS;
}

ExitStatus command_run(Cli *cli) {
    const OptionValue *options = cli->options;
    const bool scheduled = options[OPTION_SCHEDULE].given;
    if (scheduled + options[OPTION_SEED].given + options[OPTION_ROUND_ROBIN].given > 1) {
        output_error(cli, "give only one of --seed, --round-robin and --schedule");
        return STATUS_BAD_INPUT;
    }
    Subject subject;
    if (!loading_load(cli, cli->operands.items[0], &subject))
        return STATUS_BAD_INPUT;
    Run run = {.cli = cli,
               .simulation = simulation_create(cli->arena, &subject),
               .max_steps = scheduled ? SIZE_MAX : DEFAULT_STEPS,
               .random = !scheduled && !options[OPTION_ROUND_ROBIN].given,
               .seed = options[OPTION_SEED].given ? options[OPTION_SEED].number : fresh_seed()};
    run.generator = (Random){run.seed};
    if (options[OPTION_STEP_LIMIT].given)
        run.max_steps = options[OPTION_STEP_LIMIT].number;
    const char *problem = scheduled ? follow_schedule(&run) : NULL;
    if (problem) {
        output_error(cli, "%s", problem);
        return STATUS_BAD_INPUT;
    }
    if (!scheduled)
        generate(&run);
    output_print(cli, options[OPTION_JSON].given ? json_document(cli->arena, fill_json, &run)
                                                 : run_text(&run));
    if (run.violation.property != PROPERTY_COUNT)
        return STATUS_VIOLATED;
    return trace_last_step(&run.simulation.trace)->error ? STATUS_UNKNOWN : STATUS_OK;
}
