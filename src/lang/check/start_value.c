// Start values, flattened to one for each leaf.
#include "lang/check/checker.h"
#include "lang/notation/meaning.h"

// Bounds the memory that short lists for long arrays can claim.
enum { MAX_START_VALUES = 16 * LANG_MAX_CELLS };

typedef struct {
    Checker *checker;
    Variable *variable;
    const Node *list;
    size_t next; // of the list's items
} ListCursor;

static bool is_operator(ExprKind kind) {
    return kind == EXPR_NOT || kind == EXPR_BINARY || kind == EXPR_AND || kind == EXPR_OR ||
           kind == EXPR_CONDITIONAL;
}

bool expr_is_closed(const Expr *expr, bool may_choose) {
    if (!expr || expr->kind == EXPR_LITERAL || expr_is_invalid(expr))
        return true;
    if (expr->kind == EXPR_VARIABLE)
        return expr->variable->storage == STORAGE_INDEX && !may_choose;
    if (expr->kind == EXPR_BUILTIN) {
        if (!may_choose || !builtin_only_computes(expr->builtin))
            return false;
    } else if (!is_operator(expr->kind)) {
        return false;
    }
    for (size_t i = 0; i < expr->operands.count; i++)
        if (!expr_is_closed(expr->operands.items[i], may_choose))
            return false;
    return true;
}

void check_start_fits(Checker *checker, const Variable *variable) {
    for (uint32_t i = 0; i < variable->initial.count; i++) {
        const Expr *value = variable->initial.items[i];
        if (!value || value->kind != EXPR_LITERAL || expr_is_invalid(value))
            continue;
        const Type *leaf = type_leaf(variable->type, i);
        const int32_t number = value->value;
        if (leaf->kind == TYPE_INT && (number < leaf->low || number > leaf->high))
            check_error(checker, value, "the start value %d is outside the range %d..%d", number,
                        leaf->low, leaf->high);
        if (leaf->kind == TYPE_SEMAPHORE && (number < 0 || (leaf->binary && number > 1)))
            check_error(checker, value, "a %s cannot start at %d",
                        leaf->binary ? "binary semaphore" : "semaphore", number);
    }
}

// NULL for a leaf that takes no value.
static const Expr *check_leaf(Checker *checker, const Variable *variable, const Type *leaf,
                              const Node *node) {
    if (leaf->kind == TYPE_MUTEX || leaf->kind == TYPE_COND) {
        if (!notation_is_object_start(node, leaf))
            check_error(checker, node,
                        "%s takes no start value; for a count, declare a 'semaphore'",
                        type_describe(leaf));
        return NULL;
    }
    const Expr *value = check_value(checker, node);
    if (variable->storage == STORAGE_SHARED && !expr_is_closed(value, true))
        check_error(checker, value,
                    "the start value of '%s' can use only constants and 'choose'; "
                    "compute it in 'init { ... }'",
                    variable->name);
    return value;
}

static bool is_leaf(const Type *type) {
    return type->kind != TYPE_ARRAY && type->kind != TYPE_STRUCT;
}

static void set_leaf(ListCursor *cursor, const Type *leaf, uint32_t offset, const Node *node) {
    Checker *checker = cursor->checker;
    Exprs *initial = &cursor->variable->initial;
    const Expr *value = check_leaf(checker, cursor->variable, leaf, node);
    const bool had_room = checker->start_values <= MAX_START_VALUES;
    checker->start_values += offset + 1 - initial->count;
    if (checker->start_values > MAX_START_VALUES) {
        if (had_room)
            check_error(checker, node, "the program has more than the limit of %d start values",
                        MAX_START_VALUES);
        return;
    }
    while (initial->count < offset)
        VEC_PUSH(checker->arena, initial, NULL);
    VEC_PUSH(checker->arena, initial, value);
}

static void read_list(const ListCursor *outer, const Type *type, uint32_t offset, const Node *list);
static void read_parts(ListCursor *cursor, const Type *type, uint32_t offset);

// As in C, the braces round an inner array or struct may be left out.
static void read_part(ListCursor *cursor, const Type *type, uint32_t offset) {
    const Node *item = cursor->list->children.items[cursor->next];
    if (item->kind != NODE_LIST && !is_leaf(type)) {
        read_parts(cursor, type, offset);
        return;
    }
    cursor->next++;
    if (item->kind == NODE_LIST)
        read_list(cursor, type, offset, item);
    else
        set_leaf(cursor, type, offset, item);
}

static void read_parts(ListCursor *cursor, const Type *type, uint32_t offset) {
    const size_t parts = is_leaf(type) ? 1 : type->length + type->fields.count;
    for (uint32_t i = 0; i < parts && cursor->next < cursor->list->children.count; i++) {
        if (type->kind == TYPE_ARRAY)
            read_part(cursor, type->element, offset + i * type->element->leaves);
        else if (type->kind == TYPE_STRUCT)
            read_part(cursor, type->fields.items[i].type, offset + type->fields.items[i].offset);
        else
            read_part(cursor, type, offset);
    }
}

static void read_list(const ListCursor *outer, const Type *type, uint32_t offset,
                      const Node *list) {
    ListCursor cursor = {outer->checker, outer->variable, list, 0};
    read_parts(&cursor, type, offset);
    if (cursor.next < list->children.count)
        check_error(cursor.checker, list->children.items[cursor.next],
                    "there are more start values than '%s' has room for", cursor.variable->name);
}

static void read_single_value(Checker *checker, Variable *variable, const Node *node) {
    const Type *leaf = variable->type;
    while (leaf->kind == TYPE_ARRAY)
        leaf = leaf->element;
    if (leaf->kind == TYPE_STRUCT) {
        check_error(checker, node, "a struct starts from a list of values, as in '= {1, 0}'");
        return;
    }
    const Expr *value = check_leaf(checker, variable, leaf, node);
    if (value)
        VEC_PUSH(checker->arena, &variable->initial, value);
    variable->fill = value && leaf != variable->type;
}

void check_start_value(Checker *checker, Variable *variable, const Node *node, const Expr *value) {
    if ((!node && !value) || variable->type == &type_invalid)
        return;
    if (value) {
        VEC_PUSH(checker->arena, &variable->initial, value);
    } else if (node->kind == NODE_LIST) {
        read_list(&(ListCursor){.checker = checker, .variable = variable}, variable->type, 0, node);
        notation_review_start_list(checker->reader, variable);
    } else {
        read_single_value(checker, variable, node);
    }
    if (variable->storage == STORAGE_SHARED)
        check_start_fits(checker, variable);
}
