#include "c/samples.h"

#include "base/random.h"
#include "vm/raw.h"

#include <string.h>

enum {
    RUNS = 8,
    RUN_STEPS = 6000,
    RUN_WORK = 4000000, // see vm_work()
    LONG_RUN_FACTOR = 10,
    LONGEST_TURN = 400,
};

typedef struct {
    Machine *machine;
    const Model *model;
    SiteSizes *sizes;
    Random random;
    Word *state, *next;
    uint32_t *peaks; // by pool, in this run
    Shortage shortage;
} Sampler;

static void note_shortage(Sampler *sampler) {
    const Shortage shortage = vm_shortage(sampler->machine);
    if (shortage.pool != NONE &&
        !sampler->sizes->list.items[sampler->model->c->pools.items[shortage.pool].site].is_final)
        sampler->shortage = shortage;
}

// Takes one of the actor's steps at random. One that fails or exits is put off: others may yet need
// room.
static bool take_step(Sampler *sampler, const Word *from, uint32_t actor) {
    size_t seen = 0;
    vm_begin(sampler->machine, from, actor);
    for (RawStep step; vm_next(sampler->machine, &step);) {
        if (step.flags & STEP_GAVE_UP)
            note_shortage(sampler);
        else if (!(step.flags & STEP_ERROR) && !step.state[CELL_EXITED] &&
                 !random_below(&sampler->random, ++seen))
            memcpy(sampler->next, step.state, vm_state_size(sampler->model) * sizeof(Word));
    }
    Word *taken = sampler->next;
    sampler->next = seen ? sampler->state : taken;
    sampler->state = seen ? taken : sampler->state;
    return seen;
}

// The first runs go round the threads in long turns, forwards and backwards, so that each gets as
// far ahead as it can. The others take short turns at random. Returns whether nobody could move any
// more.
static bool run(Sampler *sampler, uint32_t number, size_t factor) {
    const uint32_t count = (uint32_t)sampler->model->processes.count;
    const uint64_t end = vm_work(sampler->machine) + factor * RUN_WORK;
    uint32_t actor = 0, stopped = 0;
    for (size_t steps = 0; stopped < count;) {
        const size_t turn = number % 4 < 2 ? LONGEST_TURN : 1 + random_below(&sampler->random, 12);
        size_t taken = 0;
        while (taken < turn && vm_work(sampler->machine) < end &&
               take_step(sampler, sampler->state, actor))
            taken++;
        steps += taken;
        if (sampler->shortage.pool != NONE || steps >= factor * RUN_STEPS ||
            vm_work(sampler->machine) >= end)
            return false;
        stopped = taken ? 0 : stopped + 1;
        actor = taken && number % 4 >= 2 ? (uint32_t)random_below(&sampler->random, count)
                                         : (actor + (number % 4 == 1 ? count - 1 : 1)) % count;
    }
    return true;
}

static uint32_t used_slots(const Sampler *sampler, size_t number) {
    const CLayout *layout = sampler->model->c;
    const SlotPool *pool = &layout->pools.items[number];
    uint32_t used = sampler->peaks[number];
    for (uint32_t i = 0; pool->kind == POOL_THREADS && i < pool->count; i++)
        used += sampler->state[thread_cell(pool->first + i, THREAD_CELL_STATUS)] != 0;
    return used;
}

static void note_use(const Sampler *sampler, Arena *arena, bool is_first) {
    const CLayout *layout = sampler->model->c;
    uint32_t *totals = ARENA_ARRAY(arena, uint32_t, sampler->sizes->list.count);
    for (size_t i = 0; i < layout->pools.count; i++) {
        SiteSize *size = &sampler->sizes->list.items[layout->pools.items[i].site];
        const uint32_t used = used_slots(sampler, i);
        size->used = used > size->used ? used : size->used;
        totals[layout->pools.items[i].site] += used;
    }
    for (size_t site = 0; site < sampler->sizes->list.count; site++) {
        SiteSize *size = &sampler->sizes->list.items[site];
        size->varies |= !is_first && totals[site] != size->used_all;
        size->used_all = totals[site] > size->used_all ? totals[site] : size->used_all;
    }
}

static bool has_unused_site(const Sampler *sampler) {
    const CLayout *layout = sampler->model->c;
    for (size_t i = 0; i < layout->pools.count; i++)
        if (layout->pools.items[i].kind != POOL_CALLS &&
            !sampler->sizes->list.items[layout->pools.items[i].site].used)
            return true;
    return false;
}

// Where runs are too long to end, the later ones cut long loops short, to get to what follows
// those; and the last is longer, if there is still a site that none has got to.
Shortage samples_run(Arena *arena, const Model *model, SiteSizes *sizes) {
    Sampler sampler = {vm_create(arena, model),
                       model,
                       sizes,
                       .state = ARENA_ARRAY(arena, Word, vm_state_size(model)),
                       .next = ARENA_ARRAY(arena, Word, vm_state_size(model)),
                       .shortage = {NONE, 0}};
    for (size_t site = 0; site < sizes->list.count; site++) {
        sizes->list.items[site].used = sizes->list.items[site].used_all = 0;
        sizes->list.items[site].varies = false;
    }
    bool ended = true;
    for (uint32_t number = 0; number < RUNS && sampler.shortage.pool == NONE; number++) {
        if (!ended && number == RUNS / 2)
            vm_set_precision(sampler.machine, PRECISION_REPEATS_LOOPS);
        sampler.peaks = ARENA_ARRAY(arena, uint32_t, model->c->pools.count);
        vm_note_peaks(sampler.machine, sampler.peaks);
        if (!take_step(&sampler, NULL, NONE))
            break;
        ended &= run(&sampler, number,
                     number == RUNS - 1 && has_unused_site(&sampler) ? LONG_RUN_FACTOR : 1);
        note_use(&sampler, arena, number == 0);
    }
    return sampler.shortage;
}
