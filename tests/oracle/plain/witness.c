#include "plain/witness.h"

#include "plain/claims.h"
#include "plain/endless.h"
#include "plain/opinion.h"

#include <assert.h>
#include <string.h>

enum { SHIFTED_ROUNDS = 300, DEADLOCK_STATES = 2000 }; // the rounds take a ticket past a byte

typedef struct {
    Arena *arena;
    const Model *model;
    Machine *machine;
    const Word *state;
    StateFacts from; // of the state before the last step
    StepFacts last;
    VEC(StateFacts) states; // that have been left
    VEC(StepFacts) steps;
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
            VEC_PUSH(replay->arena, &replay->states, replay->from);
            VEC_PUSH(replay->arena, &replay->steps, replay->last);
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

// The run may go on from the race by one or both of its steps.
static bool ends_in_race(const Replay *replay) {
    if (!replay->last.fails &&
        facts_of_state(replay->machine, replay->arena, replay->state, &(Steps){0}).racing)
        return true;
    ActorSet movers = 0;
    for (size_t back = 1; back <= RACE_STEPS && back <= replay->steps.count; back++) {
        const size_t at = replay->steps.count - back;
        const ActorSet mover = ACTOR_BIT(replay->steps.items[at].actor);
        if (movers & mover)
            return false;
        movers |= mover;
        if (!(movers & ~replay->states.items[at].racing))
            return true;
    }
    return false;
}

static const char *round_flaw(Replay *replay, const Endless *run, const Trace *trace) {
    Goals met = 0;
    ActorSet debts = 0, movers = 0;
    for (size_t i = trace->loop_start; i < trace->steps.count; i++) {
        if (!take(replay, trace->steps.items[i].move))
            return "a step of its loop cannot be taken";
        if (!endless_allows(run, &replay->from, &replay->last))
            return "a step of its loop ends the violation";
        met |= endless_goals_met(run, &replay->from, &replay->last);
        debts |= endless_debts(run, &replay->from);
        movers |= endless_mover(&replay->last);
    }
    return met == endless_goals(run) && !(debts & ~movers) ? NULL
                                                           : "its loop is unfair, or harms nobody";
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

// The run as a graph, to be judged like that of a program: its first round closed to a loop, or
// else with its last state, where it may stay if nobody is owed a step.
static const PlainGraph *graph_of_run(Replay *replay, const Trace *trace) {
    PlainGraph *graph = ARENA_NEW(replay->arena, PlainGraph);
    const uint32_t steps = (uint32_t)trace->steps.count;
    const bool loops = trace->loop_start != NO_LOOP;
    const StateFacts last =
        facts_of_state(replay->machine, replay->arena, replay->state, &(Steps){0});
    assert(!steps || (replay->states.items && replay->steps.items));
    graph->model = replay->model;
    for (uint32_t i = 0; i < steps + !loops; i++)
        VEC_PUSH(replay->arena, &graph->nodes,
                 {.depth = i,
                  .start = i == 0,
                  .explored = true,
                  .facts = i < steps ? replay->states.items[i] : last});
    for (uint32_t i = 0; i < steps; i++)
        plain_add_edge(replay->arena, graph,
                       (PlainEdge){i, loops && i + 1 == steps ? (uint32_t)trace->loop_start : i + 1,
                                   replay->steps.items[i]});
    if (!loops && !last.owed)
        plain_add_edge(replay->arena, graph, (PlainEdge){steps, steps, {.actor = NONE}});
    return graph;
}

static bool rounds_are_alike(const Replay *replay, const Trace *trace, const ClaimPart *part) {
    for (size_t i = trace->steps.count; i < replay->states.count; i++) {
        const Truth *earlier =
            replay->states.items[i - (trace->steps.count - trace->loop_start)].truths;
        if (memcmp(replay->states.items[i].truths + part->first_condition,
                   earlier + part->first_condition, part->condition_count * sizeof(Truth)) != 0)
            return false;
    }
    return true;
}

static const char *claim_flaw(Replay *replay, const Endless *run, const Trace *trace) {
    const Claim *claim = property_claim(replay->model, run->property);
    const ClaimPart *part = &claim->parts.items[trace->part];
    const char *flaw = trace->loop_start == NO_LOOP ? NULL : loop_flaw(replay, run, trace);
    if (flaw || replay->last.fails)
        return flaw ? flaw : "it ends in an error";
    if (!rounds_are_alike(replay, trace, part))
        return "its conditions differ in a later round";
    const PlainGraph *graph = graph_of_run(replay, trace);
    if (claim->kind == CLAIM_FORMULA) {
        const ClaimOpinion opinion =
            plain_judge_formula(replay->arena, graph, part, part->root, run->strong);
        return opinion.violated || opinion.beyond ? NULL : "it satisfies the formula";
    }
    if (claim->kind == CLAIM_POSSIBLE)
        return VEC_LAST(&graph->nodes).facts.truths[part->first_condition] == TRUTH_TRUE
                   ? NULL
                   : "it shows nothing";
    const PlainOptions onward = {DEADLOCK_STATES, .from = replay->state, .no_spurious = true};
    return plain_nearest_truth(plain_explore(replay->arena, replay->model, onward),
                               part->first_condition) == NONE
               ? NULL
               : "there is a way back";
}

const char *witness_flaw(Arena *arena, const Model *model, Property property, const Trace *trace) {
    Replay replay = {arena, model, .machine = vm_create(arena, model)};
    const Endless run = {model, property, trace->claim ? 0 : trace->victim,
                         model->options.strong_fairness};
    if (property >= PROPERTY_PROGRESS && property != PROPERTY_RACE_FREEDOM &&
        run.victim >= model->processes.count)
        return "it names no victim";
    if (!begin(&replay, &trace->start))
        return "there is no such start";
    for (size_t i = 0; i < trace->steps.count && i < trace->loop_start; i++)
        if (!take(&replay, trace->steps.items[i].move) ||
            !is_at(&replay, trace->steps.items[i].state))
            return "there is no such step";
    if (property >= PROPERTY_FIRST_CLAIM)
        return claim_flaw(&replay, &run, trace);
    if (property == PROPERTY_RACE_FREEDOM)
        return ends_in_race(&replay) ? NULL : "it ends in no race";
    if (property == PROPERTY_FIRST_COME)
        return plain_finds_latecomer(arena, graph_of_run(&replay, trace), run.victim)
                   ? NULL
                   : "nobody comes later and enters first";
    if (trace->loop_start != NO_LOOP && property >= PROPERTY_PROGRESS)
        return loop_flaw(&replay, &run, trace);
    return last_state_violates(&replay, &run, trace->stuck) ? NULL
                                                            : "its last state is no violation";
}
