#include "simulate/simulation.h"

#include "explorer/runs/diagram.h"
#include "explorer/runs/race.h"
#include "report/json/trace.h"
#include "report/story/explain.h"
#include "report/text/trace.h"
#include "simulate/schedule.h"
#include "vm/view.h"

Simulation simulation_create(Arena *arena, const Subject *subject) {
    Simulation simulation = {.subject = subject,
                             .narrator = narrator_create(arena, subject->model)};
    simulation.starts = vm_starts(simulation.narrator.machine, arena);
    simulation_restart(&simulation, 0);
    return simulation;
}

// The first `count` steps, with no loop and nothing confirmed.
static Trace prefix(const Trace *trace, size_t count) {
    Trace cut = {
        .start = trace->start, .steps = trace->steps, .loop_start = NO_LOOP, .victim = NONE};
    cut.steps.count = count;
    return cut;
}

void simulation_restart(Simulation *simulation, size_t start) {
    simulation->trace.start = simulation->starts.items[start];
    simulation_rewind(simulation, 0);
}

void simulation_rewind(Simulation *simulation, size_t count) {
    simulation->trace = prefix(&simulation->trace, count);
}

Steps simulation_options(const Simulation *simulation, Arena *arena, uint32_t actor) {
    const Step *last = trace_last_step(&simulation->trace);
    return last->error ? (Steps){0}
                       : vm_steps(simulation->narrator.machine, arena, last->state, actor);
}

void simulation_take(Simulation *simulation, Move move) {
    simulation_rewind(simulation, simulation->trace.steps.count);
    trace_extend(simulation->narrator.machine, simulation->narrator.arena, &simulation->trace,
                 move);
}

bool simulation_finished(const Simulation *simulation) {
    const Step *last = trace_last_step(&simulation->trace);
    return !last->error && view_finished(simulation->narrator.model, last->state);
}

static Violation violation_after(const Simulation *simulation, size_t count, bool deadlock) {
    const Narrator *narrator = &simulation->narrator;
    Violation violation = {.trace = prefix(&simulation->trace, count)};
    violation.property = diagram_violation(narrator->machine, narrator->arena,
                                           trace_last_step(&violation.trace), deadlock);
    if (violation.property != PROPERTY_NONE)
        trace_confirm(narrator->machine, narrator->arena, violation.property, &violation.trace);
    return violation;
}

static bool has_just_raced(const Narrator *narrator, const Trace *trace) {
    Race race;
    return narrator->model->c && !trace_last_step(trace)->error &&
           race_judge(narrator->machine, narrator->arena, trace, &race) && race.sides[0].step &&
           race.sides[1].step;
}

// A race counts only at the end, so that a longer run can show what comes of it.
Violation simulation_violation(const Simulation *simulation) {
    const Narrator *narrator = &simulation->narrator;
    Violation violation = violation_after(simulation, simulation->trace.steps.count, true);
    if (violation.property == PROPERTY_NONE && has_just_raced(narrator, &violation.trace) &&
        trace_confirm(narrator->machine, narrator->arena, PROPERTY_RACE_FREEDOM, &violation.trace))
        violation.property = PROPERTY_RACE_FREEDOM;
    return violation;
}

// Whether the deadlock at the end of the run may have been there before `step` too.
static bool leaves_deadlock_alone(const Simulation *simulation, const Violation *last,
                                  size_t step) {
    const Step *taken = &simulation->trace.steps.items[step];
    if (!last->trace.stuck)
        return !(taken->flags & STEP_CHANGES);
    const Word *before = trace_state(&simulation->trace, step);
    return deadlock_blocked_among(simulation->narrator.machine, before, last->trace.stuck) ==
           last->trace.stuck;
}

Violation simulation_first_violation(const Simulation *simulation) {
    const Steps steps = simulation->trace.steps;
    const Violation last = simulation_violation(simulation);
    // A deadlock lasts, so there is none to look for unless the run ends in one.
    size_t deadlock_from = steps.count;
    while (last.property == PROPERTY_DEADLOCK_FREEDOM && deadlock_from &&
           leaves_deadlock_alone(simulation, &last, deadlock_from - 1))
        deadlock_from--;
    for (size_t count = 0; count < steps.count; count++) {
        const Violation violation = violation_after(simulation, count, count >= deadlock_from);
        if (violation.property != PROPERTY_NONE)
            return violation;
    }
    return last;
}

void simulation_write_violation(const Simulation *simulation, const Violation *violation,
                                Style style, Text *out) {
    const size_t steps = violation->trace.steps.count;
    const char *when = violation->trace.loop_start != NO_LOOP ? "by the loop"
                       : steps ? string_printf(out->arena, "at step %zu", steps)
                               : "at the start";
    style_add(out, style, INK_BAD,
              string_printf(out->arena, "%s is violated %s.",
                            property_name(simulation->narrator.model, violation->property), when));
    text_add_char(out, '\n');
    style_add_paragraph(
        out, style, "",
        explain_trace(&simulation->narrator, violation->property, &violation->trace));
}

void simulation_write(const Simulation *simulation, Style style, Text *out) {
    trace_text_write(&simulation->narrator, &simulation->trace, style, out);
    text_add_char(out, '\n');
    trace_text_write_state(&simulation->narrator, trace_last_step(&simulation->trace)->state, style,
                           out);
    const char *output = trace_output(out->arena, &simulation->trace);
    if (*output)
        style_add_paragraph(out, style, "Output: ", output);
    text_add_char(out, '\n');
}

void simulation_add_json(Json root, const Simulation *simulation, const Violation *violation) {
    subject_add_json(root, simulation->subject);
    json_add_string(root, "schedule", schedule_of(root.arena, &simulation->trace));
    json_add_string(root, "output", trace_output(root.arena, &simulation->trace));
    const bool violated = violation->property != PROPERTY_NONE;
    json_add_string(root, "violates",
                    property_name(simulation->narrator.model, violation->property));
    const bool at_end = violated && violation->trace.steps.count == simulation->trace.steps.count;
    trace_json_add(root, "trace", &simulation->narrator,
                   at_end ? &violation->trace : &simulation->trace);
}
