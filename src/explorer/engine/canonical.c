#include "explorer/engine/canonical.h"

#include "explorer/engine/hash_table.h"
#include "vm/layout.h"

#include <string.h>

// A sort key, from the top: the rank of the process's queue among those that have sleepers, its
// place there, the rank of its first lock, whether it is running, and the hash of its content.
// Sleepers come first, so that a queue is in the same few places in most states, and the memo has
// few trees for the steps that walk it.
typedef uint64_t SortKey;
enum { QUEUE_SHIFT = 57, PLACE_SHIFT = 51, LOCK_SHIFT = 44, RUNNING_SHIFT = 43, AWAKE = 127 };

typedef VEC(SortKey) ContentHashes; // by number

struct Sorter {
    Arena *arena;
    const Packing *packing;
    const Symmetry *symmetry;
    Lock *lock;
    bool forgets_order;
    uint32_t count;                            // of processes
    ContentHashes hashes[MODEL_MAX_PROCESSES]; // by the first of a class

    // Where each process's field and link are, as of Packing.layouts.
    uint32_t layout;
    Bits fields[MODEL_MAX_PROCESSES], links[MODEL_MAX_PROCESSES];

    // Of the state in hand, by process.
    SortKey keys[MODEL_MAX_PROCESSES];
    uint32_t numbers[MODEL_MAX_PROCESSES];
    // Its queues that have sleepers: each ends where the next starts in `sleepers`.
    struct {
        uint32_t address, end;
    } queues[MODEL_MAX_PROCESSES];
    uint32_t queue_count;
    uint8_t sleepers[MODEL_MAX_PROCESSES];
};

Sorter *canonical_create(Arena *arena, const Packing *packing, const Symmetry *symmetry, Lock *lock,
                         bool forgets_order) {
    Sorter *sorter = ARENA_NEW(arena, Sorter);
    *sorter = (Sorter){arena, packing,       symmetry,
                       lock,  forgets_order, .count = (uint32_t)packing->model->processes.count};
    return sorter;
}

static void follow_layout(Sorter *sorter) {
    const Packing *packing = sorter->packing;
    for (uint32_t p = 0; sorter->layout != packing->layouts && p < sorter->count; p++) {
        sorter->fields[p] = packing->fields.items[p].bits;
        sorter->links[p] = packing_word_bits(packing, layout_link(packing->model, p));
    }
    sorter->layout = packing->layouts;
}

// The converse of packing_read_name().
static void write_name(const Sorter *sorter, Lane *state, uint32_t word, uint32_t value) {
    bits_set(packing_word_bits(sorter->packing, word), state, value);
}

static uint32_t read_queue(const Sorter *sorter, const Lane *state, uint32_t queue,
                           uint8_t *restrict sleepers) {
    uint32_t count = 0;
    for (uint32_t entry = packing_read_name(sorter->packing, queue, state); entry;
         entry = bits_get(sorter->links[entry - 1], state) - 1)
        sleepers[count++] = (uint8_t)(entry - 1);
    return count;
}

static void write_queue(const Sorter *sorter, Lane *state, uint32_t queue, const uint8_t *sleepers,
                        uint32_t count) {
    write_name(sorter, state, queue, sleepers[0] + 1U);
    for (uint32_t i = 0; i < count; i++)
        bits_set(sorter->links[sleepers[i]], state, i + 1 < count ? sleepers[i + 1] + 2U : 1);
}

// How many sleepers at the front have a place that matters. The others are kept in the order of
// their numbers, as the VM keeps a weak queue.
static uint32_t ordered_places(const Sorter *sorter, uint32_t queue) {
    const Object *object = layout_object_at(sorter->packing->model, (Word)queue);
    if (queue == object->address + OBJECT_SUSPENDED)
        return MODEL_MAX_PROCESSES;
    return object->policy == WAKE_WEAK ? 0 : sorter->forgets_order ? 1 : MODEL_MAX_PROCESSES;
}

static void hash_new_contents(Sorter *sorter, uint32_t field, uint32_t last) {
    ContentHashes *hashes = &sorter->hashes[field];
    const PackedField *holder = &sorter->packing->fields.items[field];
    VEC_RESERVE(sorter->arena, hashes, last + 1 - hashes->count);
    lock_acquire(sorter->lock);
    for (; hashes->count <= last; hashes->count++) {
        const Word *words = holder->contents->entries.items[hashes->count].bytes;
        uint64_t hash = 0;
        for (size_t i = 0; i < holder->words.count; i++)
            hash = hash_table_mix((hash ^ hash >> 29) + (uint32_t)words[i] + 1);
        hashes->items[hashes->count] = hash >> (64 - RUNNING_SHIFT);
    }
    lock_release(sorter->lock);
}

static void key_contents(Sorter *sorter, const Lane *state) {
    const Symmetry *symmetry = sorter->symmetry;
    for (uint32_t p = 0; p < sorter->count; p++) {
        const uint32_t number = bits_get(sorter->fields[p], state);
        const ContentHashes *hashes = &sorter->hashes[symmetry->first[p]];
        if (number >= hashes->count)
            hash_new_contents(sorter, symmetry->first[p], number);
        sorter->numbers[p] = number;
        sorter->keys[p] = (SortKey)AWAKE << QUEUE_SHIFT | hashes->items[number];
    }
    for (uint32_t p = 0; symmetry->has_children && p < sorter->count; p++)
        sorter->keys[p] |= (SortKey)packing_read_name(
                               sorter->packing, layout_running(sorter->packing->model, p), state)
                           << RUNNING_SHIFT;
}

static void key_sleepers(Sorter *sorter, const Lane *state) {
    const Numbers *queues = &sorter->symmetry->queues;
    uint32_t end = 0;
    sorter->queue_count = 0;
    for (size_t i = 0; i < queues->count; i++) {
        const uint32_t count = read_queue(sorter, state, queues->items[i], sorter->sleepers + end);
        if (!count)
            continue;
        const SortKey rank = sorter->queue_count++;
        const uint32_t ordered = ordered_places(sorter, queues->items[i]);
        for (uint32_t place = 0; place < count; place++)
            sorter->keys[sorter->sleepers[end++]] ^=
                (rank ^ AWAKE) << QUEUE_SHIFT | (SortKey)(place < ordered ? place : ordered)
                                                    << PLACE_SHIFT;
        sorter->queues[rank].address = queues->items[i];
        sorter->queues[rank].end = end;
    }
}

static void key_owners(Sorter *sorter, const Lane *state) {
    const Numbers *owners = &sorter->symmetry->owners;
    ActorSet seen = 0;
    for (size_t i = 0; i < owners->count; i++) {
        const uint32_t owner = packing_read_name(sorter->packing, owners->items[i], state) - 1;
        if (owner == NONE || seen & ACTOR_BIT(owner))
            continue;
        seen |= ACTOR_BIT(owner);
        sorter->keys[owner] |= (SortKey)__builtin_popcountll(seen) << LOCK_SHIFT;
    }
}

static void find_keys(Sorter *sorter, const Lane *state) {
    follow_layout(sorter);
    key_contents(sorter, state);
    key_sleepers(sorter, state);
    key_owners(sorter, state);
}

// The numbers decide only where two contents have one hash.
static bool precedes(const Sorter *sorter, uint32_t one, uint32_t other) {
    return sorter->keys[one] != sorter->keys[other] ? sorter->keys[one] < sorter->keys[other]
                                                    : sorter->numbers[one] < sorter->numbers[other];
}

// By insertion, since a step puts few processes out of order.
static void find_order(const Sorter *sorter, uint8_t *restrict order) {
    for (uint32_t p = 0; p < sorter->count; p++) {
        const uint32_t first = sorter->symmetry->first[p];
        uint32_t at = p;
        for (; at > first && precedes(sorter, p, order[at - 1]); at--)
            order[at] = order[at - 1];
        order[at] = (uint8_t)p;
    }
}

static void rename_queue(const Sorter *sorter, uint32_t rank, const uint8_t *place_of,
                         uint8_t *renamed) {
    const uint32_t ordered = ordered_places(sorter, sorter->queues[rank].address);
    const uint32_t begin = rank ? sorter->queues[rank - 1].end : 0;
    ActorSet rest = 0;
    uint32_t next = begin;
    for (uint32_t i = begin; i < sorter->queues[rank].end; i++)
        if (i - begin < ordered)
            renamed[next++] = place_of[sorter->sleepers[i]];
        else
            rest |= ACTOR_BIT(place_of[sorter->sleepers[i]]);
    for (; rest; rest &= rest - 1)
        renamed[next++] = (uint8_t)__builtin_ctzll(rest);
}

// Most steps leave every sleeper where it was.
static void rename_sleepers(const Sorter *sorter, Lane *state, const uint8_t *place_of) {
    uint8_t renamed[MODEL_MAX_PROCESSES] = {0};
    const uint32_t count = sorter->queue_count ? sorter->queues[sorter->queue_count - 1].end : 0;
    for (uint32_t rank = 0; rank < sorter->queue_count; rank++)
        rename_queue(sorter, rank, place_of, renamed);
    if (!memcmp(renamed, sorter->sleepers, count))
        return;
    for (uint32_t i = 0; i < count; i++)
        bits_set(sorter->links[sorter->sleepers[i]], state, 0);
    for (uint32_t rank = 0, begin = 0; rank < sorter->queue_count;
         begin = sorter->queues[rank++].end)
        write_queue(sorter, state, sorter->queues[rank].address, renamed + begin,
                    sorter->queues[rank].end - begin);
}

void canonical_sort(Sorter *sorter, Lane *state, uint8_t *order) {
    const Symmetry *symmetry = sorter->symmetry;
    uint8_t own_order[MODEL_MAX_PROCESSES], place_of[MODEL_MAX_PROCESSES];
    order = order ? order : own_order;
    find_keys(sorter, state);
    find_order(sorter, order);
    for (uint32_t place = 0; place < sorter->count; place++) {
        const uint32_t process = order[place];
        place_of[process] = (uint8_t)place;
        if (sorter->numbers[process] != sorter->numbers[place])
            bits_set(sorter->fields[place], state, sorter->numbers[process]);
        if (symmetry->has_children)
            write_name(sorter, state, layout_running(sorter->packing->model, place),
                       sorter->keys[process] >> RUNNING_SHIFT & 1);
    }
    for (size_t i = 0; i < symmetry->owners.count; i++) {
        const uint32_t owner =
            packing_read_name(sorter->packing, symmetry->owners.items[i], state) - 1;
        if (owner != NONE)
            write_name(sorter, state, symmetry->owners.items[i], place_of[owner] + 1U);
    }
    rename_sleepers(sorter, state, place_of);
}

static bool are_twins(const Sorter *sorter, uint32_t one, uint32_t other) {
    return sorter->symmetry->first[one] == sorter->symmetry->first[other] &&
           sorter->keys[one] == sorter->keys[other] &&
           sorter->numbers[one] == sorter->numbers[other];
}

ActorSet canonical_twins(Sorter *sorter, const Lane *state) {
    ActorSet twins = 0;
    find_keys(sorter, state);
    for (uint32_t p = 1; p < sorter->count; p++)
        twins |= are_twins(sorter, p - 1, p) ? ACTOR_BIT(p) : 0;
    return twins;
}

static ActorSet sleepers_of(const Sorter *sorter, const Lane *state, uint32_t queue) {
    uint8_t sleepers[MODEL_MAX_PROCESSES];
    ActorSet set = 0;
    for (uint32_t i = read_queue(sorter, state, queue, sleepers); i-- > 0;)
        set |= ACTOR_BIT(sleepers[i]);
    return set;
}

// Of twins, one will do. `sleepers` are the ones that were behind the front before the step.
static void list_fronts(Sorter *sorter, const Lane *before, ActorSet sleepers, Fronts *fronts) {
    find_keys(sorter, before);
    for (; sleepers; sleepers &= sleepers - 1) {
        const uint32_t sleeper = (uint32_t)__builtin_ctzll(sleepers);
        if (!fronts->count || !are_twins(sorter, fronts->sleepers[fronts->count - 1], sleeper))
            fronts->sleepers[fronts->count++] = (uint8_t)sleeper;
    }
}

bool canonical_fronts(Sorter *sorter, const Lane *before, const Lane *after, Fronts *fronts) {
    const Numbers *queues = &sorter->symmetry->queues;
    fronts->count = 0;
    follow_layout(sorter);
    for (size_t i = 0; sorter->forgets_order && i < queues->count; i++) {
        const uint32_t queue = queues->items[i],
                       front = packing_read_name(sorter->packing, queue, before);
        if (!front || front == packing_read_name(sorter->packing, queue, after) ||
            ordered_places(sorter, queue) != 1)
            continue;
        const ActorSet behind = sleepers_of(sorter, before, queue) & ~ACTOR_BIT(front - 1);
        const ActorSet staying = behind & sleepers_of(sorter, after, queue);
        if (!staying)
            continue;
        if (staying != behind || fronts->count)
            return false;
        fronts->queue = queue;
        list_fronts(sorter, before, behind, fronts);
    }
    return true;
}

void canonical_put_first(const Sorter *sorter, Lane *state, uint32_t queue, uint32_t sleeper) {
    uint8_t sleepers[MODEL_MAX_PROCESSES] = {0};
    const uint32_t count = read_queue(sorter, state, queue, sleepers);
    for (uint32_t i = 1; i < count; i++)
        if (sleepers[i] == sleeper)
            sleepers[i] = sleepers[0];
    sleepers[0] = (uint8_t)sleeper;
    write_queue(sorter, state, queue, sleepers, count);
}
