#include "explorer/engine/store.h"

#include "base/audit.h"
#include "base/numbers.h"
#include "platform/thread.h"

// The low half of a numbered store's entry is the state's number + 1. While a thread is still
// writing the state into the array, it is CLAIMED.
#define LOW_HALF UINT64_C(0xFFFFFFFF)
#define CLAIMED LOW_HALF
#define MAX_NUMBERED (UINT32_MAX >> 1)

// A numbered store prefetches the slot of the state twice this far on in its batch, and then what
// that slot leads to. Spread out so, the cache misses overlap with the work on other states.
enum { LOOK_AHEAD = 16 };

void store_init(Store *store, bool numbered, uint32_t lanes) {
    assert(numbered || lanes == 1); // the hash of a wider state is no bijection
    *store = (Store){.table = {.hash_mask = numbered ? ~LOW_HALF : UINT64_MAX},
                     .numbered = numbered,
                     .lanes = lanes};
}

void store_free(Store *store, Budget *budget) {
    hash_table_free(&store->table, budget);
    pages_free(&store->states, budget);
}

static Lane *state_at(const Store *store, size_t number) {
    return (Lane *)store->states.start + number * store->lanes;
}

bool store_reserve(Store *store, Budget *budget, Team *team, size_t count, uint32_t threads) {
    const size_t margin = (size_t)threads * STORE_BATCH, state_bytes = store->lanes * sizeof(Lane);
    if (!hash_table_reserve(&store->table, budget, team, count + margin))
        return false;
    size_t room = store->table.room;
    if (store->numbered) {
        if (count + margin > MAX_NUMBERED)
            budget_reach(budget, LIMIT_MEMORY);
        if (count + margin > MAX_NUMBERED ||
            !pages_reserve(&store->states, budget, (count + margin) * state_bytes))
            return false;
        room = least(least(room, MAX_NUMBERED), store->states.bytes / state_bytes);
    }
    store->room = room - margin;
    assert(store->room >= count && room < store->table.size); // so every probe meets a free slot
    return true;
}

// Probes only as far as the end of the home's cache line, which has been prefetched, so this
// does not stall. Returns an entry with the same hash bits; or 0, with `*index` where probing would
// go on.
static inline uint64_t probe_first_line(const HashTable *table, uint64_t hash, size_t *index) {
    *index = hash_table_home(table, hash);
    do {
        const uint64_t slot = atomic_load_explicit(&table->slots[*index], memory_order_relaxed);
        if (!slot || !((slot ^ hash) & table->hash_mask))
            return slot;
        *index = hash_table_next(table, *index);
    } while (*index % (CACHE_LINE / sizeof(Slot)));
    return 0;
}

// Probes on from `index`. Returns whether the key was new. A compare-and-swap that fails leaves the
// winning entry in `slot`, which may be this very key.
static inline bool insert_key(const HashTable *table, uint64_t hash, size_t index) {
    for (;; index = hash_table_next(table, index)) {
        uint64_t slot = atomic_load_explicit(&table->slots[index], memory_order_relaxed);
        if (!slot && atomic_compare_exchange_strong(&table->slots[index], &slot, hash))
            return true;
        if (slot == hash)
            return false;
    }
}

// Most states are known already. The first pass drops those with reads alone, and prefetches the
// slots of the rest for writing, so that their cache misses overlap. The second pass inserts.
static size_t add_keys(Store *store, const FrontierState *states, const uint64_t *hashes,
                       size_t count, FrontierState *frontier) {
    const HashTable table = store->table;
    size_t indices[STORE_BATCH], open_count = 0;
    uint16_t open[STORE_BATCH];
    for (size_t i = 0; i < count; i++) {
        size_t index;
        if (probe_first_line(&table, hashes[i], &index))
            continue;
        hash_table_prefetch_to_write(&table.slots[index]);
        indices[open_count] = index;
        open[open_count++] = (uint16_t)i;
    }
    size_t frontier_count = 0;
    for (size_t k = 0; k < open_count; k++)
        if (insert_key(&table, hashes[open[k]], indices[k]))
            frontier[frontier_count++] = states[open[k]];
    atomic_fetch_add(&store->count, frontier_count);
    assert(store->count <= table.room);
    return frontier_count;
}

typedef enum {
    PROBE_KNOWN,     // the state is there, with `*number`
    PROBE_CLAIMED,   // it is new, and `*claim` is the slot that is now reserved for it
    PROBE_UNDECIDED, // an entry with its hash is still CLAIMED, so they cannot be compared yet
} Probe;

static inline bool same_state(const Lane *left, const Lane *right, size_t lanes) {
    Lane difference = left[0] ^ right[0];
    for (size_t lane = 1; lane < lanes; lane++)
        difference |= left[lane] ^ right[lane];
    return !difference;
}

static inline Probe probe(const Store *store, const Lane *state, uint64_t hash, uint32_t *number,
                          Slot **claim) {
    const uint64_t tag = hash & ~LOW_HALF;
    for (size_t index = hash_table_home(&store->table, hash);;
         index = hash_table_next(&store->table, index)) {
        Slot *at = &store->table.slots[index];
        uint64_t slot = atomic_load_explicit(at, memory_order_acquire);
        if (!slot && atomic_compare_exchange_strong(at, &slot, tag | CLAIMED)) {
            *claim = at;
            return PROBE_CLAIMED;
        }
        if ((slot & ~LOW_HALF) != tag)
            continue;
        if ((slot & LOW_HALF) == CLAIMED)
            return PROBE_UNDECIDED;
        *number = (uint32_t)slot - 1;
        AUDIT(*number < store->count);
        if (same_state(state_at(store, *number), state, store->lanes))
            return PROBE_KNOWN;
    }
}

// Prefetches what probe() will need: the free slot, or the state to compare with.
ALWAYS_INLINE void prefetch_for_probe(const Store *store, uint64_t hash) {
    size_t index;
    const uint64_t slot = probe_first_line(&store->table, hash, &index);
    if (!slot)
        hash_table_prefetch_to_write(&store->table.slots[index]);
    else if ((slot & LOW_HALF) != CLAIMED)
        __builtin_prefetch(state_at(store, (uint32_t)slot - 1));
}

// The release pairs with the acquire in probe(): whoever sees the number also sees the state.
static inline void publish(const Store *store, Slot *claim, const Lane *state, uint64_t hash,
                           uint32_t number) {
    const uint64_t tag = hash & ~LOW_HALF;
    AUDIT(*claim == (tag | CLAIMED) && hash == store_hash(state, store->lanes));
    for (size_t lane = 0; lane < store->lanes; lane++)
        state_at(store, number)[lane] = state[lane];
    atomic_store_explicit(claim, tag | (number + 1), memory_order_release);
}

// Adds a batch in rounds. In each, the new states claim their slots, take consecutive numbers with
// one atomic addition, and are published. Numbers are taken only after a claim, so none is wasted.
//
// A state that meets a claim, even one of this batch, is left for the next round. No thread waits
// while it holds a claim, so every claim is soon published and the rounds end.
//
// `known` is how many hashes there are, with those of the batches that follow.
static void add_numbered(Store *store, const Lane *states, const uint64_t *hashes, size_t count,
                         size_t known, uint32_t *numbers) {
    uint16_t open[STORE_BATCH], claimers[STORE_BATCH];
    Slot *claims[STORE_BATCH];
    for (size_t i = 0; i < count; i++)
        open[i] = (uint16_t)i;
    for (; count; known = 0) {
        size_t undecided = 0, claimed = 0;
        for (size_t k = 0; k < count; k++) {
            const uint16_t i = open[k];
            if (k + 2 * LOOK_AHEAD < known)
                store_prefetch(store, hashes[k + 2 * LOOK_AHEAD]);
            if (k + LOOK_AHEAD < known)
                prefetch_for_probe(store, hashes[k + LOOK_AHEAD]);
            const Probe result = probe(store, states + (size_t)i * store->lanes, hashes[i],
                                       &numbers[i], &claims[claimed]);
            if (result == PROBE_CLAIMED)
                claimers[claimed++] = i;
            else if (result == PROBE_UNDECIDED)
                open[undecided++] = i;
        }
        const size_t first = claimed ? atomic_fetch_add(&store->count, claimed) : 0;
        assert((first + claimed) * store->lanes * sizeof(Lane) <= store->states.bytes);
        for (size_t k = 0; k < claimed; k++) {
            const uint16_t i = claimers[k];
            numbers[i] = (uint32_t)(first + k);
            publish(store, claims[k], states + (size_t)i * store->lanes, hashes[i], numbers[i]);
        }
        if (undecided == count)
            thread_yield();
        count = undecided;
    }
}

static bool has_room(const Store *store) {
    return atomic_load_explicit(&store->count, memory_order_relaxed) <= store->room;
}

bool store_add_numbered(Store *store, const Lane *states, const uint64_t *hashes, size_t count,
                        uint32_t *numbers) {
    for (size_t i = 0; i < least(count, 2 * LOOK_AHEAD); i++)
        store_prefetch(store, hashes[i]);
    size_t done = 0;
    for (; done < count && has_room(store); done += STORE_BATCH)
        add_numbered(store, states + done * store->lanes, hashes + done,
                     least(count - done, STORE_BATCH), count - done, numbers + done);
    return done >= count;
}

bool store_add_keys(Store *store, const FrontierState *states, const uint64_t *hashes, size_t count,
                    FrontierState *frontier, size_t *frontier_count) {
    size_t done = 0;
    for (; done < count && has_room(store); done += STORE_BATCH)
        *frontier_count += add_keys(store, states + done, hashes + done,
                                    least(count - done, STORE_BATCH), frontier + *frontier_count);
    return done >= count;
}

bool store_convert(Store *store, Budget *budget, const Packing *packing, const Bits *old_bits) {
    enum { STATES_PER_POLL = 256 }; // of the clock; a wide state takes long to convert
    assert(store->numbered);
    const size_t count = store->count, lanes = packing->lanes;
    Pages converted = {0};
    if (!pages_reserve(&converted, budget, count * lanes * sizeof(Lane)))
        return false;
    hash_table_clear(&store->table);
    for (size_t number = 0; number < count; number++) {
        if (number % STATES_PER_POLL == 0 && budget_is_spent(budget)) {
            pages_free(&converted, budget);
            return false;
        }
        Lane *state = (Lane *)converted.start + number * lanes;
        packing_convert(packing, old_bits, state_at(store, number), state);
        hash_table_add(&store->table, (store_hash(state, lanes) & ~LOW_HALF) | (number + 1));
    }
    pages_free(&store->states, budget);
    store->states = converted;
    store->lanes = packing->lanes;
    return true;
}
