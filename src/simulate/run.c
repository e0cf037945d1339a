#include "simulate/run.h"

#include "base/phrase.h"
#include "explorer/runs/walk.h"
#include "platform/clock.h"
#include "simulate/schedule.h"

#include <inttypes.h>

enum { FRESH_SEEDS = 1000000 };

// What a scheduler remembers between steps.
typedef struct {
    Random random;
    uint32_t turn;      // round robin: whose it is
    uint64_t turn_used; // and how many steps it has had
} SchedulerState;

uint64_t run_fresh_seed(void) {
    return clock_wall_microseconds() % FRESH_SEEDS;
}

static const Step *pick_at_random(const ScheduledRun *run, SchedulerState *state, Arena *scratch) {
    const Step *last = trace_last_step(&run->simulation.trace);
    return last->error ? NULL
                       : walk_pick_step(run->simulation.narrator.machine, scratch, &state->random,
                                        last->state);
}

static const Step *pick_in_turn(const ScheduledRun *run, SchedulerState *state, Arena *scratch) {
    const uint32_t actors = vm_actor_count(run->simulation.narrator.model);
    for (uint32_t tries = 0; actors && tries <= actors; tries++) {
        const Steps options = simulation_options(&run->simulation, scratch, state->turn);
        if (options.count && !(options.items[0].flags & STEP_SPURIOUS) &&
            state->turn_used++ < run->scheduler.quantum)
            return options.items;
        state->turn = (state->turn + 1) % actors;
        state->turn_used = 0;
    }
    return NULL;
}

static bool advance(Arena *arena, ScheduledRun *run, SchedulerState *state) {
    Arena *scratch = arena_create_child(arena);
    const Step *step = run->scheduler.kind == SCHEDULER_RANDOM ? pick_at_random(run, state, scratch)
                                                               : pick_in_turn(run, state, scratch);
    const bool moved = step != NULL;
    if (moved)
        simulation_take(&run->simulation, step->move);
    arena_destroy(scratch);
    return moved;
}

static void generate(Arena *arena, ScheduledRun *run) {
    Simulation *simulation = &run->simulation;
    SchedulerState state = {.random = {run->scheduler.seed}};
    if (run->scheduler.kind == SCHEDULER_RANDOM)
        simulation_restart(simulation, random_below(&state.random, simulation->starts.count));
    while (simulation->trace.steps.count < run->scheduler.max_steps &&
           !simulation_finished(simulation))
        if (!advance(arena, run, &state))
            break;
    run->violation = simulation_first_violation(simulation);
    simulation_rewind(simulation, run->violation.trace.steps.count);
}

static Problem follow_schedule(Arena *arena, ScheduledRun *run) {
    const Steps *steps = &run->simulation.trace.steps;
    const Strings words = schedule_split(arena, run->scheduler.schedule);
    for (size_t i = 0; i < words.count && steps->count < run->scheduler.max_steps; i++) {
        const Problem problem = schedule_follow(&run->simulation, words.items[i]);
        if (problem)
            return string_printf(arena, "step %zu of the schedule, '%s', cannot be taken: %s",
                                 steps->count + 1, words.items[i], problem);
    }
    run->violation = simulation_first_violation(&run->simulation);
    return NULL;
}

Problem run_simulate(Arena *arena, const Subject *subject, Scheduler scheduler, ScheduledRun *run) {
    *run = (ScheduledRun){.scheduler = scheduler, .simulation = simulation_create(arena, subject)};
    if (scheduler.kind == SCHEDULER_GIVEN)
        return follow_schedule(arena, run);
    generate(arena, run);
    return NULL;
}

Verdict run_verdict(const ScheduledRun *run) {
    if (run->violation.property != PROPERTY_NONE)
        return VERDICT_VIOLATED;
    return trace_last_step(&run->simulation.trace)->error ? VERDICT_UNKNOWN : VERDICT_HOLDS;
}

static const char *why_it_ends(const ScheduledRun *run) {
    const Step *last = trace_last_step(&run->simulation.trace);
    if (last->error)
        return last->error;
    if (simulation_finished(&run->simulation))
        return "the program has finished";
    if (run->simulation.trace.steps.count == run->scheduler.max_steps)
        return "--steps allows no more";
    return run->scheduler.kind == SCHEDULER_GIVEN ? "the schedule is over" : "no process can move";
}

const char *run_text(Arena *arena, const ScheduledRun *run, Style style) {
    const Simulation *simulation = &run->simulation;
    Text text = {.arena = arena};
    if (run->scheduler.kind == SCHEDULER_RANDOM)
        text_printf(&text, "A random run; --seed %" PRIu64 " repeats it.\n\n", run->scheduler.seed);
    simulation_write(simulation, style, &text);
    if (run->violation.property != PROPERTY_NONE)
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
    const ScheduledRun *run = context;
    simulation_add_json(root, &run->simulation, &run->violation);
    json_add_number(root, "seed",
                    run->scheduler.kind == SCHEDULER_RANDOM
                        ? string_printf(root.arena, "%" PRIu64, run->scheduler.seed)
                        : NULL);
}

const char *run_json(Arena *arena, const ScheduledRun *run) {
    return json_document(arena, fill_json, run);
}
