// One thread's share of a level.
#ifndef EXPLORER_ENGINE_WORKER_H
#define EXPLORER_ENGINE_WORKER_H

#include "explorer/engine/search.h"

enum { MAX_CHUNK = 128 };

// The successors of a chunk, on their way to the store.
typedef struct {
    Lane *states;            // for a numbered store
    FrontierState *frontier; // for a bare one
    uint64_t *hashes;
    uint32_t *numbers;
    uint32_t *edge_of; // the edge that leads to each
    Edge *edges;
    size_t count, edge_count, capacity;
    uint32_t lanes;
} Batch;

// A part of the level: places next..end of a numbered store, or else of `states`.
typedef struct {
    Pages states;
    size_t end;
    char padding[CACHE_LINE];
    atomic_size_t next;
    char padding_after[CACHE_LINE];
} Share;

struct Worker {
    Search *search;
    Arena *arena; // its own family
    bool reports;
    // With a bare store, what a thread finds is its share of the next level. It so stays in its own
    // region of the state space, whose slots are in its own cache.
    Share share;
    Pages frontier;
    size_t frontier_count;
    const Share *source; // of the chunk
    size_t begin, end,
        range_end; // the chunk that it has yet to finish, and all that it has taken
    size_t edges_wanted;
    Found found;
    uint64_t transitions;
    Batch batch;
    Span spans[MAX_CHUNK];
    char padding[CACHE_LINE];
};

// Works until the level is done or paused. `context` is the Search.
void worker_run(void *context, uint32_t member);

// Sends a start to the store, which gives its `number` if it is a numbered one.
bool worker_add_start(Worker *worker, const Lane *state, uint32_t *number);

void worker_free(Worker *worker);

// Puts the fields of twins in ascending order.
void worker_canonicalise(const Search *search, Lane *state);

#endif
