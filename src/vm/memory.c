// Shared memory: loads, stores, read-modify-writes and store buffers.
#include "vm/machine.h"

#include <string.h>

static Word *buffer_entry(const Machine *machine, Word index) {
    return machine->thread.block + BLOCK_BUFFER + 2 * index;
}

static Word buffered_count(const Machine *machine) {
    return machine->thread.block ? machine->thread.block[BLOCK_BUFFERED] : 0;
}

bool memory_require_empty_buffer(Machine *machine) {
    if (buffered_count(machine))
        machine_block(machine, OBSTACLE_BUFFER_FENCE, NONE);
    return !buffered_count(machine);
}

static void load(Machine *machine, uint32_t address) {
    Word newest = buffered_count(machine);
    while (newest && buffer_entry(machine, newest - 1)[0] != (Word)address)
        newest--;
    const Word value =
        newest ? buffer_entry(machine, newest - 1)[1] : machine_read(machine, address);
    machine_emit(machine,
                 (Event){EVENT_LOAD, .subject = address, .other = newest != 0, .value = value});
    machine_set_slot(machine, 0, value);
}

static void write_cell(Machine *machine, EventKind kind, uint32_t address, Word value) {
    const Word old = machine_read(machine, address);
    machine_write(machine, address, value);
    machine_emit(machine, (Event){kind, .subject = address, .old = old, .value = value});
}

// Fits `value` to the cell. An abstracted counter stays 0.
static bool prepare_value(Machine *machine, uint32_t address, Word *value, int32_t increment) {
    if (!machine_convert(machine, &machine->model->cells.items[address], value))
        return false;
    *value = counters_abstracts_cell(machine, address)
                 ? 0
                 : modular_write(machine, layout_cell_member(machine->model, address), *value);
    if (counters_hides_changes(machine, address))
        counters_note_write(machine, address, increment);
    return true;
}

// If the step began with an empty buffer, no drain can help. To wait would be a deadlock that only
// the size of the buffer makes.
static void stop_at_full_buffer(Machine *machine) {
    const uint32_t block = machine->model->block_starts[machine->thread.process];
    if (machine->origin[block + BLOCK_BUFFERED])
        machine_block(machine, OBSTACLE_BUFFER_FULL, NONE);
    else
        machine_give_up(machine, "it has more stores than --buffer-size allows");
}

static void store(Machine *machine, uint32_t address, Word value) {
    const Thread *thread = &machine->thread;
    const bool buffered = layout_has_buffers(machine->model) && !thread->unbuffered;
    if (buffered && buffered_count(machine) == (Word)machine->model->options.buffer_size) {
        stop_at_full_buffer(machine);
        return;
    }
    if (!prepare_value(machine, address, &value, thread->instruction->increment))
        return;
    if (!buffered) {
        write_cell(machine, EVENT_STORE, address, value);
        return;
    }
    Word *entry = buffer_entry(machine, thread->block[BLOCK_BUFFERED]++);
    entry[0] = (Word)address;
    entry[1] = value;
    machine->branch.writes++;
    machine_emit(machine, (Event){EVENT_BUFFER, .subject = address, .value = value});
}

static void update(Machine *machine, uint32_t address, Word value, int32_t increment) {
    if (prepare_value(machine, address, &value, increment))
        write_cell(machine, EVENT_UPDATE, address, value);
}

static void read_modify_write(Machine *machine, uint32_t address, Word b) {
    const Instruction *instruction = machine->thread.instruction;
    const GrowthMember cell = layout_cell_member(machine->model, address);
    const Word old = machine_read(machine, address);
    Word value = b;
    if (instruction->op == OP_TAS) {
        value = 1;
    } else if (instruction->op == OP_CAS) {
        machine_note_comparison(machine, cell.growth, old, b);
        modular_use(machine, cell, old);
        modular_use(machine, machine_member(machine, instruction->b), b);
        value = old == b ? machine_operand(machine, instruction->c) : old;
    } else if (instruction->op == OP_FAA) {
        if (!machine_compute(machine, OP_ADD, old, b, cell.growth, &value))
            return;
        modular_note_sum(machine, cell, old, cell, value);
    }
    // An addend that is itself an abstracted counter reads as 0, which is no increment.
    update(machine, address, value, instruction->op == OP_FAA ? b : 0);
    machine_set_slot(machine, 0, old);
}

static void swap_cells(Machine *machine, uint32_t left, uint32_t right) {
    const Word left_value = machine_read(machine, left);
    update(machine, left, machine_read(machine, right), 0);
    update(machine, right, left_value, 0);
}

// What an `await` or an `assert` reads counts as atomic, as does all of an `atomic`.
static void note_access(Machine *machine, uint32_t address) {
    if (!machine->notes_accesses)
        return;
    const Opcode op = machine->thread.instruction->op;
    const Instruction *action = machine->branch.action;
    const bool is_in_opener = action && opcode_class(action->op) == OPCLASS_OPENER;
    machine_note_access(machine,
                        (Access){address, address + 1, address, address, .writes = op != OP_LOAD,
                                 .is_atomic = is_in_opener || (op != OP_LOAD && op != OP_STORE)});
}

void memory_access(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    const uint32_t address = (uint32_t)machine_operand(machine, instruction->a);
    const Word b = machine_operand(machine, instruction->b);
    note_access(machine, address);
    if (instruction->op == OP_SWAP_CELLS)
        note_access(machine, (uint32_t)b);
    if (instruction->op == OP_LOAD)
        load(machine, address);
    else if (instruction->op == OP_STORE)
        store(machine, address, b);
    else if (instruction->op == OP_SWAP_CELLS)
        swap_cells(machine, address, (uint32_t)b);
    else
        read_modify_write(machine, address, b);
}

static bool is_oldest_of_its_address(const Machine *machine, Word index) {
    for (Word older = 0; older < index; older++)
        if (buffer_entry(machine, older)[0] == buffer_entry(machine, index)[0])
            return false;
    return true;
}

static Word choose_entry(Machine *machine) {
    Word candidates[MODEL_MAX_BUFFER_SIZE] = {0};
    uint32_t last = 0;
    if (machine->model->options.memory == MEMORY_PSO)
        for (Word index = 1; index < buffered_count(machine); index++)
            if (is_oldest_of_its_address(machine, index))
                candidates[++last] = index;
    return candidates[choice_take(machine, last)];
}

// Only draining the oldest entry counts as a turn, so in a fair run every entry drains in the end.
void memory_drain(Machine *machine) {
    if (!buffered_count(machine)) {
        machine_block(machine, OBSTACLE_BUFFER_EMPTY, NONE);
        return;
    }
    const Word index = choose_entry(machine);
    Word *entry = buffer_entry(machine, index);
    if (counters_hides_changes(machine, (uint32_t)entry[0]))
        counters_note_write(machine, (uint32_t)entry[0], 0);
    write_cell(machine, EVENT_DRAIN, (uint32_t)entry[0], entry[1]);
    const Word left = --machine->thread.block[BLOCK_BUFFERED];
    memmove(entry, entry + 2, (size_t)(left - index) * 2 * sizeof *entry);
    memset(buffer_entry(machine, left), 0, 2 * sizeof *entry);
    machine->branch.flags |= index ? STEP_OPTIONAL : 0;
    machine->branch.status = RUN_DONE;
}
