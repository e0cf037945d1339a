#include "explorer/engine/expansion.h"

#include "base/audit.h"
#include "explorer/inline.h"

#include <string.h>

static void *enlarge(Worker *worker, const void *items, size_t used, size_t capacity, size_t size) {
    void *larger = arena_alloc(worker->arena, capacity, size);
    if (used)
        memcpy(larger, items, used * size);
    return larger;
}

static Batch enlarged(Worker *worker, Batch batch, size_t extra) {
    const size_t capacity = 2 * batch.edge_count + extra;
    batch.states = enlarge(worker, batch.states, batch.count, capacity, batch.lanes * sizeof(Lane));
    batch.frontier = enlarge(worker, batch.frontier, batch.count, capacity, sizeof *batch.frontier);
    batch.hashes = enlarge(worker, batch.hashes, batch.count, capacity, sizeof *batch.hashes);
    batch.numbers = ARENA_ARRAY(worker->arena, uint32_t, capacity);
    batch.edge_of = enlarge(worker, batch.edge_of, batch.count, capacity, sizeof *batch.edge_of);
    batch.edges = enlarge(worker, batch.edges, batch.edge_count, capacity, sizeof *batch.edges);
    batch.capacity = capacity;
    return worker->batch = batch;
}

// What cannot be told from one actor's leaf alone.
typedef struct {
    ActorSet preempted; // could move, but another has their processor
    ActorSet twins;     // see canonical_twins()
    bool finished;      // all but the daemons have ended
} StateSummary;

static bool find_preempted(Search *search, const Lane *state, ActorSet movable,
                           const PlaceFlags *places, ActorSet *preempted) {
    const Model *model = search->plan.model;
    const Leaf *leaf = memo_get(&search->memo, state, ASK_PRIORITIES, false);
    if (!leaf)
        return false;
    int32_t priorities[MODEL_MAX_PROCESSES];
    for (uint32_t p = 0; p < model->processes.count; p++)
        priorities[p] = (int32_t)leaf_successor(leaf, p, search_lanes(search))->delta[0];
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (movable & ACTOR_BIT(p) && vm_preemptor(model, p, movable, places, priorities) != NONE)
            *preempted |= ACTOR_BIT(p);
    return true;
}

static bool summarise_state(Search *search, const Lane *state, StateSummary *summary) {
    const Model *model = search->plan.model;
    PlaceFlags places[MODEL_MAX_PROCESSES];
    ActorSet movable = 0;
    *summary = (StateSummary){.finished = true};
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Leaf *leaf = memo_get(&search->memo, state, p, false);
        if (!leaf)
            return false;
        places[p] = leaf->place;
        movable |= leaf->movable ? ACTOR_BIT(p) : 0;
        summary->finished &= model->processes.items[p].daemon || place_is_done(leaf->place);
    }
    return !search->schedules ||
           find_preempted(search, state, movable, places, &summary->preempted);
}

static bool note_standstill(Search *search, const Lane *state, Found *found) {
    StateSummary summary;
    if (!summarise_state(search, state, &summary))
        return false;
    *found |= summary.finished ? 0 : FOUND_STANDSTILL;
    return true;
}

static bool observe(Search *search, const Lane *state, uint32_t question, Found *found) {
    const Leaf *leaf = memo_get(&search->memo, state, question, false);
    *found |= leaf ? leaf->found : 0;
    return leaf != NULL;
}

static bool note_races(Search *search, const Lane *state, Found *found) {
    const AccessSummary *pending[MODEL_MAX_PROCESSES];
    size_t count = 0;
    bool races = false, is_news = false;
    for (uint32_t p = 0; p < search->plan.model->processes.count; p++) {
        const Leaf *leaf = memo_get(&search->memo, state, p, false);
        if (!leaf)
            return false;
        const AccessSummary *own = pending[count] = leaf_accesses(leaf, search_lanes(search));
        for (size_t other = 0; own->count && other < count; other++)
            races |= summaries_may_race(own, pending[other]) &&
                     summaries_race(own, pending[other], search->plan.marks, &is_news);
        count += own->count != 0;
    }
    *found |= (races ? FOUND_RACE : 0) | (is_news ? FOUND_NEW_MARK : 0);
    return true;
}

// Passed as a constant to functions that are inlined, so that the compiler makes specialised copies
// of the inner loop. `narrow` means states of one lane, and `normalises` is Search.normalises.
typedef struct {
    bool narrow, keeps_edges, normalises;
} LoopVariant;

// The state being expanded.
typedef struct {
    const Lane *state;
    uint32_t number;   // in a numbered store
    FrontierState key; // in a keys-only one
} Origin;

ALWAYS_INLINE Origin origin_at(const Worker *worker, size_t position, LoopVariant variant) {
    const Store *store = &worker->search->store;
    if (variant.keeps_edges)
        return (Origin){(const Lane *)store->states.start +
                            position * (variant.narrow ? 1 : store->lanes),
                        .number = (uint32_t)position};
    const FrontierState *key = (const FrontierState *)worker->source->states.start + position;
    if (variant.narrow)
        return (Origin){&key->state, .key = *key};
    halves_expand(&worker->search->halves, key->state, worker->scratch.items);
    return (Origin){worker->scratch.items, .key = *key};
}

// Where the next successor is to be written.
ALWAYS_INLINE Lane *next_place(const Batch *batch, LoopVariant variant) {
    if (!variant.narrow)
        return batch->states + batch->count * batch->lanes;
    return variant.keeps_edges ? batch->states + batch->count
                               : &batch->frontier[batch->count].state;
}

ALWAYS_INLINE void write_successor(Lane *next, Origin origin, const Successor *successor,
                                   size_t lanes) {
    for (size_t lane = 0; lane < lanes; lane++)
        next[lane] = origin.state[lane] ^ successor->delta[lane];
}

// Whether an actor can move is unpredictable, so a branch on it would often be mispredicted.
// Instead the next place of the batch is always written, and this adds 0 or 1 to the counts to drop
// or keep it.
ALWAYS_INLINE void keep_successor(const Search *search, Batch *batch, Origin origin,
                                  const Leaf *leaf, const Successor *successor,
                                  LoopVariant variant) {
    bool goes_to_store = successor->moves;
    if (variant.keeps_edges) {
        batch->edge_of[batch->count] = (uint32_t)batch->edge_count;
        // A self-loop until keep_edges() has the number of the target.
        batch->edges[batch->edge_count] =
            (Edge){successor->label & STEP_ERROR ? NO_STATE : origin.number, successor->label};
        batch->hashes[batch->count] =
            store_hash(next_place(batch, variant), variant.narrow ? 1 : batch->lanes);
    } else {
        batch->frontier[batch->count].found_by = leaf->footprint;
        goes_to_store &= !footprint_skips(origin.key.found_by, leaf->footprint);
        if (variant.narrow) {
            const uint64_t hash = batch->hashes[batch->count] =
                store_hash(next_place(batch, variant), 1);
            // For one that is dropped this prefetches slot 0, again to avoid a branch.
            store_prefetch(&search->store, hash & -(uint64_t)goes_to_store);
        } else {
            batch->frontier[batch->count].state = origin.key.state; // see halves_compress()
        }
    }
    batch->count += goes_to_store;
    batch->edge_count += successor->is_edge;
}

ALWAYS_INLINE void add_successor(const Search *search, Batch *batch, Origin origin,
                                 const Leaf *leaf, uint32_t index, LoopVariant variant) {
    const size_t lanes = variant.narrow ? 1 : batch->lanes;
    const Successor *successor = leaf_successor(leaf, index, lanes);
    write_successor(next_place(batch, variant), origin, successor, lanes);
    keep_successor(search, batch, origin, leaf, successor, variant);
}

// Beside `count` more edges, there is to be room for one of each actor.
ALWAYS_INLINE void make_room_for(Worker *worker, Batch *batch, size_t count) {
    const size_t extra = count + worker->search->actors + 1;
    if (batch->edge_count + extra > batch->capacity)
        *batch = enlarged(worker, *batch, extra);
}

// Here and below, false means that the search must pause, and the chunk be done again.
ALWAYS_INLINE bool add_normal_forms(Worker *worker, Batch *batch, Origin origin, const Leaf *leaf,
                                    const Successor *successor, LoopVariant variant) {
    const PackedStates *forms = &worker->normaliser.forms;
    write_successor(next_place(batch, variant), origin, successor, batch->lanes);
    if (!normal_forms_find(&worker->normaliser, origin.state, next_place(batch, variant)))
        return false;
    make_room_for(worker, batch, forms->count + leaf->count);
    for (size_t at = 0; at < forms->count; at += batch->lanes) {
        Lane *next = next_place(batch, variant);
        for (size_t lane = 0; lane < batch->lanes; lane++)
            next[lane] = forms->items[at + lane];
        const Successor form = {successor->label | (at ? EDGE_VARIANT : 0), true, true};
        keep_successor(worker->search, batch, origin, leaf, &form, variant);
    }
    return true;
}

ALWAYS_INLINE bool add_normalised(Worker *worker, Batch *batch, Origin origin, const Leaf *leaf,
                                  uint32_t actor, LoopVariant variant) {
    const ActorSet movers = worker->search->plan.reduction.movers;
    make_room_for(worker, batch, leaf->count);
    for (uint32_t i = 0; i < leaf->count; i++) {
        const Successor *successor = leaf_successor(leaf, i, batch->lanes);
        if (!successor->moves)
            add_successor(worker->search, batch, origin, leaf, i, variant);
        else if (movers && !(movers & ACTOR_BIT(actor)))
            batch->edges[batch->edge_count++] = (Edge){NO_STATE, successor->label};
        else if (!add_normal_forms(worker, batch, origin, leaf, successor, variant))
            return false;
    }
    return true;
}

// The audit of the memo runs the VM again, which is slow, so it takes one state in 16.
static bool is_sampled(const Search *search, const Lane *state) {
    enum { SAMPLE_BITS = 4 };
    return search->threads == 1 &&
           store_hash(state, search_lanes(search)) >> (64 - SAMPLE_BITS) == 0;
}

ALWAYS_INLINE bool add_steps(Worker *worker, Batch *batch, Origin origin, StateSummary summary,
                             Found *found, LoopVariant variant) {
    Search *search = worker->search;
    const uint32_t actors = search->actors;
    uint32_t exclusive = 0;
    if (batch->edge_count + actors >= batch->capacity)
        *batch = enlarged(worker, *batch, (size_t)MAX_CHUNK * (actors + 1));
    const Leaf *leaf = NULL;
    for (uint32_t actor = 0; actor < actors; actor++) {
        if (variant.normalises && leaf && summary.twins >> actor & 1) {
            exclusive += leaf->exclusive;
            continue;
        }
        leaf = memo_get(&search->memo, origin.state, actor, variant.narrow);
        if (!leaf)
            return false;
        AUDIT(!is_sampled(search, origin.state) ||
              memo_agrees_with_vm(&search->memo, origin.state, actor, leaf));
        exclusive += leaf->exclusive;
        if (__builtin_expect((summary.preempted >> actor & 1) != 0, 0)) {
            batch->edges[batch->edge_count++] =
                (Edge){NO_STATE, (EdgeLabel)(EDGE_PREEMPTED | actor << EDGE_ACTOR_SHIFT)};
            *found |= leaf->found & FOUND_GAP_TOO_SMALL;
            continue;
        }
        *found |= leaf->found;
        if (variant.normalises) {
            if (!add_normalised(worker, batch, origin, leaf, actor, variant))
                return false;
            continue;
        }
        add_successor(search, batch, origin, leaf, 0, variant);
        if (__builtin_expect(leaf->count == 1, 1))
            continue;
        make_room_for(worker, batch, leaf->count);
        for (uint32_t i = 1; i < leaf->count; i++)
            add_successor(search, batch, origin, leaf, i, variant);
    }
    *found |= exclusive > 1 ? FOUND_EXCLUSION_BROKEN : 0;
    return true;
}

ALWAYS_INLINE bool expand(Worker *worker, Batch *batch, size_t position, LoopVariant variant) {
    Search *search = worker->search;
    const Origin origin = origin_at(worker, position, variant);
    const Lane *state = origin.state;
    const size_t first_state = batch->count, first_edge = batch->edge_count;
    StateSummary summary = {0};
    Found found = 0;
    if ((search->schedules || search->has_finals || search->plan.for_outcomes) &&
        !summarise_state(search, state, &summary))
        return false;
    if (search->has_invariants && !observe(search, state, ASK_INVARIANTS, &found))
        return false;
    if (search->has_finals && summary.finished && !observe(search, state, ASK_FINALS, &found))
        return false;
    if (variant.keeps_edges && search->plan.finds_races && !note_races(search, state, &found))
        return false;
    if (variant.normalises && worker->normaliser.sorter)
        summary.twins = worker->twins[position - worker->begin] =
            canonical_twins(worker->normaliser.sorter, state);
    if (!(search->plan.for_outcomes && summary.finished) &&
        !add_steps(worker, batch, origin, summary, &found, variant))
        return false;
    if (variant.keeps_edges && batch->edge_count == first_edge &&
        !note_standstill(search, state, &found))
        return false;
    if (batch->edge_count - first_edge > SPAN_MAX_EDGES)
        arena_fail(worker->arena);
    // If one step is unknown, the state counts as unexplored, and none of its edges is kept.
    const bool expanded = !(found & FOUND_GAVE_UP);
    if (!expanded) {
        batch->count = first_state;
        batch->edge_count = first_edge;
    }
    worker->found |= found;
    if (variant.keeps_edges)
        worker->spans[position - worker->begin] =
            span_of(first_edge, batch->edge_count - first_edge) |
            (found & FOUND_OBSERVER_FAILS ? SPAN_OBSERVER_FAILS : 0) |
            (found & FOUND_RACE ? SPAN_RACES : 0) | (expanded ? SPAN_EXPANDED : 0);
    return true;
}

// Reserves room in the graph's array of edges, and copies the chunk's edges and spans there.
static bool keep_edges(Worker *worker) {
    Search *search = worker->search;
    const Batch *batch = &worker->batch;
    size_t first = search->edge_count;
    do {
        if ((first + batch->edge_count) * sizeof(Edge) > search->edges.bytes) {
            worker->edges_wanted = batch->edge_count;
            return false;
        }
    } while (!atomic_compare_exchange_weak(&search->edge_count, &first, first + batch->edge_count));
    for (size_t i = 0; i < batch->count; i++)
        batch->edges[batch->edge_of[i]].target = batch->numbers[i];
    if (batch->edge_count)
        memcpy((Edge *)search->edges.start + first, batch->edges, batch->edge_count * sizeof(Edge));
    Span *spans = (Span *)search->spans.start + worker->begin;
    for (size_t i = 0; i < worker->end - worker->begin; i++)
        spans[i] = worker->spans[i] + span_of(first, 0);
    if (search->symmetry)
        memcpy((ActorSet *)search->twins.start + worker->begin, worker->twins,
               (worker->end - worker->begin) * sizeof(ActorSet));
    return true;
}

static bool add_keys(Worker *worker, const FrontierState *states, const uint64_t *hashes,
                     size_t count) {
    Search *search = worker->search;
    return pages_reserve(&worker->frontier, search->plan.budget,
                         (worker->frontier_count + count) * sizeof *states) &&
           store_add_keys(&search->store, states, hashes, count, worker->frontier.start,
                          &worker->frontier_count);
}

// Gives the batch's wide states their keys.
static bool compress(Worker *worker, const Batch *batch) {
    Search *search = worker->search;
    if (!halves_compress(&search->halves, batch->states, batch->count, batch->frontier,
                         worker->scratch.items))
        return false;
    for (size_t i = 0; i < batch->count; i++) {
        batch->hashes[i] = store_hash(&batch->frontier[i].state, 1);
        store_prefetch(&search->store, batch->hashes[i]);
    }
    return true;
}

bool expansion_add_start(Worker *worker, Lane *state, uint32_t *number) {
    Store *store = &worker->search->store;
    if (worker->normaliser.sorter)
        canonical_sort(worker->normaliser.sorter, state, NULL);
    uint64_t hash = store_hash(state, store->lanes);
    if (store->numbered)
        return store_add_numbered(store, state, &hash, 1, number);
    const bool halves = search_halves(worker->search);
    FrontierState key = {.state = halves ? HALVES_NO_KEY : *state};
    const Batch batch = {state, &key, &hash, .count = 1};
    return (!halves || compress(worker, &batch)) && add_keys(worker, &key, &hash, 1);
}

ALWAYS_INLINE bool do_chunk(Worker *worker, LoopVariant variant) {
    Store *store = &worker->search->store;
    Batch batch = worker->batch;
    if (batch.lanes != search_lanes(worker->search))
        batch = (Batch){.lanes = search_lanes(worker->search)};
    batch.count = batch.edge_count = 0;
    for (size_t position = worker->begin; position < worker->end; position++)
        if (!expand(worker, &batch, position, variant))
            return false;
    worker->batch = batch;
    if (!variant.keeps_edges)
        return (variant.narrow || compress(worker, &worker->batch)) &&
               add_keys(worker, batch.frontier, batch.hashes, batch.count);
    return store_add_numbered(store, batch.states, batch.hashes, batch.count, batch.numbers) &&
           keep_edges(worker);
}

bool expansion_do_chunk(Worker *worker) {
    const bool narrow = search_lanes(worker->search) == 1;
    const bool keeps_edges = worker->search->plan.keeps_edges;
    if (worker->search->normalises)
        return do_chunk(worker, (LoopVariant){narrow, keeps_edges, true});
    if (keeps_edges)
        return narrow ? do_chunk(worker, (LoopVariant){true, true, false})
                      : do_chunk(worker, (LoopVariant){false, true, false});
    return narrow ? do_chunk(worker, (LoopVariant){true, false, false})
                  : do_chunk(worker, (LoopVariant){false, false, false});
}
