// Runs a Model one step at a time. This folder is the only place that knows what a step means.
//
// A state is an array of vm_state_size() words. It starts with the shared cells, by address; read
// the rest through vm/view.h. Two states are the same exactly when their words are.
#ifndef VM_VM_H
#define VM_VM_H

#include "vm/model.h"

typedef int32_t Word;

// Actor p is process p. With store buffers, actor p + (number of processes) drains p's buffer.
typedef uint64_t ActorSet;
#define ACTOR_BIT(actor) (UINT64_C(1) << (actor))

typedef struct {
    uint32_t actor;
    uint32_t choice; // which of the actor's possible steps, in the order of vm_steps()
} Move;

typedef enum {
    EVENT_LOAD,        // cell `subject` gave `value`; `other` is 1 if it came from the store buffer
    EVENT_STORE,       // cell `subject` went from `old` to `value`, which may be equal
    EVENT_UPDATE,      // the same, by a read-modify-write; `instruction->op` says which
    EVENT_BUFFER,      // `value` for cell `subject` went into the store buffer
    EVENT_DRAIN,       // cell `subject` went from `old` to `value`, out of the store buffer
    EVENT_ASSIGN,      // the named private variable `cell` became `value`
    EVENT_CHOOSE,      // a CHOOSE took `value`
    EVENT_COMPARE,     // `value` was learnt of a growing variable: a sign, remainder or difference
    EVENT_PRINT,       // `text` was printed
    EVENT_ENTER,       // section `subject`
    EVENT_LEAVE,       // section `subject`
    EVENT_NONCRITICAL, // arrived in noncritical
    EVENT_REQUEST,     // passed `request`
    EVENT_END,         // the process ended
    EVENT_ACQUIRE,     // took object `subject`; a semaphore's tokens went from `old` to `value`
    EVENT_RELEASE,     // gave it up, gave it a token or set it; `old` and `value` likewise
    EVENT_REFUSED,     // trylock found `subject` held by process `other`
    EVENT_BLOCK,       // joined the queue of `subject`
    EVENT_SUSPEND,     // signalled in Hoare monitor `subject`, and waits to get it back
    EVENT_WAKE,        // took process `other` from the queue of `subject`
    EVENT_LOST,        // signalled cond `subject` with nobody waiting
    EVENT_RESUME,      // goes on after being woken from `subject`
    EVENT_SPURIOUS,    // woke unprompted from cond `subject`
    // The rest are of C. There an access has the value that it read, or else wrote, as `text` too.
    EVENT_GIVE_UP,        // left the queue of `subject`, as it timed out or was cancelled
    EVENT_SET_UP,         // initialised or destroyed `subject`
    EVENT_FREE,           // the block named `text` died
    EVENT_CREATE,         // created thread `other`
    EVENT_JOIN,           // joined it
    EVENT_CALL_ON_THREAD, // detached or cancelled it
} EventKind;

typedef struct {
    EventKind kind;
    const Instruction *instruction; // NULL for a drain
    uint32_t subject, other;
    int32_t old, value;
    const Cell *cell;
    const char *text;
    CValue wide; // the whole value of an assignment or a choice of C
} Event;

enum {
    STEP_ERROR = 1 << 0,     // the run ends here
    STEP_CHANGES = 1 << 1,   // a shared value, queue, section, output or ending changed
    STEP_ENTERS = 1 << 2,    // entered a section
    STEP_IDLE = 1 << 3,      // left a noncritical that it might have stayed in for ever
    STEP_OPTIONAL = 1 << 4,  // neither owed nor a turn taken: a spurious wake-up, an early drain
    STEP_SPURIOUS = 1 << 5,  // a spurious wake-up
    STEP_COMPLETES = 1 << 6, // completed an operation
    STEP_GROWS = 1 << 7,     // computed a new value of an abstracted variable
    STEP_GAVE_UP = 1 << 8,   // too much work or choice for one step: its result is not known
};
typedef uint16_t StepFlags;

typedef struct {
    Move move;
    StepFlags flags;
    const Instruction *action; // NULL for a drain and for a start
    const Word *state;         // afterwards; with an error, at the moment of the error
    const Event *events;       // in order
    size_t event_count;
    const char *error; // the cause, with STEP_ERROR or STEP_GAVE_UP
    Location error_location;
} Step;

typedef VEC(Step) Steps;

// Scratch space for running steps; one thread at a time.
typedef struct Machine Machine;

// The last parts of building a model, once `live` is filled in. vm_settle_starts() looks at each
// process whose code begins (after any START) with a NONCRITICAL that was put there because it has
// a section, and turns that into a NOP if private work alone always leads on to another.
void vm_lay_out(Model *model);
void vm_settle_starts(Arena *arena, Model *model);

size_t vm_state_size(const Model *model);
uint32_t vm_actor_count(const Model *model);
uint32_t vm_actor_process(const Model *model, uint32_t actor);
ActorSet vm_process_actors(const Model *model, uint32_t process); // itself, and its drain

// The machine lives in `arena`. The arenas given below must be that one or of its family.
Machine *vm_create(Arena *arena, const Model *model);
const Model *vm_model(const Machine *machine);

// Every way to start: `init`, then each process's first private work. Their actor is NONE.
Steps vm_starts(Machine *machine, Arena *arena);

// Every step that `actor` can take from `state`; none if it is blocked or kept off its processor.
Steps vm_steps(Machine *machine, Arena *arena, const Word *state, uint32_t actor);

// One of those, or with actor NONE and no state one of the starts. False if there is no such step.
bool vm_take(Machine *machine, Arena *arena, const Word *state, Move move, Step *step);

// Why an actor has no step, or none but a spurious wake-up.
typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_ENDED,        // or is a child that is not started
    OBSTACLE_QUEUED,       // asleep on `object`
    OBSTACLE_SUSPENDED,    // a signaller, waiting to get Hoare monitor `object` back
    OBSTACLE_BUSY,         // busy `object` is not free
    OBSTACLE_AWAIT,        // the condition `text` is false
    OBSTACLE_CHILDREN,     // its cobegin has not finished
    OBSTACLE_JOIN,         // `thread` has not ended
    OBSTACLE_BUFFER_FULL,  // no room for its store
    OBSTACLE_BUFFER_FENCE, // its action needs an empty buffer
    OBSTACLE_BUFFER_EMPTY, // a drain with nothing to drain
    OBSTACLE_INTERRUPTS,   // `process` has interrupts off on the same processor
    OBSTACLE_PRIORITY,     // `process` has a higher priority on the same processor
} ObstacleKind;

typedef struct {
    ObstacleKind kind;
    uint32_t object, process; // or NONE
    const char *text;
    uint32_t thread;
} Obstacle;

Obstacle vm_obstacle(Machine *machine, const Word *state, uint32_t actor);

typedef enum {
    TRUTH_FALSE,
    TRUTH_TRUE,
    TRUTH_UNDEFINED, // evaluating it is an error
    TRUTH_GAVE_UP,   // or too much work
} Truth;

typedef struct {
    const Observer *observer;
    Truth truth;
    const char *error; // NULL if it is true or false
    const Event *events;
    size_t event_count;
} Observation;

Observation vm_evaluate(Machine *machine, Arena *arena, const Word *state,
                        const Observer *observer);

// That of the first invariant, or `final` that is due, that is not true in `state`. If there is
// none, it has no observer.
Observation vm_observe(Machine *machine, Arena *arena, const Word *state);

#endif
