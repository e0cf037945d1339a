// One file, as libclang has parsed it, on its way into the tree. Only this folder knows libclang.
#ifndef C_CLANG_UNIT_H
#define C_CLANG_UNIT_H

#include "c/tree.h"

#include <clang-c/Index.h>

// clang-format off
#define CLANG_FUNCTIONS(X) \
    X(toggleCrashRecovery) \
    X(createIndex) X(disposeIndex) X(parseTranslationUnit2) X(disposeTranslationUnit) \
    X(getTranslationUnitCursor) X(visitChildren) X(getInclusions) X(getFileName) \
    X(getFileContents) X(getFileLocation) X(getSpellingLocation) X(getCString) X(disposeString) \
    X(getNumDiagnostics) X(getDiagnostic) X(disposeDiagnostic) X(getDiagnosticSeverity) \
    X(getDiagnosticLocation) X(getDiagnosticSpelling) X(getCursorLocation) X(getCursorExtent) \
    X(getRangeStart) X(getCursorSpelling) X(getCursorType) X(getCursorReferenced) \
    X(getCanonicalCursor) X(getCursorLinkage) X(getCursorTLSKind) X(isCursorDefinition) \
    X(isExpression) X(isAttribute) X(Cursor_isNull) X(Cursor_getStorageClass) \
    X(Cursor_hasVarDeclGlobalStorage) X(Cursor_getVarDeclInitializer) X(Cursor_getNumArguments) \
    X(Cursor_getArgument) X(Cursor_getOffsetOfField) X(Cursor_isBitField) \
    X(Cursor_isFunctionInlined) X(Cursor_Evaluate) X(EvalResult_getKind) \
    X(EvalResult_getAsLongLong) X(EvalResult_getAsDouble) X(EvalResult_dispose) \
    X(getCursorBinaryOperatorKind) X(getCursorUnaryOperatorKind) X(getCursorDefinition) \
    X(getEnumDeclIntegerType) X(getCanonicalType) X(getUnqualifiedType) X(getTypeSpelling) \
    X(getTypeDeclaration) X(getPointeeType) X(getArrayElementType) X(getArraySize) \
    X(getResultType) X(Cursor_isVariadic) X(Type_getSizeOf) X(Type_getValueType) \
    X(Type_visitFields) X(Cursor_isAnonymousRecordDecl) X(getRangeEnd)
// clang-format on

typedef struct {
#define X(name) __typeof__(clang_##name) *(name);
    CLANG_FUNCTIONS(X)
#undef X
} Clang;

// Under its own name, clang refuses a `main` with parameters that gcc lets pass.
#define RENAMED_MAIN "__interleave_main"

typedef VEC(CXCursor) Cursors;

// From one of libclang's own pointers to something of the tree.
typedef struct {
    Interner keys;
    VEC(void *) values;
} ClangMap;

typedef struct {
    Arena *arena;
    const Clang *clang;
    CProgram *program;
    Diagnostics *diagnostics;
    const CInput *input;
    CXTranslationUnit parsed;
    uint32_t number; // UNIT_LIBRARY, or that of a file
    ClangMap types, variables, sources;
    CFunction *function; // that is being read
    CNode *scope;        // its innermost block; NULL in the initialiser of a static variable
    uint32_t depth;
} ClangUnit;

// cursors.c
void **unit_map_at(ClangUnit *unit, ClangMap *map, const void *key); // valid until the next call
const char *unit_string(const ClangUnit *unit, CXString string);     // and disposes of it
const char *unit_name(const ClangUnit *unit, CXCursor cursor);
Cursors unit_children(const ClangUnit *unit, CXCursor cursor);
Cursors unit_operands(const ClangUnit *unit, CXCursor cursor); // the children that are expressions
Location unit_place(ClangUnit *unit, CXSourceLocation place);  // where the user wrote it
Location unit_location(ClangUnit *unit, CXCursor cursor);
const char *unit_spelling(const ClangUnit *unit,
                          CXCursor cursor); // the text from its first token on
CNode *unit_node(ClangUnit *unit, CNodeKind kind, const CType *type, CXCursor cursor);
CNode *unit_unsupported(ClangUnit *unit, CXCursor cursor, const char *what);
void unit_add_child(const ClangUnit *unit, CNode *node, CNode *child);

// types.c
const CType *unit_type(ClangUnit *unit, CXType type);
const CType *unit_type_of(ClangUnit *unit, CXCursor cursor);
bool unit_is_anonymous(const ClangUnit *unit, CXCursor member); // a struct or a union

// expressions.c
CNode *unit_expression(ClangUnit *unit, CXCursor cursor);
bool unit_evaluate(const ClangUnit *unit, CXCursor cursor, Scalar scalar, CValue *value);

// initialisers.c
void unit_initialise(ClangUnit *unit, CVariable *variable, CXCursor initialiser);

// statements.c
CNode *unit_statement(ClangUnit *unit, CXCursor cursor);

// declarations.c
CVariable *unit_variable(ClangUnit *unit, CXCursor declaration);
CFunction *unit_function(ClangUnit *unit, CXCursor declaration);
CVariable *unit_declare(ClangUnit *unit, CXCursor declaration);
CVariable *unit_temporary(ClangUnit *unit, const CType *type, Location location);
void unit_read(ClangUnit *unit);

#endif
