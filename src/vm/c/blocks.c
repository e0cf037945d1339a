// The lives of blocks: `malloc` and `free`, and the scopes of locals that are kept in memory.
//
// A block is used again only once no pointer to it is left anywhere in the state, so a pointer that
// dangles does so for ever. Which free block is taken cannot be told by a program, except by
// ordering unrelated pointers, so to take one is private work.
#include "vm/c/runtime.h"

#include <inttypes.h>

void blocks_run_short(Machine *machine, uint32_t pool, uint64_t bytes) {
    static const char *const REASONS[] = {
        [POOL_BLOCKS] = "it needs more memory than was set aside for it; --pool sets more aside",
        [POOL_THREADS] = "it creates more threads than were set aside for it; --pool sets more "
                         "aside, up to 64 in all",
        [POOL_CALLS] = "its recursion goes deeper than was allowed for; --pool allows more, so "
                       "long as the copies of the function fit in 65,536 instructions",
    };
    machine->shortage = (Shortage){pool, bytes};
    machine_give_up(machine, REASONS[runtime_layout(machine)->pools.items[pool].kind]);
}

void blocks_let_escape(Machine *machine, CValue value) {
    const MemoryBlock *block = pointer_block(runtime_layout(machine), value);
    if (block && block->status != NONE)
        machine_write(machine, block->status,
                      machine_read(machine, block->status) | STATUS_ESCAPED);
}

static bool is_in_registers(const Machine *machine, Word tag) {
    const Thread *thread = &machine->thread;
    for (uint32_t i = 0; i < thread->instruction->live_count; i++) {
        const Register *variable = &thread->code->registers.items[thread->instruction->live[i]];
        if (machine->frame[variable->first + variable->size - 1] == tag)
            return true;
    }
    return false;
}

// The thread's own part of the state is out of date while it runs.
static bool is_in_state(Machine *machine, Word tag) {
    const uint32_t *starts = machine->model->block_starts, self = machine->thread.process;
    machine->nature.reads_all = true;
    for (size_t word = 0; word < vm_state_size(machine->model); word++)
        if (machine->state[word] == tag && (word < starts[self] || word >= starts[self + 1]))
            return true;
    return false;
}

// A fresh one if there is any, since that takes no look at the whole state.
static uint32_t find_free_block(Machine *machine, const SlotPool *pool) {
    const MemoryBlock *blocks = runtime_layout(machine)->blocks.items;
    for (Word dead = 0; dead <= STATUS_ESCAPED; dead += STATUS_ESCAPED)
        for (uint32_t number = pool->first; number < pool->first + pool->count; number++)
            if (machine_read(machine, blocks[number].status) == dead &&
                !is_in_registers(machine, (Word)(POINTER_TAG + number)) &&
                !(dead && is_in_state(machine, (Word)(POINTER_TAG + number))))
                return number;
    return NONE;
}

static void fill(Machine *machine, const MemoryBlock *block, uint32_t bytes, Word value) {
    const Cell *cells = machine->model->cells.items;
    for (uint32_t address = block->first_cell;
         address < block->first_cell + block->cell_count && cells[address].offset < bytes;
         address++)
        machine_write(machine, address, cells[address].bytes ? value : 0);
}

static void allocate(Machine *machine, const Instruction *instruction) {
    const CLayout *layout = runtime_layout(machine);
    const SlotPool *pool = &layout->pools.items[instruction->b.value];
    CValue bytes;
    if (!runtime_known(machine, instruction->a, &bytes))
        return;
    const uint32_t number = find_free_block(machine, pool);
    if ((int64_t)bytes < 0) {
        machine_fail(machine, "%" PRId64 " bytes are asked for", (int64_t)bytes);
    } else if (number == NONE || bytes > layout->blocks.items[number].bytes) {
        blocks_run_short(machine, (uint32_t)instruction->b.value, number == NONE ? 0 : bytes);
    } else {
        const MemoryBlock *block = &layout->blocks.items[number];
        machine_write(machine, block->status, (Word)(bytes << STATUS_SIZE_SHIFT | STATUS_LIVE));
        if (runtime_operand(machine, instruction->c))
            fill(machine, block, (uint32_t)bytes, 0);
        if (machine->peaks && machine->peaks[instruction->b.value] <= number - pool->first)
            machine->peaks[instruction->b.value] = number - pool->first + 1;
        runtime_set(machine, pointer_into(number, 0));
    }
}

static bool may_free(Machine *machine, const MemoryBlock *block, CValue pointer) {
    if (!block || block->region != REGION_HEAP)
        machine_fail(machine, "free() of %s, which did not come from malloc()",
                     block ? block->name : "a number");
    else if (!(machine_read(machine, block->status) & STATUS_LIVE))
        machine_fail(machine, "double free() of %s", block->name);
    else if (pointer_offset(pointer))
        machine_fail(machine, "free() of a pointer into the middle of %s", block->name);
    return runtime_is_going(machine);
}

// A queue is linked through words of the sleepers, which would be left behind.
static bool has_no_sleeper(Machine *machine, const MemoryBlock *block) {
    const Model *model = machine->model;
    for (uint32_t address = block->first_cell; address < block->first_cell + block->cell_count;
         address++) {
        const uint32_t number = model->cells.items[address].object;
        if (number != NONE && model->objects.items[number].address == address &&
            machine_read(machine, address + OBJECT_QUEUE))
            machine_fail(machine, "%s goes away while a thread waits on it",
                         model->objects.items[number].name);
    }
    return runtime_is_going(machine);
}

static void release(Machine *machine, CValue pointer) {
    ByteExtent extent;
    if (!extent_find(machine, pointer, 0, USE_WRITES, &extent))
        return;
    const MemoryBlock *block = extent.block;
    if (block->has_objects && !extent.is_private) {
        objects_disturb(machine, block->first_cell, block->first_cell + block->cell_count);
        if (!has_no_sleeper(machine, block))
            return;
    }
    extent.bytes = extent.room;
    extent_note(machine, extent, true, false);
    fill(machine, block, extent.bytes, BLANK_UNSET);
    machine_write(machine, block->status, machine_read(machine, block->status) & STATUS_ESCAPED);
    if (extent.is_private)
        return;
    machine->branch.flags |= STEP_CHANGES;
    machine_emit(machine, (Event){EVENT_FREE, .text = block->name});
}

void blocks_execute(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    CValue pointer;
    ByteExtent extent;
    if (instruction->op == OP_C_ALLOCATE)
        allocate(machine, instruction);
    else if (instruction->op == OP_C_TOO_DEEP)
        blocks_run_short(machine, (uint32_t)instruction->b.value, 0);
    else if (!runtime_known(machine, instruction->a, &pointer))
        return;
    else if (instruction->op == OP_C_SIZE && extent_find(machine, pointer, 0, USE_READS, &extent))
        runtime_set(machine, extent.room);
    else if (runtime_is_going(machine) && pointer &&
             (instruction->op == OP_C_END_SCOPE ||
              may_free(machine, pointer_block(runtime_layout(machine), pointer), pointer)))
        release(machine, pointer);
}
