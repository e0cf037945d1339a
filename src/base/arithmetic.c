#include "base/arithmetic.h"

#include <assert.h>
#include <stddef.h>

static int64_t compute_wide(Operator op, int64_t a, int64_t b) {
    switch (op) {
    case OPERATOR_ADD:
        return a + b;
    case OPERATOR_SUBTRACT:
        return a - b;
    case OPERATOR_MULTIPLY:
        return a * b;
    case OPERATOR_DIVIDE:
        return a / b;
    case OPERATOR_REMAINDER:
        return a % b;
    case OPERATOR_SHIFT_LEFT:
        return a * (INT64_C(1) << b);
    case OPERATOR_SHIFT_RIGHT:
        return a >> b;
    case OPERATOR_BIT_AND:
        return a & b;
    case OPERATOR_BIT_OR:
        return a | b;
    case OPERATOR_BIT_XOR:
        return a ^ b;
    case OPERATOR_EQUAL:
        return a == b;
    case OPERATOR_NOT_EQUAL:
        return a != b;
    case OPERATOR_LESS:
        return a < b;
    case OPERATOR_LESS_EQUAL:
        return a <= b;
    case OPERATOR_GREATER:
        return a > b;
    case OPERATOR_GREATER_EQUAL:
        return a >= b;
    case OPERATOR_MAX:
        return a > b ? a : b;
    case OPERATOR_MIN:
        return a < b ? a : b;
    case OPERATOR_NONE:
        break;
    }
    return 0;
}

Problem arithmetic_apply(Operator op, int32_t a, int32_t b, int32_t *result) {
    assert(op != OPERATOR_NONE);
    if ((op == OPERATOR_DIVIDE || op == OPERATOR_REMAINDER) && b == 0)
        return "division by zero";
    if ((op == OPERATOR_SHIFT_LEFT || op == OPERATOR_SHIFT_RIGHT) && (b < 0 || b > 31))
        return "a shift by less than 0 or more than 31";
    const int64_t wide = compute_wide(op, a, b);
    if (wide < INT32_MIN || wide > INT32_MAX)
        return "int overflow";
    *result = (int32_t)wide;
    return NULL;
}
