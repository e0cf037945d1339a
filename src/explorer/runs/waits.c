#include "explorer/runs/waits.h"

#include "base/intern.h"
#include "vm/c/view.h"
#include "vm/view.h"

// A process that is still getting somewhere after this many steps alone is not called a spinner.
enum { MOST_STEPS_ALONE = 2000 };

typedef struct {
    Arena *arena, *scratch;
    const Model *model;
    Machine *machine;
    const Trace *trace;
    size_t steps;
    const Word *state;
} WaitSearch;

static ActorSet last_writers(const WaitSearch *search, const Reads *reads) {
    ActorSet writers = 0;
    for (uint32_t r = 0; r < reads->count; r++) {
        const uint32_t address = reads->items[r].address;
        size_t at = search->steps;
        while (at && trace_state(search->trace, at - 1)[address] == search->state[address])
            at--;
        if (at)
            writers |= ACTOR_BIT(
                vm_actor_process(search->model, search->trace->steps.items[at - 1].move.actor));
    }
    return writers;
}

static bool may_signal(const Model *model, const Instruction *instruction, const Object *object) {
    const Opcode op = instruction->op;
    if (model->c)
        return op == (object->kind == OBJECT_COND ? OP_C_SIGNAL : OP_C_POST) &&
               c_may_call(model, instruction, object);
    if (op != OP_V && op != OP_SIGNAL && op != OP_BROADCAST)
        return false;
    if (instruction->a.kind == OPERAND_CONSTANT)
        return (uint32_t)instruction->a.value == object->address;
    return instruction->family_a == model->cells.items[object->address].family;
}

static ActorSet signallers_of(const Model *model, uint32_t object) {
    ActorSet signallers = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Code *code = &model->processes.items[p].code;
        for (size_t i = 0; i < code->instructions.count; i++)
            if (may_signal(model, &code->instructions.items[i], &model->objects.items[object]))
                signallers |= ACTOR_BIT(p);
    }
    return signallers;
}

// A process that has no token of its own gives back another's, as the last reader does.
static void give_back(uint32_t *taken, uint32_t giver) {
    for (uint32_t p = 0; !taken[giver] && p < MODEL_MAX_PROCESSES; p++)
        if (taken[p])
            giver = p;
    taken[giver] -= taken[giver] > 0;
}

static void count_tokens(const Step *step, uint32_t semaphore, uint32_t *taken) {
    bool given = false;
    for (size_t i = 0; i < step->event_count; i++) {
        const Event *event = &step->events[i];
        const bool gives = event->kind == EVENT_RELEASE || event->kind == EVENT_WAKE;
        if (event->subject != semaphore || (!gives && event->kind != EVENT_ACQUIRE))
            continue;
        if (gives && !given)
            give_back(taken, step->move.actor);
        given = gives;
        if (event->kind != EVENT_RELEASE)
            taken[event->kind == EVENT_WAKE ? event->other : step->move.actor]++;
    }
}

static ActorSet takers_of(const WaitSearch *search, uint32_t semaphore) {
    uint32_t taken[MODEL_MAX_PROCESSES] = {0};
    for (size_t i = 0; i < search->steps; i++)
        count_tokens(&search->trace->steps.items[i], semaphore, taken);
    ActorSet takers = 0;
    for (uint32_t p = 0; p < MODEL_MAX_PROCESSES; p++)
        if (taken[p])
            takers |= ACTOR_BIT(p);
    return takers;
}

ActorSet waits_holders(const Model *model, const Trace *trace, size_t steps, uint32_t object) {
    const WaitSearch search = {.model = model, .trace = trace, .steps = steps};
    const ObjectView view = view_object(model, trace_state(trace, steps), object);
    if (model->objects.items[object].kind == OBJECT_SEMAPHORE)
        return takers_of(&search, object) & signallers_of(model, object);
    ActorSet holders = view.owner == NONE ? 0 : ACTOR_BIT(view.owner);
    for (uint32_t i = 0; i < view.readers.count; i++)
        holders |= ACTOR_BIT(view.readers.items[i]);
    return holders;
}

static size_t last_lost_signal(const WaitSearch *search, uint32_t cond) {
    for (size_t number = search->steps; number; number--) {
        const Step *step = &search->trace->steps.items[number - 1];
        for (size_t i = 0; i < step->event_count; i++) {
            const Event *event = &step->events[i];
            if ((event->kind == EVENT_LOST || event->kind == EVENT_WAKE) && event->subject == cond)
                return event->kind == EVENT_LOST ? number : 0;
        }
    }
    return 0;
}

// A semaphore has no owner. Used as a lock, it is held by whoever took it and would give it back;
// used as a signal, it is owed by those whose code gives it.
static void blame_for_object(const WaitSearch *search, uint32_t process, Wait *wait) {
    const Model *model = search->model;
    const ObjectKind kind = model->objects.items[wait->object].kind;
    const ObjectView view = view_object(model, search->state, wait->object);
    if (kind != OBJECT_SEMAPHORE && kind != OBJECT_COND) {
        wait->blamed = waits_holders(model, search->trace, search->steps, wait->object);
        return;
    }
    const ActorSet takers = kind == OBJECT_SEMAPHORE ? takers_of(search, wait->object) : 0;
    ActorSet signallers = signallers_of(model, wait->object);
    wait->lost_signal = last_lost_signal(search, wait->object);
    for (uint32_t p = 0; model->c && p < model->processes.count; p++)
        if (search->state[thread_cell(p, THREAD_CELL_STATUS)] == THREAD_UNUSED)
            signallers &= ~ACTOR_BIT(p);
    wait->blamed = takers & signallers;
    if (wait->blamed)
        return;
    signallers &= ~ACTOR_BIT(process);
    for (uint32_t i = 0; takers && i < view.sleepers.count; i++)
        signallers &= ~ACTOR_BIT(view.sleepers.items[i]);
    wait->blamed = signallers ? signallers : takers;
    wait->blame = signallers || !takers ? BLAME_SIGNALS : BLAME_HOLDS;
}

static ActorSet blame_for_condition(const WaitSearch *search, const Instruction *opener) {
    Reads reads = {0};
    for (const Instruction *at = opener; at->op != OP_END && at->group == opener->group; at++)
        if (at->op == OP_LOAD && at->a.kind == OPERAND_CONSTANT)
            reads_add(&reads, (uint32_t)at->a.value, 0, NULL);
    return last_writers(search, &reads);
}

static ActorSet running_children(const Model *model, const Word *state, const Instruction *join) {
    ActorSet children = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (model->processes.items[p].fork == (uint32_t)join->a.value &&
            !(view_process(model, state, p).flags & PLACE_ENDED))
            children |= ACTOR_BIT(p);
    return children;
}

static Wait wait_at_obstacle(const WaitSearch *search, const Word *state, uint32_t process) {
    const Model *model = search->model;
    const Obstacle obstacle = vm_obstacle(search->machine, state, process);
    const Instruction *next = view_process(model, state, process).next;
    Wait wait = {.location = next->location,
                 .object = obstacle.object,
                 .obstacle = obstacle,
                 .state = arena_copy(search->arena, state, vm_state_size(model), sizeof *state)};
    switch (obstacle.kind) {
    case OBSTACLE_NONE:
    case OBSTACLE_ENDED:
        break;
    case OBSTACLE_QUEUED:
    case OBSTACLE_SUSPENDED:
    case OBSTACLE_BUSY:
        wait.kind = WAIT_OBJECT;
        blame_for_object(search, process, &wait);
        break;
    case OBSTACLE_AWAIT:
        wait.kind = WAIT_AWAIT;
        wait.blame = BLAME_WROTE;
        wait.blamed = blame_for_condition(search, next) & ~ACTOR_BIT(process);
        break;
    case OBSTACLE_INTERRUPTS:
    case OBSTACLE_PRIORITY:
        wait.kind = WAIT_CPU;
        wait.blame = BLAME_RUNS;
        wait.blamed = ACTOR_BIT(obstacle.process);
        break;
    case OBSTACLE_JOIN:
        wait.kind = WAIT_OTHER;
        wait.blame = BLAME_RUNS;
        wait.blamed = ACTOR_BIT(obstacle.thread);
        break;
    default:
        wait.kind = WAIT_OTHER;
        wait.blame = BLAME_RUNS;
        wait.blamed = obstacle.kind == OBSTACLE_CHILDREN ? running_children(model, state, next) : 0;
    }
    return wait;
}

static Wait wait_in_spin(const WaitSearch *search, uint32_t process, const Step *loop,
                         size_t length) {
    Reads reads = {0};
    Location location = {0};
    for (size_t i = 0; i < length; i++) {
        reads_add_step(&reads, &loop[i]);
        if (loop[i].action && (!location.line || loop[i].action->location.line < location.line))
            location = loop[i].action->location;
    }
    for (uint32_t i = 0; i < reads.count; i++) // the steps are about to be freed
        if (reads.items[i].text)
            reads.items[i].text = string_printf(search->arena, "%s", reads.items[i].text);
    return (Wait){
        .kind = WAIT_SPIN,
        .location = location,
        .object = NONE,
        .reads = reads,
        .blame = BLAME_WROTE,
        .blamed = last_writers(search, &reads) & ~ACTOR_BIT(process),
    };
}

// Runs the process alone, with its buffer, until it is stopped, repeats itself or changes
// something.
static Wait wait_of_process(const WaitSearch *search, uint32_t process) {
    const size_t state_bytes = vm_state_size(search->model) * sizeof(Word);
    const uint32_t drain = process + (uint32_t)search->model->processes.count;
    Interner seen = {.arena = search->scratch};
    Steps run = {0};
    for (const Word *state = search->state; run.count < MOST_STEPS_ALONE;) {
        const uint32_t first_seen = intern_add(&seen, state, state_bytes);
        if (first_seen < run.count)
            return wait_in_spin(search, process, run.items + first_seen, run.count - first_seen);
        Steps steps = vm_steps(search->machine, search->scratch, state, process);
        const ObstacleKind obstacle = vm_obstacle(search->machine, state, process).kind;
        if (obstacle == OBSTACLE_BUFFER_FULL || obstacle == OBSTACLE_BUFFER_FENCE)
            steps = vm_steps(search->machine, search->scratch, state, drain);
        else if (obstacle != OBSTACLE_NONE)
            return wait_at_obstacle(search, state, process);
        if (!steps.count || steps.items[0].flags & (STEP_CHANGES | STEP_ERROR | STEP_GAVE_UP))
            break;
        VEC_PUSH(search->scratch, &run, steps.items[0]);
        state = steps.items[0].state;
    }
    return (Wait){.kind = WAIT_NOTHING};
}

// Those that go on beside a deadlock may be waiting too, but only for a moment. They are left out,
// unless one that is stuck waits for them.
static void keep_only_stuck(const Model *model, ActorSet stuck, const Waits *waits) {
    ActorSet kept = stuck;
    for (ActorSet before = 0; kept != before;) {
        before = kept;
        for (uint32_t p = 0; p < model->processes.count; p++)
            kept |= before & ACTOR_BIT(p) ? waits->of[p].blamed : 0;
    }
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (!(kept & ACTOR_BIT(p)))
            waits->of[p] = (Wait){.kind = WAIT_NOTHING};
}

Waits waits_find(Arena *arena, const Model *model, const Trace *trace, size_t steps) {
    Arena *scratch = arena_create_child(arena);
    const WaitSearch search = {
        arena, scratch, model, vm_create(scratch, model), trace, steps, trace_state(trace, steps)};
    const Waits waits = {search.state, ARENA_ARRAY(arena, Wait, model->processes.count)};
    for (uint32_t p = 0; p < model->processes.count; p++) {
        waits.of[p] = wait_of_process(&search, p);
        waits.of[p].in_future = waits.of[p].kind != WAIT_NOTHING && waits.of[p].kind != WAIT_CPU &&
                                view_process(model, search.state, p).flags & PLACE_NONCRITICAL;
    }
    if (trace->stuck && steps == trace->steps.count)
        keep_only_stuck(model, trace->stuck, &waits);
    arena_destroy(scratch);
    return waits;
}
