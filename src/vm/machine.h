// The inside of a Machine, shared by the files of the VM.
#ifndef VM_MACHINE_H
#define VM_MACHINE_H

#include "base/intern.h"
#include "base/text.h"
#include "vm/access.h"
#include "vm/layout.h"
#include "vm/raw.h"

// Past one of these a step is given up, and no verdict that depends on it is given.
enum {
    STEP_MAX_INSTRUCTIONS = 1 << 27, // over all its choices
    STEP_MAX_C_INSTRUCTIONS = 1 << 24,
    STEP_MAX_BRANCHES = 1 << 20,
    STEP_MAX_CHOICES = 256, // in one branch
};

typedef enum { RUN_GOING, RUN_DONE, RUN_BLOCKED, RUN_FAILED } RunStatus;

// Finds a private loop that repeats, by Brent's method.
typedef struct {
    uint64_t jumps;
    uint32_t pc;
    uint32_t changed_slot; // differed last time, so probably does again
    Word *frame, *state;
} LoopWatch;

// One branch of one step.
typedef struct {
    RunStatus status;
    StepFlags flags;
    const Instruction *action;
    uint32_t ticket_increase;
    uint32_t choices_made;
    uint32_t writes;
    Obstacle obstacle;
    const char *error;
    Location error_location;
    VEC(Event) events;
    bool has_stored_in_pool; // in a shared block of C that can be freed
} Branch;

// What one branch has written to one cell of an abstracted counter.
typedef struct {
    bool any;
    bool overwritten; // by something that is no increment
    int64_t net;      // the sum of the increments
} CounterWrites;

// The code that is running.
typedef struct {
    const Code *code;
    const Instruction *instruction;
    uint32_t pc;      // of the next instruction
    uint32_t process; // the number of processes, for init and observers
    Word *block;      // NULL for init and observers
    bool acted;       // the step has had its action
    bool unbuffered;
    bool jumped; // by the latest instruction
    bool *taken; // its row of Machine.taken, or NULL
    uint32_t group;
    uint32_t atomic_depth; // see C_ATOMIC
} Thread;

struct Machine {
    Arena *arena;
    const Model *model;
    const bool *abstracted;           // or NULL
    uint32_t gap;                     // see vm_abstract()
    bool (*must_stop)(void *context); // or NULL
    void *stop_context;
    bool keeps_output, notes_accesses;
    Precision precision;
    Interner outputs; // of (the number of the output before, one more byte)
    EdgesTaken taken; // or NULL

    // The enumeration.
    const Word *origin;
    uint32_t actor;
    Arena *description; // where events and errors go; NULL if nobody wants them
    uint32_t fuel, branches;
    uint64_t work;            // see vm_work()
    uint32_t ticket_increase; // the most of any branch
    bool exhausted, buffer_stopped, wrote_counter, met_floor;
    bool *used_floor; // by growth; only with `abstracted`
    uint32_t choice_count;
    struct {
        uint32_t taken, last;
    } choices[STEP_MAX_CHOICES];
    VEC(Word) situations;
    WordList touched;
    bool *is_touched;
    StepNature nature;
    Shortage shortage;
    uint32_t *peaks; // see vm_note_peaks(); or NULL

    Word *state, *frame;
    Branch branch;
    CounterWrites *counter_writes; // of the branch, by address; only with `abstracted`
    WordList written_counters;     // the addresses that have any
    VEC(bool *) newly_taken;       // the flags of `taken` that the branch has set
    Thread thread;
    LoopWatch watch;
};

// machine.c: what every instruction may do.
Word machine_read(Machine *machine, uint32_t word);
void machine_write(Machine *machine, uint32_t word, Word value);
Word machine_operand(const Machine *machine, Operand operand);
GrowthMember machine_member(const Machine *machine, Operand operand);
bool machine_convert(Machine *machine, const Cell *cell, Word *value);
void machine_set_slot(Machine *machine, uint32_t offset, Word value); // of the result register
bool machine_abstracts(const Machine *machine, uint32_t growth, GrowthKind kind);
bool machine_compute(Machine *machine, Opcode op, Word a, Word b, uint32_t growth, Word *result);
void machine_note_comparison(Machine *machine, uint32_t growth, Word a, Word b);
void machine_emit(Machine *machine, Event event);
void machine_fail(Machine *machine, const char *format, ...) PRINTF_LIKE(2, 3);
void machine_give_up(Machine *machine, const char *reason);
void machine_block(Machine *machine, ObstacleKind kind, uint32_t object);
void machine_forget_touched(Machine *machine);
void machine_note_access(Machine *machine, Access access);
void machine_print(Machine *machine, const char *text);

// c/dispatch.c
void c_begin_step(Machine *machine); // blocks it if the program has exited
void c_begin_action(Machine *machine, const Instruction *action);
bool c_is_private_work(Machine *machine, const Instruction *action);
void c_execute(Machine *machine);

// choice.c: a step with choices is run once for each combination of them.
uint32_t choice_take(Machine *machine, uint32_t last); // each of 0..last
bool choice_advance(Machine *machine);                 // false after the last combination

// counters.c. An `increment` of 0 stands for any other write.
bool counters_abstracts_cell(const Machine *machine, uint32_t address);
bool counters_hides_changes(const Machine *machine, uint32_t address); // or is a residue
void counters_note_write(Machine *machine, uint32_t address, int32_t increment);
bool counters_changed(const Machine *machine);
void counters_forget_writes(Machine *machine);

// modular.c: residues and positions. Each does nothing for a growth of another kind.
Word modular_write(Machine *machine, GrowthMember member, Word value); // returns what is kept
void modular_use(Machine *machine, GrowthMember member, Word value);
void modular_note_sum(Machine *machine, GrowthMember from, Word base, GrowthMember to, Word sum);
void modular_note_result(Machine *machine, uint32_t growth, Word dividend, Word result);
bool modular_differ(const Machine *machine, GrowthMember member, Word one, Word other); // surely
void modular_forget_floors(Machine *machine);

// loops.c: private loops that need never end.
void loops_watch_jump(Machine *machine);
void loops_watch_choice(Machine *machine);

// memory.c
void memory_access(Machine *machine);
void memory_drain(Machine *machine);
bool memory_require_empty_buffer(Machine *machine);

// queue.c: `queue` is the address of the cell that heads it.
typedef enum { QUEUE_BACK, QUEUE_FRONT, QUEUE_SORTED } QueuePosition;
void queue_join(Machine *machine, uint32_t queue, QueuePosition position);
void queue_remove(Machine *machine, uint32_t queue, uint32_t process);
uint32_t queue_pick(Machine *machine, uint32_t queue, bool any); // NONE if it is empty

// blocking.c
void blocking_call(Machine *machine);
void blocking_check_init(Machine *machine);

// place.c: sections, noncritical, interrupts, children and endings.
void place_begin_action(Machine *machine);
void place_execute(Machine *machine);
void place_arrive(Machine *machine);

// execute.c
void execute_select(Machine *machine, uint32_t process);
void execute_process(Machine *machine, uint32_t process);
void execute_from(Machine *machine, uint32_t process, uint32_t pc); // private work only
void execute_whole(Machine *machine, const Code *code);

#endif
