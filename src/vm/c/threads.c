// The lives of threads, and the end of the program. A thread's handle is its process plus 1.
#include "vm/c/runtime.h"

#include <assert.h>

static ThreadStatus state_of(Machine *machine, uint32_t process) {
    return machine_read(machine, thread_cell(process, THREAD_CELL_STATUS)) & THREAD_STATE_MASK;
}

static void set_state(Machine *machine, uint32_t process, ThreadStatus state) {
    const uint32_t address = thread_cell(process, THREAD_CELL_STATUS);
    const Word kept =
        state == THREAD_DETACHED ? machine_read(machine, address) & THREAD_CANCELLED : 0;
    objects_set(machine, address, (Word)state | kept);
}

bool threads_is_cancelled(Machine *machine) {
    return runtime_layout(machine)->cancels &&
           machine_read(machine, thread_cell(machine->thread.process, THREAD_CELL_STATUS)) &
               THREAD_CANCELLED;
}

// A detached thread counts for ever, as nothing shows when it has done.
bool threads_has_company(Machine *machine) {
    for (uint32_t p = 0; p < machine->model->processes.count; p++)
        if (p != machine->thread.process && state_of(machine, p) != THREAD_UNUSED &&
            state_of(machine, p) != THREAD_JOINED)
            return true;
    return false;
}

void threads_give_value(Machine *machine, uint32_t process, CValue value) {
    blocks_let_escape(machine, value);
    machine_write(machine, thread_cell(process, THREAD_CELL_VALUE), (Word)(uint32_t)value);
    machine_write(machine, thread_cell(process, THREAD_CELL_VALUE + 1),
                  (Word)(uint32_t)(value >> 32));
}

CValue threads_take_value(Machine *machine, uint32_t process) {
    const uint32_t address = thread_cell(process, THREAD_CELL_VALUE);
    const Word words[] = {machine_read(machine, address), machine_read(machine, address + 1)};
    threads_give_value(machine, process, 0);
    return scalar_read(SCALAR_POINTER, words);
}

static void tell(Machine *machine, EventKind kind, uint32_t process) {
    machine_emit(machine, (Event){kind, .other = process});
}

// A process that has been used is taken only if no other is left. With loops repeated at will that
// is never done, since a loop must then run only so many times: see explorer/c/plan.c.
static uint32_t find_free_process(Machine *machine, const SlotPool *pool) {
    for (uint32_t p = pool->first; p < pool->first + pool->count; p++)
        if (state_of(machine, p) == THREAD_UNUSED)
            return p;
    for (uint32_t p = pool->first; p < pool->first + pool->count; p++)
        if (machine->precision != PRECISION_REPEATS_LOOPS &&
            (state_of(machine, p) == THREAD_JOINED || state_of(machine, p) == THREAD_GONE))
            return p;
    return NONE;
}

// The handle is stored before the thread can start, as glibc does it.
static void create(Machine *machine, const Instruction *call) {
    const uint32_t number = call->c_detail.pool;
    const uint32_t child =
        find_free_process(machine, &runtime_layout(machine)->pools.items[number]);
    CValue handle, is_detached;
    if (!runtime_known(machine, call->a, &handle) || !runtime_known(machine, call->c, &is_detached))
        return;
    if (child == NONE) {
        blocks_run_short(machine, number, 0);
        return;
    }
    tell(machine, EVENT_CREATE, child);
    runtime_store(machine, handle, SCALAR_U64, child + 1);
    threads_give_value(machine, child, runtime_hand_over(machine, call->b));
    objects_set(machine, thread_cell(child, THREAD_CELL_STATUS),
                is_detached ? THREAD_DETACHED : THREAD_JOINABLE);
    machine_write(machine, layout_running(machine->model, child), 1);
    machine_write(machine, CELL_HAS_THREADS, 1);
}

// NONE after failing.
static uint32_t find_thread(Machine *machine, const Instruction *call) {
    CValue handle;
    if (!runtime_known(machine, call->a, &handle))
        return NONE;
    const uint32_t process = (uint32_t)handle - 1;
    if (handle - 1 >= machine->model->processes.count ||
        state_of(machine, process) == THREAD_UNUSED)
        machine_fail(machine, "%s() is given a thread that was never created", call->text);
    else if (state_of(machine, process) == THREAD_JOINED)
        machine_fail(machine, "%s() is given %s, which has been joined already", call->text,
                     machine->model->processes.items[process].name);
    else if (call->c_detail.may_name && !call->c_detail.may_name[process])
        machine_fail(machine, "%s() is given %s, which is a thread of the harness", call->text,
                     machine->model->processes.items[process].name);
    return runtime_is_going(machine) ? process : NONE;
}

// The result is 0, an error's code, or CODE_ECANCELED. C_ARGUMENT then takes what the thread
// returned.
static void join(Machine *machine, const Instruction *call, uint32_t process) {
    const ThreadStatus state = state_of(machine, process);
    const uint32_t self = machine->thread.process;
    machine->nature.may_block = true;
    // Of two that join one thread only the first gets past, so only one thread's joins may be
    // movers.
    machine->nature.mover = self || runtime_layout(machine)->cancels ? MOVER_NONE : MOVER_RIGHT;
    if (machine->thread.atomic_depth) {
        machine_give_up(machine, "a thread is joined inside an atomic section");
    } else if (process == self) {
        runtime_set(machine, CODE_EDEADLK);
    } else if (state == THREAD_DETACHED || state == THREAD_GONE) {
        machine_fail(machine, "%s() is given %s, which is detached", call->text,
                     machine->model->processes.items[process].name);
    } else if (threads_is_cancelled(machine) &&
               (state != THREAD_ENDED || !choice_take(machine, 1))) {
        runtime_set(machine, CODE_ECANCELED);
    } else if (state != THREAD_ENDED) {
        machine_block(machine, OBSTACLE_JOIN, NONE);
        machine->branch.obstacle.thread = process;
    } else {
        threads_give_value(machine, self, threads_take_value(machine, process));
        set_state(machine, process, THREAD_JOINED);
        tell(machine, EVENT_JOIN, process);
        runtime_set(machine, 0);
    }
}

static void detach(Machine *machine, uint32_t process) {
    const ThreadStatus state = state_of(machine, process);
    tell(machine, EVENT_CALL_ON_THREAD, process);
    if (state == THREAD_ENDED)
        threads_take_value(machine, process);
    set_state(machine, process,
              state == THREAD_ENDED || state == THREAD_GONE ? THREAD_GONE : THREAD_DETACHED);
    runtime_set(machine, state == THREAD_JOINABLE || state == THREAD_ENDED ? 0 : CODE_EINVAL);
}

static void cancel(Machine *machine, uint32_t process) {
    const uint32_t address = thread_cell(process, THREAD_CELL_STATUS);
    tell(machine, EVENT_CALL_ON_THREAD, process);
    if (thread_is_running(machine_read(machine, address), false))
        objects_set(machine, address, machine_read(machine, address) | THREAD_CANCELLED);
}

static void finish(Machine *machine, const Instruction *call) {
    const uint32_t self = machine->thread.process;
    const bool is_detached = state_of(machine, self) == THREAD_DETACHED;
    const CValue result = runtime_hand_over(machine, call->a);
    threads_give_value(machine, self, is_detached ? 0 : result);
    set_state(machine, self, is_detached ? THREAD_GONE : THREAD_ENDED);
    if (!machine->thread.atomic_depth)
        machine->nature.mover = MOVER_LEFT;
}

// What a register of another thread holds while that is at `next`.
static CValue operand_of_thread(Machine *machine, uint32_t process, const Instruction *next,
                                Operand operand) {
    const Model *model = machine->model;
    if (operand.kind != OPERAND_REGISTER)
        return runtime_operand(machine, operand);
    const Register *registers = model->processes.items[process].code.registers.items;
    if (registers[operand.value].size == 1) // which cannot hold a pointer
        return 0;
    uint32_t word = model->block_starts[process] + layout_values_offset(model);
    for (uint32_t i = 0; next->live[i] != (uint32_t)operand.value; i++)
        word += registers[next->live[i]].size;
    const Word words[] = {machine_read(machine, word), machine_read(machine, word + 1)};
    return scalar_read(SCALAR_POINTER, words);
}

// The owner of the mutex that a thread is waiting to lock, or NONE.
static uint32_t awaited_owner(Machine *machine, uint32_t process) {
    const Model *model = machine->model;
    if (process == machine->thread.process)
        return NONE;
    const Word pc = machine_read(machine, model->block_starts[process] + BLOCK_PC);
    const Instruction *next = &model->processes.items[process].code.instructions.items[pc];
    const Object *mutex =
        next->op == OP_C_LOCK && next->b.value == CALL_WAITS
            ? objects_at(model, operand_of_thread(machine, process, next, next->a))
            : NULL;
    if (!mutex || mutex->kind != OBJECT_MUTEX)
        return NONE;
    const uint32_t owner = (uint32_t)machine_read(machine, mutex->address + OBJECT_OWNER) - 1;
    return owner == process && machine_read(machine, mutex->address + OBJECT_MODE) ? NONE : owner;
}

static bool is_in_lock_cycle(Machine *machine, uint32_t process) {
    uint32_t at = process;
    for (size_t hops = 0; hops < machine->model->processes.count && at != NONE; hops++)
        if ((at = awaited_owner(machine, at)) == process)
            return true;
    return false;
}

// An exit frees every thread, but would hide a deadlock behind a `main` that sleeps and returns. So
// those that wait for each other's mutexes stay, and are seen to be blocked for ever.
static void exit_program(Machine *machine) {
    const Model *model = machine->model;
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *mutex = &model->objects.items[i];
        const uint32_t owner = mutex->kind == OBJECT_MUTEX
                                   ? (uint32_t)machine_read(machine, mutex->address) - 1
                                   : NONE;
        if (owner != NONE && state_of(machine, owner) != THREAD_STUCK &&
            is_in_lock_cycle(machine, owner))
            set_state(machine, owner, THREAD_STUCK);
    }
    objects_set(machine, CELL_EXITED, machine->thread.instruction->a.value ? DISCARDED : EXITED);
}

void threads_execute(Machine *machine) {
    const Instruction *call = machine->thread.instruction;
    const bool has_handle =
        call->op == OP_C_JOIN || call->op == OP_C_DETACH || call->op == OP_C_CANCEL;
    const uint32_t process = has_handle ? find_thread(machine, call) : machine->thread.process;
    if (process == NONE)
        return;
    switch (call->op) {
    case OP_C_CREATE:
        create(machine, call);
        break;
    case OP_C_ARGUMENT:
        runtime_set(machine, threads_take_value(machine, process));
        break;
    case OP_C_JOIN:
        join(machine, call, process);
        break;
    case OP_C_DETACH:
        detach(machine, process);
        break;
    case OP_C_CANCEL:
        cancel(machine, process);
        break;
    case OP_C_CANCELLED:
        runtime_set(machine,
                    threads_is_cancelled(machine) && (call->a.value || choice_take(machine, 1)));
        break;
    case OP_C_FINISH:
        finish(machine, call);
        break;
    case OP_C_EXIT:
        exit_program(machine);
        break;
    case OP_C_ATOMIC:
        machine->thread.atomic_depth++;
        break;
    default:
        assert(call->op == OP_C_ATOMIC_END);
        machine->thread.atomic_depth -= machine->thread.atomic_depth > 0;
    }
}
