// Flattens an initialiser. libclang gives it as it was written, so designators and braces that are
// left out are dealt with here, as in section 6.7.9 of the standard.
#include "c/clang/unit.h"

// An array or a record, and which of its parts comes next.
typedef struct {
    CField whole;
    uint64_t next;
} InitLevel;

typedef struct {
    ClangUnit *unit;
    CVariable *variable;
    VEC(InitLevel) levels; // of one pair of braces, from the outermost
} InitReader;

static void read_value(ClangUnit *unit, CVariable *variable, CField part, CXCursor cursor);

static bool is_aggregate(const CType *type) {
    return type->kind == CTYPE_ARRAY || type->kind == CTYPE_RECORD;
}

static bool is_full(InitLevel level) {
    const CType *type = level.whole.type;
    return level.next >= (type->kind == CTYPE_ARRAY ? type->length : type->fields.count);
}

static CField next_part(InitLevel level) {
    const CType *type = level.whole.type;
    CField part = level.whole;
    if (type->kind == CTYPE_ARRAY) {
        part.type = type->target;
        part.offset += (uint32_t)(level.next * type->target->bytes);
        return part;
    }
    part = type->fields.items[level.next];
    part.offset += level.whole.offset;
    return part;
}

static void add(ClangUnit *unit, CVariable *variable, CField part, const CNode *value) {
    VEC_PUSH(unit->arena, &variable->initialisers, {part, value});
}

// What a part is given again replaces all that it was given before.
static void forget_part(CVariable *variable, CField part) {
    size_t kept = 0;
    for (size_t i = 0; i < variable->initialisers.count; i++)
        if (variable->initialisers.items[i].part.offset - part.offset >= part.type->bytes)
            variable->initialisers.items[kept++] = variable->initialisers.items[i];
    variable->initialisers.count = kept;
}

static void descend(InitReader *reader) {
    VEC_PUSH(reader->unit->arena, &reader->levels, {next_part(VEC_LAST(&reader->levels)), 0});
}

// Only one member of a union is initialised.
static void advance(InitReader *reader) {
    for (;;) {
        InitLevel *level = &VEC_LAST(&reader->levels);
        level->next = level->whole.type->is_union ? UINT32_MAX : level->next + 1;
        if (reader->levels.count == 1 || !is_full(*level))
            return;
        reader->levels.count--;
    }
}

static bool select_field(InitReader *reader, const char *name) {
    const CType *record = VEC_LAST(&reader->levels).whole.type;
    CField inner;
    for (size_t i = 0; i < record->fields.count; i++) {
        const CField *field = &record->fields.items[i];
        VEC_LAST(&reader->levels).next = i;
        if (string_equals(field->name, name))
            return true;
        if (!*field->name && c_find_field(field->type, name, &inner)) {
            descend(reader);
            return select_field(reader, name);
        }
    }
    return false;
}

static bool follow_designators(InitReader *reader, Cursors parts) {
    ClangUnit *unit = reader->unit;
    reader->levels.count = 1;
    for (size_t i = 0, followed = 0; i + 1 < parts.count; i++) {
        const bool is_field = parts.items[i].kind == CXCursor_MemberRef;
        if (is_field && unit_is_anonymous(unit, parts.items[i]))
            continue;
        if (followed++)
            descend(reader);
        InitLevel *level = &VEC_LAST(&reader->levels);
        if (is_field ? !select_field(reader, unit_name(unit, parts.items[i]))
                     : level->whole.type->kind != CTYPE_ARRAY ||
                           !unit_evaluate(unit, parts.items[i], SCALAR_U64, &level->next) ||
                           is_full(*level))
            return false;
    }
    return true;
}

static bool fills_whole(const CType *type, const CNode *value) {
    const CNode *bare = c_node_without_casts(value);
    if (type->kind == CTYPE_ARRAY)
        return bare->kind == CNODE_STRING && type->target->bytes == 1 &&
               type->target->kind == CTYPE_SCALAR;
    return !is_aggregate(type) ||
           (value->type->kind == CTYPE_RECORD && value->type->bytes == type->bytes &&
            string_equals(value->type->name, type->name));
}

static void read_item(InitReader *reader, CXCursor item) {
    ClangUnit *unit = reader->unit;
    if (item.kind == CXCursor_InitListExpr) {
        read_value(unit, reader->variable, next_part(VEC_LAST(&reader->levels)), item);
        return;
    }
    const CNode *value = unit_expression(unit, item);
    while (!is_full(VEC_LAST(&reader->levels)) &&
           !fills_whole(next_part(VEC_LAST(&reader->levels)).type, value))
        descend(reader);
    if (is_full(VEC_LAST(&reader->levels)) || next_part(VEC_LAST(&reader->levels)).is_bit_field)
        add(unit, reader->variable, reader->levels.items[0].whole,
            unit_unsupported(unit, item, "an initialiser of a bit-field or of an empty member"));
    else
        add(unit, reader->variable, next_part(VEC_LAST(&reader->levels)), value);
}

static bool has_range(const ClangUnit *unit, CXCursor designated) {
    for (const char *at = unit_spelling(unit, designated); *at && *at != '='; at++)
        if (string_starts_with(at, "..."))
            return true;
    return false;
}

// To switch to another member of a union would have to clear the first.
static bool enters_used_union(const InitReader *reader) {
    for (size_t i = 0; i < reader->levels.count; i++) {
        const CField whole = reader->levels.items[i].whole;
        for (size_t k = 0; whole.type->is_union && k < reader->variable->initialisers.count; k++)
            if (reader->variable->initialisers.items[k].part.offset - whole.offset <
                whole.type->bytes)
                return true;
    }
    return false;
}

static bool has_effect(const CNode *node, const void *context) {
    (void)context;
    return node->kind == CNODE_CALL || node->kind == CNODE_ASSIGN || node->kind == CNODE_POSTFIX;
}

// libclang gives the two ends of `[0 ... 9]` as if they were two designators. Its value is read
// again for each element, so that must have no effect.
static bool read_designated(InitReader *reader, CXCursor item, Cursors parts) {
    CValue last = 0;
    const CXCursor value = VEC_LAST(&parts);
    const bool is_range = has_range(reader->unit, item);
    if (is_range &&
        (parts.count != 3 || !unit_evaluate(reader->unit, parts.items[1], SCALAR_U64, &last) ||
         last > UINT16_MAX))
        return false;
    if (is_range && value.kind != CXCursor_InitListExpr &&
        c_node_find(unit_expression(reader->unit, value), has_effect, NULL))
        return false;
    parts.count -= is_range;
    if (!follow_designators(reader, parts) || enters_used_union(reader))
        return false;
    for (uint64_t index = reader->levels.items[0].next;; index++) {
        const CField part = next_part(VEC_LAST(&reader->levels));
        if (part.type->kind == CTYPE_ARRAY && value.kind == CXCursor_StringLiteral)
            forget_part(reader->variable, part);
        read_item(reader, value);
        if (!is_range || index >= last)
            return true;
        reader->levels.count = 1;
        reader->levels.items[0].next = index + 1;
    }
}

static void read_list(ClangUnit *unit, CVariable *variable, CField whole, Cursors items) {
    InitReader reader = {.unit = unit, .variable = variable};
    VEC_PUSH(unit->arena, &reader.levels, {whole, 0});
    for (size_t i = 0; i < items.count; i++) {
        const CXCursor item = items.items[i];
        const Cursors parts = unit_children(unit, item);
        const bool is_designated = item.kind == CXCursor_UnexposedExpr && parts.count > 1 &&
                                   unit_type_of(unit, item)->kind == CTYPE_VOID;
        if (!whole.type->bytes || (is_designated && !read_designated(&reader, item, parts))) {
            add(unit, variable, whole,
                unit_unsupported(unit, item,
                                 is_designated ? "this designator"
                                               : "an initialiser of a flexible array"));
            return;
        }
        if (is_full(VEC_LAST(&reader.levels))) // compilers drop what is too many
            continue;
        if (!is_designated)
            read_item(&reader, item);
        advance(&reader);
    }
}

static void read_value(ClangUnit *unit, CVariable *variable, CField part, CXCursor cursor) {
    if (cursor.kind != CXCursor_InitListExpr) {
        add(unit, variable, part, unit_expression(unit, cursor));
        return;
    }
    const Cursors items = unit_operands(unit, cursor);
    const bool is_braced_string = items.count == 1 &&
                                  items.items[0].kind == CXCursor_StringLiteral &&
                                  fills_whole(part.type, unit_expression(unit, items.items[0]));
    forget_part(variable, part);
    if (is_aggregate(part.type) && !is_braced_string)
        read_list(unit, variable, part, items);
    else if (items.count)
        read_value(unit, variable, part, items.items[0]);
    else
        add(unit, variable, part, unit_node(unit, CNODE_CONSTANT, part.type, cursor));
}

void unit_initialise(ClangUnit *unit, CVariable *variable, CXCursor initialiser) {
    variable->is_initialised = true;
    read_value(unit, variable, (CField){"", .type = variable->type}, initialiser);
}
