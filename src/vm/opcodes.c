#include "vm/opcodes.h"

// The table's short names. APPLIES() puts the operator above the traits, so one column holds both.
enum {
    OPERATOR_SHIFT = 16,
    ORDERS = TRAIT_ORDERS,
    JUMPS = TRAIT_JUMPS,
    NO_NEXT = TRAIT_NO_NEXT,
    CHECKS = TRAIT_CHECKS,
    ACCESS = TRAIT_ACCESS,
    OBJECT = TRAIT_OBJECT,
    WAITS = TRAIT_WAITS,
    OF_C = TRAIT_OF_C,
};
#define APPLIES(name) (TRAIT_ARITHMETIC | OPERATOR_##name << OPERATOR_SHIFT)

const OpcodeInfo OPCODES[] = {
#define OPCODE(name, class, traits)                                                                \
    {#name, OPCLASS_##class, (uint16_t)(traits), (traits) >> OPERATOR_SHIFT},
#include "vm/opcodes.def"
#undef OPCODE
};
