// `x = __VERIFIER_nondet_int(); __VERIFIER_assume(0 <= x && x < 3);` is a choice among three
// values. Every other is thrown away before anything has seen it, so to leave those out loses
// nothing.
#include "c/lower/lowering.h"

static const char *callee_name(const CNode *node) {
    return node->kind == CNODE_CALL && node->children.items[0]->kind == CNODE_FUNCTION &&
                   !node->children.items[0]->function->body
               ? node->children.items[0]->function->name
               : "";
}

// The `int` in a register that the statement draws a value for; or NULL.
static const CVariable *drawn_variable(const CNode *statement) {
    const CNode *node = statement->kind == CNODE_SEQUENCE && statement->children.count == 1
                            ? statement->children.items[0]
                            : statement;
    const bool declares = node->kind == CNODE_DECLARE && node->variable->initialisers.count == 1;
    if (!declares &&
        (node->kind != CNODE_ASSIGN || node->op || node->children.items[0]->kind != CNODE_VARIABLE))
        return NULL;
    const CVariable *variable = declares ? node->variable : node->children.items[0]->variable;
    const CNode *value = declares ? variable->initialisers.items[0].value : node->children.items[1];
    return !c_is_in_memory(variable) && variable->type->scalar == SCALAR_I32 &&
                   string_equals(callee_name(value), "__VERIFIER_nondet_int")
               ? variable
               : NULL;
}

static bool is_int_constant(const CNode *node, int64_t *value) {
    int64_t operand;
    if (node->kind == CNODE_BINARY && node->op == OPERATOR_SUBTRACT &&
        node->type->scalar == SCALAR_I32 && is_int_constant(node->children.items[0], value) &&
        is_int_constant(node->children.items[1], &operand)) {
        *value -= operand;
        return true;
    }
    *value = (int64_t)node->value;
    return node->kind == CNODE_CONSTANT && node->type->scalar == SCALAR_I32;
}

// Returns false at the first part that is no such comparison, since that may have an effect.
static bool narrow(const CNode *test, const CVariable *variable, DrawRange *range) {
    if (test->kind == CNODE_AND)
        return narrow(test->children.items[0], variable, range) &&
               narrow(test->children.items[1], variable, range);
    if (test->kind != CNODE_BINARY || !operator_compares(test->op) ||
        test->op == OPERATOR_NOT_EQUAL)
        return false;
    int64_t bound;
    const bool is_flipped = is_int_constant(test->children.items[0], &bound);
    const CNode *other = test->children.items[is_flipped];
    if ((!is_flipped && !is_int_constant(test->children.items[1], &bound)) ||
        other->kind != CNODE_CAST || other->type->scalar != SCALAR_I32 ||
        other->children.items[0]->variable != variable)
        return false;
    const bool is_strict = test->op == OPERATOR_LESS || test->op == OPERATOR_GREATER;
    const bool is_upper =
        (test->op == OPERATOR_LESS || test->op == OPERATOR_LESS_EQUAL) != is_flipped;
    if ((is_upper || test->op == OPERATOR_EQUAL) && bound - is_strict < range->high)
        range->high = bound - is_strict;
    if ((!is_upper || test->op == OPERATOR_EQUAL) && bound + is_strict > range->low)
        range->low = bound + is_strict;
    return true;
}

DrawRange lower_assumed_range(const CNode *statement, const CNode *next) {
    const CVariable *variable = drawn_variable(statement);
    DrawRange range = {INT32_MIN, INT32_MAX, true};
    if (!variable || !string_equals(callee_name(next), "__VERIFIER_assume") ||
        next->children.count != 2)
        return (DrawRange){0};
    const CNode *test = next->children.items[1];
    narrow(test->kind == CNODE_CAST ? test->children.items[0] : test, variable, &range);
    range.is_known = range.low <= range.high;
    return range;
}
