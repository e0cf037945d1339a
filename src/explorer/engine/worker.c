#include "explorer/engine/worker.h"

#include "base/numbers.h"
#include "explorer/engine/expansion.h"

static void prepare(Worker *worker) {
    Search *search = worker->search;
    Normaliser *normaliser = &worker->normaliser;
    if (search_halves(search))
        VEC_RESERVE(worker->arena, &worker->scratch, (size_t)STORE_BATCH * search_lanes(search));
    if (normaliser->arena || !search->normalises)
        return;
    if (search->stepper.tickets)
        normaliser->renumberer = renumbering_create(worker->arena, &search->memo);
    if (search->symmetry)
        normaliser->sorter =
            canonical_create(worker->arena, search->stepper.packing, search->symmetry,
                             &search->memo.lock, search->plan.reduction.forgets_order);
    normaliser->packing = search->stepper.packing;
    normaliser->arena = worker->arena;
}

typedef struct {
    Worker *worker;
    Lane *state;
    uint32_t *number;
    bool added;
} Start;

static void add_start(void *context) {
    Start *start = context;
    prepare(start->worker);
    start->added = expansion_add_start(start->worker, start->state, start->number);
}

bool worker_add_start(Worker *worker, Lane *state, uint32_t *number) {
    Start start = {.worker = worker};
    start.state = state;
    start.number = number;
    if (!arena_try(worker->arena, add_start, &start))
        budget_reach(worker->search->plan.budget, LIMIT_MEMORY);
    return start.added;
}

// Neighbours in a level have successors in common, so a worker takes a long range for the sake of
// its cache. Ranges get shorter as a share runs out, so that all workers finish together.
static bool take_range(Worker *worker, Share *share) {
    enum { MIN_RANGE = 64, MAX_RANGE = 1 << 15 };
    const size_t left = share->end - least(share->next, share->end);
    const size_t range = least(MIN_RANGE + left / 4, MAX_RANGE);
    worker->source = share;
    worker->begin = least(atomic_fetch_add(&share->next, range), share->end);
    worker->range_end = least(worker->begin + range, share->end);
    return worker->begin < worker->range_end;
}

// From its current range; then from its own share; then from the others' shares.
static bool take_chunk(Worker *worker) {
    const Search *search = worker->search;
    const size_t own = (size_t)(worker - search->workers);
    bool has_work = worker->begin < worker->range_end;
    for (size_t i = 0; !has_work && i < search->worker_count; i++)
        has_work = take_range(worker, &search->workers[(own + i) % search->worker_count].share);
    worker->end = least(worker->begin + MAX_CHUNK, worker->range_end);
    return has_work;
}

static void work(void *context) {
    enum { CHUNKS_PER_POLL = 16 }; // of the clock
    Worker *worker = context;
    Search *search = worker->search;
    prepare(worker);
    for (uint32_t chunks = 0; !search->paused && take_chunk(worker); chunks++) {
        const bool polls = chunks % CHUNKS_PER_POLL == 0;
        if (polls && worker->reports)
            search_report_progress(search);
        if ((polls && budget_is_spent(search->plan.budget)) || !expansion_do_chunk(worker)) {
            search->paused = true;
            return;
        }
        worker->transitions += worker->batch.edge_count;
        worker->begin = worker->end;
        if (search->memo.is_full)
            search->paused = true;
    }
}

void worker_run(void *context, uint32_t member) {
    Search *search = context;
    Worker *worker = &search->workers[member];
    if (!arena_try(worker->arena, work, worker)) {
        budget_reach(search->plan.budget, LIMIT_MEMORY);
        search->paused = true;
    }
}

void worker_free(Worker *worker) {
    pages_free(&worker->share.states, worker->search->plan.budget);
    pages_free(&worker->frontier, worker->search->plan.budget);
    arena_destroy(worker->arena);
}
