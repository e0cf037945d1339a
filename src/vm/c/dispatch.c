// Which actions of C are steps, and which file runs each instruction.
#include "vm/c/runtime.h"

static bool is_private_pointer(Machine *machine, Operand pointer, uint64_t bytes) {
    return extent_is_private(machine, runtime_operand(machine, pointer), bytes);
}

// Which of these it is depends only on words that no other thread can change in a way that matters:
// once a block has escaped or a thread exists, that stays so for as long as a pointer to it does.
bool c_is_private_work(Machine *machine, const Instruction *action) {
    switch (action->op) {
    case OP_C_ALLOCATE:
        return true;
    case OP_C_LOAD:
    case OP_C_STORE:
    case OP_C_UPDATE:
    case OP_C_COMPARE_SWAP:
        return is_private_pointer(machine, action->a, runtime_access_bytes(machine, action));
    case OP_C_FREE:
    case OP_C_END_SCOPE:
        return !runtime_operand(machine, action->a) || is_private_pointer(machine, action->a, 0);
    case OP_C_INIT:
    case OP_C_DESTROY:
        return is_private_pointer(machine, action->a, 0);
    case OP_C_FORMAT:
        return action->c_detail.variant != 's' && is_private_pointer(machine, action->b, 0);
    case OP_C_AGAIN:
        return runtime_operand(machine, action->a) != BLANK_IGNORED;
    case OP_C_CHOOSE:
    case OP_C_CLOCK:
        return action->c_detail.is_ignored;
    case OP_PRINT:
        return !machine_read(machine, CELL_HAS_THREADS);
    default:
        return false;
    }
}

void c_begin_step(Machine *machine) {
    const uint32_t status = thread_cell(machine->thread.process, THREAD_CELL_STATUS);
    if (machine_read(machine, CELL_EXITED) && machine_read(machine, status) != THREAD_STUCK)
        machine_block(machine, OBSTACLE_ENDED, NONE);
}

void c_begin_action(Machine *machine, const Instruction *action) {
    const Opcode op = action->op;
    const bool is_plain = op == OP_PRINT || op == OP_C_PAUSE || op == OP_C_AGAIN ||
                          op == OP_C_CHOOSE || op == OP_C_FORMAT || op == OP_C_FREE ||
                          op == OP_C_END_SCOPE ||
                          ((op == OP_C_LOAD || op == OP_C_STORE) && !action->c_detail.is_atomic);
    machine->nature.mover = is_plain ? MOVER_BOTH : op == OP_START ? MOVER_RIGHT : MOVER_NONE;
}

void c_execute(Machine *machine) {
    switch (machine->thread.instruction->op) {
    case OP_C_LOAD:
    case OP_C_STORE:
    case OP_C_UPDATE:
    case OP_C_COMPARE_SWAP:
    case OP_C_UNIT:
        runtime_access(machine);
        break;
    case OP_C_ALLOCATE:
    case OP_C_FREE:
    case OP_C_END_SCOPE:
    case OP_C_SIZE:
    case OP_C_TOO_DEEP:
        blocks_execute(machine);
        break;
    case OP_C_INIT:
    case OP_C_DESTROY:
    case OP_C_LOCK:
    case OP_C_RWLOCK:
    case OP_C_UNLOCK:
    case OP_C_TAKE:
    case OP_C_POST:
    case OP_C_TOKENS:
        objects_execute(machine);
        break;
    case OP_C_WAIT:
    case OP_C_SIGNAL:
    case OP_C_BARRIER:
        waiting_execute(machine);
        break;
    case OP_C_CREATE:
    case OP_C_ARGUMENT:
    case OP_C_JOIN:
    case OP_C_DETACH:
    case OP_C_CANCEL:
    case OP_C_CANCELLED:
    case OP_C_FINISH:
    case OP_C_EXIT:
    case OP_C_ATOMIC:
    case OP_C_ATOMIC_END:
        threads_execute(machine);
        break;
    case OP_C_PRINT:
    case OP_C_FORMAT:
    case OP_C_SCAN:
        text_execute(machine);
        break;
    case OP_C_CHOOSE:
    case OP_C_CLOCK:
    case OP_C_AGAIN:
        runtime_choose(machine);
        break;
    case OP_C_PAUSE:
        break;
    default:
        runtime_compute(machine);
    }
}
