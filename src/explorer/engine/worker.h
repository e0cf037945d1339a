// One thread of a search. It takes the current level a chunk of up to MAX_CHUNK states at a time,
// and expands each: see expansion.h.
#ifndef EXPLORER_ENGINE_WORKER_H
#define EXPLORER_ENGINE_WORKER_H

#include "explorer/engine/normal_form.h"
#include "explorer/engine/search.h"

enum { MAX_CHUNK = 128 };

// The successors of a chunk, on their way to the store.
typedef struct {
    Lane *states;            // unless they are keys as they are
    FrontierState *frontier; // for a keys-only store
    uint64_t *hashes;
    uint32_t *numbers;
    uint32_t *edge_of; // the edge that leads to each
    Edge *edges;
    size_t count, edge_count, capacity;
    uint32_t lanes;
} Batch;

// The part of a level that one worker starts with: the indices next..end, of a numbered store or
// else of `states`. Any worker may take from it.
typedef struct {
    Pages states;
    size_t end;
    char padding[CACHE_LINE];
    atomic_size_t next;
    char padding_after[CACHE_LINE];
} Share;

struct Worker {
    Search *search;
    Arena *arena; // not a child of any other, since an arena serves one thread
    bool reports; // it is the one that calls on_progress
    // With a keys-only store, the states that a worker adds become its own share of the next level.
    // It so keeps to one part of the state space, whose slots are likely to be in its cache.
    Share share;
    Pages frontier;
    size_t frontier_count;
    const Share *source; // that the chunk is from
    size_t begin, end;   // the chunk, which is done again if a pause interrupts it
    size_t range_end;    // of all that it has taken from `source`
    size_t edges_wanted; // that did not fit, which the next pause makes room for
    Found found;
    uint64_t transitions;
    Batch batch;
    Normaliser normaliser;
    PackedStates scratch; // for halves: the state being expanded, and room to compress a batch
    Span spans[MAX_CHUNK];
    ActorSet twins[MAX_CHUNK];
    char padding[CACHE_LINE];
};

// Works until the level is done or paused. `context` is the Search.
void worker_run(void *context, uint32_t member);

// Sends a start to the store, which gives its `number` if it is a numbered one. The state is made
// canonical first.
bool worker_add_start(Worker *worker, Lane *state, uint32_t *number);

void worker_free(Worker *worker);

#endif
