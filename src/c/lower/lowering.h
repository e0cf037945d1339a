// What the parts of the lowering share. Nothing outside this folder includes it.
#ifndef C_LOWER_LOWERING_H
#define C_LOWER_LOWERING_H

#include "c/lower/lower.h"

#define ABSENT ((Operand){OPERAND_ABSENT, 0})

// A record is given by its address.
typedef struct {
    Operand operand;
    const CType *type;
} Rvalue;

typedef VEC(Rvalue) Rvalues;

typedef struct {
    Operand operand; // the register, or the address
    const CType *type;
    uint32_t member; // see CDetail
    bool is_register;
} Lvalue;

// A block of the text that is being lowered. Each local is bound to its register, to a constant, or
// to a register that has its address.
typedef struct CScope {
    struct CScope *outer;
    const CNode *block;
    Operand *own, *shadowed; // by local; a recursive call has the same variables again
} CScope;

typedef struct {
    uint32_t label;
    CScope *scope;
} JumpTarget;

typedef struct {
    const CNode *node; // a label or a case
    uint32_t label;
} NodeLabel;

// One inlined call.
typedef struct CFrame {
    struct CFrame *outer;
    const CFunction *function;
    const CNode *site;  // the call in the user's text that led here
    const char *called; // the function of the library that the user called there; or NULL
    Rvalues further;    // the arguments after the parameters
    Rvalue result;
    JumpTarget returns, breaks, continues;
    VEC(NodeLabel) labels;
    bool is_program; // the outermost `main`, to return from which is to exit
} CFrame;

// What a block holds, for laying out its cells.
typedef struct {
    const CType *element;
    const void *kin;  // the same for all blocks of one variable or one `malloc`
    const char *name; // NULL for one that reports leave out
    bool is_array;    // of `element`, as many as fit
} BlockShape;

typedef struct {
    const CFunction *function;
    uint32_t pool;
} ThreadStart;

typedef struct {
    int64_t low, high;
    bool is_known;
} DrawRange;

typedef struct {
    Arena *arena, *scratch;
    const LoweringRequest *request;
    const CProgram *program;
    Diagnostics *diagnostics;
    Model *model;
    CLayout *layout;
    VEC(BlockShape) shapes;  // by block
    VEC(ThreadStart) starts; // by process
    Interner constants;      // see CLayout
    Interner statics;        // of pointers to variables, strings and functions
    VEC(uint32_t) static_blocks;
    VEC(const CVariable *) uninitialised; // static variables whose initialisers are still to lower
    Operand *bindings;                    // by variable
    size_t instruction_count, liveness_work;
    uint32_t depth;
    bool failed, is_verifier_task;

    // The code that is being written.
    Code code;
    uint32_t process;
    VEC(uint32_t) labels; // their positions
    uint32_t end_label;
    Location location;
    CScope *scope;
    CFrame *frame;
    const CType *heap_type; // what the result of the call being lowered is taken to point to
    DrawRange assumed;      // for the `__VERIFIER_nondet_int` of the statement being lowered
    uint32_t open_loops;    // those around here that may never end
} Lowering;

// emit.c
void lower_refuse(Lowering *lowering, const char *format, ...) PRINTF_LIKE(2, 3);
void lower_assume(Lowering *lowering, const char *text);
const CType *lower_type(const Lowering *lowering, Scalar scalar);
Rvalue lower_constant(Lowering *lowering, Scalar scalar, CValue value);
Operand lower_number(int64_t number); // one that fits in an `int`
Rvalue lower_blank(const CType *type, CValue blank);
bool lower_is_constant(const Lowering *lowering, Operand operand, CValue *value);
Operand lower_register(Lowering *lowering, Scalar scalar, const char *name);
Instruction *lower_emit(Lowering *lowering, Opcode op, Operand a, Operand b, Operand c);
Rvalue lower_result(Lowering *lowering, Instruction *instruction,
                    const CType *type); // gives it one
void lower_move(Lowering *lowering, Operand target, Rvalue value);
uint32_t lower_label(Lowering *lowering);
void lower_place_label(Lowering *lowering, uint32_t label);
void lower_jump(Lowering *lowering, uint32_t label);
void lower_branch(Lowering *lowering, Rvalue test, bool when, uint32_t label);

// values.c
Rvalue lower_convert(Lowering *lowering, Rvalue value, const CType *type);
Rvalue lower_apply(Lowering *lowering, Operator op, Rvalue left,
                   Rvalue right); // in the left's type
Rvalue lower_arithmetic(Lowering *lowering, Operator op, Rvalue left, Rvalue right); // as C does
Operand lower_offset(Lowering *lowering, Operand pointer, Operand count, Operand stride);
Operand lower_size(Lowering *lowering, const CType *type);
Lvalue lower_part(Lowering *lowering, Operand address, CField part);
Rvalue lower_load(Lowering *lowering, Lvalue from);
void lower_store(Lowering *lowering, Lvalue to, Rvalue value); // converts it first

// expressions.c
Rvalue lower_value(Lowering *lowering, const CNode *node);
void lower_condition(Lowering *lowering, const CNode *node, bool when, uint32_t label);
Location lower_visit(Lowering *lowering, const CNode *node); // returns what lower_leave() takes
bool lower_must_stop(const Lowering *lowering);              // it has passed a limit
void lower_leave(Lowering *lowering, Location outer);

// variables.c
Operand lower_string(Lowering *lowering, const CNode *string);
const char *lower_literal(const Lowering *lowering, Rvalue pointer); // the string there, or NULL
Operand lower_function_pointer(Lowering *lowering, const CFunction *function);
Operand lower_static_block(Lowering *lowering, const void *key, BlockShape shape, uint64_t bytes);
uint32_t lower_add_pool(Lowering *lowering, SlotPool pool);
Rvalue lower_allocate(Lowering *lowering, MemoryRegion region, BlockShape shape, Operand bytes,
                      bool zeroes);
Lvalue lower_variable(Lowering *lowering, const CVariable *variable);
void lower_initialise(Lowering *lowering, const CVariable *variable);
void lower_declare(Lowering *lowering, const CVariable *variable);
void lower_lengths(Lowering *lowering, const CVariable *variable);
void lower_open_scope(Lowering *lowering, CScope *scope, const CNode *block);
void lower_end_scopes(Lowering *lowering, const CScope *until); // only emits their ends
void lower_close_scope(Lowering *lowering);

// statements.c
void lower_statement(Lowering *lowering, const CNode *node);
Rvalue lower_block(Lowering *lowering, const CNode *block);
bool lower_has_label(const CNode *node);

// assumptions.c: what `next` assumes of the value that `statement` draws.
DrawRange lower_assumed_range(const CNode *statement, const CNode *next);

// loops.c
void lower_loop(Lowering *lowering, const CNode *loop);

// calls.c
Rvalue lower_call(Lowering *lowering, const CNode *call);
Rvalue lower_inline(Lowering *lowering, const CFunction *function, Rvalues arguments,
                    const CNode *call);
Rvalue lower_library_call(Lowering *lowering, const char *name, const Rvalue *arguments,
                          size_t count, const CNode *call);
const CFunction *lower_definition(const Lowering *lowering, const CFunction *function); // or NULL
const CFunction *lower_known_function(const Lowering *lowering, Operand pointer);       // or NULL
typedef void (*LowerCandidate)(Lowering *lowering, const CFunction *function, const void *context);
void lower_dispatch(Lowering *lowering, Rvalue pointer,
                    bool (*suits)(const CFunction *, const void *), LowerCandidate lower,
                    const void *context);

// intrinsics.c and formats.c. Each returns whether it knows the name.
bool lower_intrinsic(Lowering *lowering, const char *name, Rvalues arguments, const CNode *call,
                     Rvalue *result);
bool lower_formatted(Lowering *lowering, const char *name, Rvalues arguments, const CNode *call,
                     Rvalue *result);

// threads.c
void lower_create(Lowering *lowering, Rvalues arguments);
void lower_finish(Lowering *lowering, Operand result);
void lower_exit(Lowering *lowering, Operand discards);

// cells.c
void lower_lay_out(Lowering *lowering);

#endif
