// What a step tells about itself, for finding races and for joining steps into transactions.
#ifndef VM_ACCESS_H
#define VM_ACCESS_H

#include "vm/vm.h"

typedef struct {
    uint32_t begin, end;            // bytes of C's memory; addresses, in pseudo-code
    uint32_t first_cell, last_cell; // those that they are in
    const Instruction *instruction;
    // For a transaction to fill in: the object that it has taken before this access, or NONE; and
    // whether that left none of it for others.
    uint32_t guard;
    uint16_t step; // of the transaction
    bool is_guard_exclusive;
    bool is_ignored; // it reads or writes a blank, whatever the real value is
    bool writes, is_atomic;
} Access;

typedef VEC(Access) Accesses;

static inline bool opcode_frees(Opcode op) {
    return op == OP_C_FREE || op == OP_C_END_SCOPE;
}

static inline bool accesses_conflict(const Access *one, const Access *other) {
    return one->begin < other->end && other->begin < one->end && (one->writes || other->writes) &&
           !(one->is_atomic && other->is_atomic);
}

// Which way a step of C commutes with every step of the other threads, so long as none of its
// accesses races.
typedef enum {
    MOVER_NONE,
    MOVER_BOTH,    // a plain access, a print or a sleep
    MOVER_RIGHT,   // it may have to wait, but takes nothing from others: a start or a join
    MOVER_ACQUIRE, // a right mover that takes a lock or a token
    MOVER_LEFT,    // it gives one back, or ends the thread
} Mover;

// About the last enumeration.
typedef struct {
    Accesses accesses; // of all its branches; of a false `await` too, which keeps reading
    Mover mover;
    bool may_block;        // its action can be kept waiting, in some state
    bool is_exclusive;     // with MOVER_ACQUIRE: nobody else can take `object` now
    bool polls;            // it can tell that `object` is taken, without waiting for it
    bool has_atomic_calls; // it calls objects inside an atomic section, and may poll any of them
    bool awaits_object;    // it is blocked on one
    bool guesses;          // its branches are not all real: a real state has at least one of them
    bool reads_all;        // it depends on more words than vm_touched() has
    uint32_t object;       // the address of the one that it takes, gives or polls; or NONE
    // The cells of the objects that it sets up or does away with while another thread may be using
    // them. None if `end_disturbed` is 0.
    uint32_t first_disturbed, end_disturbed;
} StepNature;

// From now on, StepNature.accesses is filled in.
void vm_note_accesses(Machine *machine);

const StepNature *vm_nature(const Machine *machine);

// How exactly C is run. Each has all the runs of the one before it: see explorer/c/plan.c.
typedef enum {
    PRECISION_EXACT,
    PRECISION_IGNORES_VALUES, // CDetail.is_ignored makes a blank, as does a choice among too many
    PRECISION_REPEATS_LOOPS,  // and a long loop whose counter is ignored may go on or stop
} Precision;

void vm_set_precision(Machine *machine, Precision precision);

// What the last step that was given up had too little of.
typedef struct {
    uint32_t pool;  // or NONE
    uint64_t bytes; // that a block must have; 0 if it needed one more slot
} Shortage;

Shortage vm_shortage(const Machine *machine);

// From now on, `peaks[pool]` is raised to the most blocks of that pool that are taken at once.
void vm_note_peaks(Machine *machine, uint32_t *peaks);

// Whether it had too little of a pool, or of instructions.
bool vm_ran_short(const Machine *machine);

#endif
