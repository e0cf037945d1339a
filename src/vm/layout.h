// Where things are in a state: the shared cells, the output, two words for each process that others
// may write, and then one block for each process that only it writes.
#ifndef VM_LAYOUT_H
#define VM_LAYOUT_H

#include "vm/view.h"

// The cells of an object. Owners, queues and links are the only words that hold the number of a
// process. Symmetry reduction renames those, and would have to know of any other.
enum {
    OBJECT_TOKENS = 0,
    OBJECT_OWNER = 0,     // process + 1, or 0
    OBJECT_QUEUE = 1,     // the first sleeper + 1, or 0
    OBJECT_RELOCKS = 2,   // a recursive mutex: holds beyond the first
    OBJECT_SUSPENDED = 2, // a Hoare monitor: a second queue
};

// The words of a block. The store buffer is there only if the model has them; the values of the
// live registers follow, padded with zeros.
enum {
    BLOCK_PC,
    BLOCK_FLAGS,   // the PlaceFlags that the other words do not imply
    BLOCK_SECTION, // section + 1, or 0
    BLOCK_STAGE,   // a Stage, plus STAGE_COUNT times the relocks to get back after a wait
    BLOCK_BUFFERED,
    BLOCK_BUFFER, // pairs of address and value
};

// How far a process is through a blocking call.
typedef enum { STAGE_CALL, STAGE_RELOCK, STAGE_RESUME, STAGE_COUNT } Stage;

static inline bool layout_has_buffers(const Model *model) {
    return model->options.memory != MEMORY_SC;
}

// The number of what has been printed, where the machine keeps output.
static inline uint32_t layout_output(const Model *model) {
    return (uint32_t)model->cells.count;
}

// 0 outside any queue; otherwise 1 + what OBJECT_QUEUE would be for the rest of the queue.
static inline uint32_t layout_link(const Model *model, uint32_t process) {
    return layout_output(model) + 1 + 2 * process;
}

// Whether a child has been forked and has not ended.
static inline uint32_t layout_running(const Model *model, uint32_t process) {
    return layout_link(model, process) + 1;
}

static inline uint32_t layout_values_offset(const Model *model) {
    return BLOCK_BUFFER + (layout_has_buffers(model) ? 2 * model->options.buffer_size : 0);
}

static inline const Object *layout_object_at(const Model *model, Word address) {
    return &model->objects.items[model->cells.items[address].object];
}

static inline uint32_t layout_cell_growth(const Model *model, uint32_t address) {
    return model->families.items[model->cells.items[address].family].growth;
}

static inline GrowthMember layout_cell_member(const Model *model, uint32_t address) {
    const Family *family = &model->families.items[model->cells.items[address].family];
    return (GrowthMember){family->growth, family->drop};
}

#endif
