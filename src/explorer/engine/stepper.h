// The bridge from packed states to the VM. It unpacks a state, asks the VM one question about it,
// and writes the answer as a Leaf that the memo can keep. One thread at a time.
#ifndef EXPLORER_ENGINE_STEPPER_H
#define EXPLORER_ENGINE_STEPPER_H

#include "explorer/engine/graph.h"
#include "explorer/property.h"
#include "explorer/reductions/footprint.h"
#include "explorer/reductions/merging.h"
#include "explorer/reductions/tickets.h"
#include "explorer/reductions/transactions.h"

// A question is either the number of an actor, which asks for its steps, or one of these.
enum {
    ASK_INVARIANTS = MODEL_MAX_PROCESSES,
    ASK_FINALS,
    ASK_PRIORITIES, // the answer has a Successor for each process, whose delta is its priority
    ASK_CONDITIONS, // the answer has one Successor, whose delta is the number of the valuation
    ASK_COUNT,
};

// What a search has come across.
enum {
    FOUND_ERROR = 1 << 0,
    FOUND_OBSERVER_FAILS = 1 << 1,
    FOUND_EXCLUSION_BROKEN = 1 << 2,
    FOUND_BUFFER_FULL = 1 << 3,
    FOUND_GAVE_UP = 1 << 4,
    FOUND_GAP_TOO_SMALL = 1 << 5, // one step crossed a gap, or came down to a floor; see tickets.h
    FOUND_MERGED = 1 << 6,        // an edge stands for several steps
    FOUND_STANDSTILL = 1 << 7,    // nobody can move, though not all have finished; only with edges
    FOUND_ORDER_NEEDED = 1 << 8,  // see Reduction.forgets_order
    FOUND_RACE = 1 << 9,
    FOUND_NEW_MARK = 1 << 10, // see transactions.h
    FOUND_GUESS = 1 << 11,    // see StepNature.guesses
};
typedef uint16_t Found;

// One step. The next state is this one XOR `delta`. A delta changes only the fields that the step
// writes, so it serves for every state that agrees in the words that the step touches. The result
// may yet have to be brought into a normal form: see normal_form.h.
typedef struct {
    EdgeLabel label;
    bool is_edge; // false for the placeholder in a leaf without steps
    bool moves;   // it leads to another state
    Lane delta[];
} Successor;

// What a branch and a leaf of the memo both start with.
typedef struct {
    uint32_t fanout; // 0 for a leaf
} MemoNode;

// The answer to a question.
typedef struct {
    MemoNode node;
    Found found;
    uint8_t exclusive; // 1 if the actor is a process in `critical`
    bool movable;      // it has a step other than a spurious wake-up
    uint16_t merged;   // invisible steps that come before each of the successors
    PlaceFlags place;  // of the actor, before it moves
    uint32_t count;    // of successors; at least 1, so that the inner loop need not test for none
    Footprint footprint;
    Lane successors[]; // each a Successor: one lane for its head, then its delta
} Leaf;

static inline const Successor *leaf_successor(const Leaf *leaf, size_t index, size_t lanes) {
    return (const Successor *)(leaf->successors + index * (lanes + 1));
}

// With Stepper.finds_races, this follows the successors of an actor's leaf.
static inline const AccessSummary *leaf_accesses(const Leaf *leaf, size_t lanes) {
    return (const AccessSummary *)leaf_successor(leaf, leaf->count, lanes);
}

typedef struct {
    Arena *arena;
    Machine *machine;
    Packing *packing;
    const Sharing *sharing;
    Tickets *tickets; // or NULL
    uint32_t ticket_gap;
    Merging merging;
    PropertySet claims;      // whose conditions are evaluated
    Transaction transaction; // it is used if it has marks
    uint64_t max_work;       // or 0: past so much of vm_work(), it gives every step up
    bool skips;              // see reductions/footprint.h
    bool notes_local_steps;
    bool finds_races;
    bool tracks;       // it fills in `taken`
    bool tracks_turns; // and leaves out the steps of a process that is kept off its processor

    // About the last question.
    Word *state;
    WordList depends_on; // the words that the answer depends on, beside the actor's own field
    bool is_tentative;   // it must be asked again, so the answer may not be cached

    // By process, the sections that it has been seen in.
    uint64_t entered[MODEL_MAX_PROCESSES];
    bool *has_failed;     // by observer: it has been seen not to be true
    EdgesTaken taken;     // or NULL
    Interner valuations;  // see Valuations
    Interner local_steps; // of LocalStep
    Location gave_up_at;
    const char *gave_up_because;
    bool gave_up_for_size; // a pool was too small, or the step too long
    bool is_spent;         // see `max_work`

    // Scratch space.
    Word *merged;       // the state after the steps that have been merged so far
    Word *audited;      // a successor, unpacked again
    uint8_t *truths;    // a valuation
    Leaf *head;         // the leaf being written, without its successors
    PackedStates draft; // its successors
} Stepper;

// The fields up to `tracks_turns` must be set.
void stepper_init(Stepper *stepper);

// Packs a start, which the VM gave with real tickets.
void stepper_pack_start(Stepper *stepper, const Word *state, Lane *packed);

// The leaf lives in `arena`. If the packing is `outgrown` afterwards, its deltas are wrong and it
// must be dropped.
Leaf *stepper_answer(Stepper *stepper, Arena *arena, const Lane *packed, uint32_t question);

#endif
