// Statements.
#include "c/clang/unit.h"

#include <ctype.h>
#include <string.h>

static CNode *statement_node(ClangUnit *unit, CNodeKind kind, CXCursor cursor) {
    return unit_node(unit, kind, NULL, cursor);
}

static CNode *with_children(ClangUnit *unit, CNodeKind kind, CXCursor cursor, Cursors children,
                            size_t expressions) {
    CNode *node = statement_node(unit, kind, cursor);
    for (size_t i = 0; i < children.count; i++)
        unit_add_child(unit, node,
                       i < expressions ? unit_expression(unit, children.items[i])
                                       : unit_statement(unit, children.items[i]));
    return node;
}

static CNode *read_block(ClangUnit *unit, CXCursor cursor, Cursors children) {
    CNode *outer = unit->scope, *block = unit->scope = statement_node(unit, CNODE_BLOCK, cursor);
    for (size_t i = 0; i < children.count; i++)
        unit_add_child(unit, block, unit_statement(unit, children.items[i]));
    block->end = unit_place(unit, unit->clang->getRangeEnd(unit->clang->getCursorExtent(cursor)));
    unit->scope = outer;
    return block;
}

static CNode *read_declarations(ClangUnit *unit, CXCursor cursor, Cursors children) {
    CNode *sequence = statement_node(unit, CNODE_SEQUENCE, cursor);
    for (size_t i = 0; i < children.count; i++) {
        if (children.items[i].kind == CXCursor_LabelStmt)
            return unit_unsupported(unit, cursor, "a local label");
        if (children.items[i].kind != CXCursor_VarDecl)
            continue;
        CNode *node = statement_node(unit, CNODE_DECLARE, children.items[i]);
        node->variable = unit_declare(unit, children.items[i]);
        if (node->variable->storage == STORAGE_AUTOMATIC)
            unit_add_child(unit, sequence, node);
    }
    return sequence;
}

// Past the blanks and comments at `at`.
static const char *skip_blanks(const char *at) {
    for (;;) {
        const char *end = string_starts_with(at, "/*") ? strstr(at + 2, "*/") : NULL;
        if (end)
            at = end + 2;
        else if (string_starts_with(at, "//"))
            at = string_find_or_end(at, '\n');
        else if (isspace((unsigned char)*at) || *at == '\\')
            at++;
        else
            return at;
    }
}

// Past one character, or all of a literal.
static const char *skip_character(const char *at) {
    const char first = *at++;
    if (first != '"' && first != '\'')
        return at;
    while (*at && *at != first)
        at += *at == '\\' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

// libclang leaves out the clauses of a `for` that are missing, without saying which. So the text is
// read for them. Returns a bit for each that is there, or 0 if the text does not show it.
static unsigned clauses_of(const char *text) {
    unsigned present = 0, clause = 0;
    int depth = 0;
    if (!string_starts_with(text, "for"))
        return 0;
    for (const char *at = skip_blanks(text + 3); *at; at = skip_blanks(skip_character(at))) {
        depth -= *at == ')';
        if (depth == 1 && *at == ';')
            clause++;
        else if (depth > 0 && clause < 3)
            present |= 1U << clause;
        depth += *at == '(';
        if (depth <= 0)
            return clause == 2 ? present : 0;
    }
    return 0;
}

static CNode *read_for(ClangUnit *unit, CXCursor cursor, Cursors children) {
    enum { START = 1, TEST = 2, STEP = 4, ALL = 7 };
    const unsigned present = children.count == 4   ? ALL
                             : children.count == 1 ? 0
                                                   : clauses_of(unit_spelling(unit, cursor));
    if ((size_t)__builtin_popcount(present) + 1 != children.count)
        return unit_unsupported(unit, cursor, "a 'for' whose clauses are put together by macros");
    CNode *outer = unit->scope, *block = unit->scope = statement_node(unit, CNODE_BLOCK, cursor);
    const CXCursor *next = children.items;
    if (present & START)
        unit_add_child(unit, block, unit_statement(unit, *next++));
    CNode *loop = statement_node(unit, CNODE_LOOP, cursor);
    unit_add_child(unit, loop, present & TEST ? unit_expression(unit, *next++) : NULL);
    CNode *step = present & STEP ? unit_expression(unit, *next++) : NULL;
    unit_add_child(unit, loop, unit_statement(unit, *next));
    unit_add_child(unit, loop, step);
    unit_add_child(unit, block, loop);
    unit->scope = outer;
    return block;
}

static CNode *read_loop(ClangUnit *unit, CXCursor cursor, Cursors children) {
    const bool is_do = cursor.kind == CXCursor_DoStmt;
    CNode *loop = statement_node(unit, is_do ? CNODE_DO : CNODE_LOOP, cursor);
    unit_add_child(unit, loop, unit_expression(unit, children.items[is_do]));
    unit_add_child(unit, loop, unit_statement(unit, children.items[!is_do]));
    unit_add_child(unit, loop, NULL);
    return loop;
}

static CNode *read_case(ClangUnit *unit, CXCursor cursor, Cursors children) {
    CNode *node = statement_node(unit, CNODE_CASE, cursor);
    const Scalar scalar = unit_type_of(unit, children.items[0])->scalar;
    if (!unit_evaluate(unit, children.items[0], scalar, &node->value) ||
        !unit_evaluate(unit, children.items[children.count - 2], scalar, &node->last_value))
        return unit_unsupported(unit, cursor, "this case");
    unit_add_child(unit, node, unit_statement(unit, VEC_LAST(&children)));
    return node;
}

// A fence or a hint does nothing where memory is sequentially consistent.
static CNode *read_assembly(ClangUnit *unit, CXCursor cursor, Cursors children) {
    static const char *const HARMLESS[] = {"\"\"",       "\"mfence\"", "\"lfence\"",
                                           "\"sfence\"", "\"pause\"",  "\"nop\""};
    const char *code =
        skip_blanks(skip_character(string_find_or_end(unit_spelling(unit, cursor), '(')));
    for (size_t i = 0; i < COUNT_OF(HARMLESS) && !children.count; i++)
        if (string_starts_with(code, HARMLESS[i]) &&
            strchr(":)", *skip_blanks(skip_character(code))))
            return statement_node(unit, CNODE_SEQUENCE, cursor);
    return unit_unsupported(unit, cursor, "assembly code");
}

static CNode *read_jump_or_label(ClangUnit *unit, CXCursor cursor, Cursors children) {
    const bool jumps = cursor.kind == CXCursor_GotoStmt;
    CNode *node = with_children(unit, jumps ? CNODE_GOTO : CNODE_LABEL, cursor,
                                jumps ? (Cursors){0} : children, 0);
    node->text = unit_name(unit, jumps ? children.items[0] : cursor);
    unit->function->has_goto = true;
    return node;
}

static CNode *read_statement(ClangUnit *unit, CXCursor cursor, Cursors children) {
    switch (cursor.kind) {
    case CXCursor_CompoundStmt:
        return read_block(unit, cursor, children);
    case CXCursor_DeclStmt:
        return read_declarations(unit, cursor, children);
    case CXCursor_IfStmt:
        return with_children(unit, CNODE_IF, cursor, children, 1);
    case CXCursor_ForStmt:
        return read_for(unit, cursor, children);
    case CXCursor_WhileStmt:
    case CXCursor_DoStmt:
        return read_loop(unit, cursor, children);
    case CXCursor_SwitchStmt:
        return with_children(unit, CNODE_SWITCH, cursor, children, 1);
    case CXCursor_CaseStmt:
        return read_case(unit, cursor, children);
    case CXCursor_DefaultStmt:
        return with_children(unit, CNODE_DEFAULT, cursor, children, 0);
    case CXCursor_LabelStmt:
    case CXCursor_GotoStmt:
        return read_jump_or_label(unit, cursor, children);
    case CXCursor_BreakStmt:
        return statement_node(unit, CNODE_BREAK, cursor);
    case CXCursor_ContinueStmt:
        return statement_node(unit, CNODE_CONTINUE, cursor);
    case CXCursor_ReturnStmt:
        return with_children(unit, CNODE_RETURN, cursor, children, 1);
    case CXCursor_NullStmt:
        return statement_node(unit, CNODE_SEQUENCE, cursor);
    case CXCursor_UnexposedStmt: // with an attribute, such as `fallthrough`
        return with_children(unit, CNODE_SEQUENCE, cursor, children, 0);
    case CXCursor_GCCAsmStmt:
        return read_assembly(unit, cursor, children);
    default:
        return unit_unsupported(unit, cursor, "this kind of statement");
    }
}

static bool counts_for_coverage(CXCursor cursor) {
    return cursor.kind != CXCursor_CompoundStmt && cursor.kind != CXCursor_NullStmt &&
           cursor.kind != CXCursor_CaseStmt && cursor.kind != CXCursor_DefaultStmt &&
           cursor.kind != CXCursor_LabelStmt && cursor.kind != CXCursor_DeclStmt;
}

CNode *unit_statement(ClangUnit *unit, CXCursor cursor) {
    CProgram *program = unit->program;
    const Location location = unit_location(unit, cursor);
    // Grading asks whether a call in a declaration returns.
    const bool is_counted =
        location.source && (counts_for_coverage(cursor) ||
                            (cursor.kind == CXCursor_DeclStmt && unit->input->has_harness));
    if (is_counted)
        VEC_PUSH(unit->arena, &program->statements, {.location = location});
    const uint32_t number = is_counted ? (uint32_t)program->statements.count : 0;
    CNode *node = ++unit->depth >= LANG_MAX_INLINED_NESTING
                      ? unit_unsupported(unit, cursor, "a statement that is nested so deeply")
                  : unit->clang->isExpression(cursor.kind)
                      ? unit_expression(unit, cursor)
                      : read_statement(unit, cursor, unit_children(unit, cursor));
    unit->depth--;
    node->statement = number;
    return node;
}
