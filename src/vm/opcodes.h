// The opcodes of opcodes.def, and what can be asked about one.
#ifndef VM_OPCODES_H
#define VM_OPCODES_H

#include "base/arithmetic.h"

typedef enum {
    OPCLASS_PRIVATE, // never ends a step
    OPCLASS_ACTION,  // starts a step, unless it goes on with the group of the action before
    OPCLASS_OPENER,  // starts a step and its group; left out when nested in another opener's group
    OPCLASS_FENCED,  // an action that needs an empty store buffer
} OpClass;

// In the table, each is written without TRAIT_. APPLIES(X) there stands for TRAIT_ARITHMETIC and
// OPERATOR_X.
typedef enum {
    TRAIT_ARITHMETIC = 1 << 0, // r = a op b, and nothing else; see opcode_operator()
    TRAIT_ORDERS = 1 << 1,     // its result turns on how a compares with b
    TRAIT_JUMPS = 1 << 2,      // control may go to `target`
    TRAIT_NO_NEXT = 1 << 3,    // control never goes on to the next instruction
    TRAIT_CHECKS = 1 << 4,     // does nothing, unless it fails or blocks the step
    TRAIT_ACCESS = 1 << 5,     // reads or writes plain shared cells
    TRAIT_OBJECT = 1 << 6,     // a call on a semaphore, mutex, cond or monitor
    TRAIT_WAITS = 1 << 7,      // may wait for another process to act on an object or a condition
    TRAIT_OF_C = 1 << 8,       // vm/c runs it; only a model of C has any
} OpTrait;

typedef enum {
#define OPCODE(name, ...) OP_##name,
#include "vm/opcodes.def"
#undef OPCODE
} Opcode;

typedef struct {
    const char *name;
    OpClass class;
    uint16_t traits;
    Operator applies;
} OpcodeInfo;

extern const OpcodeInfo OPCODES[];

static inline OpClass opcode_class(Opcode op) {
    return OPCODES[op].class;
}

// Whether it has any of `traits`.
static inline bool opcode_has(Opcode op, unsigned traits) {
    return OPCODES[op].traits & traits;
}

// OPERATOR_NONE without TRAIT_ARITHMETIC.
static inline Operator opcode_operator(Opcode op) {
    return OPCODES[op].applies;
}

#endif
