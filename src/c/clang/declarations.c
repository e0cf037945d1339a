// Variables and functions, linked across files by their names.
#include "c/clang/unit.h"

#include <string.h>

static uint32_t linking_unit(const ClangUnit *unit, CXCursor declaration) {
    return unit->clang->getCursorLinkage(declaration) == CXLinkage_External ? UNIT_EXTERNAL
                                                                            : unit->number;
}

static bool is_harness(const ClangUnit *unit) {
    return unit->input->has_harness && unit->number == UNIT_FIRST_FILE;
}

// A program may define a function of the library anew, but not for the library or for a harness.
CFunction *unit_function(ClangUnit *unit, CXCursor declaration) {
    const char *name = unit_name(unit, declaration);
    uint32_t owner = linking_unit(unit, declaration);
    if (unit->number == UNIT_LIBRARY ||
        (is_harness(unit) && owner == UNIT_EXTERNAL && c_library_function(unit->program, name) &&
         !unit_location(unit, unit->clang->getCursorDefinition(declaration)).source))
        owner = UNIT_LIBRARY;
    else if (unit->input->has_harness && !is_harness(unit) && string_equals(name, "main"))
        owner = unit->number;
    return c_function_named(unit->program, name, owner);
}

// The library's own variables have names that no program may use, but for those of <unistd.h>.
static CVariable *find_linked(ClangUnit *unit, CXCursor declaration, const char *name) {
    const Clang *clang = unit->clang;
    const bool is_library = !unit_location(unit, clang->getCanonicalCursor(declaration)).source;
    return c_variable_named(unit->program, name,
                            is_library ? UNIT_LIBRARY : linking_unit(unit, declaration));
}

CVariable *unit_variable(ClangUnit *unit, CXCursor declaration) {
    const Clang *clang = unit->clang;
    const void *key = clang->getCanonicalCursor(declaration).data[0];
    if (*unit_map_at(unit, &unit->variables, key))
        return *unit_map_at(unit, &unit->variables, key);
    const char *name = unit_name(unit, declaration);
    CVariable *variable = clang->getCursorLinkage(declaration) > CXLinkage_NoLinkage
                              ? find_linked(unit, declaration, name)
                              : c_variable_create(unit->program, name, NULL, (Location){0});
    if (!variable->type) {
        variable->type = unit_type_of(unit, declaration);
        variable->location = unit_location(unit, declaration);
        variable->name = variable->location.source && *name ? name : NULL;
        variable->storage = clang->getCursorTLSKind(declaration) != CXTLS_None ? STORAGE_THREAD
                            : clang->Cursor_hasVarDeclGlobalStorage(declaration) == 1
                                ? STORAGE_STATIC
                                : STORAGE_AUTOMATIC;
    }
    return *unit_map_at(unit, &unit->variables, key) = variable;
}

CVariable *unit_temporary(ClangUnit *unit, const CType *type, Location location) {
    CVariable *variable = c_variable_create(unit->program, NULL, type, location);
    variable->is_defined = true;
    variable->storage = unit->scope ? STORAGE_AUTOMATIC : STORAGE_STATIC;
    if (unit->scope)
        VEC_PUSH(unit->arena, &unit->scope->locals, variable);
    return variable;
}

// `sizes` are those of the declarator's arrays, the innermost first.
static const CType *with_lengths(ClangUnit *unit, CVariable *variable, const CType *type,
                                 Cursors sizes) {
    if (!sizes.count || (type->kind != CTYPE_ARRAY && !c_is_pointer(type)))
        return type;
    CType *copy = arena_copy(unit->arena, type, 1, sizeof *type);
    sizes.count -= type->is_variable || type->length;
    if (type->is_variable && unit_type_of(unit, sizes.items[sizes.count])->kind == CTYPE_SCALAR) {
        CVariable *length =
            unit_temporary(unit, unit->program->scalars[SCALAR_I64], variable->location);
        unit_initialise(unit, length, sizes.items[sizes.count]);
        VEC_PUSH(unit->arena, &variable->lengths, length);
        copy->length_variable = length;
    }
    copy->target = with_lengths(unit, variable, type->target, sizes);
    return copy;
}

// These run code, or change what a name means, with nothing in the tree to show for it.
static void refuse_attributes(ClangUnit *unit, CXCursor declaration) {
    static const char *const NAMES[] = {"constructor", "destructor", "cleanup", "alias", "ifunc"};
    const Cursors children = unit_children(unit, declaration);
    for (size_t i = 0; i < children.count; i++) {
        const char *text = unit->clang->isAttribute(children.items[i].kind)
                               ? unit_spelling(unit, children.items[i])
                               : "";
        for (size_t k = 0; k < COUNT_OF(NAMES); k++)
            if (string_starts_with(text + strspn(text, "_"), NAMES[k]))
                diagnostics_add(unit->diagnostics, SEVERITY_ERROR, unit_location(unit, declaration),
                                "the attribute '%s' is not modelled", NAMES[k]);
    }
}

static void refuse_twice(ClangUnit *unit, CXCursor declaration, Location first) {
    diagnostics_add(unit->diagnostics, SEVERITY_ERROR, unit_location(unit, declaration),
                    "'%s' is defined in %s too", unit_name(unit, declaration),
                    first.source ? first.source->name : "the library");
}

CVariable *unit_declare(ClangUnit *unit, CXCursor declaration) {
    const Clang *clang = unit->clang;
    CVariable *variable = unit_variable(unit, declaration);
    const CXCursor initialiser = clang->Cursor_getVarDeclInitializer(declaration);
    const bool is_initialised = !clang->Cursor_isNull(initialiser);
    const CType *type = unit_type_of(unit, declaration);
    Cursors sizes = unit_operands(unit, declaration);
    sizes.count -= is_initialised;
    refuse_attributes(unit, declaration);
    variable->is_defined |=
        is_initialised || clang->Cursor_getStorageClass(declaration) != CX_SC_Extern;
    if (variable->storage == STORAGE_AUTOMATIC) {
        variable->type = with_lengths(unit, variable, type, sizes);
        VEC_PUSH(unit->arena, &unit->scope->locals, variable);
    } else if (type->bytes > variable->type->bytes) {
        variable->type = type;
    }
    if (declaration.kind == CXCursor_ParmDecl)
        variable->type = c_decayed_type(unit->arena, variable->type);
    CNode *scope = unit->scope;
    unit->scope = variable->storage == STORAGE_AUTOMATIC ? scope : NULL;
    if (is_initialised && variable->is_initialised)
        refuse_twice(unit, declaration, variable->location);
    else if (is_initialised)
        unit_initialise(unit, variable, initialiser);
    unit->scope = scope;
    return variable;
}

static void define_function(ClangUnit *unit, CXCursor definition) {
    const Clang *clang = unit->clang;
    CFunction *function = unit->function = unit_function(unit, definition);
    if (function->body) {
        if (!clang->Cursor_isFunctionInlined(definition))
            refuse_twice(unit, definition, function->location);
        return;
    }
    refuse_attributes(unit, definition);
    function->location = unit_location(unit, definition);
    function->result = unit_type_of(unit, definition)->target;
    function->is_library = unit->number == UNIT_LIBRARY;
    function->is_variadic = clang->Cursor_isVariadic(definition);
    CNode *body = unit->scope = unit_node(unit, CNODE_BLOCK, NULL, definition);
    for (int i = 0; i < clang->Cursor_getNumArguments(definition); i++)
        VEC_PUSH(unit->arena, &function->parameters,
                 unit_declare(unit, clang->Cursor_getArgument(definition, (unsigned)i)));
    const Cursors children = unit_children(unit, definition);
    unit_add_child(unit, body, unit_statement(unit, VEC_LAST(&children)));
    function->body = body;
    unit->scope = NULL;
}

void unit_read(ClangUnit *unit) {
    const Cursors all = unit_children(unit, unit->clang->getTranslationUnitCursor(unit->parsed));
    for (size_t i = 0; i < all.count; i++) {
        const CXCursor cursor = all.items[i];
        if (cursor.kind == CXCursor_VarDecl)
            unit_declare(unit, cursor);
        else if (cursor.kind == CXCursor_FunctionDecl && unit->clang->isCursorDefinition(cursor))
            define_function(unit, cursor);
    }
}
