#include "report/story/loop.h"

#include "base/phrase.h"
#include "report/story/describe.h"
#include "report/story/processes.h"
#include "report/story/waits.h"

static void survey_state(const Narrator *narrator, const Word *state, LoopSummary *loop) {
    for (uint32_t actor = 0; actor < vm_actor_count(narrator->model); actor++) {
        const bool ready = vm_obstacle(narrator->machine, state, actor).kind == OBSTACLE_NONE;
        *(ready ? &loop->ready : &loop->stopped) |= ACTOR_BIT(actor);
        if (actor >= narrator->model->processes.count ||
            narrator->model->processes.items[actor].noncritical_owed ||
            !(view_process(narrator->model, state, actor).flags & PLACE_NONCRITICAL))
            loop->resting &= ~ACTOR_BIT(actor);
    }
}

LoopSummary loop_survey(const Narrator *narrator, const Trace *trace) {
    const size_t first = trace->loop_start + 1, last = trace->steps.count;
    LoopSummary loop = {.resting = UINT64_MAX >> (64 - vm_actor_count(narrator->model))};
    loop.steps = first == last ? string_printf(narrator->arena, "step %zu", first)
                               : string_printf(narrator->arena, "steps %zu–%zu", first, last);
    for (size_t i = trace->loop_start; i < last; i++) {
        const Step *step = &trace->steps.items[i];
        const ActorSet process = ACTOR_BIT(vm_actor_process(narrator->model, step->move.actor));
        loop.movers |= ACTOR_BIT(step->move.actor);
        loop.enterers |= step->flags & STEP_ENTERS ? process : 0;
        loop.finishers |= step->flags & STEP_COMPLETES ? process : 0;
        loop.changers |= step->flags & STEP_CHANGES ? process : 0;
        if (step->move.actor == trace->victim)
            reads_add_step(&loop.reads, step);
        survey_state(narrator, step->state, &loop);
    }
    loop.resting &= ~loop.movers;
    return loop;
}

bool loop_is_livelock(const LoopSummary *loop) {
    return !loop->enterers && !loop->finishers && loop->changers & (loop->changers - 1);
}

ActorSet loop_neglected(const LoopSummary *loop) {
    return loop->ready & ~loop->stopped & ~loop->movers & ~loop->resting;
}

typedef struct {
    const Narrator *narrator;
    const Trace *trace;
    LoopSummary loop;
    const char *victim;
    Text *text;
} LoopDescription;

static const char *names(const LoopDescription *description, ActorSet processes) {
    return phrase_processes(description->narrator->arena, description->narrator->model, processes);
}

// The number of steps after which the victim cannot move; the loop's start if it always can.
static size_t moment_of_waiting(const LoopDescription *description) {
    const Trace *trace = description->trace;
    for (size_t at = trace->loop_start; at < trace->steps.count; at++)
        if (vm_obstacle(description->narrator->machine, trace_state(trace, at), trace->victim)
                .kind != OBSTACLE_NONE)
            return at;
    return trace->loop_start;
}

static void tell_moving_victim(const LoopDescription *description) {
    const Narrator *narrator = description->narrator;
    const char *reads = reads_tell(narrator->arena, narrator->model, &description->loop.reads);
    if (*reads)
        text_printf(description->text, " %s does get its turns, but keeps reading %s.",
                    description->victim, reads);
    else
        text_printf(description->text, " %s does get its turns, but only goes round.",
                    description->victim);
}

static void tell_stopped_victim(const LoopDescription *description, const Waits *waits) {
    const Narrator *narrator = description->narrator;
    const uint32_t victim = description->trace->victim;
    const Wait *wait = &waits->of[victim];
    if (wait->kind == WAIT_NOTHING)
        return;
    if (description->loop.ready & ACTOR_BIT(victim)) {
        text_printf(description->text,
                    " %s %s. It could move now and then, but never without a break, so even a fair "
                    "scheduler may pass it over.",
                    description->victim, wait->obstacle);
        return;
    }
    text_printf(description->text, " %s.", waits_tell(narrator, waits, victim));
    if (wait->kind != WAIT_OBJECT || !(wait->blamed & description->loop.movers))
        return;
    const Object *object = &narrator->model->objects.items[wait->object];
    for (size_t i = description->trace->loop_start; i < description->trace->steps.count; i++) {
        const Step *step = &description->trace->steps.items[i];
        for (size_t e = 0; e < step->event_count; e++) {
            if (step->events[e].kind == EVENT_WAKE && step->events[e].subject == wait->object) {
                text_printf(description->text,
                            " %s has a weak queue, which may wake another sleeper every time.",
                            object->name);
                return;
            }
        }
    }
}

static void tell_headline(const LoopDescription *description, Property property) {
    const LoopSummary *loop = &description->loop;
    const char *goal = property == PROPERTY_TERMINATION ? "ends" : "enters";
    if (loop_is_livelock(loop))
        text_printf(description->text,
                    "Livelock: %s keep moving and changing shared values (%s), so this is no "
                    "deadlock, yet %s never %s.",
                    names(description, loop->changers), loop->steps, description->victim, goal);
    else if (loop->enterers && property != PROPERTY_TERMINATION)
        text_printf(description->text, "%s starves: %s %s again and again (%s), and %s never does.",
                    description->victim, names(description, loop->enterers),
                    phrase_agree(loop->enterers, "enters", "enter"), loop->steps,
                    description->victim);
    else
        text_printf(description->text, "%s never %s: %s can repeat for ever%s.",
                    description->victim, goal, loop->steps,
                    property == PROPERTY_TERMINATION ? "" : ", and nobody gets in");
}

static void tell_fair_loop(const LoopDescription *description, Property property) {
    const LoopSummary *loop = &description->loop;
    const Waits waits =
        waits_find(description->narrator, description->trace, moment_of_waiting(description));
    tell_headline(description, property);
    if (!(loop->movers & ACTOR_BIT(description->trace->victim)))
        tell_stopped_victim(description, &waits);
    else if (!loop_is_livelock(loop))
        tell_moving_victim(description);
    if (loop->resting && !loop->enterers)
        text_printf(description->text, " %s %s in noncritical, as any process may.",
                    names(description, loop->resting),
                    phrase_agree(loop->resting, "stays", "stay"));
    const char *inversion = waits_tell_inversion(description->narrator, &waits);
    if (inversion)
        text_printf(description->text, " %s", inversion);
}

static void tell_no_completion(const LoopDescription *description, Property property) {
    const LoopSummary *loop = &description->loop;
    const char *victim = description->victim;
    if (property == PROPERTY_OBSTRUCTION_FREEDOM)
        text_printf(description->text,
                    "Even running alone, %s repeats %s for ever and never completes its operation.",
                    victim, loop->steps);
    else if (loop->finishers)
        text_printf(description->text,
                    "%s can take steps for ever without completing its operation, while %s %s one "
                    "after another (%s).",
                    victim, names(description, loop->finishers),
                    phrase_agree(loop->finishers, "completes", "complete"), loop->steps);
    else
        text_printf(description->text,
                    "%s can repeat %s for ever, and no operation is completed%s.",
                    names(description, loop->movers), loop->steps,
                    loop_is_livelock(loop) ? ": a livelock" : "");
    if (!loop->changers && loop->reads.count)
        text_printf(
            description->text, " %s keeps reading %s.", victim,
            reads_tell(description->narrator->arena, description->narrator->model, &loop->reads));
}

const char *loop_explain(const Narrator *narrator, Property property, const Trace *trace) {
    Text text = {.arena = narrator->arena};
    const LoopDescription description = {narrator, trace, loop_survey(narrator, trace),
                                         describe_actor(narrator, trace->victim), &text};
    if (trace->ending == ENDING_FAIR_LOOP)
        tell_fair_loop(&description, property);
    else if (trace->ending == ENDING_NO_COMPLETE)
        tell_no_completion(&description, property);
    else
        text_printf(&text,
                    "While %s waits, %s %s each time round the loop (%s), so no number bounds how "
                    "often %s is overtaken.",
                    description.victim, names(&description, description.loop.enterers),
                    phrase_agree(description.loop.enterers, "enters", "enter"),
                    description.loop.steps, description.victim);
    if (trace->loop_shifts)
        text_add(&text, " The loop repeats with its tickets or counters shifted: they are higher "
                        "each time round, and the steps are the same.");
    return text_string(&text);
}
