#include "plain/witness.h"

#include "plain/endless.h"

#include <string.h>

enum { SHIFTED_ROUNDS = 300, DEADLOCK_STATES = 2000 }; // the rounds take a ticket past a byte

typedef struct {
    Arena *arena;
    const Model *model;
    Machine *machine;
    const Word *state;
    StateFacts from; // of the state before the last step
    StepFacts last;
} Replay;

static bool is_at(const Replay *replay, const Word *state) {
    return memcmp(replay->state, state, vm_state_size(replay->model) * sizeof(Word)) == 0;
}

static bool begin(Replay *replay, const Step *start) {
    const Steps starts = vm_starts(replay->machine, replay->arena);
    if (start->move.choice >= starts.count)
        return false;
    replay->state = starts.items[start->move.choice].state;
    replay->last.fails = starts.items[start->move.choice].flags & STEP_ERROR;
    return is_at(replay, start->state);
}

static bool take(Replay *replay, Move move) {
    if (replay->last.fails)
        return false;
    Steps steps = {0};
    replay->from = facts_of_state(replay->machine, replay->arena, replay->state, &steps);
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->move.actor == move.actor && step->move.choice == move.choice) {
            replay->last = facts_of_step(replay->model, replay->state, step);
            replay->state = step->state;
            return true;
        }
    }
    return false;
}

// With `stuck`, whether just those stay blocked; otherwise, whether nothing can change.
static bool is_deadlock(const Replay *replay, ActorSet stuck) {
    const PlainGraph *graph =
        plain_explore(replay->arena, replay->model,
                      (PlainOptions){DEADLOCK_STATES, .from = replay->state, .no_spurious = true});
    bool changes = false, fails = false;
    ActorSet held = ~(ActorSet)0;
    for (size_t i = 0; i < graph->edges.count; i++) {
        changes |= graph->edges.items[i].facts.changes;
        fails |= graph->edges.items[i].facts.fails;
    }
    for (size_t i = 0; i < graph->nodes.count; i++)
        held &= graph->nodes.items[i].explored ? graph->nodes.items[i].facts.held : held;
    if (!stuck)
        return !changes;
    return !fails && stuck & view_non_daemons(replay->model) &&
           (graph->complete ? held == stuck && changes : (held & stuck) == stuck);
}

static bool last_state_violates(const Replay *replay, const Endless *run, ActorSet stuck) {
    if (replay->last.fails)
        return run->property == PROPERTY_ASSERTIONS;
    const StateFacts facts =
        facts_of_state(replay->machine, replay->arena, replay->state, &(Steps){0});
    if (run->property == PROPERTY_ASSERTIONS)
        return facts.refuted;
    if (run->property == PROPERTY_MUTUAL_EXCLUSION)
        return facts.crowded;
    if (run->property == PROPERTY_DEADLOCK_FREEDOM)
        return facts.unfinished && is_deadlock(replay, stuck);
    if (PROPERTY_BIT(run->property) & properties_with(IS_NON_BLOCKING))
        return facts.blocked & facts.operating & ACTOR_BIT(run->victim);
    const StepFacts stay = {.actor = NONE};
    return endless_allows(run, &facts, &stay) &&
           endless_goals_met(run, &facts, &stay) == endless_goals(run);
}

static const char *round_flaw(Replay *replay, const Endless *run, const Trace *trace) {
    Goals met = 0;
    for (size_t i = trace->loop_start; i < trace->steps.count; i++) {
        if (!take(replay, trace->steps.items[i].move))
            return "a step of its loop cannot be taken";
        if (!endless_allows(run, &replay->from, &replay->last))
            return "a step of its loop ends the violation";
        met |= endless_goals_met(run, &replay->from, &replay->last);
    }
    return met == endless_goals(run) ? NULL : "its loop is unfair, or harms nobody";
}

static const char *loop_flaw(Replay *replay, const Endless *run, const Trace *trace) {
    const Word *first = replay->state;
    for (int round = 0; round < SHIFTED_ROUNDS; round++) {
        const char *flaw = round_flaw(replay, run, trace);
        if (flaw || is_at(replay, first))
            return flaw;
        if (!trace->loop_shifts)
            return "its loop does not close";
    }
    return NULL;
}

const char *witness_flaw(Arena *arena, const Model *model, Property property, const Trace *trace) {
    Replay replay = {arena, model, .machine = vm_create(arena, model)};
    const Endless run = {model, property, trace->victim};
    if (property >= PROPERTY_PROGRESS && trace->victim >= model->processes.count)
        return "it names no victim";
    if (!begin(&replay, &trace->start))
        return "there is no such start";
    for (size_t i = 0; i < trace->steps.count && i < trace->loop_start; i++)
        if (!take(&replay, trace->steps.items[i].move) ||
            !is_at(&replay, trace->steps.items[i].state))
            return "there is no such step";
    if (trace->loop_start != NO_LOOP && property >= PROPERTY_PROGRESS)
        return loop_flaw(&replay, &run, trace);
    return last_state_violates(&replay, &run, trace->stuck) ? NULL
                                                            : "its last state is no violation";
}
