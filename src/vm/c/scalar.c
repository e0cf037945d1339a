#include "vm/c/scalar.h"

#include "base/arena.h"

#include <assert.h>
#include <math.h>
#include <string.h>

uint32_t scalar_bytes(Scalar scalar) {
    static const uint8_t BYTES[] = {
        [SCALAR_NONE] = 4,    [SCALAR_BOOL] = 1, [SCALAR_I8] = 1,    [SCALAR_U8] = 1,
        [SCALAR_I16] = 2,     [SCALAR_U16] = 2,  [SCALAR_I32] = 4,   [SCALAR_U32] = 4,
        [SCALAR_I64] = 8,     [SCALAR_U64] = 8,  [SCALAR_FLOAT] = 4, [SCALAR_DOUBLE] = 8,
        [SCALAR_POINTER] = 8,
    };
    return BYTES[scalar];
}

CValue scalar_extend(Scalar scalar, uint64_t bits) {
    const uint32_t spare = 64 - 8 * scalar_bytes(scalar);
    return scalar_is_signed(scalar) ? (CValue)((int64_t)(bits << spare) >> spare)
                                    : bits << spare >> spare;
}

CValue scalar_read(Scalar scalar, const int32_t *words) {
    const uint64_t low = (uint32_t)words[0];
    if (value_is_blank(low))
        return low;
    if (scalar_words(scalar) == 1)
        return scalar_extend(scalar, low);
    const uint64_t high = (uint32_t)words[1];
    return value_is_blank(high) ? high : high << 32 | low;
}

double scalar_to_double(Scalar scalar, CValue value) {
    if (scalar == SCALAR_FLOAT) {
        const uint32_t bits = (uint32_t)value;
        float number;
        memcpy(&number, &bits, sizeof number);
        return number;
    }
    if (scalar != SCALAR_DOUBLE)
        return scalar_is_signed(scalar) ? (double)(int64_t)value : (double)value;
    double number;
    memcpy(&number, &value, sizeof number);
    return number;
}

static CValue from_float(float number) {
    uint32_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

CValue scalar_from_double(Scalar scalar, double number) {
    assert(scalar_is_floating(scalar));
    if (scalar == SCALAR_FLOAT)
        return from_float((float)number);
    CValue bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static Problem truncate_number(double number, Scalar to, CValue *result) {
    const bool is_signed = scalar_is_signed(to);
    const double end = ldexp(1, (int)(8 * scalar_bytes(to) - is_signed)), whole = trunc(number);
    if (!(whole < end && whole >= (is_signed ? -end : 0)))
        return "a floating-point number is out of range for its integer type";
    *result = is_signed ? (CValue)(int64_t)whole : (CValue)whole;
    return NULL;
}

Problem scalar_convert(Scalar from, Scalar to, CValue value, CValue *result) {
    if (to == SCALAR_BOOL)
        *result = scalar_is_floating(from) ? scalar_to_double(from, value) != 0 : value != 0;
    else if (to == SCALAR_FLOAT && !scalar_is_floating(from)) // by a double it would round twice
        *result = from_float(scalar_is_signed(from) ? (float)(int64_t)value : (float)value);
    else if (scalar_is_floating(to))
        *result = scalar_from_double(to, scalar_to_double(from, value));
    else if (scalar_is_floating(from))
        return truncate_number(scalar_to_double(from, value), to, result);
    else
        *result = scalar_extend(to, value);
    return NULL;
}

static bool compare(Operator op, bool less, bool equal, bool greater) {
    if (op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL)
        return equal == (op == OPERATOR_EQUAL);
    if (op == OPERATOR_LESS || op == OPERATOR_LESS_EQUAL)
        return less || (equal && op == OPERATOR_LESS_EQUAL);
    return greater || (equal && op == OPERATOR_GREATER_EQUAL);
}

// A double has room for the exact result of two floats, so rounding that is float arithmetic.
static CValue apply_floating(Operator op, Scalar scalar, double a, double b) {
    if (operator_compares(op))
        return compare(op, a<b, a == b, a> b);
    return scalar_from_double(scalar, op == OPERATOR_ADD        ? a + b
                                      : op == OPERATOR_SUBTRACT ? a - b
                                      : op == OPERATOR_MULTIPLY ? a * b
                                                                : a / b);
}

static uint64_t apply_wrapping(Operator op, uint64_t a, uint64_t b) {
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
        return a << b;
    case OPERATOR_SHIFT_RIGHT:
        return a >> b;
    case OPERATOR_BIT_AND:
        return a & b;
    case OPERATOR_BIT_OR:
        return a | b;
    default:
        assert(op == OPERATOR_BIT_XOR);
        return a ^ b;
    }
}

// Returns false on overflow. A left shift has none, as gcc and clang define it.
static bool apply_signed(Operator op, Scalar scalar, int64_t a, int64_t b, int64_t *result) {
    switch (op) {
    case OPERATOR_ADD:
        return !__builtin_add_overflow(a, b, result);
    case OPERATOR_SUBTRACT:
        return !__builtin_sub_overflow(a, b, result);
    case OPERATOR_MULTIPLY:
        return !__builtin_mul_overflow(a, b, result);
    case OPERATOR_DIVIDE:
    case OPERATOR_REMAINDER:
        if (b == -1 && a == (scalar == SCALAR_I64 ? INT64_MIN : INT32_MIN))
            return false;
        *result = op == OPERATOR_DIVIDE ? a / b : a % b;
        return true;
    case OPERATOR_SHIFT_RIGHT:
        *result = a >> b;
        return true;
    default:
        *result = (int64_t)scalar_extend(scalar, apply_wrapping(op, (uint64_t)a, (uint64_t)b));
        return true;
    }
}

Problem scalar_apply(Operator op, Scalar scalar, CValue a, CValue b, CValue *result) {
    const bool is_signed = scalar_is_signed(scalar);
    int64_t exact;
    if (scalar_is_floating(scalar)) {
        *result =
            apply_floating(op, scalar, scalar_to_double(scalar, a), scalar_to_double(scalar, b));
    } else if (operator_compares(op)) {
        const bool less = is_signed ? (int64_t)a < (int64_t)b : a < b;
        *result = compare(op, less, a == b, !less && a != b);
    } else if ((op == OPERATOR_DIVIDE || op == OPERATOR_REMAINDER) && !b) {
        return "division by zero";
    } else if ((op == OPERATOR_SHIFT_LEFT || op == OPERATOR_SHIFT_RIGHT) &&
               b >= 8 * scalar_bytes(scalar)) {
        return "a shift by less than 0, or by the width of the type or more";
    } else if (!is_signed) {
        *result = scalar_extend(scalar, apply_wrapping(op, a, b));
    } else if (apply_signed(op, scalar, (int64_t)a, (int64_t)b, &exact) &&
               scalar_extend(scalar, (uint64_t)exact) == (CValue)exact) {
        *result = (CValue)exact;
    } else {
        return scalar == SCALAR_I64 ? "long overflow" : "int overflow";
    }
    return NULL;
}

static const struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
} FUNCTIONS[] = {
    {"sqrt", sqrt, NULL},   {"cbrt", cbrt, NULL},   {"fabs", fabs, NULL},   {"floor", floor, NULL},
    {"ceil", ceil, NULL},   {"round", round, NULL}, {"trunc", trunc, NULL}, {"exp", exp, NULL},
    {"log", log, NULL},     {"log2", log2, NULL},   {"log10", log10, NULL}, {"sin", sin, NULL},
    {"cos", cos, NULL},     {"tan", tan, NULL},     {"atan", atan, NULL},   {"pow", NULL, pow},
    {"fmod", NULL, fmod},   {"fmin", NULL, fmin},   {"fmax", NULL, fmax},   {"atan2", NULL, atan2},
    {"hypot", NULL, hypot}, {"asin", asin, NULL},   {"acos", acos, NULL},
};

const char *scalar_function_name(uint32_t number) {
    return number < COUNT_OF(FUNCTIONS) ? FUNCTIONS[number].name : NULL;
}

CValue scalar_call(uint32_t number, CValue a, CValue b) {
    const double x = scalar_to_double(SCALAR_DOUBLE, a), y = scalar_to_double(SCALAR_DOUBLE, b);
    return scalar_from_double(SCALAR_DOUBLE, FUNCTIONS[number].of_one
                                                 ? FUNCTIONS[number].of_one(x)
                                                 : FUNCTIONS[number].of_two(x, y));
}
