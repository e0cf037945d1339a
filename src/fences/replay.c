#include "fences/replay.h"

#include "vm/view.h"

// Ends the passing of fences in a loop that has no other action.
enum { MAX_FENCES_IN_A_ROW = 256 };

typedef struct {
    uint32_t actor, address;
} Drain;

typedef struct {
    Arena *arena;
    const Model *model;
    Machine *machine;
    Trace run;
    VEC(Drain) early; // done for a fence, and still to come in the schedule
} FencedRun;

static const Word *current_state(const FencedRun *replay) {
    return trace_last_step(&replay->run)->state;
}

static bool take(FencedRun *replay, Move move) {
    return trace_extend(replay->machine, replay->arena, &replay->run, move);
}

static uint32_t drained_address(const Step *step) {
    for (size_t k = 0; k < step->event_count; k++) {
        if (step->events[k].kind == EVENT_DRAIN)
            return step->events[k].subject;
    }
    return NONE;
}

static bool is_at_fence(const FencedRun *replay, uint32_t process) {
    return view_process(replay->model, current_state(replay), process).next->op == OP_FENCE;
}

static void drain_early(FencedRun *replay, uint32_t process) {
    const uint32_t actor = process + (uint32_t)replay->model->processes.count;
    while (take(replay, (Move){actor, 0})) {
        const Drain drain = {actor, drained_address(&VEC_LAST(&replay->run.steps))};
        VEC_PUSH(replay->arena, &replay->early, drain);
    }
}

// Without `force`, it stops at a fence that has stores to wait for.
static void pass_fences(FencedRun *replay, uint32_t process, bool force) {
    for (int passed = 0; passed < MAX_FENCES_IN_A_ROW && is_at_fence(replay, process); passed++) {
        if (force)
            drain_early(replay, process);
        if (!take(replay, (Move){process, 0}))
            return;
    }
}

static bool follow_drain(FencedRun *replay, Drain drain) {
    for (size_t k = 0; k < replay->early.count; k++) {
        Drain *done = &replay->early.items[k];
        if (done->actor == drain.actor && done->address == drain.address) {
            *done = replay->early.items[--replay->early.count];
            return true;
        }
    }
    const Steps steps =
        vm_steps(replay->machine, replay->arena, current_state(replay), drain.actor);
    for (size_t k = 0; k < steps.count; k++) {
        if (drained_address(&steps.items[k]) == drain.address)
            return take(replay, steps.items[k].move);
    }
    return false;
}

static bool follow(FencedRun *replay, const Step *step) {
    const uint32_t process = vm_actor_process(replay->model, step->move.actor);
    bool followed = true;
    if (!step->action) {
        followed = follow_drain(replay, (Drain){step->move.actor, drained_address(step)});
    } else {
        pass_fences(replay, process, true);
        if (step->action->op != OP_FENCE)
            followed = take(replay, step->move);
    }
    pass_fences(replay, process, false);
    return followed;
}

static bool violates(FencedRun *replay, Property property) {
    return trace_violates(replay->machine, replay->arena, property, replay->run);
}

bool fences_replay_violates(Arena *arena, const Model *model, const Trace *trace,
                            Property property) {
    FencedRun replay = {.arena = arena, .model = model, .machine = vm_create(arena, model)};
    const Steps starts = vm_starts(replay.machine, arena);
    if (trace->start.move.choice >= starts.count)
        return false;
    replay.run = (Trace){
        .start = starts.items[trace->start.move.choice], .loop_start = NO_LOOP, .victim = NONE};
    for (size_t k = 0; k < trace->steps.count && follow(&replay, &trace->steps.items[k]);)
        k++;
    // The last thing that a process did may now lie behind a fence.
    for (uint32_t process = 0; process < model->processes.count; process++) {
        if (!is_at_fence(&replay, process))
            continue;
        if (violates(&replay, property))
            return true;
        pass_fences(&replay, process, true);
    }
    return violates(&replay, property);
}
