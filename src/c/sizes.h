// How much room each place in the code gets. sizing.c finds that out, over several builds.
#ifndef C_SIZES_H
#define C_SIZES_H

#include "c/tree.h"

typedef struct {
    uint32_t count;    // of blocks, threads or copies
    uint64_t bytes;    // of a block whose size is not a constant
    uint32_t used;     // the most that one thread's pool was seen to use, in the last build
    uint32_t used_all; // the same, of all pools of the site together
    bool is_heap;
    bool varies;   // runs differ in how many they use
    bool recycles; // it allocates too often for each to have a block of its own
    bool is_final; // it cannot grow any more
} SiteSize;

typedef struct {
    Interner keys;
    VEC(SiteSize) list; // by site
} SiteSizes;

// The number of the site that the two stand for together. A new one has room for one.
static inline uint32_t sizes_site(SiteSizes *sizes, const void *first, const void *second) {
    const void *const key[] = {first, second};
    const uint32_t site = intern_add(&sizes->keys, key, sizeof key);
    if (site == sizes->list.count)
        VEC_PUSH(sizes->keys.arena, &sizes->list, {.count = 1});
    return site;
}

#endif
