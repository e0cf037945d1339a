// libclang's types, as the tree's.
#include "c/clang/unit.h"

#include <string.h>

static Scalar scalar_of(enum CXTypeKind kind) {
    static const Scalar SCALARS[] = {
        [CXType_Bool] = SCALAR_BOOL,     [CXType_Char_S] = SCALAR_I8,
        [CXType_SChar] = SCALAR_I8,      [CXType_Char_U] = SCALAR_U8,
        [CXType_UChar] = SCALAR_U8,      [CXType_Short] = SCALAR_I16,
        [CXType_UShort] = SCALAR_U16,    [CXType_Int] = SCALAR_I32,
        [CXType_UInt] = SCALAR_U32,      [CXType_Long] = SCALAR_I64,
        [CXType_ULong] = SCALAR_U64,     [CXType_LongLong] = SCALAR_I64,
        [CXType_ULongLong] = SCALAR_U64, [CXType_Float] = SCALAR_FLOAT,
        [CXType_Double] = SCALAR_DOUBLE, [CXType_Pointer] = SCALAR_POINTER};
    return (size_t)kind < COUNT_OF(SCALARS) ? SCALARS[kind] : SCALAR_NONE;
}

// library/headers defines these.
static void note_object(CType *record) {
    static const char *const TAGS[] = {[OBJECT_SEMAPHORE] = "struct __interleave_semaphore",
                                       [OBJECT_MUTEX] = "struct __interleave_mutex",
                                       [OBJECT_COND] = "struct __interleave_cond",
                                       [OBJECT_RWLOCK] = "struct __interleave_rwlock",
                                       [OBJECT_BARRIER] = "struct __interleave_barrier"};
    for (ObjectKind kind = 0; kind < COUNT_OF(TAGS); kind++) {
        if (TAGS[kind] && string_equals(record->name, TAGS[kind]) &&
            record->bytes == sizeof(int32_t) && record->fields.count == 1) {
            record->is_object = true;
            record->object = kind;
            record->fields.items[0].member = MEMBER_OF_OBJECT;
        }
    }
}

bool unit_is_anonymous(const ClangUnit *unit, CXCursor member) {
    const Clang *clang = unit->clang;
    return clang->Cursor_isAnonymousRecordDecl(
        clang->getTypeDeclaration(clang->getCanonicalType(clang->getCursorType(member))));
}

typedef struct {
    ClangUnit *unit;
    CType *record;
} FieldVisit;

static enum CXVisitorResult add_field(CXCursor cursor, CXClientData context) {
    const FieldVisit *visit = context;
    ClangUnit *unit = visit->unit;
    const Clang *clang = unit->clang;
    const char *name = unit_is_anonymous(unit, cursor) ? "" : unit_name(unit, cursor);
    const CField field = {
        name, unit_type_of(unit, cursor), (uint32_t)(clang->Cursor_getOffsetOfField(cursor) / 8),
        visit->record->is_union
            ? 0
            : MEMBER_OF_OBJECT + 1 + intern_add(&unit->program->members, name, strlen(name)),
        clang->Cursor_isBitField(cursor)};
    VEC_PUSH(unit->arena, &visit->record->fields, field);
    return CXVisit_Continue;
}

static void fill_in(ClangUnit *unit, CXType from, CType *type) {
    const Clang *clang = unit->clang;
    switch (from.kind) {
    case CXType_Void:
        type->kind = CTYPE_VOID;
        break;
    case CXType_Enum:
        *type = *unit_type(unit, clang->getEnumDeclIntegerType(clang->getTypeDeclaration(from)));
        break;
    case CXType_Atomic:
        if (unit_type(unit, clang->Type_getValueType(from))->kind == CTYPE_SCALAR)
            *type = *unit_type(unit, clang->Type_getValueType(from));
        type->is_atomic = true;
        break;
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray:
        type->kind = CTYPE_ARRAY;
        type->target = unit_type(unit, clang->getArrayElementType(from));
        type->length = from.kind == CXType_ConstantArray ? (uint64_t)clang->getArraySize(from) : 0;
        type->is_variable = from.kind == CXType_VariableArray;
        break;
    case CXType_Record:
        type->kind = CTYPE_RECORD;
        type->is_union = clang->getTypeDeclaration(from).kind == CXCursor_UnionDecl;
        clang->Type_visitFields(from, add_field, &(FieldVisit){unit, type});
        note_object(type);
        break;
    case CXType_FunctionProto:
    case CXType_FunctionNoProto:
        type->kind = CTYPE_FUNCTION;
        type->target = unit_type(unit, clang->getResultType(from));
        break;
    default:
        type->scalar = scalar_of(from.kind);
        type->kind = type->scalar ? CTYPE_SCALAR : CTYPE_UNSUPPORTED;
        type->target = unit->program->scalars[SCALAR_NONE]; // until a record that has it is read
        if (from.kind == CXType_Pointer)
            type->target = unit_type(unit, clang->getPointeeType(from));
    }
}

const CType *unit_type(ClangUnit *unit, CXType type) {
    const Clang *clang = unit->clang;
    if (type.kind == CXType_Invalid)
        return unit->program->scalars[SCALAR_NONE];
    type = clang->getUnqualifiedType(clang->getCanonicalType(type));
    void **known = unit_map_at(unit, &unit->types, type.data[0]);
    if (*known)
        return *known;
    const long long bytes = type.kind == CXType_Void ? 0 : clang->Type_getSizeOf(type);
    CType *own = *known = ARENA_NEW(unit->arena, CType);
    *own = (CType){CTYPE_UNSUPPORTED, .name = unit_string(unit, clang->getTypeSpelling(type)),
                   .bytes = bytes > 0 ? (uint64_t)bytes : 0};
    if (++unit->depth < LANG_MAX_INLINED_NESTING)
        fill_in(unit, type, own);
    unit->depth--;
    return own;
}

const CType *unit_type_of(ClangUnit *unit, CXCursor cursor) {
    return unit_type(unit, unit->clang->getCursorType(cursor));
}
