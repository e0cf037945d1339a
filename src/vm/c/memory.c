// Loads and stores through pointers. An access may take any bytes of a block, whatever its cells
// are.
#include "base/numbers.h"
#include "vm/c/runtime.h"
#include "vm/c/view.h"

#include <assert.h>
#include <inttypes.h>

enum { NULL_PAGE_BYTES = 1 << 20 };

static Word status_of(Machine *machine, const MemoryBlock *block) {
    return block->status == NONE
               ? (Word)(block->bytes << STATUS_SIZE_SHIFT | STATUS_LIVE | STATUS_ESCAPED)
               : machine_read(machine, block->status);
}

static bool fits(Word status, CValue pointer, uint64_t bytes) {
    const uint64_t size = (uint32_t)status >> STATUS_SIZE_SHIFT;
    return status & STATUS_LIVE && bytes <= size &&
           (uint64_t)pointer_offset(pointer) <= size - bytes;
}

static bool is_private(Machine *machine, const MemoryBlock *block, Word status) {
    return block->region == REGION_TEXT || !(status & STATUS_ESCAPED) ||
           !machine_read(machine, CELL_HAS_THREADS);
}

bool extent_is_private(Machine *machine, CValue pointer, uint64_t bytes) {
    const MemoryBlock *block = pointer_block(runtime_layout(machine), pointer);
    if (!block)
        return false;
    const Word status = status_of(machine, block);
    return is_private(machine, block, status) && fits(status, pointer, bytes);
}

static void refuse_access(Machine *machine, const MemoryBlock *block, CValue pointer,
                          uint64_t bytes, ExtentUse use) {
    static const char *const NOUNS[] = {"a read", "a write", "a call"};
    const Word status = block ? status_of(machine, block) : 0;
    if (!block && pointer < NULL_PAGE_BYTES)
        machine_fail(machine, "%s through a null pointer, or a small number cast to a pointer",
                     NOUNS[use]);
    else if (!block || block->region == REGION_FUNCTION)
        machine_fail(machine, "%s through a pointer that leads to no variable", NOUNS[use]);
    else if (!(status & STATUS_LIVE))
        machine_fail(machine, "%s through a dangling pointer: %s %s", NOUNS[use], block->name,
                     block->region == REGION_HEAP ? "has been freed" : "has gone out of scope");
    else
        machine_fail(
            machine, "%s outside %s: it takes bytes %" PRId64 " to %" PRId64 ", and there are %u",
            NOUNS[use], block->name, pointer_offset(pointer),
            pointer_offset(pointer) + (int64_t)bytes - 1, (uint32_t)status >> STATUS_SIZE_SHIFT);
}

bool extent_find(Machine *machine, CValue pointer, uint64_t bytes, ExtentUse use,
                 ByteExtent *extent) {
    const CLayout *layout = runtime_layout(machine);
    if (!runtime_require(machine, pointer, NULL))
        return false;
    const MemoryBlock *block = pointer_block(layout, pointer);
    const Word status = block ? status_of(machine, block) : 0;
    if (!block || !fits(status, pointer, bytes)) {
        refuse_access(machine, block, pointer, bytes, use);
        return false;
    }
    const uint32_t offset = (uint32_t)pointer_offset(pointer);
    *extent = (ByteExtent){block, offset, (uint32_t)bytes,
                           ((uint32_t)status >> STATUS_SIZE_SHIFT) - offset,
                           is_private(machine, block, status)};
    if (!(status & STATUS_ESCAPED) &&
        layout->pools.items[block->pool].owner != machine->thread.process)
        machine_give_up(machine, "it uses a pointer that came to this thread in disguise");
    else if (block->region == REGION_TEXT && use != USE_READS)
        machine_fail(machine, "a write to the string literal %s", block->name);
    return runtime_is_going(machine);
}

// An object's cells all have its offset, and only one of them has bytes.
uint32_t extent_first_cell(const Model *model, const MemoryBlock *block, uint32_t offset) {
    const Cell *cells = model->cells.items;
    uint32_t low = block->first_cell, high = low + block->cell_count - 1;
    while (low < high) {
        const uint32_t middle = (low + high + 1) / 2;
        if (cells[middle].offset <= offset)
            low = middle;
        else
            high = middle - 1;
    }
    while (low > block->first_cell && cells[low - 1].offset == cells[low].offset)
        low--;
    return low;
}

void extent_note(Machine *machine, ByteExtent extent, bool writes, bool is_atomic) {
    if (extent.is_private || !extent.bytes || !machine->notes_accesses)
        return;
    const Opcode op = machine->thread.instruction->op;
    const bool is_value_access = op == OP_C_LOAD || op == OP_C_STORE || op == OP_C_UPDATE;
    const uint32_t begin = extent.block->base + extent.offset;
    machine_note_access(
        machine,
        (Access){begin, begin + extent.bytes,
                 extent_first_cell(machine->model, extent.block, extent.offset),
                 extent_first_cell(machine->model, extent.block, extent.offset + extent.bytes - 1),
                 .is_ignored = is_value_access && runtime_ignores_result(machine), .writes = writes,
                 .is_atomic = is_atomic || machine->thread.atomic_depth});
}

// The bytes that a cell has in common with an extent: how many, and where they start in each.
typedef struct {
    uint32_t bits, cell_shift, value_shift;
} Overlap;

static Overlap overlap_of(const Cell *cell, ByteExtent extent) {
    const uint32_t begin = cell->offset > extent.offset ? cell->offset : extent.offset;
    const uint32_t end = (uint32_t)least(cell->offset + cell->bytes, extent.offset + extent.bytes);
    return (Overlap){end > begin ? 8 * (end - begin) : 0, 8 * (begin - cell->offset),
                     8 * (begin - extent.offset)};
}

static uint64_t low_bits(uint64_t value, uint32_t bits) {
    return value & ((UINT64_C(1) << bits) - 1);
}

static bool is_in_extent(const Model *model, ByteExtent extent, uint32_t address) {
    return address < extent.block->first_cell + extent.block->cell_count &&
           model->cells.items[address].offset < extent.offset + extent.bytes;
}

// No step that touches the cell may be a mover, though no two of them conflict.
static void note_poll(Machine *machine, uint32_t address) {
    machine->nature.polls = true;
    machine->nature.object = address;
    machine->nature.has_atomic_calls |= machine->thread.atomic_depth > 0;
}

// To copy a semaphore is to look at its tokens.
static void note_if_polled(Machine *machine, uint32_t address) {
    const uint32_t object = machine->model->cells.items[address].object;
    if (object != NONE && machine->model->objects.items[object].kind == OBJECT_SEMAPHORE)
        note_poll(machine, address);
}

CValue extent_read(Machine *machine, ByteExtent extent) {
    assert(extent.bytes <= sizeof(CValue));
    const Model *model = machine->model;
    CValue value = 0, blank = 0;
    if (extent.block->text) {
        for (uint32_t i = extent.bytes; i-- > 0;)
            value = value << 8 | (uint8_t)extent.block->text[extent.offset + i];
        return value;
    }
    for (uint32_t address = extent_first_cell(model, extent.block, extent.offset);
         is_in_extent(model, extent, address); address++) {
        const Overlap overlap = overlap_of(&model->cells.items[address], extent);
        const uint32_t word = overlap.bits ? (uint32_t)machine_read(machine, address) : 0;
        if (overlap.bits && !extent.is_private)
            note_if_polled(machine, address);
        blank = value_is_blank(word) && word > blank ? word : blank;
        value |= low_bits(word >> overlap.cell_shift, overlap.bits) << overlap.value_shift;
    }
    if (blank) // its bytes may be read as another type
        return blank == BLANK_RANDOM ? BLANK_DRAWN : blank;
    runtime_accept_number(machine, value);
    return value;
}

// A cell is all blank or not at all. So the bytes that a write leaves of one that was never set
// count as 0, and a blank in some of its bytes hides the rest.
static Word merge_into_cell(Machine *machine, const Cell *cell, Word old, Overlap overlap,
                            CValue value) {
    const bool is_whole = overlap.bits == 8U * cell->bytes;
    if (value_is_blank(value))
        return is_whole || old == (Word)value ? (Word)value : BLANK_IGNORED;
    if (!is_whole && old != BLANK_UNSET && value_is_blank((uint32_t)old))
        return old;
    const uint64_t mask = low_bits(UINT64_MAX, overlap.bits) << overlap.cell_shift;
    const uint64_t kept = old == BLANK_UNSET ? 0 : (uint32_t)old & ~mask;
    const uint64_t bits = kept | (value >> overlap.value_shift << overlap.cell_shift & mask);
    runtime_accept_number(machine, bits);
    return (Word)(uint32_t)(cell->bytes < sizeof(Word) ? scalar_extend(cell->scalar, bits) : bits);
}

// The scan for pointers to a block looks at whole words: see blocks.c.
static bool splits_pointer(const Machine *machine, const Cell *cell, Overlap overlap,
                           CValue value) {
    return overlap.bits < 32 && cell->bytes && pointer_block(runtime_layout(machine), value);
}

// In an exact run such a blank comes from `rand` or the like, and so may well be a new one. An
// abstraction must not count a change that the real run lacks.
static bool is_change(const Machine *machine, Word old, Word word) {
    const bool is_hidden = (old >= BLANK_OUTSIDE && old <= BLANK_IGNORED) ||
                           (word >= BLANK_OUTSIDE && word <= BLANK_IGNORED);
    return is_hidden ? machine->precision == PRECISION_EXACT : old != word;
}

// A local that has not escaped is as private as a register, so to write it changes nothing shared.
void extent_write(Machine *machine, ByteExtent extent, CValue value) {
    const Model *model = machine->model;
    blocks_let_escape(machine, extent.bytes == sizeof(Word) ? value << 32 : value);
    for (uint32_t address = extent_first_cell(model, extent.block, extent.offset);
         is_in_extent(model, extent, address) && runtime_is_going(machine); address++) {
        const Cell *cell = &model->cells.items[address];
        const Overlap overlap = overlap_of(cell, extent);
        if (!overlap.bits)
            continue;
        if (splits_pointer(machine, cell, overlap, value))
            machine_give_up(machine, "it keeps a pointer in an array of bytes");
        const Word old = machine_read(machine, address);
        const Word word = merge_into_cell(machine, cell, old, overlap, value);
        machine_write(machine, address, word);
        if (!extent.is_private && overlap.bits < 8U * cell->bytes) // it may change the other bytes
            note_poll(machine, address);
        if (cell->object != NONE)
            objects_disturb(machine, address, address + 1);
        if (!extent.is_private && is_change(machine, old, word))
            machine->branch.flags |= STEP_CHANGES;
    }
}

static CValue read_scalar(Machine *machine, ByteExtent extent, Scalar scalar) {
    const CValue bits = extent_read(machine, extent);
    return value_is_blank(bits) ? bits : scalar_extend(scalar, bits);
}

static void tell(Machine *machine, EventKind kind, ByteExtent extent, Scalar scalar, CValue old,
                 CValue value) {
    if (!machine->description || extent.is_private)
        return;
    uint32_t address = extent_first_cell(machine->model, extent.block, extent.offset);
    while (machine->model->cells.items[address].is_high_word)
        address--;
    const CValue shown = kind == EVENT_STORE ? value : old;
    machine_emit(machine, (Event){kind, .subject = address, .old = (Word)(uint32_t)old,
                                  .value = (Word)(uint32_t)value,
                                  .text = c_value_text(machine->description, machine->model, scalar,
                                                       shown)});
}

static void store(Machine *machine, ByteExtent extent, Scalar scalar, CValue value) {
    extent_note(machine, extent, true, machine->thread.instruction->c_detail.is_atomic);
    extent_write(machine, extent, value);
    machine->branch.has_stored_in_pool |= !extent.is_private && extent.block->status != NONE;
    tell(machine, EVENT_STORE, extent, scalar, 0, value);
}

void runtime_store(Machine *machine, CValue pointer, Scalar scalar, CValue value) {
    ByteExtent extent;
    if (extent_find(machine, pointer, scalar_bytes(scalar), USE_WRITES, &extent))
        store(machine, extent, scalar, value);
}

// Atomic arithmetic wraps, even where it is signed.
static CValue updated(Machine *machine, const Instruction *instruction, CValue old,
                      CValue operand) {
    const Scalar scalar = instruction->c_detail.scalar;
    if (instruction->c_detail.variant == OPERATOR_NONE || operand == BLANK_IGNORED)
        return operand;
    if (value_is_blank(old) || value_is_blank(operand))
        return runtime_blank_of(old, operand);
    CValue value = 0;
    scalar_apply(instruction->c_detail.variant, scalar_is_floating(scalar) ? scalar : SCALAR_U64,
                 old, operand, &value);
    return runtime_accept_number(machine, value) ? scalar_extend(scalar, value) : 0;
}

static void update(Machine *machine, const Instruction *instruction, ByteExtent extent) {
    const Scalar scalar = instruction->c_detail.scalar;
    const CValue old = read_scalar(machine, extent, scalar);
    const bool compares = instruction->op == OP_C_COMPARE_SWAP;
    const CValue b = compares ? runtime_operand(machine, instruction->b)
                              : runtime_hand_over(machine, instruction->b);
    if (compares && !(runtime_require(machine, old, NULL) && runtime_require(machine, b, NULL)))
        return;
    const CValue value = !compares  ? updated(machine, instruction, old, b)
                         : old == b ? runtime_operand(machine, instruction->c)
                                    : old;
    extent_note(machine, extent, !compares || old == b, true);
    extent_write(machine, extent, value);
    tell(machine, EVENT_UPDATE, extent, scalar, old, value);
    runtime_set(machine, runtime_ignores_result(machine) ? BLANK_IGNORED : old);
}

// The most bytes, up to `most`, that can be moved at once: those left of one scalar.
static uint32_t unit_at(const Machine *machine, CValue pointer, uint64_t most) {
    const MemoryBlock *block = pointer_block(runtime_layout(machine), pointer);
    const uint64_t offset = (uint64_t)pointer_offset(pointer);
    if (!block || !block->cell_count || offset >= block->bytes)
        return 1;
    const Cell *cell =
        &machine->model->cells.items[extent_first_cell(machine->model, block, (uint32_t)offset)];
    const uint32_t bytes = cell->object != NONE ? sizeof(Word) : scalar_bytes(cell->scalar);
    return (uint32_t)least(cell->offset + bytes - offset, most);
}

uint32_t runtime_access_bytes(const Machine *machine, const Instruction *instruction) {
    const bool is_sized = instruction->op == OP_C_LOAD || instruction->op == OP_C_STORE;
    return is_sized && instruction->c.kind != OPERAND_ABSENT
               ? (uint32_t)least(runtime_operand(machine, instruction->c), sizeof(CValue))
               : scalar_bytes(instruction->c_detail.scalar);
}

void runtime_access(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    const Scalar scalar = instruction->c_detail.scalar;
    CValue pointer, most;
    ByteExtent extent;
    if (!runtime_known(machine, instruction->a, &pointer))
        return;
    if (instruction->op == OP_C_UNIT) {
        if (runtime_known(machine, instruction->b, &most))
            runtime_set(machine, unit_at(machine, pointer, most));
        return;
    }
    if (!extent_find(machine, pointer, runtime_access_bytes(machine, instruction),
                     instruction->op == OP_C_LOAD ? USE_READS : USE_WRITES, &extent))
        return;
    if (instruction->op == OP_C_STORE) {
        store(machine, extent, scalar, runtime_hand_over(machine, instruction->b));
    } else if (instruction->op == OP_C_LOAD) {
        const CValue value = read_scalar(machine, extent, scalar);
        extent_note(machine, extent, false, instruction->c_detail.is_atomic);
        tell(machine, EVENT_LOAD, extent, scalar, value, value);
        runtime_set(machine, runtime_ignores_result(machine) ? BLANK_IGNORED : value);
    } else {
        update(machine, instruction, extent);
    }
}
