#include "explorer/engine/level.h"

#include "explorer/engine/worker.h"

#include <assert.h>

// A smaller level is over before other threads have woken up.
enum { MIN_SHARED_LEVEL = 512 };

// Brings the budget up to date with what the search's arenas have grown or shrunk by.
static bool charge_arenas(Search *search) {
    const size_t size = arena_size(search->arena) + arena_size(search->memo.arena);
    if (size > search->arena_charge &&
        !budget_take(search->plan.budget, size - search->arena_charge)) {
        budget_reach(search->plan.budget, LIMIT_MEMORY);
        return false;
    }
    if (size < search->arena_charge)
        budget_give_back(search->plan.budget, search->arena_charge - size);
    search->arena_charge = size;
    return true;
}

static bool make_room(Search *search, uint32_t threads) {
    Budget *budget = search->plan.budget;
    Store *store = &search->store;
    if (!charge_arenas(search) ||
        !store_reserve(store, budget, search->plan.team, store->count, threads))
        return false;
    if (!search->plan.keeps_edges)
        return !search_halves(search) ||
               halves_reserve(&search->halves, budget, search->plan.team, threads);
    size_t edges = search->edge_count + 1;
    for (uint32_t i = 0; i < search->worker_count; i++) {
        edges += search->workers[i].edges_wanted;
        search->workers[i].edges_wanted = 0;
    }
    const size_t most_states = store->room + (size_t)threads * STORE_BATCH;
    return pages_reserve(&search->edges, budget, edges * sizeof(Edge)) &&
           pages_reserve(&search->spans, budget, most_states * sizeof(Span)) &&
           (!search->symmetry ||
            pages_reserve(&search->twins, budget, most_states * sizeof(ActorSet)));
}

static bool widen(Search *search) {
    Packing *packing = search->stepper.packing;
    Arena *scratch = arena_create_child(search->arena);
    const uint32_t old_lanes = packing->lanes;
    const Bits *old_bits = packing_widen(packing, scratch);
    const bool converted = !search->store.numbered || !search->store.count ||
                           store_convert(&search->store, search->plan.budget, packing, old_bits);
    // If the states could not be repacked, the old layout comes back, so that they can still be
    // analysed.
    for (size_t field = 0; !converted && field < packing->fields.count; field++)
        packing->fields.items[field].bits = old_bits[field];
    packing->lanes = converted ? packing->lanes : old_lanes;
    arena_destroy(scratch);
    memo_clear(&search->memo);
    return converted;
}

static void create_workers(Search *search, uint32_t threads) {
    search->threads = threads;
    for (; search->worker_count < threads; search->worker_count++) {
        Worker *worker = &search->workers[search->worker_count];
        *worker =
            (Worker){.search = search, .arena = arena_create(), .reports = !search->worker_count};
        if (!worker->arena)
            arena_fail(search->arena);
        arena_set_limit(worker->arena, search->plan.budget->max_bytes);
    }
}

static bool add_start(Search *search, const Word *state, Lane *packed) {
    Stepper *stepper = &search->stepper;
    stepper_pack_start(stepper, state, packed);
    if (stepper->packing->outgrown)
        return true; // level_add_starts() will widen it, and add all the starts again
    uint32_t number = 0;
    if (!make_room(search, 1) || !worker_add_start(search->workers, packed, &number))
        return false;
    VEC_PUSH(search->arena, &search->starts, number);
    return true;
}

static bool add_starts(Search *search) {
    Stepper *stepper = &search->stepper;
    Lane *packed = ARENA_ARRAY(search->arena, Lane, stepper->packing->lanes);
    if (search->plan.options->earlier)
        return add_start(search, search_origin(search->plan.options), packed);
    vm_begin(stepper->machine, NULL, NONE);
    for (RawStep start; vm_next(stepper->machine, &start);) {
        if (budget_is_spent(search->plan.budget))
            return false;
        if (start.flags & STEP_GAVE_UP) {
            search->found |= FOUND_GAVE_UP;
            stepper->gave_up_because = vm_failure(stepper->machine, &stepper->gave_up_at);
            stepper->gave_up_for_size = vm_ran_short(stepper->machine);
        } else if (start.flags & STEP_ERROR) {
            search->found |= FOUND_ERROR;
            VEC_PUSH(search->arena, &search->starts, NO_STATE);
        } else if (!add_start(search, start.state, packed)) {
            return false;
        }
    }
    return true;
}

static void init_store(Search *search) {
    const bool numbered = search->plan.keeps_edges;
    store_init(&search->store, numbered, numbered ? search_lanes(search) : 1);
    if (!search_halves(search))
        return;
    halves_init(&search->halves, search->stepper.packing);
    search->store.table.is_frugal = true; // a wide state takes long enough for that not to show
}

LevelEnd level_add_starts(Search *search) {
    const Packing *packing = search->stepper.packing;
    create_workers(search, 1);
    do {
        for (uint32_t i = 0; i < search->worker_count; i++)
            search->workers[i].frontier_count = 0;
        store_free(&search->store, search->plan.budget);
        halves_free(&search->halves, search->plan.budget);
        search->store.count = 0;
        if (packing->outgrown)
            widen(search);
        init_store(search);
        search->starts.count = search->level_first = search->level_size = 0;
        if (!add_starts(search))
            return LEVEL_LIMITED;
    } while (packing->outgrown);
    return LEVEL_DONE;
}

// A numbered level is cut into equal parts. Otherwise a worker gets the states that it added
// itself, and its two lists change roles.
static void assign_share(const Search *search, Worker *worker, size_t index) {
    Share *share = &worker->share;
    worker->begin = worker->range_end = 0;
    if (search->store.numbered) {
        share->next = search->level_first + search->level_size * index / search->worker_count;
        share->end = search->level_first + search->level_size * (index + 1) / search->worker_count;
        return;
    }
    const Pages done = share->states;
    share->states = worker->frontier;
    share->next = 0;
    share->end = worker->frontier_count;
    worker->frontier = done;
    worker->frontier_count = 0;
}

static void open_level(Search *search) {
    search->level_first += search->level_size;
    search->level_size = search->store.count - search->level_first;
    const bool shared = search->level_size >= MIN_SHARED_LEVEL;
    create_workers(search, shared ? search->plan.team->size : 1);
    for (uint32_t i = 0; i < search->worker_count; i++)
        assign_share(search, &search->workers[i], i);
}

static void collect(Search *search) {
    for (uint32_t i = 0; i < search->worker_count; i++) {
        search->found |= search->workers[i].found;
        search->found |= search->workers[i].normaliser.needs_order ? FOUND_ORDER_NEEDED : 0;
        search->transitions += search->workers[i].transitions;
        search->workers[i].transitions = 0;
    }
}

// Every state of the level has been expanded, whatever pauses there were.
static bool is_level_done(const Search *search) {
    for (uint32_t i = 0; i < search->worker_count; i++) {
        const Worker *worker = &search->workers[i];
        if (worker->share.next < worker->share.end || worker->begin < worker->range_end)
            return false;
    }
    return true;
}

LevelEnd level_run(Search *search) {
    open_level(search);
    memo_refresh(&search->memo);
    do {
        if (search->memo.is_full)
            memo_clear(&search->memo);
        if (!make_room(search, search->threads))
            return LEVEL_LIMITED;
        search->paused = false;
        if (search->threads > 1)
            team_run(search->plan.team, worker_run, search);
        else
            worker_run(search, 0);
        collect(search);
        if (search->plan.budget->limit)
            return LEVEL_LIMITED;
        if (search->stepper.packing->outgrown && !search->store.numbered)
            return LEVEL_OUTGROWN;
        if (search->stepper.packing->outgrown && !widen(search))
            return LEVEL_LIMITED;
    } while (search->paused);
    assert(is_level_done(search));
    return LEVEL_DONE;
}
