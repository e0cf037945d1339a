// The parts of explain.h that look at one trace.
#include "report/story/explain.h"

#include "base/phrase.h"
#include "report/story/claim.h"
#include "report/story/describe.h"
#include "report/story/loop.h"
#include "report/story/processes.h"
#include "report/story/race.h"
#include "report/story/waits.h"

enum { MOST_WAITS = 10 };

static const Word *last_state(const Trace *trace) {
    return trace_last_step(trace)->state;
}

// Only for the endings that have a victim.
static const char *victim_name(const Narrator *narrator, const Trace *trace) {
    return describe_actor(narrator, trace->victim);
}

static ActorSet processes_with(const Model *model, const Word *state, PlaceFlags flag) {
    ActorSet set = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (view_process(model, state, p).flags & flag)
            set |= ACTOR_BIT(p);
    return set;
}

static void tell_error(const Narrator *narrator, const Trace *trace, Text *text) {
    const Step *step = trace->steps.count ? &VEC_LAST(&trace->steps) : &trace->start;
    if (trace->steps.count)
        text_printf(text, "In step %zu, %s meets an error", trace->steps.count,
                    describe_actor(narrator, step->move.actor));
    else
        text_add(text, "Before the first step, the program meets an error");
    if (step->error_location.line)
        text_printf(text, " at %s", describe_line(narrator, step->error_location));
    text_printf(text, ": %s.", step->error);
}

static void tell_observer(const Narrator *narrator, const Trace *trace, Text *text) {
    const Observer *observer = trace->observation.observer;
    if (observer->is_final)
        text_add(text, "When all have ended, the final condition");
    else if (trace->steps.count)
        text_printf(text, "After step %zu, the invariant", trace->steps.count);
    else
        text_add(text, "From the start, the invariant");
    text_printf(text, " (%s) of line %u ", observer->text, observer->location.line);
    if (trace->observation.error) {
        text_printf(text, "cannot be evaluated: %s.", trace->observation.error);
        return;
    }
    text_printf(text, "is false%s.", describe_observed(narrator, observer, last_state(trace)));
}

static void tell_entry(const Narrator *narrator, const Trace *trace, uint32_t process, Text *text) {
    for (size_t number = trace->steps.count; number; number--) {
        const Step *step = &trace->steps.items[number - 1];
        if (step->move.actor != process || !(step->flags & STEP_ENTERS))
            continue;
        Reads reads = {0};
        reads_add_step(&reads, step);
        text_printf(text, "%s entered in step %zu%s%s", describe_actor(narrator, process), number,
                    reads.count ? " on reading " : "",
                    describe_reads(narrator->arena, narrator->model, &reads));
        return;
    }
    text_printf(text, "%s began there", describe_actor(narrator, process));
}

static void tell_exclusion(const Narrator *narrator, const Trace *trace, Text *text) {
    const Model *model = narrator->model;
    const ActorSet inside = processes_with(model, last_state(trace), PLACE_EXCLUSIVE);
    text_printf(text, "%s are in critical at the same time",
                phrase_processes(narrator->arena, model, inside));
    const char *separator = ": ";
    for (uint32_t p = 0; p < model->processes.count; p++) {
        if (inside & ACTOR_BIT(p)) {
            text_add(text, separator);
            tell_entry(narrator, trace, p, text);
            separator = ", and ";
        }
    }
    text_add_char(text, '.');
}

// The last read of a value that another process had already overwritten in its store buffer.
static void tell_stale_read(const Narrator *narrator, const Trace *trace, Text *text) {
    const Model *model = narrator->model;
    for (size_t number = trace->steps.count; model->options.memory != MEMORY_SC && number;
         number--) {
        const Step *step = &trace->steps.items[number - 1];
        Reads reads = {0};
        reads_add_step(&reads, step);
        for (uint32_t p = 0; reads.count && p < model->processes.count; p++) {
            const BufferView buffer = view_buffer(model, step->state, p);
            for (uint32_t i = 0; p != step->move.actor && i < buffer.count; i++) {
                if (buffer.entries[i].address != reads.items[0].address ||
                    buffer.entries[i].value == reads.items[0].value)
                    continue;
                text_printf(text,
                            " In step %zu, %s read %s = %d while the store of %d was still in the "
                            "buffer of %s.",
                            number, describe_actor(narrator, step->move.actor),
                            model->cells.items[reads.items[0].address].name, reads.items[0].value,
                            buffer.entries[i].value, describe_actor(narrator, p));
                return;
            }
        }
    }
}

static void tell_waits(const Narrator *narrator, const Trace *trace, ActorSet processes,
                       Text *text) {
    const Waits waits = trace->diagnosis->waits;
    size_t waiting = 0;
    for (uint32_t p = 0; p < narrator->model->processes.count; p++)
        if (processes & ACTOR_BIT(p) && waits.of[p].kind != WAIT_NOTHING && ++waiting <= MOST_WAITS)
            text_printf(text, " %s.", waits_tell(narrator, &waits, p));
    if (waiting > MOST_WAITS)
        text_printf(text, " In all, %zu processes wait.", waiting);
    const char *inversion = waits_tell_inversion(narrator, &waits);
    if (inversion)
        text_printf(text, " %s", inversion);
}

static void tell_deadlock(const Narrator *narrator, const Trace *trace, Text *text) {
    if (trace->stuck)
        text_printf(text, "Deadlock: %s %s blocked for ever, whatever the others go on to do.",
                    phrase_processes(narrator->arena, narrator->model, trace->stuck),
                    phrase_agree(trace->stuck, "is", "are"));
    else
        text_add(text, "Deadlock: nothing can ever change again.");
    tell_waits(narrator, trace, UINT64_MAX, text);
}

static void tell_why_it_stops(const Narrator *narrator, const Trace *trace, Text *text) {
    const ActorSet resting = processes_with(narrator->model, last_state(trace), PLACE_NONCRITICAL);
    tell_waits(narrator, trace, ~resting, text);
    if (resting)
        text_printf(text, " %s %s in noncritical, as any process may, so nothing more need happen.",
                    phrase_processes(narrator->arena, narrator->model, resting),
                    phrase_agree(resting, "stays", "stay"));
    else if (view_finished(narrator->model, last_state(trace)))
        text_add(text, " The program has ended, and so stays in this state.");
    else
        text_add(text, " Nobody can move.");
}

static void tell_latecomer(const Narrator *narrator, const Trace *trace, Text *text) {
    const Latecomer *late = &trace->diagnosis->latecomer;
    const char *victim = victim_name(narrator, trace),
               *name = describe_actor(narrator, late->process);
    text_printf(text,
                "%s is waiting from step %zu on, and after step %zu %s is not yet trying. But %s "
                "enters in step %zu, while %s still waits.",
                victim, late->wait_begun, late->absent, name, name, late->entered, victim);
    if (!narrator->model->processes.items[trace->victim].has_request)
        text_add(text, " Waiting is counted from the first action here. To count from the end of a "
                       "doorway, write 'request;' there.");
}

const char *explain_trace(const Narrator *narrator, Property property, const Trace *trace) {
    Text text = {.arena = narrator->arena};
    switch (trace->ending) {
    case ENDING_NONE:
        break;
    case ENDING_ERROR:
        tell_error(narrator, trace, &text);
        tell_stale_read(narrator, trace, &text);
        break;
    case ENDING_OBSERVER:
        tell_observer(narrator, trace, &text);
        tell_stale_read(narrator, trace, &text);
        break;
    case ENDING_EXCLUSION:
        tell_exclusion(narrator, trace, &text);
        tell_stale_read(narrator, trace, &text);
        break;
    case ENDING_DEADLOCK:
        tell_deadlock(narrator, trace, &text);
        break;
    case ENDING_STANDSTILL:
        text_printf(&text, "%s never %s.", victim_name(narrator, trace),
                    property == PROPERTY_TERMINATION ? "ends" : "enters");
        tell_why_it_stops(narrator, trace, &text);
        break;
    case ENDING_RACE:
        return race_explain(narrator, &trace->diagnosis->race);
    case ENDING_LATECOMER:
        tell_latecomer(narrator, trace, &text);
        break;
    case ENDING_WITNESS:
    case ENDING_NO_RETURN:
    case ENDING_BAD_PREFIX:
        return claim_tell_run(narrator, trace);
    case ENDING_CLAIM_STANDSTILL:
        text_add(&text, claim_tell_run(narrator, trace));
        tell_why_it_stops(narrator, trace, &text);
        break;
    case ENDING_BLOCKED:
        text_printf(&text, "%s is blocked in the middle of an operation, so it depends on others.",
                    victim_name(narrator, trace));
        tell_waits(narrator, trace, ACTOR_BIT(trace->victim), &text);
        break;
    case ENDING_FAIR_LOOP:
    case ENDING_OVERTAKING:
    case ENDING_NO_COMPLETE:
    case ENDING_CLAIM_LOOP:
        return loop_explain(narrator, property, trace);
    }
    return text_string(&text);
}

// A victim that is not kept out of a section can only be that of termination.
static const char *stuck_ending(const Narrator *narrator, const Trace *trace, ActorSet enterers) {
    const bool kept_out =
        view_process(narrator->model, last_state(trace), trace->victim).flags & PLACE_TRYING &&
        !(enterers & ACTOR_BIT(trace->victim));
    const char *fate = enterers ? "starves" : "is stuck for ever";
    return string_printf(narrator->arena, "%s %s", victim_name(narrator, trace),
                         kept_out ? fate : "never ends");
}

static const char *loop_ending(const Narrator *narrator, const Trace *trace) {
    const LoopSummary loop = trace->diagnosis->loop;
    const Waits waits = trace->diagnosis->waits_at_loop_start;
    if (waits_tell_inversion(narrator, &waits))
        return "priority inversion";
    if (loop_is_livelock(&loop))
        return "livelock";
    return stuck_ending(narrator, trace, loop.enterers);
}

const char *explain_ending(const Narrator *narrator, const Trace *trace) {
    Arena *arena = narrator->arena;

    switch (trace->ending) {
    case ENDING_NONE:
        break;
    case ENDING_ERROR:
        return trace->steps.count ? VEC_LAST(&trace->steps).error : trace->start.error;
    case ENDING_OBSERVER:
        return trace->observation.observer->is_final ? "a final condition fails"
                                                     : "an invariant fails";
    case ENDING_EXCLUSION:
        return "two processes in critical";
    case ENDING_DEADLOCK:
        return trace->stuck ? string_printf(arena, "deadlock of %s",
                                            phrase_processes(arena, narrator->model, trace->stuck))
                            : "deadlock";
    case ENDING_STANDSTILL:
        return stuck_ending(narrator, trace, 0);
    case ENDING_FAIR_LOOP:
        return loop_ending(narrator, trace);
    case ENDING_OVERTAKING:
        return string_printf(arena, "%s is overtaken without bound", victim_name(narrator, trace));
    case ENDING_BLOCKED:
        return string_printf(arena, "%s blocks", victim_name(narrator, trace));
    case ENDING_NO_COMPLETE:
        return string_printf(arena, "%s never completes", victim_name(narrator, trace));
    case ENDING_RACE:
        return string_printf(arena, "data race on %s",
                             race_subject(narrator->model, &trace->diagnosis->race));
    case ENDING_LATECOMER:
        return string_printf(arena, "%s comes later than %s, and enters first",
                             describe_actor(narrator, trace->diagnosis->latecomer.process),
                             victim_name(narrator, trace));
    case ENDING_WITNESS:
    case ENDING_NO_RETURN:
    case ENDING_BAD_PREFIX:
    case ENDING_CLAIM_STANDSTILL:
    case ENDING_CLAIM_LOOP:
        return claim_summarise_run(narrator, trace);
    }
    return "";
}
