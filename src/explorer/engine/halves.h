// Tree compression, for a sweep of states that are wider than a lane. Each half of a state is
// numbered in a store of its own, and the two numbers together are its key in a keys-only store.
// The halves have little to do with each other, so there are far fewer of each than there are
// states, and their stores stay in the cache. Nothing is lost: a key gives its state back.
#ifndef EXPLORER_ENGINE_HALVES_H
#define EXPLORER_ENGINE_HALVES_H

#include "explorer/engine/store.h"

typedef struct {
    Store stores[2]; // left and right
} Halves;

#define HALVES_NO_KEY (~(Lane)0)

void halves_init(Halves *halves, const Packing *packing);
void halves_free(Halves *halves, Budget *budget);

// As store_reserve(), for the halves that there are.
bool halves_reserve(Halves *halves, Budget *budget, Team *team, uint32_t threads);

void halves_expand(const Halves *halves, Lane key, Lane *state);

// Gives each of `states` its key. On entry `keys[i].state` is the key of a state that probably has
// a half in common with it, or HALVES_NO_KEY. `scratch` has room for STORE_BATCH states. Returns
// false when a store is out of room.
bool halves_compress(Halves *halves, const Lane *states, size_t count, FrontierState *keys,
                     Lane *scratch);

#endif
