// The set of packed states that have been reached, shared by all threads without a lock. It is
// exact: no two states are ever taken for one. It has two forms.
//
// A numbered store keeps the states in an array, and so gives each a number. An entry of its hash
// table is the high half of a state's hash, and that number.
//
// A keys-only store has no array. It is for a search that keeps no edges, whose states have one
// lane or are compressed into one (see halves.h). An entry is the state's whole hash, which stands
// for the state because that hash is a bijection.
#ifndef EXPLORER_ENGINE_STORE_H
#define EXPLORER_ENGINE_STORE_H

#include "base/audit.h"
#include "explorer/engine/hash_table.h"
#include "explorer/engine/packing.h"
#include "explorer/reductions/footprint.h"

enum { STORE_BATCH = 256, CACHE_LINE = 64 };

typedef struct {
    HashTable table;
    Pages states; // by number
    bool numbered;
    uint32_t lanes;
    size_t room;              // a thread may add a batch while `count` is no more than this
    char padding[CACHE_LINE]; // so that writing `count` does not evict the fields above
    atomic_size_t count;
    char padding_after[CACHE_LINE];
} Store;

// A state that is waiting to be expanded. A keys-only store cannot give states back, so each worker
// lists those that it adds.
typedef struct {
    Lane state;
    Footprint found_by; // of the step that reached it
} FrontierState;

void store_init(Store *store, bool numbered, uint32_t lanes);
void store_free(Store *store, Budget *budget);

// The hash of a one-lane state is its entry in a keys-only store, so it must not be 0, which marks
// a free slot. Only 0 mixes to 0, and `state[0] + 1` cannot wrap to 0 since a lane's top bit is
// clear.
static inline uint64_t store_hash(const Lane *state, size_t lanes) {
    AUDIT(state[0] >> 63 == 0);
    uint64_t hash = hash_table_mix(state[0] + 1);
    for (size_t lane = 1; lane < lanes; lane++)
        hash = hash_table_mix((hash ^ hash >> 29) + state[lane]);
    return hash;
}

ALWAYS_INLINE void store_prefetch(const Store *store, uint64_t hash) {
    __builtin_prefetch(&store->table.slots[hash_table_home(&store->table, hash)]);
}

// Makes `room` at least `count`, with a margin for a batch from each of `threads`. Only while no
// other thread runs.
bool store_reserve(Store *store, Budget *budget, Team *team, size_t count, uint32_t threads);

// These two add those of the states that are new, and any thread may call them. They return false,
// perhaps having added some, when the store is out of room. The first gives the `numbers` of all
// the states, old or new. The second appends the new ones to `frontier`.
bool store_add_numbered(Store *store, const Lane *states, const uint64_t *hashes, size_t count,
                        uint32_t *numbers);
bool store_add_keys(Store *store, const FrontierState *states, const uint64_t *hashes, size_t count,
                    FrontierState *frontier, size_t *frontier_count);

// Rewrites a numbered store after packing_widen(). If the budget runs out, the states stay as they
// were, and the table is good only for freeing.
bool store_convert(Store *store, Budget *budget, const Packing *packing, const Bits *old_bits);

#endif
