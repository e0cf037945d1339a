// Semaphores, mutexes, conds and monitors. A process that blocks stays at its call, in a later
// Stage.
#include "vm/machine.h"

static uint32_t number_of(const Machine *machine, const Object *object) {
    return (uint32_t)(object - machine->model->objects.items);
}

static const Object *object_operand(const Machine *machine, Operand operand) {
    return layout_object_at(machine->model, machine_operand(machine, operand));
}

static void tell(Machine *machine, EventKind kind, const Object *object, uint32_t other) {
    machine_emit(machine, (Event){kind, .subject = number_of(machine, object), .other = other});
}

static bool is_lock(const Object *object) {
    return object->kind == OBJECT_MUTEX || object->kind == OBJECT_MONITOR;
}

static uint32_t owner_of(Machine *machine, const Object *lock) {
    return (uint32_t)machine_read(machine, lock->address + OBJECT_OWNER) - 1;
}

static void set_owner(Machine *machine, const Object *lock, uint32_t process) {
    machine_write(machine, lock->address + OBJECT_OWNER, (Word)(process + 1));
}

static Word relocks_of(Machine *machine, const Object *lock) {
    return lock->recursive ? machine_read(machine, lock->address + OBJECT_RELOCKS) : 0;
}

static void set_relocks(Machine *machine, const Object *lock, Word relocks) {
    if (lock->recursive)
        machine_write(machine, lock->address + OBJECT_RELOCKS, relocks);
}

// Ends the step with the process still at its call.
static void stay(Machine *machine, Stage stage) {
    Word *word = &machine->thread.block[BLOCK_STAGE];
    *word += (Word)stage - *word % STAGE_COUNT;
    machine->thread.pc--;
    machine->branch.status = RUN_DONE;
}

static void sleep_on(Machine *machine, const Object *object, Stage stage) {
    if (object->policy == WAKE_BUSY || !machine->thread.block) {
        machine_block(machine, OBSTACLE_BUSY, number_of(machine, object));
        return;
    }
    // The order of a weak queue means nothing, so all orders are made one state.
    queue_join(machine, object->address + OBJECT_QUEUE,
               object->policy == WAKE_WEAK ? QUEUE_SORTED : QUEUE_BACK);
    tell(machine, EVENT_BLOCK, object, NONE);
    stay(machine, stage);
}

// Returns who was woken, or NONE.
static uint32_t wake(Machine *machine, const Object *object, uint32_t queue_cell, bool any) {
    const uint32_t woken = queue_pick(machine, object->address + queue_cell, any);
    if (woken != NONE) {
        queue_remove(machine, object->address + queue_cell, woken);
        tell(machine, EVENT_WAKE, object, woken);
    }
    return woken;
}

static uint32_t wake_sleeper(Machine *machine, const Object *object) {
    return wake(machine, object, OBJECT_QUEUE, object->policy == WAKE_WEAK);
}

static void set_tokens(Machine *machine, EventKind kind, const Object *semaphore, Word tokens) {
    const Word old = machine_read(machine, semaphore->address + OBJECT_TOKENS);
    machine_write(machine, semaphore->address + OBJECT_TOKENS, tokens);
    machine_emit(machine, (Event){kind, .subject = number_of(machine, semaphore), .other = NONE,
                                  .old = old, .value = tokens});
}

static void take_token(Machine *machine, const Object *semaphore) {
    const Word tokens = machine_read(machine, semaphore->address + OBJECT_TOKENS);
    if (tokens > 0)
        set_tokens(machine, EVENT_ACQUIRE, semaphore, tokens - 1);
    else
        sleep_on(machine, semaphore, STAGE_RESUME);
}

static void give_token(Machine *machine, const Object *semaphore) {
    Word tokens = machine_read(machine, semaphore->address + OBJECT_TOKENS);
    const bool handed_over = machine_read(machine, semaphore->address + OBJECT_QUEUE) != 0;
    if (counters_abstracts_cell(machine, semaphore->address)) {
        machine->branch.flags |= STEP_GROWS;
        counters_note_write(machine, semaphore->address, 1);
    } else if (semaphore->binary && !handed_over) {
        tokens = 1;
    } else if (!handed_over && !machine_compute(machine, OP_ADD, tokens, 1, NONE, &tokens)) {
        return;
    }
    set_tokens(machine, EVENT_RELEASE, semaphore, tokens);
    wake_sleeper(machine, semaphore);
}

static void reset_tokens(Machine *machine, const Object *semaphore, Word tokens) {
    if (counters_abstracts_cell(machine, semaphore->address))
        counters_note_write(machine, semaphore->address, 0);
    if (tokens < 0 || (semaphore->binary && tokens > 1))
        machine_fail(machine, "%s cannot have %d tokens", semaphore->name, tokens);
    else if (machine_read(machine, semaphore->address + OBJECT_QUEUE))
        machine_fail(machine, "%s is set while a process sleeps on it", semaphore->name);
    else
        set_tokens(machine, EVENT_RELEASE, semaphore, tokens);
}

static bool try_lock(Machine *machine, const Object *lock) {
    const uint32_t owner = owner_of(machine, lock);
    if (owner == NONE)
        set_owner(machine, lock, machine->thread.process);
    else if (owner == machine->thread.process && lock->recursive)
        set_relocks(machine, lock, relocks_of(machine, lock) + 1);
    else
        return false;
    tell(machine, EVENT_ACQUIRE, lock, NONE);
    return true;
}

static bool require_held(Machine *machine, const Object *lock, const char *verb) {
    const uint32_t owner = owner_of(machine, lock);
    if (owner == machine->thread.process)
        return true;
    const Model *model = machine->model;
    machine_fail(machine, "%s %s, which %s holds", verb, lock->name,
                 owner < model->processes.count ? model->processes.items[owner].name : "nobody");
    return false;
}

static void hand_on(Machine *machine, const Object *lock) {
    tell(machine, EVENT_RELEASE, lock, NONE);
    const uint32_t signaller = lock->hoare ? wake(machine, lock, OBJECT_SUSPENDED, false) : NONE;
    set_owner(machine, lock, signaller != NONE ? signaller : wake_sleeper(machine, lock));
}

static void unlock(Machine *machine, const Object *lock) {
    if (!require_held(machine, lock, "unlock of"))
        return;
    const Word relocks = relocks_of(machine, lock);
    if (relocks) {
        set_relocks(machine, lock, relocks - 1);
        tell(machine, EVENT_RELEASE, lock, NONE);
    } else {
        hand_on(machine, lock);
    }
}

static void wait_on(Machine *machine, const Object *cond, const Object *lock) {
    if (!require_held(machine, lock, "wait with"))
        return;
    if (machine->thread.block)
        machine->thread.block[BLOCK_STAGE] = relocks_of(machine, lock) * STAGE_COUNT;
    set_relocks(machine, lock, 0);
    sleep_on(machine, cond, lock->hoare ? STAGE_RESUME : STAGE_RELOCK);
    hand_on(machine, lock);
}

static void signal_cond(Machine *machine, const Object *cond, Operand hoare_monitor) {
    const uint32_t woken = wake_sleeper(machine, cond);
    if (woken == NONE) {
        tell(machine, EVENT_LOST, cond, NONE);
    } else if (hoare_monitor.kind != OPERAND_ABSENT) {
        const Object *monitor = object_operand(machine, hoare_monitor);
        set_owner(machine, monitor, woken);
        queue_join(machine, monitor->address + OBJECT_SUSPENDED, QUEUE_FRONT);
        tell(machine, EVENT_SUSPEND, monitor, NONE);
        stay(machine, STAGE_RESUME);
    }
}

static void broadcast_cond(Machine *machine, const Object *cond) {
    if (!machine_read(machine, cond->address + OBJECT_QUEUE))
        tell(machine, EVENT_LOST, cond, NONE);
    while (wake(machine, cond, OBJECT_QUEUE, false) != NONE) {
    }
}

static void start_call(Machine *machine, const Object *object) {
    const Instruction *call = machine->thread.instruction;
    switch (call->op) {
    case OP_SEM_INIT:
        reset_tokens(machine, object, machine_operand(machine, call->b));
        break;
    case OP_P:
        take_token(machine, object);
        break;
    case OP_V:
        give_token(machine, object);
        break;
    case OP_LOCK:
        if (!try_lock(machine, object))
            sleep_on(machine, object, STAGE_RESUME);
        break;
    case OP_TRYLOCK: {
        const bool locked = try_lock(machine, object);
        if (!locked)
            tell(machine, EVENT_REFUSED, object, owner_of(machine, object));
        machine_set_slot(machine, 0, locked);
        break;
    }
    case OP_UNLOCK:
        unlock(machine, object);
        break;
    case OP_WAIT:
        wait_on(machine, object, object_operand(machine, call->b));
        break;
    case OP_SIGNAL:
        signal_cond(machine, object, call->b);
        break;
    default:
        broadcast_cond(machine, object);
    }
}

// The object whose queue the process is in, or was woken from.
static const Object *sleeping_place(const Machine *machine, Stage stage) {
    const Instruction *call = machine->thread.instruction;
    if (call->op != OP_WAIT && call->op != OP_SIGNAL)
        return object_operand(machine, call->a);
    const Object *lock = object_operand(machine, call->b);
    const bool on_cond = call->op == OP_WAIT && (stage == STAGE_RELOCK || lock->hoare);
    return on_cond ? object_operand(machine, call->a) : lock;
}

static void stay_asleep(Machine *machine, const Object *place, Stage stage) {
    const bool suspended = machine->thread.instruction->op == OP_SIGNAL;
    machine_block(machine, suspended ? OBSTACLE_SUSPENDED : OBSTACLE_QUEUED,
                  number_of(machine, place));
    if (stage != STAGE_RELOCK || !machine->model->options.spurious_wakeups)
        return;
    queue_remove(machine, place->address + OBJECT_QUEUE, machine->thread.process);
    tell(machine, EVENT_SPURIOUS, place, NONE);
    machine->branch.flags |= STEP_OPTIONAL | STEP_SPURIOUS;
    stay(machine, stage);
}

static void continue_call(Machine *machine) {
    const Thread *thread = &machine->thread;
    const Stage stage = (Stage)(thread->block[BLOCK_STAGE] % STAGE_COUNT);
    const Object *place = sleeping_place(machine, stage);
    if (machine_read(machine, layout_link(machine->model, thread->process))) {
        stay_asleep(machine, place, stage);
        return;
    }
    tell(machine, EVENT_RESUME, place, NONE);
    if (thread->instruction->op == OP_WAIT) {
        const Object *lock = object_operand(machine, thread->instruction->b);
        if (stage == STAGE_RELOCK && !try_lock(machine, lock)) {
            sleep_on(machine, lock, STAGE_RESUME);
            return;
        }
        set_relocks(machine, lock, thread->block[BLOCK_STAGE] / STAGE_COUNT);
    }
    thread->block[BLOCK_STAGE] = STAGE_CALL;
}

void blocking_call(Machine *machine) {
    if (machine->thread.block && machine->thread.block[BLOCK_STAGE] != STAGE_CALL)
        continue_call(machine);
    else
        start_call(machine, object_operand(machine, machine->thread.instruction->a));
}

void blocking_check_init(Machine *machine) {
    for (size_t i = 0; i < machine->model->objects.count; i++) {
        const Object *object = &machine->model->objects.items[i];
        if (is_lock(object) && owner_of(machine, object) != NONE)
            machine_fail(machine, "init ends with %s locked", object->name);
    }
}
