#include "explorer/engine/memo.h"

#include "base/numbers.h"

#include <assert.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 256,
    MAX_TREE_BYTES = 256 << 20,
};

// Numbers the values of one word of a process's field: see MemoBranch.projection.
struct Projection {
    uint32_t field, offset;
    Interner values;
    uint32_t *numbers; // by the field's number
    size_t count;
};

static const Packing *packing_of(const Memo *memo) {
    return memo->stepper->packing;
}

static size_t content_count(const Memo *memo, uint32_t field) {
    return packing_of(memo)->fields.items[field].contents->entries.count;
}

static void create_root(Memo *memo, uint32_t question, Bits bits, size_t capacity) {
    memo->roots[question] =
        (MemoRoot){bits, ARENA_ARRAY(memo->arena, MemoLink, capacity), capacity};
}

void memo_clear(Memo *memo) {
    const Model *model = packing_of(memo)->model;
    arena_destroy(memo->arena);
    memo->arena = NULL;
    memo->is_full = false;
    memo->arena = arena_create_child(memo->stepper->arena);
    memo->projections = ARENA_ARRAY(memo->arena, Projection *, vm_state_size(model));
    memo->projection_list.items = NULL;
    memo->projection_list.count = memo->projection_list.capacity = 0;
    memo->contents_numbered = packing_of(memo)->contents_numbered;
    for (uint32_t actor = 0; actor < vm_actor_count(model); actor++) {
        const uint32_t field = vm_actor_process(model, actor);
        const Bits bits = packing_of(memo)->fields.items[field].bits;
        create_root(memo, actor, bits, FIRST_CAPACITY + 2 * content_count(memo, field));
    }
    for (uint32_t question = ASK_INVARIANTS; question < ASK_COUNT; question++)
        create_root(memo, question, (Bits){0}, 1);
    const size_t share = memo->budget->max_bytes / 8;
    memo->max_bytes = 2 * arena_size(memo->arena) + least(share, MAX_TREE_BYTES);
}

void memo_init(Memo *memo, Stepper *stepper, Budget *budget) {
    *memo = (Memo){.stepper = stepper, .budget = budget, .lock = LOCK_INITIALIZER};
    memo->identity = ARENA_ARRAY(stepper->arena, uint32_t, MEMO_MAX_FANOUT);
    for (uint32_t number = 0; number < MEMO_MAX_FANOUT; number++)
        memo->identity[number] = number;
    memo_clear(memo);
}

static void extend_projection(const Memo *memo, Projection *projection) {
    const Interner *contents = packing_of(memo)->fields.items[projection->field].contents;
    const size_t capacity = memo->roots[projection->field].capacity;
    for (; projection->count < contents->entries.count && projection->count < capacity;
         projection->count++) {
        const Word *words = contents->entries.items[projection->count].bytes;
        projection->numbers[projection->count] =
            intern_add(&projection->values, &words[projection->offset], sizeof(Word));
    }
}

void memo_refresh(Memo *memo) {
    if (memo->contents_numbered == packing_of(memo)->contents_numbered)
        return;
    memo->contents_numbered = packing_of(memo)->contents_numbered;
    for (uint32_t p = 0; p < packing_of(memo)->model->processes.count; p++)
        if (content_count(memo, p) > memo->roots[p].capacity)
            memo_clear(memo);
    for (size_t i = 0; i < memo->projection_list.count; i++)
        extend_projection(memo, memo->projection_list.items[i]);
}

static const uint32_t *projection_for(Memo *memo, uint32_t word) {
    const uint32_t field = packing_of(memo)->field_of[word];
    const PackedField *holder = &packing_of(memo)->fields.items[field];
    // A field of one word needs no projection. It gets the identity all the same, so that the test
    // for one in memo_find() nearly always goes the same way and is predicted.
    if (holder->words.count == 1)
        return holder->bits.mask < MEMO_MAX_FANOUT ? memo->identity : NULL;
    if (!memo->projections[word]) {
        Projection *projection = ARENA_NEW(memo->arena, Projection);
        *projection = (Projection){
            .field = field,
            .values = {.arena = memo->arena},
            .numbers = ARENA_ARRAY(memo->arena, uint32_t, memo->roots[field].capacity)};
        while (holder->words.items[projection->offset] != word)
            projection->offset++;
        extend_projection(memo, projection);
        VEC_PUSH(memo->arena, &memo->projection_list, projection);
        memo->projections[word] = projection;
    }
    return memo->projections[word]->numbers;
}

// Returns the link that `state` selects in the branch at `link`; NULL if the word has too many
// values. The branch is made if there is none. If it is too small it is replaced by a larger copy,
// and the old one stays valid for threads that are reading it.
static MemoLink *descend(Memo *memo, MemoLink *link, const Lane *state, Bits bits,
                         const uint32_t *projection) {
    const uint32_t number = projection ? projection[bits_get(bits, state)] : bits_get(bits, state);
    if (number >= MEMO_MAX_FANOUT)
        return NULL;
    MemoBranch *old = (MemoBranch *)atomic_load(link);
    // Steps that have agreed so far touch the same word next: see vm_touched().
    assert(!old ||
           (old->node.fanout && old->projection == projection && old->bits.lane == bits.lane &&
            old->bits.shift == bits.shift && old->bits.mask == bits.mask));
    if (old && number < old->node.fanout)
        return &old->children[number];
    uint32_t fanout = 2;
    while (fanout <= number)
        fanout *= 2;
    MemoBranch *branch = arena_alloc(memo->arena, 1, sizeof *branch + fanout * sizeof(MemoLink));
    branch->node.fanout = fanout;
    branch->bits = bits;
    branch->projection = projection;
    for (uint32_t child = 0; old && child < old->node.fanout; child++)
        atomic_init(&branch->children[child], atomic_load(&old->children[child]));
    atomic_store(link, &branch->node);
    return &branch->children[number];
}

// Follows the words that the answer depends on down the tree, and links the leaf in there. The
// actor's own field needs no branch, since it chose the tree; nor does a field with only one
// content.
static void insert_leaf(Memo *memo, const Lane *state, uint32_t question, Leaf *leaf) {
    const Packing *packing = packing_of(memo);
    const WordList *words = &memo->stepper->depends_on;
    const uint32_t own =
        question < ASK_INVARIANTS ? vm_actor_process(packing->model, question) : NONE;
    MemoLink *const tree =
        &memo->roots[question].trees[bits_get(memo->roots[question].bits, state)];
    MemoLink *link = tree;
    for (size_t i = 0; link && i < words->count; i++) {
        const uint32_t field = packing->field_of[words->items[i]];
        const Bits bits = packing->fields.items[field].bits;
        if (field != own && bits.mask)
            link = descend(memo, link, state, bits, projection_for(memo, words->items[i]));
    }
    // Most steps touch one shared word. One that touches none gets a branch with a single child, so
    // that the loop in memo_find() nearly always runs once and is predicted.
    if (link == tree)
        link = descend(memo, link, state, (Bits){0}, memo->identity);
    if (link)
        atomic_store(link, &leaf->node);
}

typedef struct {
    Memo *memo;
    const Lane *state;
    uint32_t question;
    Leaf *leaf;
} MemoMiss;

static void resolve_miss(void *context) {
    MemoMiss *miss = context;
    Memo *memo = miss->memo;
    Leaf *leaf = stepper_answer(memo->stepper, memo->arena, miss->state, miss->question);
    if (packing_of(memo)->outgrown)
        return;
    if (!memo->stepper->is_tentative)
        insert_leaf(memo, miss->state, miss->question, leaf);
    miss->leaf = leaf;
    if (arena_size(memo->arena) > memo->max_bytes)
        memo->is_full = true;
}

bool memo_with_stepper(Memo *memo, void (*work)(void *context), void *context) {
    lock_acquire(&memo->lock);
    bool done = !packing_of(memo)->outgrown && !budget_is_spent(memo->budget);
    if (done && !arena_try(memo->arena, work, context)) {
        budget_reach(memo->budget, LIMIT_MEMORY);
        done = false;
    }
    done &= !packing_of(memo)->outgrown;
    lock_release(&memo->lock);
    return done;
}

const Leaf *memo_compute(Memo *memo, const Lane *state, uint32_t question) {
    MemoMiss miss = {memo, state, question, NULL};
    return memo_with_stepper(memo, resolve_miss, &miss) ? miss.leaf : NULL;
}

static bool same_leaf(const Leaf *left, const Leaf *right, size_t lanes) {
    return left->found == right->found && left->exclusive == right->exclusive &&
           left->movable == right->movable && left->merged == right->merged &&
           left->place == right->place && left->count == right->count &&
           left->footprint == right->footprint &&
           !memcmp(left->successors, right->successors, left->count * (lanes + 1) * sizeof(Lane));
}

bool memo_agrees_with_vm(Memo *memo, const Lane *state, uint32_t question, const Leaf *leaf) {
    Arena *scratch = arena_create_child(memo->arena);
    const Leaf *again = stepper_answer(memo->stepper, scratch, state, question);
    const bool cut_short =
        memo->budget->limit || packing_of(memo)->outgrown || memo->stepper->is_spent;
    const bool same = cut_short || same_leaf(leaf, again, packing_of(memo)->lanes);
    arena_destroy(scratch);
    return same;
}
