// Conversions, arithmetic, loads and stores. Constants are folded, unless that would fail.
#include "c/lower/lowering.h"

// A record with more is copied by a loop.
enum { MOST_BYTES_COPIED_INLINE = 128 };

Rvalue lower_convert(Lowering *lowering, Rvalue value, const CType *type) {
    const Scalar from = value.type->scalar, to = type->scalar;
    CValue constant;
    if (type->kind != CTYPE_SCALAR || from == to)
        return (Rvalue){value.operand, type};
    if (value.type->kind != CTYPE_SCALAR) // the result of a function that gives none
        return lower_blank(type, BLANK_UNSET);
    if (lower_is_constant(lowering, value.operand, &constant) &&
        !scalar_convert(from, to, constant, &constant))
        return (Rvalue){lower_constant(lowering, to, constant).operand, type};
    const bool keeps_bits =
        scalar_words(to) == 2 && !scalar_is_floating(from) && !scalar_is_floating(to);
    if (keeps_bits)
        return (Rvalue){value.operand, type};
    const Operand result = lower_register(lowering, to, NULL);
    lower_move(lowering, result, value);
    return (Rvalue){result, type};
}

Rvalue lower_apply(Lowering *lowering, Operator op, Rvalue left, Rvalue right) {
    const Scalar scalar = left.type->scalar;
    const CType *type = lower_type(lowering, operator_compares(op) ? SCALAR_I32 : scalar);
    CValue a, b, folded;
    if (lower_is_constant(lowering, left.operand, &a) &&
        lower_is_constant(lowering, right.operand, &b) && !scalar_apply(op, scalar, a, b, &folded))
        return lower_constant(lowering, type->scalar, folded);
    Instruction *instruction =
        lower_emit(lowering, OP_C_APPLY, left.operand, right.operand, ABSENT);
    instruction->c_detail = (CDetail){scalar, .variant = (uint8_t)op};
    return lower_result(lowering, instruction, type);
}

Operand lower_offset(Lowering *lowering, Operand pointer, Operand count, Operand stride) {
    enum { NEAR = 1 << 15 };
    CValue base, times, bytes;
    const bool is_known = lower_is_constant(lowering, count, &times) && times < NEAR &&
                          lower_is_constant(lowering, stride, &bytes) && bytes < NEAR;
    if (is_known && !times)
        return pointer;
    if (is_known && lower_is_constant(lowering, pointer, &base))
        return lower_constant(lowering, SCALAR_POINTER, base + times * bytes).operand;
    return lower_result(lowering, lower_emit(lowering, OP_C_OFFSET, pointer, count, stride),
                        lower_type(lowering, SCALAR_POINTER))
        .operand;
}

// That of `void` is 1, as gcc has it.
Operand lower_size(Lowering *lowering, const CType *type) {
    if (type->kind != CTYPE_ARRAY || type->bytes)
        return lower_constant(lowering, SCALAR_I64,
                              type->bytes || type->kind == CTYPE_RECORD ? type->bytes : 1)
            .operand;
    const CType *integer = lower_type(lowering, SCALAR_I64);
    if (type->is_variable && !type->length_variable)
        lower_refuse(lowering,
                     "the length of a variable array is not modelled in a cast or a typedef");
    const Rvalue length =
        type->length_variable
            ? lower_load(lowering, lower_variable(lowering, type->length_variable))
            : lower_constant(lowering, SCALAR_I64, type->length);
    return lower_apply(lowering, OPERATOR_MULTIPLY, length,
                       (Rvalue){lower_size(lowering, type->target), integer})
        .operand;
}

static Rvalue move_pointer(Lowering *lowering, Operator op, Rvalue pointer, Rvalue count) {
    const CType *integer = lower_type(lowering, SCALAR_I64);
    const Rvalue stride = {lower_size(lowering, pointer.type->target), integer};
    if (c_is_pointer(count.type)) {
        const Rvalue distance =
            lower_apply(lowering, op, lower_convert(lowering, pointer, integer), count);
        return lower_apply(lowering, OPERATOR_DIVIDE, distance, stride);
    }
    count = lower_convert(lowering, count, integer);
    if (op == OPERATOR_SUBTRACT)
        count = lower_apply(lowering, op, (Rvalue){lower_number(0), integer}, count);
    return (Rvalue){lower_offset(lowering, pointer.operand, count.operand, stride.operand),
                    pointer.type};
}

// The scalars are listed so that the usual arithmetic conversions take the later of two.
Rvalue lower_arithmetic(Lowering *lowering, Operator op, Rvalue left, Rvalue right) {
    if ((op == OPERATOR_ADD || op == OPERATOR_SUBTRACT) && c_is_pointer(left.type))
        return move_pointer(lowering, op, left, right);
    if (op == OPERATOR_ADD && c_is_pointer(right.type))
        return move_pointer(lowering, op, right, left);
    const bool shifts = op == OPERATOR_SHIFT_LEFT || op == OPERATOR_SHIFT_RIGHT;
    Scalar scalar = left.type->scalar > SCALAR_I32 ? left.type->scalar : SCALAR_I32;
    if (!shifts && right.type->scalar > scalar)
        scalar = right.type->scalar;
    const CType *type = lower_type(lowering, scalar);
    left = lower_convert(lowering, left, type);
    return lower_apply(lowering, op, left, shifts ? right : lower_convert(lowering, right, type));
}

Lvalue lower_part(Lowering *lowering, Operand address, CField part) {
    return (Lvalue){lower_offset(lowering, address, lower_number(part.offset), lower_number(1)),
                    part.type, part.member, false};
}

static CDetail detail_of(Lvalue place) {
    return (CDetail){place.type->scalar, .is_atomic = place.type->is_atomic,
                     .member = place.member};
}

Rvalue lower_load(Lowering *lowering, Lvalue from) {
    if (from.is_register || from.type->kind != CTYPE_SCALAR)
        return (Rvalue){from.operand, c_decayed_type(lowering->scratch, from.type)};
    Instruction *load = lower_emit(lowering, OP_C_LOAD, from.operand, ABSENT, ABSENT);
    load->c_detail = detail_of(from);
    return lower_result(lowering, load, from.type);
}

static void copy(Lowering *lowering, Lvalue to, Operand from) {
    const CType *type = to.type;
    if (!type->bytes)
        return;
    bool by_parts = !type->is_union && type->bytes <= MOST_BYTES_COPIED_INLINE;
    for (size_t i = 0; i < type->fields.count; i++)
        by_parts &= !type->fields.items[i].is_bit_field &&
                    type->fields.items[i].type->kind != CTYPE_UNSUPPORTED;
    if (type->kind == CTYPE_SCALAR) {
        lower_store(lowering, to, lower_load(lowering, (Lvalue){from, type, to.member, false}));
    } else if (!by_parts) {
        const CType *pointer = lower_type(lowering, SCALAR_POINTER);
        const Rvalue arguments[] = {{to.operand, pointer},
                                    {from, pointer},
                                    lower_constant(lowering, SCALAR_U64, type->bytes)};
        lower_library_call(lowering, "memcpy", arguments, COUNT_OF(arguments), NULL);
    }
    for (uint32_t i = 0; by_parts && i < type->fields.count + type->length; i++) {
        const CField part =
            type->kind == CTYPE_RECORD
                ? type->fields.items[i]
                : (CField){"", type->target, i * (uint32_t)type->target->bytes, to.member, false};
        copy(lowering, lower_part(lowering, to.operand, part),
             lower_part(lowering, from, part).operand);
    }
}

void lower_store(Lowering *lowering, Lvalue to, Rvalue value) {
    if (to.type->kind != CTYPE_SCALAR) {
        copy(lowering, to, value.operand);
    } else if (to.is_register) {
        lower_move(lowering, to.operand,
                   value.type->kind == CTYPE_SCALAR ? value
                                                    : lower_convert(lowering, value, to.type));
    } else {
        const Operand converted = lower_convert(lowering, value, to.type).operand;
        lower_emit(lowering, OP_C_STORE, to.operand, converted, ABSENT)->c_detail = detail_of(to);
    }
}
