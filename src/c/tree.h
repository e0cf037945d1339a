// A program of C, with every name resolved and every file linked. It needs nothing of libclang.
#ifndef C_TREE_H
#define C_TREE_H

#include "base/intern.h"
#include "c/c.h"

typedef struct CType CType;
typedef struct CNode CNode;
typedef struct CVariable CVariable;
typedef struct CFunction CFunction;
typedef VEC(CVariable *) CVariables;
typedef VEC(CNode *) CNodes;

typedef enum {
    CTYPE_VOID,
    CTYPE_SCALAR,
    CTYPE_ARRAY,
    CTYPE_RECORD,
    CTYPE_FUNCTION,
    CTYPE_UNSUPPORTED,
} CTypeKind;

// The number that the one member of each mutex, semaphore and the like has. The others follow it.
enum { MEMBER_OF_OBJECT = 1 };

typedef struct {
    const char *name; // "" for an anonymous struct or union
    const CType *type;
    uint32_t offset;
    uint32_t member; // see CDetail
    bool is_bit_field;
} CField;

struct CType {
    CTypeKind kind;
    Scalar scalar;
    const char *name;    // as clang spells it
    const CType *target; // what a pointer leads to, an array's element, or a function's result
    uint64_t bytes;      // 0 where it is incomplete, or known only at run time
    uint64_t length;     // of an array
    const CVariable *length_variable; // in place of that
    VEC(CField) fields;
    ObjectKind object;
    bool is_object; // a pthread_mutex_t, or the like
    bool is_atomic, is_union;
    bool is_variable; // an array whose length is known only at run time
};

// The children of a node are named in its line. Those in brackets may be NULL.
typedef enum {
    CNODE_UNSUPPORTED, // `text` says what it is; an error only if it can be reached
    CNODE_CONSTANT,    // `value`; of a `sizeof`, `operand_type` may be what it measures
    CNODE_STRING,      // `text`, of `value` bytes before its NUL
    CNODE_VARIABLE,    // `variable`
    CNODE_LITERAL,     // `variable`, which is initialised here
    CNODE_FUNCTION,    // `function`
    CNODE_SIZEOF,      // of `operand_type`
    CNODE_CAST,        // operand
    CNODE_ADDRESS,     // operand
    CNODE_DEREFERENCE, // pointer
    CNODE_INDEX,       // array or pointer, index
    CNODE_MEMBER,      // record; `field`
    CNODE_BINARY,      // left, right; `op`
    CNODE_NOT,         // operand
    CNODE_AND,         // left, right
    CNODE_OR,          // left, right
    CNODE_COMMA,       // left, right
    CNODE_CONDITIONAL, // test, then, else
    CNODE_ASSIGN,      // target, value; `op`, or none
    CNODE_POSTFIX,     // the same, but it gives the old value
    CNODE_CALL,        // function, arguments; `variable` takes a result that is a record
    CNODE_BLOCK,       // statements; `locals`. With a type, it has the value of the last
    CNODE_DECLARE,     // `variable`
    CNODE_SEQUENCE,    // statements, in no scope of their own
    CNODE_IF,          // test, then, [else]
    CNODE_LOOP,        // [test], body, [step]
    CNODE_DO,          // test, body
    CNODE_SWITCH,      // value, block
    CNODE_CASE,        // statement; from `value` to `last_value`
    CNODE_DEFAULT,     // statement
    CNODE_LABEL,       // statement; `text`
    CNODE_GOTO,        // `text`
    CNODE_BREAK,
    CNODE_CONTINUE,
    CNODE_RETURN, // [value]
} CNodeKind;

struct CNode {
    CNodeKind kind;
    Operator op;
    Location location, end; // only a block has an end
    const CType *type;      // NULL for a statement
    CNodes children;
    CValue value, last_value;
    const char *text;
    const CType *operand_type;
    CVariable *variable;
    CFunction *function;
    CField field;
    CVariables locals;
    uint32_t statement; // its index in CProgram.statements plus 1, or 0
};

// One scalar, string or record of an initialiser.
typedef struct {
    CField part; // of the variable
    const CNode *value;
} CInitialiser;

typedef enum { STORAGE_AUTOMATIC, STORAGE_STATIC, STORAGE_THREAD } CStorage;

struct CVariable {
    const char *name; // NULL for a temporary, and in the library
    const char *link_name;
    Location location;
    const CType *type;
    VEC(CInitialiser) initialisers;
    CVariables lengths; // of its arrays of variable length; each has one initialiser
    uint32_t number;
    CStorage storage;
    bool is_defined, is_initialised, is_used, is_addressed, is_assigned;
};

struct CFunction {
    const char *name;
    Location location;
    const CType *result;
    CVariables parameters;
    const CNode *body; // NULL if it is not defined
    bool is_library, is_variadic, is_addressed, has_goto;
    bool is_called; // by the user's code
};

typedef struct {
    Arena *arena;
    Sources sources;
    CVariables variables; // by number
    VEC(CFunction *) functions;
    VEC(Statement) statements;
    Interner names;          // of functions and static variables
    VEC(void *) definitions; // by name
    Interner members;
    const CType *scalars[SCALAR_DOUBLE + 1]; // the first is `void`
} CProgram;

CProgram *c_program_create(Arena *arena);

// Each is created when it is first asked for. `unit` is 0 for an external name, and else tells the
// file or the declaration that it belongs to.
enum { UNIT_EXTERNAL, UNIT_LIBRARY, UNIT_FIRST_FILE };
CFunction *c_function_named(CProgram *program, const char *name, uint32_t unit);
CVariable *c_variable_named(CProgram *program, const char *name, uint32_t unit);
CVariable *c_variable_create(CProgram *program, const char *name, const CType *type,
                             Location location);

// NULL if the library has none of that name.
const CFunction *c_library_function(const CProgram *program, const char *name);

CNode *c_node_create(Arena *arena, CNodeKind kind, const CType *type, Location location);
const CNode *c_node_without_casts(const CNode *node);

// The first node in the tree for which `matches` is true, or NULL. It looks into initialisers.
const CNode *c_node_find(const CNode *node, bool (*matches)(const CNode *node, const void *context),
                         const void *context);

const CType *c_pointer_type(Arena *arena, const CType *target);

// A pointer for an array or a function; any other type is returned as it is.
const CType *c_decayed_type(Arena *arena, const CType *type);

// Looks into anonymous members too. Returns whether there is one.
bool c_find_field(const CType *record, const char *name, CField *field);

static inline bool c_is_pointer(const CType *type) {
    return type->kind == CTYPE_SCALAR && type->scalar == SCALAR_POINTER;
}

// Otherwise it is in a register.
static inline bool c_is_in_memory(const CVariable *variable) {
    return variable->storage == STORAGE_STATIC || variable->is_addressed ||
           variable->type->kind != CTYPE_SCALAR || variable->type->is_atomic;
}

#endif
