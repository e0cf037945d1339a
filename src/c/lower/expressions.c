// Expressions. Where C leaves the order open, operands are evaluated from left to right.
#include "c/lower/lowering.h"

static Lvalue lower_lvalue(Lowering *lowering, const CNode *node, bool only_address);

static const CNode *child(const CNode *node, size_t index) {
    return node->children.items[index];
}

Location lower_visit(Lowering *lowering, const CNode *node) {
    const Location outer = lowering->location;
    if (node->location.source)
        lowering->location = node->location;
    if (++lowering->depth == 2 * LANG_MAX_INLINED_NESTING)
        lower_refuse(lowering, "the calls, statements and expressions are nested too deeply here");
    if (node->kind == CNODE_UNSUPPORTED)
        lower_refuse(lowering, "%s is not modelled", node->text);
    if (node->statement)
        lower_emit(lowering, OP_NOP, lower_number(node->statement - 1), ABSENT, ABSENT);
    return outer;
}

void lower_leave(Lowering *lowering, Location outer) {
    lowering->depth--;
    lowering->location = outer;
}

bool lower_must_stop(const Lowering *lowering) {
    return lowering->depth >= 2 * LANG_MAX_INLINED_NESTING ||
           lowering->instruction_count >= C_MAX_INSTRUCTIONS;
}

static const char *array_name(const CNode *array) {
    if (array->kind == CNODE_VARIABLE && array->variable->name)
        return array->variable->name;
    return array->kind == CNODE_MEMBER ? array->field.name : "the array";
}

// A last member of one element is the old way to write one of any length.
static void check_index(Lowering *lowering, const CNode *array, Operand index, bool only_address) {
    const CType *type = array->type;
    const Operand length = type->length_variable
                               ? lower_variable(lowering, type->length_variable).operand
                               : lower_constant(lowering, SCALAR_I64, type->length).operand;
    CValue known;
    if ((!type->length_variable && type->length <= (array->kind == CNODE_MEMBER)) ||
        (lower_is_constant(lowering, index, &known) && known < type->length))
        return;
    lower_emit(lowering, OP_C_BOUND, index, length, lower_number(only_address))->text =
        array_name(array);
}

static Lvalue lower_element(Lowering *lowering, const CNode *node, bool only_address) {
    const CNode *base = child(node, 0);
    const bool is_array = base->type->kind == CTYPE_ARRAY;
    const Lvalue array = is_array ? lower_lvalue(lowering, base, only_address)
                                  : (Lvalue){.operand = lower_value(lowering, base).operand};
    const Operand index = lower_convert(lowering, lower_value(lowering, child(node, 1)),
                                        lower_type(lowering, SCALAR_I64))
                              .operand;
    if (is_array)
        check_index(lowering, base, index, only_address);
    return (Lvalue){lower_offset(lowering, array.operand, index, lower_size(lowering, node->type)),
                    node->type, array.member, false};
}

static bool is_in_union(const CNode *node) {
    for (; node->kind == CNODE_MEMBER || node->kind == CNODE_INDEX; node = child(node, 0))
        if (child(node, 0)->type->is_union)
            return true;
    return false;
}

static Lvalue lvalue_of(Lowering *lowering, const CNode *node, bool only_address) {
    switch (node->kind) {
    case CNODE_LITERAL:
        if (node->variable->storage == STORAGE_AUTOMATIC)
            lower_declare(lowering, node->variable);
        else // its value may be copied at once
            lower_initialise(lowering, node->variable);
        return lower_variable(lowering, node->variable);
    case CNODE_VARIABLE:
        return lower_variable(lowering, node->variable);
    case CNODE_STRING:
        return (Lvalue){lower_string(lowering, node), node->type, 0, false};
    case CNODE_FUNCTION:
        return (Lvalue){lower_function_pointer(lowering, node->function), node->type, 0, false};
    case CNODE_DEREFERENCE:
        return (Lvalue){lower_value(lowering, child(node, 0)).operand, node->type, 0, false};
    case CNODE_INDEX:
        return lower_element(lowering, node, only_address);
    case CNODE_MEMBER: {
        Lvalue member =
            lower_part(lowering, lower_value(lowering, child(node, 0)).operand, node->field);
        member.member = is_in_union(node) ? 0 : member.member;
        return member;
    }
    default: // which is not supported
        return (Lvalue){lower_register(lowering, SCALAR_POINTER, NULL), node->type, 0, false};
    }
}

static Lvalue lower_lvalue(Lowering *lowering, const CNode *node, bool only_address) {
    const Location outer = lower_visit(lowering, node);
    const Lvalue place = lower_must_stop(lowering) ? (Lvalue){lower_number(0), node->type, 0, false}
                                                   : lvalue_of(lowering, node, only_address);
    lower_leave(lowering, outer);
    return place;
}

static Rvalue copy_of(Lowering *lowering, Rvalue value) {
    const Operand copy = lower_register(lowering, value.type->scalar, NULL);
    lower_move(lowering, copy, value);
    return (Rvalue){copy, value.type};
}

static Rvalue update_atomically(Lowering *lowering, const CNode *node, Lvalue target,
                                Rvalue value) {
    const bool adds = node->op == OPERATOR_ADD || node->op == OPERATOR_SUBTRACT;
    const bool is_bitwise =
        node->op == OPERATOR_BIT_AND || node->op == OPERATOR_BIT_OR || node->op == OPERATOR_BIT_XOR;
    if (!(adds || is_bitwise) || target.type->scalar == SCALAR_BOOL || c_is_pointer(target.type) ||
        value.type->scalar > SCALAR_POINTER)
        lower_refuse(lowering, "this operator on an atomic variable of this type is not modelled");
    value = lower_convert(lowering, value, target.type);
    Instruction *update = lower_emit(lowering, OP_C_UPDATE, target.operand, value.operand, ABSENT);
    update->c_detail = (CDetail){target.type->scalar, (uint8_t)node->op, .member = target.member};
    const Rvalue old = lower_result(lowering, update, target.type);
    if (node->kind == CNODE_POSTFIX)
        return old;
    const CType *wrapping =
        scalar_is_floating(old.type->scalar) ? old.type : lower_type(lowering, SCALAR_U64);
    return lower_convert(
        lowering, lower_apply(lowering, node->op, lower_convert(lowering, old, wrapping), value),
        target.type);
}

// To a call in its operand, a compound assignment is a single evaluation. So the operand goes
// first.
static Rvalue lower_assignment(Lowering *lowering, const CNode *node) {
    const Lvalue target = lower_lvalue(lowering, child(node, 0), false);
    Rvalue value = lower_value(lowering, child(node, 1));
    if (node->op && target.type->is_atomic && !target.is_register)
        return update_atomically(lowering, node, target, value);
    Rvalue old = node->op ? lower_load(lowering, target) : value;
    if (node->kind == CNODE_POSTFIX && target.is_register)
        old = copy_of(lowering, old);
    value = lower_convert(
        lowering, node->op ? lower_arithmetic(lowering, node->op, old, value) : value, target.type);
    lower_store(lowering, target, value);
    return node->kind == CNODE_POSTFIX ? old : value;
}

// Through casts that keep every value of it.
static const CNode *call_of_rand(const Lowering *lowering, const CNode *node) {
    static const char *const NAMES[] = {"rand", "random", "lrand48", "rand_r"};
    while (node->kind == CNODE_CAST && scalar_bytes(node->type->scalar) >= sizeof(int32_t))
        node = child(node, 0);
    const CFunction *function = node->kind == CNODE_CALL && child(node, 0)->kind == CNODE_FUNCTION
                                    ? lower_definition(lowering, child(node, 0)->function)
                                    : NULL;
    for (size_t i = 0; function && function->is_library && i < COUNT_OF(NAMES); i++)
        if (string_equals(function->name, NAMES[i]))
            return node;
    return NULL;
}

// `rand() % n` is a choice among n values, not among two billion. The call is still made for what
// else it does; nothing uses its value, so that is no choice.
static Rvalue lower_binary(Lowering *lowering, const CNode *node) {
    const Rvalue left = lower_convert(lowering, lower_value(lowering, child(node, 0)),
                                      c_decayed_type(lowering->scratch, child(node, 0)->type));
    const Rvalue right = lower_convert(lowering, lower_value(lowering, child(node, 1)),
                                       c_decayed_type(lowering->scratch, child(node, 1)->type));
    const CNode *call =
        node->op == OPERATOR_REMAINDER ? call_of_rand(lowering, child(node, 0)) : NULL;
    return lower_convert(
        lowering,
        call ? lower_library_call(lowering, "__interleave_random_remainder", &right, 1, call)
             : lower_arithmetic(lowering, node->op, left, right),
        node->type);
}

void lower_condition(Lowering *lowering, const CNode *node, bool when, uint32_t label) {
    const bool is_junction = node->kind == CNODE_AND || node->kind == CNODE_OR;
    if (node->kind != CNODE_NOT && !is_junction) {
        const Rvalue test = lower_value(lowering, node);
        const Location outer = lowering->location;
        lowering->location = node->location.source ? node->location : outer;
        lower_branch(lowering, test, when, label);
        lowering->location = outer;
        return;
    }
    const bool deciding = node->kind == CNODE_OR;
    const uint32_t after = lower_label(lowering);
    if (is_junction)
        lower_condition(lowering, child(node, 0), deciding, deciding == when ? label : after);
    lower_condition(lowering, child(node, is_junction), when == is_junction, label);
    lower_place_label(lowering, after);
}

static Rvalue lower_junction(Lowering *lowering, const CNode *node) {
    const Rvalue result = {lower_register(lowering, SCALAR_I32, NULL),
                           lower_type(lowering, SCALAR_I32)};
    const uint32_t after = lower_label(lowering);
    lower_move(lowering, result.operand, lower_constant(lowering, SCALAR_I32, 0));
    lower_condition(lowering, node, false, after);
    lower_move(lowering, result.operand, lower_constant(lowering, SCALAR_I32, 1));
    lower_place_label(lowering, after);
    return result;
}

static Rvalue lower_conditional(Lowering *lowering, const CNode *node) {
    const CType *held =
        node->type->kind == CTYPE_RECORD ? lower_type(lowering, SCALAR_POINTER) : node->type;
    const Operand result = lower_register(lowering, held->scalar, NULL);
    const uint32_t otherwise = lower_label(lowering), after = lower_label(lowering);
    lower_condition(lowering, child(node, 0), false, otherwise);
    for (size_t branch = 1; branch <= 2; branch++) {
        Rvalue value = lower_value(lowering, child(node, branch));
        value.type = node->type->kind == CTYPE_RECORD ? held : value.type;
        if (held->kind == CTYPE_SCALAR)
            lower_move(lowering, result, lower_convert(lowering, value, held));
        lower_jump(lowering, after);
        lower_place_label(lowering, branch == 1 ? otherwise : after);
    }
    return (Rvalue){result, node->type};
}

// What the result of a call is cast to says what a `malloc` inside that call is for.
static Rvalue lower_cast(Lowering *lowering, const CNode *node) {
    const CType *outer = lowering->heap_type;
    if (c_is_pointer(node->type) && node->type->target->bytes &&
        c_node_without_casts(node)->kind == CNODE_CALL)
        lowering->heap_type = node->type->target;
    const Rvalue value = lower_value(lowering, child(node, 0));
    lowering->heap_type = outer;
    if (node->type->kind == CTYPE_RECORD && value.type->kind != CTYPE_RECORD)
        lower_refuse(lowering, "a cast to a union is not modelled");
    return lower_convert(lowering, value, node->type);
}

static Rvalue value_of(Lowering *lowering, const CNode *node) {
    switch (node->kind) {
    case CNODE_CONSTANT:
        return (Rvalue){lower_constant(lowering, node->type->scalar, node->value).operand,
                        node->type};
    case CNODE_SIZEOF:
        return (Rvalue){lower_size(lowering, node->operand_type), node->type};
    case CNODE_CAST:
        return lower_cast(lowering, node);
    case CNODE_ADDRESS:
        return (Rvalue){lower_lvalue(lowering, child(node, 0), true).operand, node->type};
    case CNODE_BINARY:
        return lower_binary(lowering, node);
    case CNODE_NOT: {
        const Rvalue operand = lower_value(lowering, child(node, 0));
        return lower_arithmetic(lowering, OPERATOR_EQUAL, operand,
                                lower_constant(lowering, SCALAR_I32, 0));
    }
    case CNODE_AND:
    case CNODE_OR:
        return lower_junction(lowering, node);
    case CNODE_COMMA:
        lower_value(lowering, child(node, 0));
        return lower_value(lowering, child(node, 1));
    case CNODE_CONDITIONAL:
        return lower_conditional(lowering, node);
    case CNODE_ASSIGN:
    case CNODE_POSTFIX:
        return lower_assignment(lowering, node);
    case CNODE_CALL:
        return lower_call(lowering, node);
    case CNODE_BLOCK:
        return lower_block(lowering, node);
    default:
        return lower_load(lowering, lvalue_of(lowering, node, false));
    }
}

Rvalue lower_value(Lowering *lowering, const CNode *node) {
    const Location outer = lower_visit(lowering, node);
    const Rvalue value = lower_must_stop(lowering) ? (Rvalue){lower_number(0), node->type}
                                                   : value_of(lowering, node);
    lower_leave(lowering, outer);
    return value;
}
