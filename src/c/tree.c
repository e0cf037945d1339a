#include "c/tree.h"

#include <string.h>

CProgram *c_program_create(Arena *arena) {
    CProgram *program = ARENA_NEW(arena, CProgram);
    program->arena = program->names.arena = program->members.arena = arena;
    program->scalars[SCALAR_NONE] = arena_copy(arena, &(CType){.name = "void"}, 1, sizeof(CType));
    for (Scalar scalar = SCALAR_BOOL; scalar <= SCALAR_DOUBLE; scalar++) {
        const CType type = {CTYPE_SCALAR, scalar, "a number", program->scalars[SCALAR_NONE],
                            .bytes = scalar_bytes(scalar)};
        program->scalars[scalar] = arena_copy(arena, &type, 1, sizeof type);
    }
    return program;
}

static const char *key_of(Arena *arena, char kind, const char *name, uint32_t unit) {
    return string_printf(arena, "%c%u %s", kind, unit, name);
}

static void **definition_of(CProgram *program, const char *key) {
    const uint32_t number = intern_add(&program->names, key, strlen(key));
    if (number == program->definitions.count)
        VEC_PUSH(program->arena, &program->definitions, NULL);
    return &program->definitions.items[number];
}

CFunction *c_function_named(CProgram *program, const char *name, uint32_t unit) {
    void **definition = definition_of(program, key_of(program->arena, 'f', name, unit));
    if (!*definition) {
        *definition = arena_copy(program->arena, &(CFunction){.name = name}, 1, sizeof(CFunction));
        VEC_PUSH(program->arena, &program->functions, *definition);
    }
    return *definition;
}

const CFunction *c_library_function(const CProgram *program, const char *name) {
    const char *key = key_of(program->arena, 'f', name, UNIT_LIBRARY);
    const uint32_t number = intern_find(&program->names, key, strlen(key));
    const CFunction *function = number == INTERN_ABSENT ? NULL : program->definitions.items[number];
    return function && function->body ? function : NULL;
}

CVariable *c_variable_create(CProgram *program, const char *name, const CType *type,
                             Location location) {
    CVariable *variable = ARENA_NEW(program->arena, CVariable);
    *variable =
        (CVariable){name, name, location, type, .number = (uint32_t)program->variables.count};
    VEC_PUSH(program->arena, &program->variables, variable);
    return variable;
}

CVariable *c_variable_named(CProgram *program, const char *name, uint32_t unit) {
    void **definition = definition_of(program, key_of(program->arena, 'v', name, unit));
    if (!*definition)
        *definition = c_variable_create(program, name, NULL, (Location){0});
    return *definition;
}

CNode *c_node_create(Arena *arena, CNodeKind kind, const CType *type, Location location) {
    return arena_copy(arena, &(CNode){kind, .location = location, .type = type}, 1, sizeof(CNode));
}

const CNode *c_node_without_casts(const CNode *node) {
    while (node->kind == CNODE_CAST)
        node = node->children.items[0];
    return node;
}

const CNode *c_node_find(const CNode *node, bool (*matches)(const CNode *node, const void *context),
                         const void *context) {
    if (!node || matches(node, context))
        return node;
    const CNode *found = NULL;
    for (size_t i = 0; i < node->children.count && !found; i++)
        found = c_node_find(node->children.items[i], matches, context);
    if (node->kind != CNODE_DECLARE && node->kind != CNODE_LITERAL)
        return found;
    const CVariable *variable = node->variable;
    for (size_t i = 0; i < variable->initialisers.count && !found; i++)
        found = c_node_find(variable->initialisers.items[i].value, matches, context);
    for (size_t i = 0; i < variable->lengths.count && !found; i++)
        found =
            c_node_find(variable->lengths.items[i]->initialisers.items[0].value, matches, context);
    return found;
}

const CType *c_pointer_type(Arena *arena, const CType *target) {
    const CType pointer = {CTYPE_SCALAR, SCALAR_POINTER, "a pointer", target,
                           .bytes = scalar_bytes(SCALAR_POINTER)};
    return arena_copy(arena, &pointer, 1, sizeof pointer);
}

const CType *c_decayed_type(Arena *arena, const CType *type) {
    if (type->kind == CTYPE_ARRAY)
        return c_pointer_type(arena, type->target);
    return type->kind == CTYPE_FUNCTION ? c_pointer_type(arena, type) : type;
}

bool c_find_field(const CType *record, const char *name, CField *field) {
    for (size_t i = 0; i < record->fields.count; i++) {
        const CField *own = &record->fields.items[i];
        if (string_equals(own->name, name)) {
            *field = *own;
            return true;
        }
        if (!*own->name && c_find_field(own->type, name, field)) {
            field->offset += own->offset;
            return true;
        }
    }
    return false;
}
