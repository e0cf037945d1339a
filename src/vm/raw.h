// The VM as the search engine uses it: without descriptions or processor scheduling, and with a
// record of which words a step depends on, so that the step can be memoised.
#ifndef VM_RAW_H
#define VM_RAW_H

#include "vm/view.h"

// Makes the output part of the state, as a number.
void vm_keep_output(Machine *machine);

// `abstracted` has a flag for each of Model.growths, and must outlive the machine. Counters among
// them stay 0, and residues stay below their floor plus `gap` plus their modulus. Tickets and
// positions are computed as usual, and the steps that do so say so.
void vm_abstract(Machine *machine, const bool *abstracted, uint32_t gap);

// Lets a long step be given up: `must_stop` is asked every few milliseconds of it.
void vm_watch(Machine *machine, bool (*must_stop)(void *context), void *context);

typedef struct {
    StepFlags flags;
    const Word *state; // valid until the machine is used again
} RawStep;

// Enumerates the steps of `actor` in the order of vm_steps(), or, for NONE and no state, the
// starts.
void vm_begin(Machine *machine, const Word *state, uint32_t actor);
bool vm_next(Machine *machine, RawStep *step);

// Whether a full store buffer took away a step of the enumeration.
bool vm_buffer_stopped(const Machine *machine);

// The most that one branch added to abstracted tickets, even if it then turned out to be blocked.
// A branch in which an abstracted residue fell to its floor counts as adding a whole gap.
uint32_t vm_ticket_increase(const Machine *machine);

// Whether a branch wrote an abstracted position that is no higher than its floor, or computed with
// one. The second says, by growth, whether it computed with one.
bool vm_met_floor(const Machine *machine);
const bool *vm_used_floor(const Machine *machine);

// Whether a branch of the enumeration wrote an abstracted counter or residue, and so may have
// changed it. Only one that surely did has STEP_CHANGES.
bool vm_wrote_counter(const Machine *machine);

// Whether the enumeration has no branch left to try.
bool vm_exhausted(const Machine *machine);

// The instructions that all its steps have run, plus the words that they copied: a measure of time
// that does not depend on the computer.
uint64_t vm_work(const Machine *machine);

// Why and where the last step was given up.
const char *vm_failure(const Machine *machine, Location *location);

// Evaluates one more observer, after vm_begin() with a state and the actor NONE.
Truth vm_test(Machine *machine, const Observer *observer);

// For each process, and then for the init, a flag for each edge of its code: see code_edge().
typedef bool *const *EdgesTaken;

// From now on, sets the flag of each edge that a start or a step takes. NULL stops that.
void vm_track(Machine *machine, EdgesTaken taken);

typedef VEC(uint32_t) WordList;

// The words that the last enumeration or observation read or wrote, apart from the actor's block.
// Each word in the list is decided by that block and the values of those before it.
const WordList *vm_touched(const Machine *machine);

// Appends the words that view_priority() depends on.
void vm_priority_words(const Model *model, Arena *arena, WordList *words);

// The process that keeps `process` off its processor, or NONE. `movable` are those that could move
// on processors of their own; `places` and `priorities` are by process.
uint32_t vm_preemptor(const Model *model, uint32_t process, ActorSet movable,
                      const PlaceFlags *places, const int32_t *priorities);

// Whether the process has a step whatever the others do, where nothing is buffered and no processor
// is shared. It must not be asleep. Joining a queue is a step.
bool vm_never_blocks(const Model *model, const Word *state, uint32_t process);

// Whether some process can keep another off a processor.
bool vm_shares_processors(const Model *model);

#endif
