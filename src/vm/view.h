// Reads a state.
#ifndef VM_VIEW_H
#define VM_VIEW_H

#include "vm/vm.h"

enum {
    PLACE_NONCRITICAL = 1 << 0,
    PLACE_TRYING = 1 << 1,
    PLACE_WAITING = 1 << 2,
    PLACE_OPERATING = 1 << 3, // in an operation
    PLACE_EXCLUSIVE = 1 << 4, // in `critical`
    PLACE_ENDED = 1 << 5,     // or is a child that is not started
    PLACE_BUFFERING = 1 << 6, // its store buffer is not empty
    PLACE_MASKED = 1 << 7,    // it has interrupts off
    // If it has no step, or no transaction, that is because of a semaphore, mutex, cond or the
    // like.
    PLACE_AT_OBJECT = 1 << 8,
    PLACE_INSIDE = 1 << 9, // in any section
};
typedef uint16_t PlaceFlags;

// Ended, with every store in memory.
static inline bool place_is_done(PlaceFlags flags) {
    return (flags & (PLACE_ENDED | PLACE_BUFFERING)) == PLACE_ENDED;
}

typedef struct {
    const Instruction *next; // its next action, the call it is blocked in, or END
    PlaceFlags flags;
    uint32_t section; // or NONE
    bool in_call;     // it blocked in `next` and has not resumed; it may have been woken
} ProcessView;

ProcessView view_process(const Model *model, const Word *state, uint32_t process);

// Whether it has been started, and has not ended. A thread of C also ends when the program exits,
// which PLACE_ENDED does not show.
bool view_is_running(const Model *model, const Word *state, uint32_t process);

// Those that are running and are no daemons, as detached threads are.
ActorSet view_must_end(const Model *model, const Word *state);

// Whether all processes but daemons have ended, and their stores have reached memory. A program of
// C goes on for as long as any thread does.
bool view_finished(const Model *model, const Word *state);

typedef struct {
    uint32_t count;
    uint8_t items[MODEL_MAX_PROCESSES];
} ProcessList;

typedef struct {
    int32_t tokens;        // a semaphore
    uint32_t owner;        // a mutex or monitor; otherwise, or when free, NONE
    int32_t holds;         // how many times the owner has locked it
    ProcessList sleepers;  // in order of waking where that is fixed
    ProcessList suspended; // signallers of a Hoare monitor, the latest first
    ProcessList readers;   // of a read-write lock
} ObjectView;

ObjectView view_object(const Model *model, const Word *state, uint32_t object);

typedef struct {
    uint32_t count;
    struct {
        uint32_t address;
        int32_t value;
    } entries[MODEL_MAX_BUFFER_SIZE]; // oldest first
} BufferView;

BufferView view_buffer(const Model *model, const Word *state, uint32_t process);

// The priority that a process runs at, inheritance included.
int32_t view_priority(const Model *model, const Word *state, uint32_t process);

// A value that a state holds for a process: a live private slot, or a buffered store.
typedef struct {
    const Cell *cell;
    const Register *owner; // NULL for a buffered store
    uint32_t word;         // where it is in the state
} HeldValue;

typedef VEC(HeldValue) HeldValues;

// Appends them to `values`.
void view_held_values(const Model *model, const Word *state, uint32_t process, Arena *arena,
                      HeldValues *values);

GrowthMember view_held_member(const Model *model, const HeldValue *value);

// For each word of the state, the index in Model.growths of the value that it holds, or NONE.
const uint32_t *view_word_growths(const Model *model, Arena *arena, const Word *state);

// Whether the cell is a number to the user: a variable, or the tokens of a semaphore. Of C, only
// a global is.
bool view_is_number(const Model *model, uint32_t address);

// The processes that are no daemons.
ActorSet view_non_daemons(const Model *model);

#endif
