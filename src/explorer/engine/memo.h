// Remembers the Stepper's answers, so that a step becomes a few look-ups and an XOR.
//
// For each actor and each content of its field there is a decision tree. A branch asks for a word
// that the step reads; a leaf has the successors. Trees only grow, under one lock, and a node is
// complete before it is linked in, so threads read them without locking. Anything else changes only
// in memo_refresh() and memo_clear(), while no other thread runs.
#ifndef EXPLORER_ENGINE_MEMO_H
#define EXPLORER_ENGINE_MEMO_H

#include "explorer/engine/budget.h"
#include "explorer/engine/stepper.h"
#include "platform/thread.h"

enum { MEMO_MAX_FANOUT = 1 << 10 }; // a word with more values than this is left to the VM

typedef _Atomic(MemoNode *) MemoLink;

typedef struct {
    MemoNode node;
    Bits bits;                  // the field that has the word
    const uint32_t *projection; // from the field's number to the word's; NULL if they are the same
    MemoLink children[];
} MemoBranch;

typedef struct {
    Bits bits; // the actor's field
    MemoLink *trees;
    size_t capacity;
} MemoRoot;

typedef struct Projection Projection;

typedef struct {
    MemoRoot roots[ASK_COUNT];
    Stepper *stepper;
    Budget *budget;
    Lock lock;
    Arena *arena; // of the trees
    size_t max_bytes;
    atomic_bool is_full;      // it has passed max_bytes, and should forget
    uint32_t *identity;       // a projection for fields of one word
    Projection **projections; // by word
    VEC(Projection *) projection_list;
    uint64_t contents_numbered; // those of the packing that it has caught up with
} Memo;

void memo_init(Memo *memo, Stepper *stepper, Budget *budget);

// Catches up with the packing's new numbers. States that have them cannot be looked up before.
void memo_refresh(Memo *memo);

// Starts again, as it must after a widening.
void memo_clear(Memo *memo);

// Returns NULL if the search must pause: the packing is outgrown, or the budget
// is spent.
const Leaf *memo_compute(Memo *memo, const Lane *state, uint32_t question);

// `narrow` promises that states have one lane.
static inline const Leaf *memo_find(const Memo *memo, const Lane *state, uint32_t question,
                                    bool narrow) {
    const MemoRoot *root = &memo->roots[question];
    uint32_t number =
        (uint32_t)(state[narrow ? 0 : root->bits.lane] >> root->bits.shift) & root->bits.mask;
    const MemoNode *node = atomic_load_explicit(&root->trees[number], memory_order_acquire);
    while (node && node->fanout) {
        const MemoBranch *branch = (const MemoBranch *)node;
        number = (uint32_t)(state[narrow ? 0 : branch->bits.lane] >> branch->bits.shift) &
                 branch->bits.mask;
        if (branch->projection)
            number = branch->projection[number];
        if (number >= node->fanout)
            return NULL;
        node = atomic_load_explicit(&branch->children[number], memory_order_acquire);
    }
    return (const Leaf *)node;
}

static inline const Leaf *memo_get(Memo *memo, const Lane *state, uint32_t question, bool narrow) {
    const Leaf *leaf = memo_find(memo, state, question, narrow);
    return __builtin_expect(leaf != NULL, 1) ? leaf : memo_compute(memo, state, question);
}

#endif
