// Where a process stands: noncritical, trying, waiting, in a section, not started, ended.
#include "vm/machine.h"

static const Process *running_process(const Machine *machine) {
    return &machine->model->processes.items[machine->thread.process];
}

static Word *flags_of(const Machine *machine) {
    return &machine->thread.block[BLOCK_FLAGS];
}

static void start_waiting(Machine *machine) {
    if (*flags_of(machine) & PLACE_TRYING)
        *flags_of(machine) |= PLACE_WAITING;
}

void place_begin_action(Machine *machine) {
    if (!running_process(machine)->has_request)
        start_waiting(machine);
}

static void complete_operation(Machine *machine, EventKind kind) {
    if (*flags_of(machine) & PLACE_OPERATING)
        machine->branch.flags |= STEP_COMPLETES;
    *flags_of(machine) &= ~(PLACE_TRYING | PLACE_WAITING | PLACE_OPERATING);
    machine_emit(machine, (Event){.kind = kind});
}

// These have no step that joins a queue, so arriving at one is when the wait starts.
static bool waits_without_a_step(const Machine *machine, const Instruction *next) {
    if (next->op == OP_P || next->op == OP_LOCK)
        return layout_object_at(machine->model, machine_operand(machine, next->a))->policy ==
               WAKE_BUSY;
    return next->op == OP_AWAIT || next->awaits;
}

void place_arrive(Machine *machine) {
    const Instruction *next = machine->thread.instruction;
    if (next->op == OP_NONCRITICAL)
        complete_operation(machine, EVENT_NONCRITICAL);
    else if (waits_without_a_step(machine, next))
        place_begin_action(machine);
}

static void change_section(Machine *machine, EventKind kind, uint32_t section) {
    machine->thread.block[BLOCK_SECTION] = kind == EVENT_ENTER ? (Word)section + 1 : 0;
    *flags_of(machine) &= ~(PLACE_TRYING | PLACE_WAITING);
    machine->branch.flags |= STEP_CHANGES | (kind == EVENT_ENTER ? STEP_ENTERS : 0);
    machine_emit(machine, (Event){kind, .subject = section});
}

static void end_process(Machine *machine) {
    Thread *thread = &machine->thread;
    complete_operation(machine, EVENT_END);
    *flags_of(machine) = 0;
    thread->pc--;
    if (running_process(machine)->fork != NONE) {
        machine_write(machine, layout_running(machine->model, thread->process), 0);
        thread->pc = 0;
    }
    machine->branch.flags |= STEP_CHANGES;
    machine->branch.status = RUN_DONE;
}

static void fork_or_join(Machine *machine, uint32_t fork) {
    const Model *model = machine->model;
    for (uint32_t p = 0; p < model->processes.count && machine->branch.status == RUN_GOING; p++) {
        if (model->processes.items[p].fork != fork)
            continue;
        if (machine->thread.instruction->op == OP_FORK)
            machine_write(machine, layout_running(model, p), 1);
        else if (machine_read(machine, layout_running(model, p)) ||
                 machine_read(machine, model->block_starts[p] + BLOCK_BUFFERED))
            machine_block(machine, OBSTACLE_CHILDREN, NONE);
    }
}

static void start_child(Machine *machine) {
    if (!machine_read(machine, layout_running(machine->model, machine->thread.process)))
        machine_block(machine, OBSTACLE_ENDED, NONE);
    else if (!running_process(machine)->has_noncritical)
        *flags_of(machine) |= PLACE_OPERATING;
}

void place_execute(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    const uint32_t a = (uint32_t)machine_operand(machine, instruction->a);
    switch (instruction->op) {
    case OP_NONCRITICAL:
        *flags_of(machine) |=
            PLACE_OPERATING | (running_process(machine)->sections ? PLACE_TRYING : 0);
        machine->branch.flags |= running_process(machine)->noncritical_owed ? 0 : STEP_IDLE;
        break;
    case OP_REQUEST:
        start_waiting(machine);
        machine_emit(machine, (Event){.kind = EVENT_REQUEST});
        break;
    case OP_ENTER:
        change_section(machine, EVENT_ENTER, a);
        break;
    case OP_LEAVE:
        change_section(machine, EVENT_LEAVE, (uint32_t)machine->thread.block[BLOCK_SECTION] - 1);
        break;
    case OP_INTERRUPTS_OFF:
        *flags_of(machine) |= PLACE_MASKED;
        break;
    case OP_INTERRUPTS_ON:
        *flags_of(machine) &= ~PLACE_MASKED;
        break;
    case OP_START:
        start_child(machine);
        break;
    case OP_END:
        end_process(machine);
        break;
    default:
        fork_or_join(machine, a);
    }
}
