// The set of packed states that have been reached. It is exact: no two states are ever confused.
//
// A numbered store keeps every state in an array, and its table holds half a hash and a number. A
// bare one, for states of one lane, has only the table, whose slots are the states under a
// one-to-one hash.
#ifndef EXPLORER_ENGINE_STORE_H
#define EXPLORER_ENGINE_STORE_H

#include "explorer/engine/hash_table.h"
#include "explorer/engine/packing.h"
#include "explorer/reductions/footprint.h"

enum { STORE_BATCH = 256, CACHE_LINE = 64 };

typedef struct {
    HashTable table;
    Pages states;
    bool numbered;
    uint32_t lanes;
    size_t room;              // a batch may start while `count` is no more than this
    char padding[CACHE_LINE]; // all threads write the count, and only read what is above
    atomic_size_t count;
    char padding_after[CACHE_LINE];
} Store;

// A state of a bare store, waiting to be expanded.
typedef struct {
    Lane state;
    Footprint found_by;
} FrontierState;

void store_init(Store *store, bool numbered, uint32_t lanes);
void store_free(Store *store, Budget *budget);

static inline uint64_t store_hash(const Lane *state, size_t lanes) {
    uint64_t hash = hash_table_mix(state[0] + 1); // never 0, as the top bit of a lane is
    for (size_t lane = 1; lane < lanes; lane++)
        hash = hash_table_mix((hash ^ hash >> 29) + state[lane]);
    return hash;
}

static inline void store_prefetch(const Store *store, uint64_t hash) {
    __builtin_prefetch(&store->table.slots[hash_table_home(&store->table, hash)]);
}

// Makes `room` at least `count`, with `threads` adding at once. While no other thread runs.
bool store_reserve(Store *store, Budget *budget, Team *team, size_t count, uint32_t threads);

// These two add those of the states that are new, from any thread. They return false, perhaps with
// some added, when the store is out of room. One gives the `numbers` of all the states; the other
// appends the new ones to `frontier`.
bool store_add_numbered(Store *store, const Lane *states, const uint64_t *hashes, size_t count,
                        uint32_t *numbers);
bool store_add_keys(Store *store, const FrontierState *states, const uint64_t *hashes, size_t count,
                    FrontierState *frontier, size_t *frontier_count);

// Rewrites a numbered store after packing_widen(). If the budget runs out, the states stay as they
// were, and the table is good only for freeing.
bool store_convert(Store *store, Budget *budget, const Packing *packing, const Bits *old_bits);

#endif
