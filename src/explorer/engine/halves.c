#include "explorer/engine/halves.h"

#include "base/numbers.h"

// The numbers of a store are below 2^31, so a key leaves the top bit of its lane clear.
enum { NUMBER_BITS = 31, NUMBER_MASK = INT32_MAX };

void halves_init(Halves *halves, const Packing *packing) {
    store_init(&halves->stores[0], true, packing->left_lanes);
    store_init(&halves->stores[1], true, packing->lanes - packing->left_lanes);
}

void halves_free(Halves *halves, Budget *budget) {
    store_free(&halves->stores[0], budget);
    store_free(&halves->stores[1], budget);
}

bool halves_reserve(Halves *halves, Budget *budget, Team *team, uint32_t threads) {
    Store *left = &halves->stores[0], *right = &halves->stores[1];
    return store_reserve(left, budget, team, left->count, threads) &&
           store_reserve(right, budget, team, right->count, threads);
}

static const Lane *half_of(const Halves *halves, uint32_t side, Lane key) {
    const Store *store = &halves->stores[side];
    return (const Lane *)store->states.start +
           (key >> (side * NUMBER_BITS) & NUMBER_MASK) * store->lanes;
}

void halves_expand(const Halves *halves, Lane key, Lane *state) {
    for (uint32_t side = 0; side < 2; side++) {
        const Lane *half = half_of(halves, side, key);
        for (uint32_t lane = 0; lane < halves->stores[side].lanes; lane++)
            *state++ = half[lane];
    }
}

// Looks up only the halves that differ from those of the keys that it was given.
static bool compress_side(Halves *halves, uint32_t side, const Lane *states, size_t count,
                          const Lane *hints, FrontierState *keys, Lane *scratch) {
    Store *store = &halves->stores[side];
    const size_t lanes = store->lanes, stride = halves->stores[0].lanes + halves->stores[1].lanes;
    const Lane *half = states + (side ? halves->stores[0].lanes : 0);
    uint64_t hashes[STORE_BATCH];
    uint32_t numbers[STORE_BATCH];
    uint16_t changed[STORE_BATCH];
    size_t changed_count = 0;
    for (size_t i = 0; i < count; i++, half += stride) {
        const Lane *old = hints[i] == HALVES_NO_KEY ? half : half_of(halves, side, hints[i]);
        Lane difference = hints[i] == HALVES_NO_KEY;
        for (size_t lane = 0; lane < lanes; lane++) {
            scratch[changed_count * lanes + lane] = half[lane];
            difference |= half[lane] ^ old[lane];
        }
        hashes[changed_count] = store_hash(half, lanes);
        changed[changed_count] = (uint16_t)i;
        changed_count += difference != 0;
    }
    if (!store_add_numbered(store, scratch, hashes, changed_count, numbers))
        return false;
    for (size_t k = 0; k < changed_count; k++) {
        Lane *key = &keys[changed[k]].state;
        *key = (*key & (Lane)NUMBER_MASK << (!side * NUMBER_BITS)) | (Lane)numbers[k]
                                                                         << (side * NUMBER_BITS);
    }
    return true;
}

bool halves_compress(Halves *halves, const Lane *states, size_t count, FrontierState *keys,
                     Lane *scratch) {
    const size_t stride = halves->stores[0].lanes + halves->stores[1].lanes;
    for (size_t done = 0; done < count; done += STORE_BATCH) {
        const size_t part = least(count - done, STORE_BATCH);
        Lane hints[STORE_BATCH];
        for (size_t i = 0; i < part; i++)
            hints[i] = keys[done + i].state;
        for (uint32_t side = 0; side < 2; side++)
            if (!compress_side(halves, side, states + done * stride, part, hints, keys + done,
                               scratch))
                return false;
    }
    return true;
}
