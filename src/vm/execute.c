// The interpreter: runs instructions until the step is over.
#include "vm/machine.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static uint32_t growth_of(const Machine *machine, Operand operand) {
    return machine_member(machine, operand).growth;
}

static bool is_true(Machine *machine, Operand operand) {
    const Word value = machine_operand(machine, operand);
    modular_use(machine, machine_member(machine, operand), value);
    machine_note_comparison(machine, growth_of(machine, operand), value, 0);
    return value != 0;
}

static void note_modular(Machine *machine, const Instruction *instruction, GrowthMember target,
                         Word a, Word b, Word result) {
    const GrowthMember left = machine_member(machine, instruction->a);
    const GrowthMember right = machine_member(machine, instruction->b);
    modular_use(machine, left, a);
    modular_use(machine, right, b);
    if (opcode_has(instruction->op, TRAIT_ORDERS))
        return;
    if (!model_growth_is_modular(machine->model, target.growth))
        modular_note_result(machine, left.growth, a, result);
    else if (left.growth == target.growth)
        modular_note_sum(machine, left, a, target, result);
    else
        modular_note_sum(machine, right, b, target, result);
}

static void compute(Machine *machine, const Instruction *instruction, Word a, Word b) {
    if (opcode_has(instruction->op, TRAIT_ORDERS)) {
        const uint32_t growth = growth_of(machine, instruction->a);
        machine_note_comparison(machine,
                                growth != NONE ? growth : growth_of(machine, instruction->b), a, b);
    }
    const GrowthMember target =
        instruction->result == NONE
            ? (GrowthMember){NONE, 0}
            : register_member(&machine->thread.code->registers.items[instruction->result]);
    Word result;
    if (!machine_compute(machine, instruction->op, a, b, target.growth, &result))
        return;
    if (machine->model->growths.count)
        note_modular(machine, instruction, target, a, b, result);
    machine_set_slot(machine, 0, result);
}

static void fill(Machine *machine, const Instruction *instruction, Word value) {
    const uint32_t size = machine->thread.code->registers.items[instruction->result].size;
    for (uint32_t slot = 0; slot < size; slot++)
        machine_set_slot(machine, slot, value);
}

static void choose(Machine *machine, Word low, Word high) {
    if (low > high) {
        machine_fail(machine, "choose(%d..%d) has nothing to choose from", low, high);
        return;
    }
    if (low < high)
        loops_watch_choice(machine);
    if (machine->branch.status != RUN_GOING)
        return;
    const Word value = (Word)((uint32_t)low + choice_take(machine, (uint32_t)high - (uint32_t)low));
    machine_emit(machine, (Event){EVENT_CHOOSE, .value = value});
    machine_set_slot(machine, 0, value);
}

static void jump(Machine *machine, uint32_t target) {
    const bool backward = target < machine->thread.pc;
    machine->thread.pc = target;
    machine->thread.jumped = true;
    if (backward)
        loops_watch_jump(machine);
}

static void print_value(Machine *machine, Word value) {
    char digits[sizeof "-2147483648"];
    snprintf(digits, sizeof digits, "%d", value);
    machine_print(machine, digits);
}

static bool is_in_section(Machine *machine, uint32_t process, Word section) {
    return machine_read(machine, machine->model->block_starts[process] + BLOCK_SECTION) ==
           section + 1;
}

static void observe_sections(Machine *machine, Opcode op, Word a, Word b) {
    const uint32_t count = (uint32_t)machine->model->processes.count;
    Word inside = 0;
    if (op == OP_INSIDE)
        for (uint32_t process = 0; process < count; process++)
            inside += is_in_section(machine, process, a);
    else if ((uint32_t)a < count)
        inside = is_in_section(machine, (uint32_t)a, b);
    else
        machine_fail(machine, "there is no such process");
    machine_set_slot(machine, 0, inside);
}

static void check_index(Machine *machine, const Instruction *check, Word offset, Word length) {
    const long long first = check->c.kind == OPERAND_CONSTANT ? check->c.value : 0;
    if (offset < 0 || offset >= length)
        machine_fail(machine, "index %lld is outside %s, which has %lld..%lld", first + offset,
                     check->text, first, first + length - 1);
}

static void execute_control(Machine *machine, const Instruction *instruction, Word a, Word b) {
    switch (instruction->op) {
    case OP_JUMP:
        jump(machine, instruction->target);
        break;
    case OP_JUMP_IF:
    case OP_JUMP_UNLESS:
        if (is_true(machine, instruction->a) == (instruction->op == OP_JUMP_IF))
            jump(machine, instruction->target);
        break;
    case OP_CHECK_INDEX:
        check_index(machine, instruction, a, b);
        break;
    case OP_REQUIRE:
        if (!is_true(machine, instruction->a))
            machine_block(machine, OBSTACLE_AWAIT, NONE);
        break;
    case OP_VERIFY:
        if (!is_true(machine, instruction->a))
            machine_fail(machine, "assert(%s) fails", instruction->text);
        break;
    default:
        machine_fail(machine, "%s", instruction->text);
    }
}

static void execute_by_trait(Machine *machine, const Instruction *instruction, Word a, Word b) {
    const Opcode op = instruction->op;
    if (opcode_has(op, TRAIT_ARITHMETIC))
        compute(machine, instruction, a, b);
    else if (opcode_has(op, TRAIT_JUMPS | TRAIT_CHECKS))
        execute_control(machine, instruction, a, b);
    else if (opcode_has(op, TRAIT_ACCESS))
        memory_access(machine);
    else if (opcode_has(op, TRAIT_OBJECT))
        blocking_call(machine);
    else if (machine->thread.block)
        place_execute(machine);
    else if (op == OP_END)
        machine->branch.status = RUN_DONE;
}

static void execute(Machine *machine, const Instruction *instruction) {
    if (opcode_has(instruction->op, TRAIT_OF_C)) {
        c_execute(machine);
        return;
    }
    const Word a = machine_operand(machine, instruction->a);
    const Word b = machine_operand(machine, instruction->b);
    switch (instruction->op) {
    case OP_NOP:
    case OP_KEEP:
    case OP_FENCE:
    case OP_ATOMIC:
    case OP_AWAIT:
    case OP_ASSERT:
    case OP_PRINT:
        break;
    case OP_MOVE:
        fill(machine, instruction, a);
        break;
    case OP_GET:
        machine_set_slot(
            machine, 0,
            machine->frame[machine->thread.code->registers.items[instruction->a.value].first +
                           (uint32_t)b]);
        break;
    case OP_PUT:
        machine_set_slot(machine, (uint32_t)a, b);
        break;
    case OP_CHOOSE:
        choose(machine, a, b);
        break;
    case OP_PRINT_TEXT:
        machine_print(machine, instruction->text);
        break;
    case OP_PRINT_VALUE:
        print_value(machine, a);
        break;
    case OP_INSIDE:
    case OP_IS_AT:
        observe_sections(machine, instruction->op, a, b);
        break;
    default:
        execute_by_trait(machine, instruction, a, b);
    }
}

// Returns false if the action belongs to the next step, or cannot be taken.
static bool admit_action(Machine *machine, const Instruction *action) {
    Thread *thread = &machine->thread;
    const OpClass class = opcode_class(action->op);
    if (machine->model->c && thread->acted &&
        (thread->atomic_depth || c_is_private_work(machine, action)))
        return true;
    if (!thread->group || class == OPCLASS_OPENER) {
        if (thread->acted) {
            place_arrive(machine);
            machine->branch.status = RUN_DONE;
            return false;
        }
        thread->acted = true;
        thread->group = action->group;
        thread->unbuffered = action->op == OP_ATOMIC;
        machine->branch.action = action;
        place_begin_action(machine);
        if (machine->model->c)
            c_begin_action(machine, action);
    }
    return (class != OPCLASS_FENCED && action->op != OP_ATOMIC) ||
           memory_require_empty_buffer(machine);
}

static bool is_told_to_stop(const Machine *machine) {
    enum { INSTRUCTIONS_PER_POLL = 1 << 18 };
    return machine->fuel % INSTRUCTIONS_PER_POLL == 0 && machine->must_stop &&
           machine->must_stop(machine->stop_context);
}

static void take_edge(Machine *machine, size_t edge) {
    bool *taken = machine->thread.taken;
    if (!taken || taken[edge])
        return;
    VEC_PUSH(machine->arena, &machine->newly_taken, &taken[edge]);
    taken[edge] = true;
}

static void run(Machine *machine) {
    Thread *thread = &machine->thread;
    machine->branch.status = RUN_GOING;
    machine->watch.jumps = 0;
    machine->situations.count = 0;
    while (machine->branch.status == RUN_GOING) {
        const Instruction *instruction = &thread->code->instructions.items[thread->pc];
        thread->instruction = instruction;
        if (instruction->group != thread->group)
            thread->group = 0;
        if (thread->block && opcode_class(instruction->op) != OPCLASS_PRIVATE &&
            !admit_action(machine, instruction))
            return;
        const uint32_t pc = thread->pc++;
        thread->jumped = false;
        if (machine->fuel-- == 0 || is_told_to_stop(machine))
            machine_give_up(machine, "its private work goes on too long");
        else
            execute(machine, instruction);
        if (machine->branch.status == RUN_GOING)
            take_edge(machine, code_edge(pc, thread->jumped));
    }
}

typedef enum { TO_FRAME, TO_BLOCK } Direction;

// Copies the live registers; returns the end of their place in the block.
static Word *copy_live(Machine *machine, Direction direction) {
    const Thread *thread = &machine->thread;
    const Instruction *next = &thread->code->instructions.items[thread->pc];
    Word *saved = thread->block + layout_values_offset(machine->model);
    for (uint32_t i = 0; next->op != OP_END && i < next->live_count; i++) {
        const Register *variable = &thread->code->registers.items[next->live[i]];
        Word *slots = machine->frame + variable->first;
        memcpy(direction == TO_FRAME ? slots : saved, direction == TO_FRAME ? saved : slots,
               variable->size * sizeof *saved);
        saved += variable->size;
    }
    return saved;
}

static void clear_frame(Machine *machine) {
    memset(machine->frame, 0, machine->thread.code->slots.count * sizeof *machine->frame);
}

static void run_process(Machine *machine) {
    const Thread *thread = &machine->thread;
    run(machine);
    if (machine->branch.status != RUN_DONE)
        return;
    const Instruction *next = &thread->code->instructions.items[thread->pc];
    if (next->op == OP_START) {
        clear_frame(machine);
        for (uint32_t i = 0; i < next->live_count; i++)
            modular_write(machine, register_member(&thread->code->registers.items[next->live[i]]),
                          0);
    }
    thread->block[BLOCK_PC] = (Word)thread->pc;
    Word *unused = copy_live(machine, TO_BLOCK);
    const Word *end = machine->state + machine->model->block_starts[thread->process + 1];
    assert(unused <= end); // the live values stayed in this process's block
    memset(unused, 0, (size_t)(end - unused) * sizeof *unused);
}

void execute_select(Machine *machine, uint32_t process) {
    Word *block = machine->state + machine->model->block_starts[process];
    machine->thread = (Thread){.code = &machine->model->processes.items[process].code,
                               .pc = (uint32_t)block[BLOCK_PC],
                               .process = process,
                               .block = block,
                               .taken = machine->taken ? machine->taken[process] : NULL};
}

void execute_process(Machine *machine, uint32_t process) {
    execute_select(machine, process);
    if (machine->thread.code->instructions.items[machine->thread.pc].op == OP_END) {
        machine_block(machine, OBSTACLE_ENDED, NONE);
        return;
    }
    if (machine->model->c)
        c_begin_step(machine);
    if (machine->branch.status == RUN_BLOCKED)
        return;
    copy_live(machine, TO_FRAME);
    run_process(machine);
}

void execute_from(Machine *machine, uint32_t process, uint32_t pc) {
    execute_select(machine, process);
    machine->thread.pc = pc;
    machine->thread.acted = true;
    take_edge(machine, CODE_ENTRY_EDGE);
    clear_frame(machine);
    run_process(machine);
}

void execute_whole(Machine *machine, const Code *code) {
    const uint32_t count = (uint32_t)machine->model->processes.count;
    const bool is_tracked = machine->taken && code == &machine->model->init;
    machine->thread = (Thread){.code = code,
                               .process = count,
                               .unbuffered = true,
                               .taken = is_tracked ? machine->taken[count] : NULL};
    take_edge(machine, CODE_ENTRY_EDGE);
    clear_frame(machine);
    run(machine);
}
