#include "simulate/replay.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "platform/resources.h"
#include "simulate/schedule.h"
#include "vm/c/view.h"

enum { JUDGE_BYTES = 1 << 30 }; // for the states that can follow a saved deadlock

static const char *effect_text(Arena *arena, const StepStory *story) {
    Strings parts = {0};
    VEC_PUSH(arena, &parts, narrate_summary(arena, story));
    for (size_t i = 0; i < story->changes.count; i++)
        if (story->changes.items[i].shared)
            VEC_PUSH(arena, &parts, narrate_change(arena, &story->changes.items[i]));
    return phrase_join(arena, parts, "; ");
}

static const char *step_text(Arena *arena, const char *actor, const StepStory *story) {
    const uint32_t line = story->location.line;
    return string_printf(arena, "%s%s: %s", actor,
                         line ? string_printf(arena, ", line %u", line) : "",
                         effect_text(arena, story));
}

static const char *saved_text(Arena *arena, const char *actor, const SavedStep *saved) {
    return saved->story.action ? step_text(arena, actor, &saved->story)
                               : string_printf(arena, "%s, choice %u", actor, saved->choice);
}

static void note_difference(Replay *replay, Difference difference) {
    if (!replay->difference.now)
        replay->difference = difference;
}

// Variables that only one of the two programs has are left out.
static Difference compare_start(const Narrator *narrator, const SavedRun *saved,
                                const Step *start) {
    const Model *model = narrator->model;
    for (size_t i = 0; i < saved->start_values.count; i++) {
        const SavedValue *value = &saved->start_values.items[i];
        size_t tried = 0, cell = i;
        while (tried++ < model->cells.count &&
               !string_equals(model->cells.items[cell %= model->cells.count].name, value->name))
            cell++;
        if (tried <= model->cells.count &&
            view_value_is_word(&model->cells.items[cell], start->state + cell) &&
            start->state[cell] != value->value)
            return (Difference){
                0, string_printf(narrator->arena, "%s = %d", value->name, value->value),
                string_printf(narrator->arena, "%s = %d", value->name, start->state[cell])};
    }
    return (Difference){0};
}

static void replay_start(Replay *replay) {
    Simulation *simulation = &replay->simulation;
    const Steps starts = simulation->starts;
    const size_t first = replay->saved->start_choice % starts.count;
    for (size_t i = 0; i < starts.count; i++) {
        simulation_restart(simulation, (first + i) % starts.count);
        if (!compare_start(&simulation->narrator, replay->saved, &simulation->trace.start).now)
            return;
    }
    simulation_restart(simulation, first);
    note_difference(replay,
                    compare_start(&simulation->narrator, replay->saved, &simulation->trace.start));
}

static bool has_match(const Effect *wanted, Effects effects) {
    for (size_t i = 0; i < effects.count; i++)
        if (effect_matches(wanted, &effects.items[i]))
            return true;
    return false;
}

static bool does_as_saved(const Narrator *narrator, const Step *step, const SavedStep *saved) {
    const Effects effects = effects_of_step(narrator->arena, narrator->model, step);
    bool same = !saved->has_all_effects || effects.count == saved->effects.count;
    for (size_t i = 0; same && i < saved->effects.count; i++)
        same = saved->has_all_effects ? effect_matches(&saved->effects.items[i], &effects.items[i])
                                      : has_match(&saved->effects.items[i], effects);
    return same;
}

// Takes the option that does what was saved, trying the saved choice first; failing that, the saved
// choice anyway. Returns whether it does what was saved.
static bool take_closest(Simulation *simulation, Steps options, const SavedStep *saved) {
    const size_t first = saved->choice % options.count;
    // Without effects, the choice is all that is known of the step.
    const bool identified = saved->effects.count || first == saved->choice;
    for (size_t i = 0; identified && i < options.count; i++) {
        const Step *option = &options.items[(first + i) % options.count];
        if (does_as_saved(&simulation->narrator, option, saved)) {
            simulation_take(simulation, option->move);
            return true;
        }
    }
    simulation_take(simulation, options.items[first].move);
    return false;
}

// As `--schedule` would have it.
static const char *actor_name(const Narrator *narrator, const SavedStep *saved) {
    if (saved->process)
        return string_printf(narrator->arena, "%s%s", saved->process,
                             saved->drains ? ".buffer" : "");
    if (saved->actor >= vm_actor_count(narrator->model))
        return string_printf(narrator->arena, "actor %u", saved->actor);
    return schedule_actor_name(narrator, saved->actor);
}

static void replay_step(Replay *replay, size_t index) {
    Simulation *simulation = &replay->simulation;
    const Narrator *narrator = &simulation->narrator;
    Arena *arena = narrator->arena;
    const SavedStep *saved = &replay->saved->steps.items[index];
    const char *name = actor_name(narrator, saved);
    const uint32_t actor = schedule_find_actor(narrator, name);
    const Steps options = actor == NONE ? (Steps){0} : simulation_options(simulation, arena, actor);
    const char *now = NULL;
    if (!options.count) {
        now = replay->stopped = actor == NONE ? string_printf(arena, "there is no %s", name)
                                              : schedule_obstacle(simulation, actor);
    } else if (!take_closest(simulation, options, saved)) {
        const StepStory story = narrate_step(narrator, trace_state(&simulation->trace, index),
                                             trace_last_step(&simulation->trace));
        now = step_text(arena, name, &story);
    }
    if (now)
        note_difference(replay, (Difference){index + 1, saved_text(arena, name, saved), now});
}

static void judge_as_saved(Replay *replay) {
    const SavedRun *saved = replay->saved;
    const Narrator *narrator = &replay->simulation.narrator;
    if (replay->stopped || replay->property == PROPERTY_NONE ||
        !property_applies(replay->property, narrator->model))
        return;
    Trace trace = replay->simulation.trace;
    trace.loop_start = saved->loop_start;
    trace.victim = saved->victim ? schedule_find_actor(narrator, saved->victim) : NONE;
    if (trace.victim >= narrator->model->processes.count)
        trace.victim = NONE;
    const DeadlockLimits limits =
        deadlock_limits_within(narrator->model, least(resources_default_memory(), JUDGE_BYTES));
    const Verdict verdict =
        trace_judge(narrator->machine, narrator->arena, replay->property, &trace, &limits);
    replay->undecided = verdict == VERDICT_UNKNOWN;
    replay->confirmed = trace.ending != ENDING_NONE;
    if (replay->confirmed)
        replay->simulation.trace = trace;
    if (verdict == VERDICT_VIOLATED)
        replay->violation = (Violation){replay->property, trace};
}

static Replay replay_run(Arena *arena, const Subject *subject, const SavedRun *saved,
                         Property property) {
    Replay replay = {saved, property, .simulation = simulation_create(arena, subject)};
    replay_start(&replay);
    for (size_t i = 0; i < saved->steps.count && !replay.stopped; i++)
        replay_step(&replay, i);
    judge_as_saved(&replay);
    if (replay.violation.property == PROPERTY_NONE)
        replay.violation = simulation_first_violation(&replay.simulation);
    return replay;
}

static bool shares_a_process(const SavedFile *file, const Model *model) {
    for (size_t i = 0; i < file->processes.count; i++)
        for (size_t p = 0; p < model->processes.count; p++)
            if (string_equals(file->processes.items[i], model->processes.items[p].name))
                return true;
    return !file->processes.count;
}

Problem replay_file(Arena *arena, const Subject *subject, const SavedFile *file, Replays *replays) {
    if (!shares_a_process(file, subject->model))
        return string_printf(arena, "it is a run of %s, and %s has none of its processes (%s)",
                             file->program ? file->program : "another program", subject->label,
                             phrase_list(arena, file->processes));
    const PropertySet wanted = settings_properties(&subject->settings, subject->model);
    *replays = (Replays){0};
    for (size_t i = 0; i < file->runs.count; i++) {
        const SavedRun *run = &file->runs.items[i];
        const Property property =
            run->property ? property_from_name(subject->model, run->property) : PROPERTY_NONE;
        if (!wanted && run->property && property == PROPERTY_NONE)
            return string_printf(
                arena, "there is no property '%s' in %s; --check picks the runs to replay",
                run->property, subject->label);
        if (!wanted || wanted & PROPERTY_BIT(property))
            VEC_PUSH(arena, replays, replay_run(arena, subject, run, property));
    }
    if (replays->count)
        return NULL;
    return string_printf(arena, "it has no counterexample to %s",
                         phrase_list(arena, subject->settings.values[SETTING_CHECK].words));
}

Verdict replay_verdict(Replays replays) {
    Verdict verdict = VERDICT_HOLDS;
    for (size_t i = 0; i < replays.count; i++) {
        if (replays.items[i].violation.property != PROPERTY_NONE)
            return VERDICT_VIOLATED;
        verdict = replays.items[i].undecided ? VERDICT_UNKNOWN : verdict;
    }
    return verdict;
}
