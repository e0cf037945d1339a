// Expressions. libclang gives a parameter that was declared as an array the type of that array, and
// loses the lengths of variable arrays; so where it can be, a type is derived from the operands.
#include "c/clang/unit.h"

#include <stdlib.h>
#include <string.h>

static const CType *decayed(const ClangUnit *unit, const CType *type) {
    return c_decayed_type(unit->arena, type);
}

static const CType *value_type(ClangUnit *unit, CXCursor cursor) {
    return decayed(unit, unit_type_of(unit, cursor));
}

static CNode *combine(ClangUnit *unit, CNodeKind kind, const CType *type, CXCursor cursor,
                      CNode *first, CNode *second) {
    CNode *node = unit_node(unit, kind, type, cursor);
    unit_add_child(unit, node, first);
    if (second)
        unit_add_child(unit, node, second);
    return node;
}

static CNode *constant(ClangUnit *unit, CXCursor cursor, const CType *type, CValue value) {
    CNode *node = unit_node(unit, CNODE_CONSTANT, type, cursor);
    node->value = value;
    return node;
}

bool unit_evaluate(const ClangUnit *unit, CXCursor cursor, Scalar scalar, CValue *value) {
    const Clang *clang = unit->clang;
    CXEvalResult result = scalar ? clang->Cursor_Evaluate(cursor) : NULL;
    if (!result)
        return false;
    const bool is_floating = scalar_is_floating(scalar);
    const bool fits =
        clang->EvalResult_getKind(result) == (is_floating ? CXEval_Float : CXEval_Int);
    if (fits)
        *value = is_floating
                     ? scalar_from_double(scalar, clang->EvalResult_getAsDouble(result))
                     : scalar_extend(scalar, (uint64_t)clang->EvalResult_getAsLongLong(result));
    clang->EvalResult_dispose(result);
    return fits;
}

static CNode *read_constant(ClangUnit *unit, CXCursor cursor, const char *otherwise) {
    const CType *type = unit_type_of(unit, cursor);
    CValue value;
    return unit_evaluate(unit, cursor, type->scalar, &value)
               ? constant(unit, cursor, type, value)
               : unit_unsupported(unit, cursor, otherwise);
}

// libclang spells a string with C's escapes, and in octal what is not printable.
static CNode *read_string(ClangUnit *unit, CXCursor cursor) {
    static const char LETTERS[] = "abfnrtv", CODES[] = "\a\b\f\n\r\t\v";
    const char *at = unit_name(unit, cursor);
    at += string_starts_with(at, "u8") ? 2 : 0;
    if (*at++ != '"')
        return unit_unsupported(unit, cursor, "a wide string");
    Text text = {.arena = unit->arena};
    for (; at[1]; at++) {
        const bool is_escaped = *at == '\\';
        at += is_escaped;
        const char *letter = is_escaped ? strchr(LETTERS, *at) : NULL;
        if (is_escaped && *at >= '0' && *at <= '7') {
            text_add_char(&text, (char)strtol(string_copy(unit->arena, at, 3), NULL, 8));
            at += 2;
        } else {
            text_add_bytes(&text, letter ? &CODES[letter - LETTERS] : at, 1);
        }
    }
    CNode *node = unit_node(unit, CNODE_STRING, unit_type_of(unit, cursor), cursor);
    node->text = text_string(&text);
    node->value = text.length;
    if (string_equals(node->text, RENAMED_MAIN)) { // from `__func__`
        node->text = "main";
        node->value = strlen(node->text);
    }
    return node;
}

static CNode *read_reference(ClangUnit *unit, CXCursor cursor) {
    const CXCursor declaration = unit->clang->getCursorReferenced(cursor);
    if (declaration.kind == CXCursor_EnumConstantDecl)
        return read_constant(unit, cursor, "this constant");
    if (declaration.kind == CXCursor_FunctionDecl) {
        CNode *node = unit_node(unit, CNODE_FUNCTION, unit_type_of(unit, declaration), cursor);
        node->function = unit_function(unit, declaration);
        node->function->is_called |= unit->number != UNIT_LIBRARY;
        return node;
    }
    CVariable *variable = unit_variable(unit, declaration);
    CNode *node = unit_node(unit, CNODE_VARIABLE, variable->type, cursor);
    node->variable = variable;
    variable->is_used = true;
    return node;
}

static bool has_variable_length(const CType *type) {
    while (!type->is_variable && (type->kind == CTYPE_ARRAY || c_is_pointer(type)))
        type = type->target;
    return type->is_variable;
}

static CNode *read_cast(ClangUnit *unit, CXCursor cursor, CXCursor operand) {
    CNode *inner = unit_expression(unit, operand);
    const CType *type = value_type(unit, cursor);
    if (inner->kind == CNODE_FUNCTION)
        inner->function->is_addressed = true;
    if (cursor.kind == CXCursor_UnexposedExpr && has_variable_length(type) &&
        has_variable_length(inner->type))
        type = decayed(unit, inner->type);
    return combine(unit, CNODE_CAST, type, cursor, inner, NULL);
}

// An implicit cast starts where its operand does. The other expressions that libclang has no name
// for start with a word of their own.
static CNode *read_unexposed(ClangUnit *unit, CXCursor cursor, Cursors operands) {
    if (operands.count == 1 &&
        (operands.items[0].kind == CXCursor_StringLiteral ||
         unit_spelling(unit, cursor) == unit_spelling(unit, operands.items[0]) ||
         !*unit_spelling(unit, operands.items[0])))
        return read_cast(unit, cursor, operands.items[0]);
    if (string_starts_with(unit_spelling(unit, cursor), "__builtin_offsetof"))
        return read_constant(unit, cursor, "this offsetof");
    return unit_unsupported(unit, cursor, "this extension of C");
}

static CNode *dereference(ClangUnit *unit, CXCursor cursor, CNode *pointer) {
    const CType *type = decayed(unit, pointer->type);
    return c_is_pointer(type)
               ? combine(unit, CNODE_DEREFERENCE, type->target, cursor, pointer, NULL)
               : pointer; // which is not supported
}

static CNode *read_member(ClangUnit *unit, CXCursor cursor, CNode *record) {
    CField field;
    if (c_is_pointer(record->type))
        record = dereference(unit, cursor, record);
    // Its members are found in the record that has it.
    if (!*unit_name(unit, cursor) || unit_is_anonymous(unit, cursor))
        return record;
    if (!c_find_field(record->type, unit_name(unit, cursor), &field))
        return record->kind == CNODE_UNSUPPORTED ? record
                                                 : unit_unsupported(unit, cursor, "this member");
    if (field.is_bit_field)
        return unit_unsupported(unit, cursor, "a bit-field");
    CNode *node = combine(unit, CNODE_MEMBER, field.type, cursor, record, NULL);
    node->field = field;
    return node;
}

// An array keeps its type here, so that the index can be checked against its length.
static CNode *read_index(ClangUnit *unit, CXCursor cursor, CNode *first, CNode *second) {
    CNode *base = c_is_pointer(second->type) ? second : first;
    CNode *index = base == first ? second : first;
    if (!c_is_pointer(base->type))
        return unit_unsupported(unit, cursor, "this subscript");
    const CType *element = base->type->target;
    if (base->kind == CNODE_CAST && base->children.items[0]->type->kind == CTYPE_ARRAY)
        base = base->children.items[0];
    return combine(unit, CNODE_INDEX, element, cursor, base, index);
}

static CNode *assignment(ClangUnit *unit, CNodeKind kind, Operator op, CXCursor cursor,
                         CNode *target, CNode *value) {
    if (target->kind == CNODE_VARIABLE)
        target->variable->is_assigned = true;
    CNode *node = combine(unit, kind, target->type, cursor, target, value);
    node->op = op;
    return node;
}

static CNode *binary(ClangUnit *unit, Operator op, CXCursor cursor, CNode *left, CNode *right) {
    const bool moves_pointer =
        !operator_compares(op) && c_is_pointer(left->type) != c_is_pointer(right->type);
    const CType *type = !moves_pointer             ? value_type(unit, cursor)
                        : c_is_pointer(left->type) ? left->type
                                                   : right->type;
    CNode *node = combine(unit, CNODE_BINARY, type, cursor, left, right);
    node->op = op;
    return node;
}

static CNode *negate(ClangUnit *unit, CXCursor cursor, CNode *operand) {
    const Scalar scalar = operand->type->scalar;
    if (scalar_is_floating(scalar))
        return binary(unit, OPERATOR_MULTIPLY, cursor, operand,
                      constant(unit, cursor, operand->type, scalar_from_double(scalar, -1)));
    return binary(unit, OPERATOR_SUBTRACT, cursor, constant(unit, cursor, operand->type, 0),
                  operand);
}

static CNode *take_address(ClangUnit *unit, CXCursor cursor, CNode *operand) {
    if (operand->kind == CNODE_VARIABLE || operand->kind == CNODE_LITERAL)
        operand->variable->is_addressed = true;
    if (operand->kind == CNODE_FUNCTION)
        operand->function->is_addressed = true;
    return combine(unit, CNODE_ADDRESS, c_pointer_type(unit->arena, operand->type), cursor, operand,
                   NULL);
}

static CNode *read_unary(ClangUnit *unit, CXCursor cursor, CNode *operand) {
    const enum CXUnaryOperatorKind kind = unit->clang->getCursorUnaryOperatorKind(cursor);
    const CType *integer = unit->program->scalars[SCALAR_I32];
    switch (kind) {
    case CXUnaryOperator_PostInc:
    case CXUnaryOperator_PostDec:
    case CXUnaryOperator_PreInc:
    case CXUnaryOperator_PreDec: {
        const bool is_prefix = kind == CXUnaryOperator_PreInc || kind == CXUnaryOperator_PreDec;
        const bool adds = kind == CXUnaryOperator_PreInc || kind == CXUnaryOperator_PostInc;
        return assignment(unit, is_prefix ? CNODE_ASSIGN : CNODE_POSTFIX,
                          adds ? OPERATOR_ADD : OPERATOR_SUBTRACT, cursor, operand,
                          constant(unit, cursor, integer, 1));
    }
    case CXUnaryOperator_AddrOf:
        return take_address(unit, cursor, operand);
    case CXUnaryOperator_Deref:
        return dereference(unit, cursor, operand);
    case CXUnaryOperator_Plus:
    case CXUnaryOperator_Extension:
        return operand;
    case CXUnaryOperator_Minus:
        return negate(unit, cursor, operand);
    case CXUnaryOperator_Not:
        return binary(unit, OPERATOR_BIT_XOR, cursor, operand,
                      constant(unit, cursor, operand->type,
                               scalar_extend(operand->type->scalar, UINT64_MAX)));
    case CXUnaryOperator_LNot:
        return combine(unit, CNODE_NOT, integer, cursor, operand, NULL);
    default:
        return unit_unsupported(unit, cursor, "a complex number");
    }
}

static Operator operator_of(enum CXBinaryOperatorKind kind) {
#define BOTH(name, op) [CXBinaryOperator_##name] = (op), [CXBinaryOperator_##name##Assign] = (op)
    static const Operator OPERATORS[] = {
        BOTH(Mul, OPERATOR_MULTIPLY),
        BOTH(Div, OPERATOR_DIVIDE),
        BOTH(Rem, OPERATOR_REMAINDER),
        BOTH(Add, OPERATOR_ADD),
        BOTH(Sub, OPERATOR_SUBTRACT),
        BOTH(Shl, OPERATOR_SHIFT_LEFT),
        BOTH(Shr, OPERATOR_SHIFT_RIGHT),
        BOTH(And, OPERATOR_BIT_AND),
        BOTH(Xor, OPERATOR_BIT_XOR),
        BOTH(Or, OPERATOR_BIT_OR),
        [CXBinaryOperator_LT] = OPERATOR_LESS,
        [CXBinaryOperator_GT] = OPERATOR_GREATER,
        [CXBinaryOperator_LE] = OPERATOR_LESS_EQUAL,
        [CXBinaryOperator_GE] = OPERATOR_GREATER_EQUAL,
        [CXBinaryOperator_EQ] = OPERATOR_EQUAL,
        [CXBinaryOperator_NE] = OPERATOR_NOT_EQUAL,
    };
#undef BOTH
    return (size_t)kind < COUNT_OF(OPERATORS) ? OPERATORS[kind] : OPERATOR_NONE;
}

static CNode *read_binary(ClangUnit *unit, CXCursor cursor, CNode *left, CNode *right) {
    const enum CXBinaryOperatorKind kind = unit->clang->getCursorBinaryOperatorKind(cursor);
    if (kind == CXBinaryOperator_Assign || cursor.kind == CXCursor_CompoundAssignOperator)
        return assignment(unit, CNODE_ASSIGN, operator_of(kind), cursor, left, right);
    if (kind == CXBinaryOperator_Comma)
        return combine(unit, CNODE_COMMA, right->type, cursor, left, right);
    if (kind == CXBinaryOperator_LAnd || kind == CXBinaryOperator_LOr)
        return combine(unit, kind == CXBinaryOperator_LAnd ? CNODE_AND : CNODE_OR,
                       value_type(unit, cursor), cursor, left, right);
    return binary(unit, operator_of(kind), cursor, left, right);
}

// To call a function by its name does not take its address.
static CNode *read_callee(ClangUnit *unit, CXCursor cursor) {
    CXCursor inner = cursor;
    while ((inner.kind == CXCursor_UnexposedExpr || inner.kind == CXCursor_ParenExpr) &&
           unit_operands(unit, inner).count == 1)
        inner = unit_operands(unit, inner).items[0];
    const bool is_named = inner.kind == CXCursor_DeclRefExpr &&
                          unit->clang->getCursorReferenced(inner).kind == CXCursor_FunctionDecl;
    return unit_expression(unit, is_named ? inner : cursor);
}

// <assert.h> hands the condition's text to this function.
static void note_assertion(const ClangUnit *unit, const CNode *call) {
    const CNode *callee = call->children.items[0];
    if (callee->kind != CNODE_FUNCTION ||
        !string_equals(callee->function->name, "__interleave_assert") ||
        call->children.count != 3 || !unit->program->statements.count || !call->location.source)
        return;
    Statement *statement = &VEC_LAST(&unit->program->statements);
    const CNode *test = c_node_without_casts(call->children.items[1]);
    const CNode *text = c_node_without_casts(call->children.items[2]);
    if (text->kind == CNODE_STRING && test->kind != CNODE_CONSTANT &&
        statement->location.line == call->location.line)
        statement->assertion = text->text;
}

static CNode *read_all(ClangUnit *unit, CNodeKind kind, CXCursor cursor, Cursors operands) {
    CNode *node = unit_node(unit, kind, value_type(unit, cursor), cursor);
    for (size_t i = 0; i < operands.count; i++)
        unit_add_child(unit, node,
                       kind == CNODE_CALL && !i ? read_callee(unit, operands.items[i])
                                                : unit_expression(unit, operands.items[i]));
    if (kind == CNODE_CALL && node->type->kind == CTYPE_RECORD)
        node->variable = unit_temporary(unit, node->type, node->location);
    if (kind == CNODE_CALL)
        note_assertion(unit, node);
    return node;
}

// What is measured serves as a hint at the type of a `malloc`. A TypeRef may be only a part of it.
static CNode *read_sizeof(ClangUnit *unit, CXCursor cursor) {
    const Cursors children = unit_children(unit, cursor);
    CNode *node = read_constant(unit, cursor, "the size of a type of variable length");
    if (children.count != 1)
        return node;
    if (node->kind == CNODE_CONSTANT && unit_type_of(unit, children.items[0])->bytes == node->value)
        node->operand_type = unit_type_of(unit, children.items[0]);
    if (node->kind != CNODE_CONSTANT &&
        unit_type_of(unit, children.items[0])->kind == CTYPE_ARRAY) {
        node = unit_node(unit, CNODE_SIZEOF, value_type(unit, cursor), cursor);
        node->operand_type = unit_expression(unit, children.items[0])->type;
    }
    return node;
}

static CNode *read_literal(ClangUnit *unit, CXCursor cursor, CXCursor list) {
    CNode *node = unit_node(unit, CNODE_LITERAL, unit_type_of(unit, cursor), cursor);
    node->variable = unit_temporary(unit, node->type, node->location);
    unit_initialise(unit, node->variable, list);
    return node;
}

static CNode *read_statement_expression(ClangUnit *unit, CXCursor cursor) {
    const CType *type = value_type(unit, cursor);
    if (type->kind == CTYPE_RECORD || !unit->scope)
        return unit_unsupported(unit, cursor, "this statement expression");
    CNode *block = unit_statement(unit, unit_children(unit, cursor).items[0]);
    if (type->kind == CTYPE_SCALAR && !VEC_LAST(&block->children)->type)
        return unit_unsupported(unit, cursor, "a statement expression that ends in a label");
    block->type = type;
    return block;
}

static CNode *read_with_operands(ClangUnit *unit, CXCursor cursor, Cursors operands) {
    const CXCursor last = VEC_LAST(&operands);
    switch (cursor.kind) {
    case CXCursor_ParenExpr:
        return unit_expression(unit, last);
    case CXCursor_CStyleCastExpr:
        return read_cast(unit, cursor, last);
    case CXCursor_MemberRefExpr:
        return read_member(unit, cursor, unit_expression(unit, last));
    case CXCursor_UnaryOperator:
        return read_unary(unit, cursor, unit_expression(unit, last));
    case CXCursor_ArraySubscriptExpr:
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator: {
        CNode *left = unit_expression(unit, operands.items[0]),
              *right = unit_expression(unit, last);
        return cursor.kind == CXCursor_ArraySubscriptExpr ? read_index(unit, cursor, left, right)
                                                          : read_binary(unit, cursor, left, right);
    }
    case CXCursor_ConditionalOperator:
        return read_all(unit, CNODE_CONDITIONAL, cursor, operands);
    case CXCursor_CallExpr:
        return read_all(unit, CNODE_CALL, cursor, operands);
    case CXCursor_CompoundLiteralExpr:
        return read_literal(unit, cursor, last);
    default:
        return unit_unsupported(
            unit, cursor,
            cursor.kind == CXCursor_GenericSelectionExpr ? "_Generic" : "this kind of expression");
    }
}

static CNode *read_expression(ClangUnit *unit, CXCursor cursor) {
    switch (cursor.kind) {
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
    case CXCursor_CharacterLiteral:
        return read_constant(unit, cursor, "a constant of this type");
    case CXCursor_StringLiteral:
        return read_string(unit, cursor);
    case CXCursor_DeclRefExpr:
        return read_reference(unit, cursor);
    case CXCursor_UnaryExpr:
        return read_sizeof(unit, cursor);
    case CXCursor_StmtExpr:
        return read_statement_expression(unit, cursor);
    case CXCursor_UnexposedExpr:
        return read_unexposed(unit, cursor, unit_operands(unit, cursor));
    default: {
        const Cursors operands = unit_operands(unit, cursor);
        return operands.count ? read_with_operands(unit, cursor, operands)
                              : unit_unsupported(unit, cursor, "this kind of expression");
    }
    }
}

CNode *unit_expression(ClangUnit *unit, CXCursor cursor) {
    CNode *node = ++unit->depth < LANG_MAX_INLINED_NESTING
                      ? read_expression(unit, cursor)
                      : unit_unsupported(unit, cursor, "an expression that is nested so deeply");
    unit->depth--;
    if (node->type->kind != CTYPE_UNSUPPORTED)
        return node;
    return unit_unsupported(unit, cursor,
                            string_printf(unit->arena, "the type %s", node->type->name));
}
