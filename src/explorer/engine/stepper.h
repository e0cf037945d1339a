// Asks the VM about packed states, and writes each answer down as a Leaf. One thread at a time.
#ifndef EXPLORER_ENGINE_STEPPER_H
#define EXPLORER_ENGINE_STEPPER_H

#include "explorer/engine/graph.h"
#include "explorer/reductions/footprint.h"
#include "explorer/reductions/tickets.h"

// A question is an actor, for its steps, or one of these.
enum {
    ASK_INVARIANTS = MODEL_MAX_PROCESSES,
    ASK_FINALS,
    ASK_PRIORITIES, // the deltas are the priorities, by process
    ASK_COUNT,
};

// What a search has come across.
enum {
    FOUND_ERROR = 1 << 0,
    FOUND_OBSERVER_FAILS = 1 << 1,
    FOUND_EXCLUSION_BROKEN = 1 << 2,
    FOUND_BUFFER_FULL = 1 << 3,
    FOUND_GAVE_UP = 1 << 4,
    FOUND_GAP_TOO_SMALL = 1 << 5, // one step added a whole ticket gap
};
typedef uint8_t Found;

// The successor is the state XOR `delta`.
typedef struct {
    EdgeLabel label;
    bool is_edge; // false only in the one filler of a leaf without steps
    bool moves;   // it leads to another state
    Lane delta[];
} Successor;

typedef struct {
    uint32_t fanout; // 0 for a leaf
} MemoNode;

typedef struct {
    MemoNode node;
    Found found;
    uint8_t exclusive; // 1 if the actor is a process in `critical`
    bool movable;      // it has a step other than a spurious wake-up
    PlaceFlags place;
    uint32_t count; // at least 1
    Footprint footprint;
    Lane successors[];
} Leaf;

static inline const Successor *leaf_successor(const Leaf *leaf, size_t index, size_t lanes) {
    return (const Successor *)(leaf->successors + index * (lanes + 1));
}

typedef struct {
    Arena *arena;
    Machine *machine;
    Packing *packing;
    const Sharing *sharing;
    Tickets *tickets; // or NULL
    uint32_t ticket_gap;
    bool merges; // joins each step that nobody can observe to the next one; keeps only safety
    bool skips;  // gives leaves their footprints

    // About the last question.
    Word *state;
    WordList depends_on; // the words that the answer depends on, beside the actor's own field

    // By process, the sections that it has been seen in.
    uint64_t entered[MODEL_MAX_PROCESSES];
    Location gave_up_at;
    const char *gave_up_because;

    Word *merged;
    VEC(Lane) draft;
    Leaf *head; // all of the leaf but its successors
} Stepper;

// The fields up to `skips` must be set.
void stepper_init(Stepper *stepper);

// The leaf is worthless if the packing is `outgrown` afterwards.
Leaf *stepper_answer(Stepper *stepper, Arena *arena, const Lane *packed, uint32_t question);

#endif
