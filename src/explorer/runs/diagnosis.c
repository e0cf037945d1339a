#include "explorer/runs/diagnosis.h"

#include "vm/view.h"

static void summarise_state(Machine *machine, const Word *state, LoopSummary *loop) {
    const Model *model = vm_model(machine);
    for (uint32_t actor = 0; actor < vm_actor_count(model); actor++) {
        const bool ready = vm_obstacle(machine, state, actor).kind == OBSTACLE_NONE;
        *(ready ? &loop->ready : &loop->stopped) |= ACTOR_BIT(actor);
        if (actor >= model->processes.count || model->processes.items[actor].noncritical_owed ||
            !(view_process(model, state, actor).flags & PLACE_NONCRITICAL))
            loop->resting &= ~ACTOR_BIT(actor);
    }
}

static LoopSummary summarise_loop(Machine *machine, const Trace *trace) {
    const Model *model = vm_model(machine);
    LoopSummary loop = {.resting = UINT64_MAX >> (64 - vm_actor_count(model))};
    for (size_t i = trace->loop_start; i < trace->steps.count; i++) {
        const Step *step = &trace->steps.items[i];
        const ActorSet process = ACTOR_BIT(vm_actor_process(model, step->move.actor));
        loop.movers |= ACTOR_BIT(step->move.actor);
        loop.enterers |= step->flags & STEP_ENTERS ? process : 0;
        loop.finishers |= step->flags & STEP_COMPLETES ? process : 0;
        loop.changers |= step->flags & STEP_CHANGES ? process : 0;
        if (step->move.actor == trace->victim)
            reads_add_step(&loop.reads, step);
        summarise_state(machine, step->state, &loop);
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

// The number of steps after which the victim cannot move; the loop's start if it always can.
static size_t first_stop_in_loop(Machine *machine, const Trace *trace) {
    for (size_t at = trace->loop_start; at < trace->steps.count; at++)
        if (vm_obstacle(machine, trace_state(trace, at), trace->victim).kind != OBSTACLE_NONE)
            return at;
    return trace->loop_start;
}

const Diagnosis *diagnosis_make(Machine *machine, Arena *arena, const Trace *trace) {
    const Model *model = vm_model(machine);
    Diagnosis found = {0};
    switch (trace->ending) {
    case ENDING_NONE:
    case ENDING_ERROR:
    case ENDING_OBSERVER:
    case ENDING_EXCLUSION:
    case ENDING_WITNESS:
        return NULL;
    case ENDING_LATECOMER:
        found.latecomer = latecomer_find(model, arena, trace, trace->victim);
        break;
    case ENDING_RACE:
        race_judge(machine, arena, trace, &found.race);
        break;
    case ENDING_NO_RETURN:
    case ENDING_BAD_PREFIX:
        break;
    case ENDING_CLAIM_STANDSTILL:
    case ENDING_DEADLOCK:
    case ENDING_STANDSTILL:
    case ENDING_BLOCKED:
        found.waits = waits_find(arena, model, trace, trace->steps.count);
        break;
    case ENDING_FAIR_LOOP: {
        const size_t stop = first_stop_in_loop(machine, trace);
        found.waits_at_loop_start = waits_find(arena, model, trace, trace->loop_start);
        found.waits = stop == trace->loop_start ? found.waits_at_loop_start
                                                : waits_find(arena, model, trace, stop);
        found.loop = summarise_loop(machine, trace);
        break;
    }
    case ENDING_OVERTAKING:
    case ENDING_NO_COMPLETE:
    case ENDING_CLAIM_LOOP:
        found.loop = summarise_loop(machine, trace);
        break;
    }
    if (trace->claim)
        found.claim = claim_diagnose(machine, arena, trace);
    return arena_copy(arena, &found, 1, sizeof found);
}
