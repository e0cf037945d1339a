// The parts of the VM that run the instructions of C.
#ifndef VM_C_RUNTIME_H
#define VM_C_RUNTIME_H

#include "vm/machine.h"

// As on Linux.
enum {
    CODE_EPERM = 1,
    CODE_EAGAIN = 11,
    CODE_EBUSY = 16,
    CODE_EINVAL = 22,
    CODE_EDEADLK = 35,
    CODE_ETIMEDOUT = 110,
    CODE_ECANCELED = 125,
};

static inline const CLayout *runtime_layout(const Machine *machine) {
    return machine->model->c;
}

static inline bool runtime_is_going(const Machine *machine) {
    return machine->branch.status == RUN_GOING;
}

// registers.c
CValue runtime_operand(const Machine *machine, Operand operand);
void runtime_set(Machine *machine, CValue value);        // the result; it may be a blank
void runtime_set_number(Machine *machine, CValue value); // one that was computed
CValue runtime_blank_of(CValue a, CValue b); // what is computed from them, if one is a blank
bool runtime_accept_number(Machine *machine, CValue value);
bool runtime_ignores_result(const Machine *machine);
CValue runtime_hand_over(Machine *machine, Operand operand); // to memory, or to another thread
// Each returns false, having ended the branch, for a blank. `name` may be NULL.
bool runtime_require(Machine *machine, CValue value, const char *name);
bool runtime_known(Machine *machine, Operand operand, CValue *value);
void runtime_compute(Machine *machine);

// choices.c
void runtime_choose(Machine *machine);
bool runtime_may_guess(const Machine *machine, CValue value);
uint32_t runtime_guess(Machine *machine,
                       uint32_t last); // each of 0..last, of which a real run has one
bool runtime_guess_remainder(Machine *machine, CValue dividend, CValue divisor); // whether it could
void runtime_guess_overflow(Machine *machine, CValue blank); // which an operation is to give

// Bytes of a live block.
typedef struct {
    const MemoryBlock *block;
    uint32_t offset, bytes;
    uint32_t room;   // from `offset` to the end of the block
    bool is_private; // no other thread can reach it
} ByteExtent;

typedef enum { USE_READS, USE_WRITES, USE_CALLS } ExtentUse;

// memory.c
bool extent_find(Machine *machine, CValue pointer, uint64_t bytes, ExtentUse use,
                 ByteExtent *extent);
bool extent_is_private(Machine *machine, CValue pointer, uint64_t bytes); // and valid
uint32_t extent_first_cell(const Model *model, const MemoryBlock *block, uint32_t offset);
void extent_note(Machine *machine, ByteExtent extent, bool writes, bool is_atomic);
CValue extent_read(Machine *machine, ByteExtent extent); // at most 8 bytes
void extent_write(Machine *machine, ByteExtent extent, CValue value);
void runtime_store(Machine *machine, CValue pointer, Scalar scalar, CValue value);
void runtime_access(Machine *machine);
uint32_t runtime_access_bytes(const Machine *machine, const Instruction *instruction);

// blocks.c
void blocks_execute(Machine *machine);
void blocks_let_escape(Machine *machine, CValue value);
void blocks_run_short(Machine *machine, uint32_t pool, uint64_t bytes);

// objects.c: mutexes, read-write locks, semaphores, conds and barriers.
void objects_execute(Machine *machine);
void objects_disturb(Machine *machine, uint32_t first_cell, uint32_t end_cell);
const Object *objects_at(const Model *model, CValue pointer); // or NULL

// waiting.c: the calls that sleep in a queue.
void waiting_execute(Machine *machine);

// What those two share.
const Object *objects_find(Machine *machine, Operand pointer, ObjectKind kind);
void objects_tell(Machine *machine, EventKind kind, const Object *object, uint32_t other);
void objects_set(Machine *machine, uint32_t address, Word value);
bool objects_take_mutex(Machine *machine, const Object *mutex); // false if another has it
bool objects_require_owner(Machine *machine, const Object *lock);
void objects_wait_for(Machine *machine, const Object *object);

// threads.c
void threads_execute(Machine *machine);
bool threads_is_cancelled(Machine *machine);
bool threads_has_company(Machine *machine); // another thread has been created, and not joined
CValue threads_take_value(Machine *machine, uint32_t process);
void threads_give_value(Machine *machine, uint32_t process, CValue value);

// text.c: printf and scanf.
void text_execute(Machine *machine);

#endif
