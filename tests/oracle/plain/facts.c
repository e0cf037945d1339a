#include "plain/facts.h"

#include "plain/races.h"
#include "vm/access.h"
#include "vm/raw.h"

#include <string.h>

enum { PHASES = PLACE_TRYING | PLACE_WAITING | PLACE_OPERATING };

static void note_obstacle(Machine *machine, const Word *state, uint32_t process,
                          StateFacts *facts) {
    const ObstacleKind kind = vm_obstacle(machine, state, process).kind;
    const bool held =
        kind == OBSTACLE_QUEUED || kind == OBSTACLE_SUSPENDED || kind == OBSTACLE_BUSY;
    facts->held |= held ? ACTOR_BIT(process) : 0;
    if (held || kind == OBSTACLE_AWAIT || kind == OBSTACLE_CHILDREN)
        facts->blocked |= ACTOR_BIT(process);
}

static bool does(const Step *step, Opcode op) {
    return step->action && step->action->op == op;
}

static void note_places(Machine *machine, const Word *state, StateFacts *facts) {
    const Model *model = vm_model(machine);
    uint32_t in_critical = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const ProcessView view = view_process(model, state, p);
        const ActorSet bit = ACTOR_BIT(p);
        facts->trying |= view.flags & PLACE_TRYING ? bit : 0;
        facts->waiting |= view.flags & PLACE_WAITING ? bit : 0;
        facts->operating |= view.flags & PLACE_OPERATING ? bit : 0;
        facts->inside |= view.section != NONE ? bit : 0;
        if (view.flags & PLACE_ENDED)
            facts->ended |= bit;
        else if (!model->processes.items[p].daemon)
            facts->unfinished = true;
        if (!((facts->owed | facts->idle | facts->ended) & bit))
            note_obstacle(machine, state, p, facts);
        in_critical += view.section != NONE && model->sections.items[view.section].exclusive;
    }
    facts->crowded = in_critical > 1;
}

static void note_conditions(Machine *machine, Arena *arena, const Word *state, StateFacts *facts) {
    const Model *model = vm_model(machine);
    Truth *truths = ARENA_ARRAY(arena, Truth, model->conditions.count);
    for (size_t i = 0; i < model->conditions.count; i++)
        truths[i] = vm_evaluate(machine, arena, state, &model->conditions.items[i]).truth;
    facts->truths = truths;
    for (size_t i = 0; facts->refuted && i < model->observers.count && i < 64; i++) {
        const Observer *observer = &model->observers.items[i];
        if ((!observer->is_final || view_finished(model, state)) &&
            vm_evaluate(machine, arena, state, observer).truth != TRUTH_TRUE)
            facts->failing |= UINT64_C(1) << i;
    }
}

StateFacts facts_of_state(Machine *machine, Arena *arena, const Word *state, Steps *steps) {
    StateFacts facts = {.refuted = vm_observe(machine, arena, state).observer != NULL};
    const Model *model = vm_model(machine);
    const bool may_race = !vm_shares_processors(model);
    Touches touches = {0};
    vm_note_accesses(machine);
    for (uint32_t actor = 0; actor < vm_actor_count(model); actor++) {
        const Steps own = vm_steps(machine, arena, state, actor);
        if (may_race && actor < model->processes.count)
            races_add_touches(machine, arena, state, actor, own, &touches);
        for (size_t i = 0; i < own.count; i++) {
            VEC_PUSH(arena, steps, own.items[i]);
            if (does(&own.items[i], OP_NONCRITICAL) &&
                !model->processes.items[actor].noncritical_owed)
                facts.idle |= ACTOR_BIT(actor);
            else if (!(own.items[i].flags & STEP_OPTIONAL))
                facts.owed |= ACTOR_BIT(actor);
        }
    }
    facts.racing = races_among(touches);
    note_places(machine, state, &facts);
    note_conditions(machine, arena, state, &facts);
    return facts;
}

static bool has_event(const Step *step, EventKind kind) {
    for (size_t i = 0; i < step->event_count; i++)
        if (step->events[i].kind == kind && (kind != EVENT_PRINT || *step->events[i].text))
            return true;
    return false;
}

static bool changes_something(const Model *model, const Word *before, const Step *step) {
    static const EventKind changes[] = {EVENT_PRINT, EVENT_ENTER, EVENT_LEAVE,   EVENT_END,
                                        EVENT_BLOCK, EVENT_WAKE,  EVENT_SUSPEND, EVENT_SPURIOUS};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        if (has_event(step, changes[i]))
            return true;
    return does(step, OP_FORK) ||
           memcmp(before, step->state, model->cells.count * sizeof(Word)) != 0;
}

// The phases of the process that takes `step`, once its action has begun.
static unsigned phases_at_action(const Model *model, const Word *before, const Step *step) {
    const Process *process = &model->processes.items[step->move.actor];
    const unsigned phases = view_process(model, before, step->move.actor).flags & PHASES;
    if (does(step, OP_NONCRITICAL))
        return PLACE_OPERATING | (process->sections ? PLACE_TRYING : 0);
    if (does(step, OP_START) && !process->has_noncritical)
        return PLACE_OPERATING;
    return phases & PLACE_TRYING && !process->has_request ? phases | PLACE_WAITING : phases;
}

static bool ends_operation(const Step *step) {
    return has_event(step, EVENT_NONCRITICAL) || has_event(step, EVENT_END);
}

StepFacts facts_of_step(const Model *model, const Word *before, const Step *step) {
    const bool fails = step->flags & STEP_ERROR;
    return (StepFacts){
        .actor = step->move.actor,
        .fails = fails,
        .optional = step->flags & STEP_OPTIONAL,
        .spurious = has_event(step, EVENT_SPURIOUS),
        .changes = fails || changes_something(model, before, step),
        .enters = has_event(step, EVENT_ENTER),
        .completes =
            ends_operation(step) && phases_at_action(model, before, step) & PLACE_OPERATING,
    };
}

static bool waits_on_arrival(const Model *model, const Instruction *next) {
    if (next->op != OP_P && next->op != OP_LOCK)
        return next->op == OP_AWAIT || next->awaits;
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *object = &model->objects.items[i];
        if (model->cells.items[object->address].family == next->family_a)
            return object->policy == WAKE_BUSY;
    }
    return false;
}

static unsigned phases_after(const Model *model, const Word *before, const Step *step) {
    const uint32_t p = step->move.actor;
    const unsigned phases = phases_at_action(model, before, step);
    if (ends_operation(step))
        return 0;
    if (has_event(step, EVENT_ENTER) || !(phases & PLACE_TRYING))
        return phases & PLACE_OPERATING;
    const bool waits = model->processes.items[p].has_request
                           ? has_event(step, EVENT_REQUEST)
                           : waits_on_arrival(model, view_process(model, step->state, p).next);
    return waits ? phases | PLACE_WAITING : phases;
}

const char *facts_audit(const Model *model, const Word *before, const Step *step) {
    if (step->flags & (STEP_ERROR | STEP_GAVE_UP))
        return NULL;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const unsigned expected = p == step->move.actor
                                      ? phases_after(model, before, step)
                                      : view_process(model, before, p).flags & PHASES;
        if ((view_process(model, step->state, p).flags & PHASES) != expected)
            return "who is trying, waiting or operating";
    }
    const StepFacts facts = facts_of_step(model, before, step);
    if (facts.changes != !!(step->flags & STEP_CHANGES))
        return "whether a step changes something";
    if (facts.completes != !!(step->flags & STEP_COMPLETES))
        return "whether a step completes an operation";
    return facts.enters != !!(step->flags & STEP_ENTERS) ? "whether a step enters" : NULL;
}
