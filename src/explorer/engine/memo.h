// Caches the Stepper's answers, so that a step costs a few array look-ups and an XOR instead of a
// run of the VM.
//
// A step depends only on its process's own field and the shared words that it touches. So for each
// actor, and each content of its field, there is a decision tree. A branch selects a child by the
// value of the next word that the step touches, and a leaf has the successors. A process that is
// about to load `turn` so has one branch, with a leaf for each value of `turn` that it has seen.
//
// Trees only grow, under one lock. A node is complete before it is linked in, so threads read them
// without locking. Anything else changes only in memo_refresh() and memo_clear(), while no other
// thread runs.
#ifndef EXPLORER_ENGINE_MEMO_H
#define EXPLORER_ENGINE_MEMO_H

#include "base/audit.h"
#include "explorer/engine/budget.h"
#include "explorer/engine/stepper.h"
#include "platform/thread.h"

enum { MEMO_MAX_FANOUT = 1 << 10 }; // a word with more values than this is left to the VM

typedef _Atomic(MemoNode *) MemoLink;

typedef struct {
    MemoNode node;
    Bits bits; // the field that has the word
    // A process's field has several words. This maps the field's number to a number for the value
    // of just the one word. NULL means that the field's number is used as it is.
    const uint32_t *projection;
    MemoLink children[];
} MemoBranch;

typedef struct {
    Bits bits;       // the actor's field
    MemoLink *trees; // by the number in that field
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
    atomic_bool is_full;      // it has passed max_bytes, and should be cleared
    uint32_t *identity;       // the projection of a field that has only one word
    Projection **projections; // by word
    VEC(Projection *) projection_list;
    uint64_t contents_numbered; // the packing's count at the last refresh
} Memo;

void memo_init(Memo *memo, Stepper *stepper, Budget *budget);

// Extends the trees and projections to the contents that the packing has numbered since the last
// call. No state that has one of those may be looked up before.
void memo_refresh(Memo *memo);

// Drops every tree. Needed after a widening, since branches and deltas hold bit positions.
void memo_clear(Memo *memo);

// Asks the Stepper, and caches the answer. Returns NULL if the search must pause: the packing is
// outgrown, or the budget is spent.
const Leaf *memo_compute(Memo *memo, const Lane *state, uint32_t question);

// Runs `work`, which may use the Stepper and its arena, under the lock. Returns false likewise.
bool memo_with_stepper(Memo *memo, void (*work)(void *context), void *context);

// The cached answer, or NULL. `narrow` is a constant that promises states of one lane.
static inline const Leaf *memo_find(const Memo *memo, const Lane *state, uint32_t question,
                                    bool narrow) {
    const MemoRoot *root = &memo->roots[question];
    uint32_t number =
        (uint32_t)(state[narrow ? 0 : root->bits.lane] >> root->bits.shift) & root->bits.mask;
    AUDIT(number < root->capacity);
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

// Whether the VM still gives `leaf` as its answer: that is, whether the tree branched on every word
// that the step depends on. It takes no lock, so only a search on one thread may ask.
bool memo_agrees_with_vm(Memo *memo, const Lane *state, uint32_t question, const Leaf *leaf);

static inline const Leaf *memo_get(Memo *memo, const Lane *state, uint32_t question, bool narrow) {
    const Leaf *leaf = memo_find(memo, state, question, narrow);
    return __builtin_expect(leaf != NULL, 1) ? leaf : memo_compute(memo, state, question);
}

#endif
