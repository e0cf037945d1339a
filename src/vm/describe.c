// Steps with their descriptions, for traces and for people.
#include "vm/machine.h"

// As if the actor had a processor of its own.
static Obstacle own_obstacle(Machine *machine, const Word *state, uint32_t actor) {
    RawStep step;
    vm_begin(machine, state, actor);
    if (vm_next(machine, &step) && !(step.flags & STEP_SPURIOUS))
        return (Obstacle){OBSTACLE_NONE, NONE, NONE, NULL, NONE};
    return machine->branch.obstacle;
}

static Obstacle processor_obstacle(Machine *machine, const Word *state, uint32_t process) {
    const Model *model = machine->model;
    PlaceFlags places[MODEL_MAX_PROCESSES] = {0};
    int32_t priorities[MODEL_MAX_PROCESSES] = {0};
    ActorSet movable = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        places[p] = view_process(model, state, p).flags;
        priorities[p] = view_priority(model, state, p);
        if (own_obstacle(machine, state, p).kind == OBSTACLE_NONE)
            movable |= ACTOR_BIT(p);
    }
    const uint32_t other = vm_preemptor(model, process, movable, places, priorities);
    if (other == NONE)
        return (Obstacle){OBSTACLE_NONE, NONE, NONE, NULL, NONE};
    const bool by_interrupts = places[other] & ~places[process] & PLACE_MASKED;
    return (Obstacle){by_interrupts ? OBSTACLE_INTERRUPTS : OBSTACLE_PRIORITY, NONE, other, NULL,
                      NONE};
}

static bool names_its_processor(const Model *model, uint32_t actor) {
    return actor < model->processes.count && model->processes.items[actor].cpu != NONE;
}

Obstacle vm_obstacle(Machine *machine, const Word *state, uint32_t actor) {
    const Obstacle own = own_obstacle(machine, state, actor);
    if (own.kind != OBSTACLE_NONE || !names_its_processor(machine->model, actor))
        return own;
    return processor_obstacle(machine, state, actor);
}

static bool is_preempted(Machine *machine, const Word *state, uint32_t actor) {
    return names_its_processor(machine->model, actor) &&
           vm_obstacle(machine, state, actor).process != NONE;
}

static bool describe_next(Machine *machine, Arena *arena, uint32_t choice, Step *step) {
    RawStep raw;
    machine->description = arena;
    if (!vm_next(machine, &raw))
        return false;
    const Branch *branch = &machine->branch;
    *step = (Step){
        .move = {machine->actor, choice},
        .flags = raw.flags,
        .action = branch->action,
        .state = arena_copy(arena, raw.state, vm_state_size(machine->model), sizeof(Word)),
        .events = branch->events.items,
        .event_count = branch->events.count,
        .error = branch->error,
        .error_location = branch->error_location,
    };
    return true;
}

Steps vm_steps(Machine *machine, Arena *arena, const Word *state, uint32_t actor) {
    Steps steps = {0};
    if (is_preempted(machine, state, actor))
        return steps;
    vm_begin(machine, state, actor);
    for (Step step; describe_next(machine, arena, (uint32_t)steps.count, &step);)
        VEC_PUSH(arena, &steps, step);
    return steps;
}

Steps vm_starts(Machine *machine, Arena *arena) {
    return vm_steps(machine, arena, NULL, NONE);
}

bool vm_take(Machine *machine, Arena *arena, const Word *state, Move move, Step *step) {
    if (is_preempted(machine, state, move.actor))
        return false;
    vm_begin(machine, state, move.actor);
    RawStep skipped;
    for (uint32_t choice = 0; choice < move.choice; choice++)
        if (!vm_next(machine, &skipped))
            return false;
    return describe_next(machine, arena, move.choice, step);
}
