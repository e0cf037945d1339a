// Names, children and places of libclang's cursors.
#include "base/utf8.h"
#include "c/clang/unit.h"

#include <string.h>

void **unit_map_at(ClangUnit *unit, ClangMap *map, const void *key) {
    map->keys.arena = unit->arena;
    const uint32_t number = intern_add(&map->keys, &key, sizeof key);
    if (number == map->values.count)
        VEC_PUSH(unit->arena, &map->values, NULL);
    return &map->values.items[number];
}

const char *unit_string(const ClangUnit *unit, CXString string) {
    const char *bytes = unit->clang->getCString(string);
    const char *copy = bytes ? string_copy(unit->arena, bytes, strlen(bytes)) : "";
    unit->clang->disposeString(string);
    return copy;
}

const char *unit_name(const ClangUnit *unit, CXCursor cursor) {
    const char *name = unit_string(unit, unit->clang->getCursorSpelling(cursor));
    return string_equals(name, RENAMED_MAIN) ? "main" : name;
}

typedef struct {
    const ClangUnit *unit;
    bool only_expressions;
    Cursors found;
} ChildSearch;

static enum CXChildVisitResult add_cursor(CXCursor cursor, CXCursor parent, CXClientData context) {
    (void)parent;
    ChildSearch *search = context;
    if (!search->only_expressions || search->unit->clang->isExpression(cursor.kind))
        VEC_PUSH(search->unit->arena, &search->found, cursor);
    return CXChildVisit_Continue;
}

Cursors unit_children(const ClangUnit *unit, CXCursor cursor) {
    ChildSearch search = {.unit = unit};
    unit->clang->visitChildren(cursor, add_cursor, &search);
    return search.found;
}

Cursors unit_operands(const ClangUnit *unit, CXCursor cursor) {
    ChildSearch search = {.unit = unit, .only_expressions = true};
    unit->clang->visitChildren(cursor, add_cursor, &search);
    return search.found;
}

// NULL for the library and its headers.
static const Source *source_of(ClangUnit *unit, CXFile file) {
    void **known = unit_map_at(unit, &unit->sources, file);
    const char *name = *known ? NULL : unit_string(unit, unit->clang->getFileName(file));
    for (size_t i = 0; name && i < unit->program->sources.count; i++) {
        const Source *source = unit->program->sources.items[i];
        if (string_equals(source->name, name) ||
            (string_starts_with(name, "./") && string_equals(source->name, name + 2)))
            *known = arena_copy(unit->arena, &source, 1, sizeof source);
    }
    return *known ? *(const Source **)*known : NULL;
}

Location unit_place(ClangUnit *unit, CXSourceLocation place) {
    CXFile file;
    unsigned line, bytes;
    unit->clang->getFileLocation(place, &file, &line, &bytes, NULL);
    const Source *source = file && unit->number != UNIT_LIBRARY ? source_of(unit, file) : NULL;
    if (!source || !line || line > source->line_starts.count)
        return (Location){0};
    const char *text = source->text + source->line_starts.items[line - 1];
    uint32_t column = 1;
    for (unsigned at = 0; at + 1 < bytes && text[at]; at++)
        column += utf8_starts_character(text[at]);
    return (Location){source, line, column};
}

Location unit_location(ClangUnit *unit, CXCursor cursor) {
    return unit_place(unit, unit->clang->getCursorLocation(cursor));
}

const char *unit_spelling(const ClangUnit *unit, CXCursor cursor) {
    const Clang *clang = unit->clang;
    CXFile file;
    unsigned offset;
    size_t length;
    clang->getSpellingLocation(clang->getRangeStart(clang->getCursorExtent(cursor)), &file, NULL,
                               NULL, &offset);
    const char *text = file ? clang->getFileContents(unit->parsed, file, &length) : NULL;
    return text && offset < length ? text + offset : "";
}

CNode *unit_node(ClangUnit *unit, CNodeKind kind, const CType *type, CXCursor cursor) {
    return c_node_create(unit->arena, kind, type, unit_location(unit, cursor));
}

CNode *unit_unsupported(ClangUnit *unit, CXCursor cursor, const char *what) {
    CNode *node = unit_node(unit, CNODE_UNSUPPORTED, unit->program->scalars[SCALAR_I32], cursor);
    node->text = what;
    return node;
}

void unit_add_child(const ClangUnit *unit, CNode *node, CNode *child) {
    VEC_PUSH(unit->arena, &node->children, child);
}
