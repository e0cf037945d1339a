// What a Model has beside its cells and code if it was built from C.
//
// Memory is a set of blocks, each a run of cells. A pointer has its block in the high word and a
// byte offset in the low one, so it survives a cast to an integer, and never leads into another
// block.
#ifndef VM_C_LAYOUT_H
#define VM_C_LAYOUT_H

#include "base/source.h"
#include "vm/c/scalar.h"

typedef enum {
    REGION_GLOBAL,
    REGION_LOCAL,
    REGION_HEAP,
    REGION_TEXT,     // a string literal or an argument: read-only, with no cells
    REGION_FUNCTION, // no bytes at all
} MemoryRegion;

typedef struct {
    const char *name;
    const char *text; // of REGION_TEXT
    MemoryRegion region;
    uint32_t bytes; // the most that it can have
    uint32_t base;  // where its bytes start among those of all blocks
    uint32_t first_cell, cell_count;
    uint32_t status; // of a local or the heap: the address of its BlockStatus
    uint32_t pool;   // likewise: the index of its pool
    bool has_objects;
} MemoryBlock;

// A block that is dead and has not escaped is fresh: no pointer to it is in memory. Only its pool's
// thread can reach a block that has not escaped.
typedef enum {
    STATUS_LIVE = 1 << 0,
    STATUS_ESCAPED = 1 << 1, // a pointer to it has been stored, or handed to a thread
    STATUS_SIZE_SHIFT = 2,   // its size in bytes follows
} BlockStatus;

typedef enum { POOL_BLOCKS, POOL_THREADS, POOL_CALLS } PoolKind;

// The room that one place in the code has: blocks for one thread's copy of a `malloc` or a local,
// processes for a `pthread_create`, or copies of a recursive function.
typedef struct {
    PoolKind kind;
    uint32_t first, count; // blocks or processes
    uint32_t owner;        // of blocks: the process
    uint32_t site;         // the same for every copy of the place
    Location location;
} SlotPool;

typedef enum {
    THREAD_UNUSED,
    THREAD_JOINABLE,
    THREAD_DETACHED,
    THREAD_ENDED, // and not yet joined
    THREAD_JOINED,
    THREAD_GONE,           // ended, and detached
    THREAD_STUCK,          // the program has exited while it was in a cycle of locks
    THREAD_STATE_MASK = 7, // of the above
    THREAD_CANCELLED = 1 << 3,
} ThreadStatus;

// The cells of each thread, which follow those of the program.
enum {
    THREAD_CELL_STATUS,
    THREAD_CELL_VALUE, // two words: its argument, a barrier's answer, or its result
    THREAD_CELLS = 3,
};

// The cells of the program as a whole, which come first.
enum {
    CELL_HAS_THREADS,
    CELL_EXITED,
    CELL_INPUT_POSITION,
    CELL_CLOCK,
    PROGRAM_CELLS,
};

// The cells that follow the OBJECT_CELLS of an object. The bytes of a semaphore are its tokens, and
// those of any other object its mode. So zeroed memory is a plain, free mutex, as on Linux.
enum { OBJECT_MODE = 3, OBJECT_READERS = 4, RWLOCK_CELLS = 6 };
enum { MODE_PLAIN, MODE_RECURSIVE, MODE_CHECKED, MODE_DESTROYED = -1 }; // a barrier's is its count

// How a call waits.
enum { CALL_WAITS, CALL_TRIES, CALL_IS_TIMED };

// The values of `stdout` and `stdin`, as in c/library/headers/stdio.inc.
enum { C_STDOUT = 1, C_STDIN = 3 };

// What a C_SCAN gives if it fails.
enum { SCAN_MISMATCH = -1, SCAN_END = -2 };

// The variant of a C_CHOOSE whose value is only printed. If that has many values, it is a blank.
enum { CHOICE_IS_ONLY_SHOWN = 1 };

// What CELL_EXITED is after exit(), and after a false `__VERIFIER_assume`, which is no outcome.
enum { EXITED = 1, DISCARDED = 2 };

// A number in the text that the size of a search seems to depend on.
typedef struct {
    const char *text;
    Location location;
    uint64_t value;
    bool is_macro;
} SizeConstant;

typedef struct {
    VEC(MemoryBlock) blocks;
    VEC(SlotPool) pools;
    VEC(CValue) constants; // see OPERAND_WIDE
    VEC(CValue) compared;  // some of the constants that the program compares with
    VEC(SizeConstant) sizes;
    const char *input;                  // standard input
    bool cancels;                       // some thread may call pthread_cancel()
    bool ignores_overflow;              // some value that is ignored could overflow
    bool reads_serial;                  // some thread looks at what pthread_barrier_wait() returns
    bool ignores_values, repeats_loops; // it has any instruction that Precision affects so
} CLayout;

// What an instruction of C has beside its operands.
typedef struct {
    Scalar scalar;   // what it loads, stores, converts from or computes in
    uint8_t variant; // an Operator, a function of <math.h>, or a conversion's letter
    bool is_atomic;
    bool is_ignored;      // nothing seems to depend on the value that it makes: see c/relevance.h
    uint32_t member;      // the number of the member of a struct that it accesses, or 0
    uint32_t pool;        // of C_CREATE
    const bool *may_call; // of a call on an object: by block, whether it may be there
    const char *field;    // and the member of a struct that it must be; or NULL
    const bool
        *may_name; // of C_DETACH and C_CANCEL: by process, whether it may be given that; or NULL
} CDetail;

enum { POINTER_TAG = 0x7E000000, POINTER_BLOCKS = 1 << 20 };
#define POINTER_ORIGIN UINT32_C(0x80000000) // the low word for offset 0

static inline CValue pointer_into(uint32_t block, uint32_t offset) {
    return (CValue)(POINTER_TAG + block) << 32 | (POINTER_ORIGIN + offset);
}

// The block that it leads to, or NULL.
static inline const MemoryBlock *pointer_block(const CLayout *layout, CValue pointer) {
    const uint32_t number = (uint32_t)(pointer >> 32) - POINTER_TAG;
    return number < layout->blocks.count ? &layout->blocks.items[number] : NULL;
}

static inline int64_t pointer_offset(CValue pointer) {
    return (int64_t)(uint32_t)pointer - POINTER_ORIGIN;
}

static inline uint32_t thread_cell(uint32_t process, uint32_t cell) {
    return PROGRAM_CELLS + process * THREAD_CELLS + cell;
}

static inline bool thread_is_running(int32_t status, bool has_exited) {
    const int32_t state = status & THREAD_STATE_MASK;
    return has_exited ? state == THREAD_STUCK
                      : state == THREAD_JOINABLE || state == THREAD_DETACHED;
}

// A detached thread is a daemon.
static inline bool thread_must_end(int32_t status, bool has_exited) {
    return thread_is_running(status, has_exited) && (status & THREAD_STATE_MASK) != THREAD_DETACHED;
}

#endif
