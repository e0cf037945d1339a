// C's arithmetic, as on x86-64 Linux. The VM and the folding of constants share it.
#ifndef VM_C_SCALAR_H
#define VM_C_SCALAR_H

#include "base/arithmetic.h"

typedef enum {
    SCALAR_NONE, // the `int` of pseudo-code
    SCALAR_BOOL,
    SCALAR_I8,
    SCALAR_U8,
    SCALAR_I16,
    SCALAR_U16,
    SCALAR_I32,
    SCALAR_U32,
    SCALAR_I64,
    SCALAR_U64,
    SCALAR_POINTER,
    SCALAR_FLOAT,
    SCALAR_DOUBLE,
} Scalar;

// An integer, extended to 64 bits by its sign; the bits of a float or a double; or a pointer.
typedef uint64_t CValue;

// A value whose low word is one of these is no number but a blank: it stands for any. Blanks spread
// through copies and arithmetic, where the later of two wins. A step that computes one of these
// numbers by chance is given up.
enum {
    // An abstraction lets a test of one of these three go either way.
    BLANK_OUTSIDE = 0x65C3E1F1, // from the system, as the time is
    BLANK_RANDOM,               // what `rand` gives, so not below 0
    BLANK_DRAWN,                // any other choice among too many, or what is computed from one
    // Nothing may be decided by these.
    BLANK_IGNORED,  // left out, as nothing seems to depend on it
    BLANK_NO_INPUT, // `scanf` was to set it, and the input had run out
    BLANK_UNSET,    // never set
};

static inline bool value_is_blank(CValue value) {
    return (uint32_t)value >= BLANK_OUTSIDE && (uint32_t)value <= BLANK_UNSET;
}

static inline bool scalar_is_floating(Scalar scalar) {
    return scalar == SCALAR_FLOAT || scalar == SCALAR_DOUBLE;
}

static inline bool scalar_is_signed(Scalar scalar) {
    return scalar == SCALAR_NONE || scalar == SCALAR_I8 || scalar == SCALAR_I16 ||
           scalar == SCALAR_I32 || scalar == SCALAR_I64;
}

// Whether it fails for some right operands, whatever the left one is.
static inline bool scalar_checks_right_operand(Operator op, Scalar scalar) {
    return !scalar_is_floating(scalar) && (op == OPERATOR_DIVIDE || op == OPERATOR_REMAINDER ||
                                           op == OPERATOR_SHIFT_LEFT || op == OPERATOR_SHIFT_RIGHT);
}

uint32_t scalar_bytes(Scalar scalar);

// How many words of a state it takes.
static inline uint32_t scalar_words(Scalar scalar) {
    return scalar_bytes(scalar) > sizeof(int32_t) ? 2 : 1;
}

// The value that the low bytes of `bits` have in that type.
CValue scalar_extend(Scalar scalar, uint64_t bits);

// The value in one or two words, the low one first; or the blank that is there.
CValue scalar_read(Scalar scalar, const int32_t *words);

double scalar_to_double(Scalar scalar, CValue value);
CValue scalar_from_double(Scalar scalar, double number);

// None of the operands of these is a blank. On a problem, `*result` is left alone.
Problem scalar_convert(Scalar from, Scalar to, CValue value, CValue *result);
Problem scalar_apply(Operator op, Scalar scalar, CValue a, CValue b, CValue *result);

// The functions of <math.h> that are modelled, by number. NULL past the last.
const char *scalar_function_name(uint32_t number);
CValue scalar_call(uint32_t number, CValue a, CValue b); // of doubles

#endif
