// The one definition of arithmetic on `int`, for the VM and for folding constants.
#ifndef BASE_ARITHMETIC_H
#define BASE_ARITHMETIC_H

#include "base/problem.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    OPERATOR_NONE,
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_REMAINDER,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_BIT_AND,
    OPERATOR_BIT_OR,
    OPERATOR_BIT_XOR,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_MAX,
    OPERATOR_MIN,
} Operator;

// On a problem, such as "division by zero", `*result` is left alone.
Problem arithmetic_apply(Operator op, int32_t a, int32_t b, int32_t *result);

// Whether it yields a truth value.
static inline bool operator_compares(Operator op) {
    return op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL || op == OPERATOR_LESS ||
           op == OPERATOR_LESS_EQUAL || op == OPERATOR_GREATER || op == OPERATOR_GREATER_EQUAL;
}

#endif
