// Condition variables and barriers. A sleeper stays at its call, in a later Stage.
#include "vm/c/runtime.h"

enum { BARRIER_SERIAL_THREAD = -1 };

// BLOCK_STAGE is the stage, plus STAGE_COUNT times what the call is to return.
static void stay(Machine *machine, Stage stage, Word result) {
    machine->thread.block[BLOCK_STAGE] = (Word)stage + STAGE_COUNT * result;
    machine->thread.pc--;
    machine->branch.status = RUN_DONE;
}

static void go_on(Machine *machine, CValue result) {
    machine->thread.block[BLOCK_STAGE] = STAGE_CALL;
    runtime_set(machine, result);
}

static void sleep_on(Machine *machine, const Object *object) {
    queue_join(machine, object->address + OBJECT_QUEUE, QUEUE_SORTED);
    objects_tell(machine, EVENT_BLOCK, object, NONE);
    machine->branch.flags |= STEP_CHANGES;
    stay(machine, STAGE_RESUME, 0);
}

// Returns who was woken, or NONE.
static uint32_t wake(Machine *machine, const Object *object, bool any) {
    const uint32_t woken = queue_pick(machine, object->address + OBJECT_QUEUE, any);
    if (woken != NONE) {
        queue_remove(machine, object->address + OBJECT_QUEUE, woken);
        objects_tell(machine, EVENT_WAKE, object, woken);
        machine->branch.flags |= STEP_CHANGES;
    }
    return woken;
}

static bool is_asleep(Machine *machine) {
    return machine_read(machine, layout_link(machine->model, machine->thread.process));
}

static void stay_asleep(Machine *machine, const Object *object) {
    machine_block(machine, OBSTACLE_QUEUED, (uint32_t)(object - machine->model->objects.items));
}

static void begin_wait(Machine *machine, const Instruction *call) {
    const Object *cond = objects_find(machine, call->a, OBJECT_COND);
    const Object *mutex = cond ? objects_find(machine, call->b, OBJECT_MUTEX) : NULL;
    if (!mutex || !objects_require_owner(machine, mutex))
        return;
    if (machine_read(machine, mutex->address + OBJECT_RELOCKS)) {
        machine_fail(machine, "%s() is given %s, which is locked more than once", call->text,
                     mutex->name);
        return;
    }
    objects_set(machine, mutex->address + OBJECT_OWNER, 0);
    objects_tell(machine, EVENT_RELEASE, mutex, NONE);
    sleep_on(machine, cond);
}

// The cond cannot have gone away with a sleeper in its queue.
static void wake_unsignalled(Machine *machine, const Instruction *call) {
    const Object *cond = objects_at(machine->model, runtime_operand(machine, call->a));
    const Word result = threads_is_cancelled(machine)    ? CODE_ECANCELED
                        : call->c.value == CALL_IS_TIMED ? CODE_ETIMEDOUT
                                                         : 0;
    const bool may_be_spurious = machine->model->options.spurious_wakeups;
    const bool is_spurious = may_be_spurious && (!result || choice_take(machine, 1));
    if (!result)
        stay_asleep(machine, cond);
    if (!result && !is_spurious)
        return;
    queue_remove(machine, cond->address + OBJECT_QUEUE, machine->thread.process);
    objects_tell(machine, is_spurious ? EVENT_SPURIOUS : EVENT_GIVE_UP, cond, NONE);
    machine->branch.flags |= STEP_CHANGES | (is_spurious ? STEP_OPTIONAL | STEP_SPURIOUS : 0);
    stay(machine, STAGE_RESUME, is_spurious ? 0 : result);
}

static void wait_on_cond(Machine *machine, const Instruction *call) {
    const Word stage = machine->thread.block[BLOCK_STAGE];
    machine->nature.may_block = stage != STAGE_CALL;
    if (stage == STAGE_CALL) {
        begin_wait(machine, call);
    } else if (is_asleep(machine)) {
        wake_unsignalled(machine, call);
    } else {
        const Object *mutex = objects_find(machine, call->b, OBJECT_MUTEX);
        if (mutex && objects_take_mutex(machine, mutex))
            go_on(machine, (CValue)(stage / STAGE_COUNT));
        else if (mutex)
            objects_wait_for(machine, mutex);
    }
}

static void signal_cond(Machine *machine, const Instruction *call) {
    const Object *cond = objects_find(machine, call->a, OBJECT_COND);
    const bool wakes_all = call->b.value;
    if (cond && wake(machine, cond, !wakes_all) == NONE)
        objects_tell(machine, EVENT_LOST, cond, NONE);
    while (cond && wakes_all && wake(machine, cond, false) != NONE) {
    }
}

// Any one thread may be the serial one. Which is no choice if no thread looks.
static void open_barrier(Machine *machine, const Object *barrier, uint32_t count) {
    const uint32_t serial =
        runtime_layout(machine)->reads_serial ? choice_take(machine, count - 1) : 0;
    for (uint32_t rank = 1, woken; (woken = wake(machine, barrier, false)) != NONE; rank++)
        threads_give_value(machine, woken, rank == serial);
    go_on(machine, serial ? 0 : (CValue)BARRIER_SERIAL_THREAD);
}

static void wait_at_barrier(Machine *machine, const Instruction *call) {
    if (machine->thread.block[BLOCK_STAGE] != STAGE_CALL) {
        machine->nature.mover = MOVER_RIGHT;
        if (is_asleep(machine)) {
            stay_asleep(machine, objects_at(machine->model, runtime_operand(machine, call->a)));
            return;
        }
        objects_tell(machine, EVENT_RESUME,
                     objects_at(machine->model, runtime_operand(machine, call->a)), NONE);
        go_on(machine, threads_take_value(machine, machine->thread.process)
                           ? (CValue)BARRIER_SERIAL_THREAD
                           : 0);
        return;
    }
    const Object *barrier = objects_find(machine, call->a, OBJECT_BARRIER);
    if (!barrier)
        return;
    const uint32_t arrivals = barrier->address + OBJECT_RELOCKS;
    const Word count = machine_read(machine, arrivals) + 1;
    const bool is_last = count == machine_read(machine, barrier->address + OBJECT_MODE);
    objects_set(machine, arrivals, is_last ? 0 : count);
    if (is_last)
        open_barrier(machine, barrier, (uint32_t)count);
    else
        sleep_on(machine, barrier);
}

void waiting_execute(Machine *machine) {
    const Instruction *call = machine->thread.instruction;
    if (call->op == OP_C_SIGNAL)
        signal_cond(machine, call);
    else if (machine->thread.atomic_depth)
        machine_give_up(machine, "it sleeps inside an atomic section");
    else if (call->op == OP_C_WAIT)
        wait_on_cond(machine, call);
    else
        wait_at_barrier(machine, call);
}
