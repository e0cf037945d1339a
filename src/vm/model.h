// A compiled program: shared memory, and fully inlined code for each process. Read-only once built.
#ifndef VM_MODEL_H
#define VM_MODEL_H

#include "vm/c/layout.h"
#include "vm/opcodes.h"

#define NONE UINT32_MAX // no register, process, object or section

enum {
    MODEL_MAX_PROCESSES = 64, // half as many with store buffers, each of which moves on its own
    MODEL_MAX_SECTIONS = 64,
    MODEL_MAX_BUFFER_SIZE = 64,
    MODEL_MAX_CLAIMS = 48,
    MODEL_MAX_TEMPORAL_OPERATORS = 30, // in one part of a claim
};

typedef enum { MEMORY_SC, MEMORY_TSO, MEMORY_PSO } MemoryModel;

// A zeroed one gives the defaults.
typedef struct {
    MemoryModel memory;
    uint32_t buffer_size; // 0 asks for the default; a built model has the real size
    bool statement_atomicity;
    bool spurious_wakeups;
    bool strong_fairness;  // an actor that is owed a step again and again, even with breaks, moves
    bool keep_dead_values; // a variable stays in the state until its scope ends
    bool always_rests;     // no `noncritical` is owed a step, even where the program coordinates
    bool omits_output, omits_assertions; // of the last source: see models/instrumentation.c
    // As if each of Model.unmarked_instructions had `atomic` before it.
    bool atomic_instructions;
    bool
        shows_values; // of C: what is printed or left in a global matters, as it does to `outcomes`
} ModelOptions;

// One scalar, shared or private.
typedef struct {
    const char *name; // `flag[1]`, `M.count`, `b.guard`; NULL for a temporary
    bool is_bool;
    int32_t low, high; // INT32_MIN and INT32_MAX for a plain int
    int32_t initial;   // shared cells, before `Model.init` runs
    uint32_t family;   // shared cells
    uint32_t object;   // shared cells: the object this is part of, or NONE
    // The rest is for C, where a scalar of 8 bytes takes two cells.
    Scalar scalar;
    uint32_t block, offset; // shared cells: where its bytes are; no block for one of the VM's own
    uint8_t bytes;
    bool is_high_word;
    bool is_hidden; // that, padding, or the VM's own: reports leave it out
} Cell;

// The shared cells whose names differ only in their indices: all that one access may reach.
// The cells of an object are in one family.
typedef struct {
    const char *name; // `number`, `node.next`
    uint32_t growth;  // index into Model.growths, or NONE
    int32_t drop;     // see GrowthMember
    bool bounded;     // see Register
} Family;

typedef enum {
    OBJECT_SEMAPHORE,
    OBJECT_MUTEX,
    OBJECT_COND,
    OBJECT_MONITOR,
    OBJECT_RWLOCK,
    OBJECT_BARRIER
} ObjectKind;
enum { OBJECT_KIND_COUNT = OBJECT_BARRIER + 1 };
typedef enum { WAKE_STRONG, WAKE_WEAK, WAKE_BUSY } WakePolicy;

// An object is this many plain int cells, all named as it is. The first holds a semaphore's
// tokens; the others start at 0, and only the VM knows what they mean.
enum { OBJECT_CELLS = 3 };

typedef struct {
    const char *name; // `fork[2]`
    ObjectKind kind;
    WakePolicy policy;
    bool binary, recursive, inherit, hoare;
    uint32_t address; // of its first cell
} Object;

// Variables that may grow for ever, and that a proof need not hold exactly.
typedef enum {
    // Values flow between members only by copies, max, min and adding a small constant >= 0. They
    // come only from constants, and are compared only with members and constants.
    GROWTH_TICKETS,
    // No test, index, range, divisor, assertion or output depends on a member, and all that is
    // computed from a member is a member.
    GROWTH_COUNTER,
    // Values flow between members by copies, and by adding or subtracting what is no member. Beyond
    // that a member is only printed, compared with a constant, or divided for its remainder.
    GROWTH_RESIDUES,
    // The same, but members are also compared with each other, or subtracted from each other.
    GROWTH_POSITIONS,
} GrowthKind;

typedef struct {
    GrowthKind kind;
    const char *name; // its best-known variables: `number`, or `next_ticket, serving`
    // But for counters: the greatest constant stored or compared, and at least 0; plus the greatest
    // drop of a member.
    int32_t floor;
    int32_t modulus; // residues and positions: a multiple of every divisor; otherwise 1
    bool bounded;    // every member is; see Register
    // But for tickets: no member overflows before some variable has been added to more often than
    // this.
    uint32_t safe_updates;
} Growth;

// A register or a family, as a member of its class. A residue or a position that is computed by
// subtraction, such as `in - 1`, has a floor of its own, which is `drop` below that of the class.
typedef struct {
    uint32_t growth; // or NONE
    int32_t drop;
} GrowthMember;

// The greatest multiple of the modulus that leaves `value` at least `gap` above the floor; or 0.
static inline int32_t growth_excess(const Growth *growth, uint32_t gap, int32_t value) {
    const int64_t room = (int64_t)value - growth->floor - gap;
    return room > 0 ? (int32_t)(room / growth->modulus * growth->modulus) : 0;
}

// A private variable or a temporary. None serves two purposes, so each can be analysed alone.
typedef struct {
    const char *name;     // NULL for a temporary
    uint32_t first, size; // in Code.slots; only an array or a struct has several
    uint32_t growth;      // index into Model.growths, or NONE
    int32_t drop;         // see GrowthMember
    // The text suggests that it cannot grow for ever. This decides only how long a search goes on
    // and what it says on giving up, never a verdict.
    bool bounded;
} Register;

static inline GrowthMember register_member(const Register *variable) {
    return (GrowthMember){variable->growth, variable->drop};
}

typedef enum {
    OPERAND_ABSENT,
    OPERAND_CONSTANT,
    OPERAND_REGISTER,
    OPERAND_WIDE, // a constant of C that is no `int`: an index into CLayout.constants
} OperandKind;

typedef struct {
    OperandKind kind;
    int32_t value; // the constant, or the register's number
} Operand;

typedef struct {
    Opcode op;
    uint32_t result; // a register, or NONE
    Operand a, b, c;
    uint32_t target;
    uint32_t family_a, family_b; // where a, or b, is an address: its family; otherwise NONE
    uint32_t group;
    bool awaits; // an ATOMIC with a REQUIRE in its group
    // Where the cell of a STORE, or the result register, gets its own value plus a constant: that
    // constant. Otherwise 0.
    int32_t increment;
    const char *text;
    Location location;
    // The registers whose values matter on arriving here, in ascending order. Filled in for CHOOSE
    // and for every instruction that is not OPCLASS_PRIVATE.
    const uint32_t *live;
    uint32_t live_count;
    CDetail c_detail;
} Instruction;

// A statement of the text, whether or not any code has it.
typedef struct {
    Location location;
    const char *assertion; // the condition of an `assert`, unless it is plainly false; or NULL
    bool observed;         // an invariant, a final or a claim calls the function that it is in
} Statement;

// The start of a statement. It has no instruction, but lies on an edge between two.
typedef struct {
    uint32_t statement; // index into Model.statements
    uint32_t next;      // the waypoint that control always comes to at once, or NONE
} Waypoint;

typedef struct {
    VEC(Instruction) instructions; // runs from the first; the last is END
    VEC(Register) registers;
    VEC(Cell) slots;
    VEC(Waypoint) waypoints;
    const uint32_t *first_waypoints; // by edge, or NONE
} Code;

// The edges of control flow: into the first instruction, and on from each by a jump or without.
enum { CODE_ENTRY_EDGE };

static inline size_t code_edge(size_t pc, bool jumps) {
    return 2 * pc + jumps + 1;
}

static inline size_t code_edge_count(const Code *code) {
    return code_edge(code->instructions.count, false);
}

typedef struct {
    const char *name; // `P[0]`, `Producer`
    Location location;
    Code code;
    bool daemon;
    uint32_t fork; // a child of a cobegin: the operand of its FORK and JOIN; otherwise NONE
    uint32_t cpu;  // NONE for a processor of its own
    int32_t priority;
    // What its text and the functions it calls have, whether or not it can be reached.
    uint64_t sections; // a bit for each
    bool has_request;
    bool has_noncritical;          // written or supplied
    Location noncritical_supplied; // where the first was supplied; no source if none was
    bool noncritical_owed; // it was supplied, and the program coordinates: see coordination.h
} Process;

// An `invariant`, a `final` or a condition of a claim: code that only reads, and ends by passing
// the condition to VERIFY.
typedef struct {
    bool is_final;
    const char *text;
    Location location;
    Code code;
} Observer;

typedef enum {
    LTL_TRUE,
    LTL_CONDITION, // `left` is its number among those of the part
    LTL_NOT,
    LTL_AND,
    LTL_OR,
    LTL_ALWAYS,
    LTL_EVENTUALLY,
    LTL_UNTIL,
} LtlKind;

// Operands are the numbers of earlier nodes, which several may share; NONE where there is none.
typedef struct {
    LtlKind kind;
    uint32_t left, right;
} LtlNode;

// The left side of a `leads to`, or of a `->` between formulas.
typedef struct {
    const char *text;
    uint32_t never; // the node for `always !left`
    // Only of a `leads to`: its right side, and the node for `!left || eventually right`.
    const char *response;
    uint32_t answered;
} Premise;

// A claim is split at its outer `&&` and `forall`, and holds if every part does.
typedef struct {
    const char *text; // with the value of each such `forall` put in for its variable
    uint32_t first_condition, condition_count; // in Model.conditions
    // The rest is for CLAIM_FORMULA. The other kinds have just one condition.
    VEC(LtlNode) nodes;
    uint32_t root;
    VEC(Premise) premises;
} ClaimPart;

typedef enum { CLAIM_FORMULA, CLAIM_POSSIBLE, CLAIM_ALWAYS_POSSIBLE } ClaimKind;

typedef struct {
    const char *name, *text;
    Location location;
    ClaimKind kind;
    VEC(ClaimPart) parts; // none where the range of a `forall` is empty
} Claim;

typedef struct {
    const char *name;
    bool exclusive; // `critical`
} Section;

typedef struct {
    ModelOptions options;
    const CLayout *c; // NULL for pseudo-code
    VEC(const Source *) sources;
    bool speaks_of_section; // see Program
    VEC(Cell) cells;        // by address
    VEC(Family) families;
    VEC(Object) objects;
    VEC(Growth) growths;
    VEC(Section) sections;
    VEC(Process) processes;
    VEC(Observer) observers; // invariants and finals
    VEC(Claim) claims;
    VEC(Observer) conditions; // of the claims
    VEC(Statement) statements;
    Code init; // runs whole, alone and unbuffered before any process; to block there is an error
    // The functions that it calls that are named after a hardware instruction, and lack `atomic`.
    Strings unmarked_instructions;
    bool assertion_omitted; // ModelOptions.omits_assertions made a difference
    bool output_bounded;    // as Register.bounded, for the length of the output
    // Set by vm_lay_out(): where each process's part of a state starts, then the state's size.
    uint32_t block_starts[MODEL_MAX_PROCESSES + 1];
} Model;

// There are `part->condition_count` of them.
static inline const Observer *model_conditions_of(const Model *model, const ClaimPart *part) {
    return model->conditions.items + part->first_condition;
}

// Here and below, `growth` is an index into Model.growths, or NONE.
static inline bool model_growth_is(const Model *model, uint32_t growth, GrowthKind kind) {
    return growth != NONE && model->growths.items[growth].kind == kind;
}

static inline bool model_growth_is_modular(const Model *model, uint32_t growth) {
    return model_growth_is(model, growth, GROWTH_RESIDUES) ||
           model_growth_is(model, growth, GROWTH_POSITIONS);
}

// `flags` is by growth, or NULL.
static inline bool model_any_growth(const Model *model, const bool *flags) {
    for (size_t growth = 0; flags && growth < model->growths.count; growth++)
        if (flags[growth])
            return true;
    return false;
}

// Whether the value is above the member's floor, so that it may stand for a greater one.
static inline bool model_is_high(const Model *model, GrowthMember member, int32_t value) {
    return value > model->growths.items[member.growth].floor - member.drop;
}

#endif
