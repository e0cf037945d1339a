#include "explorer/endless_growth.h"

#include "explorer/runs/repeat.h"
#include "explorer/runs/walk.h"

#include <stdlib.h>

enum {
    // Of all walks together, which then take a few hundredths of a second.
    MAX_STEPS = 12000,
    MAX_WORK = 2000000, // see vm_work()
    MAX_WALK_STEPS = 2000,
    UPDATES_PER_STEP = 16, // more than most make, so that a late round does not overflow
    FURTHER_ROUNDS = 8,    // in the first few, a value may only be settling
};

typedef struct {
    Machine *machine;
    const Model *model;
    const bool *abstracted;
    bool *endless;
    size_t missing; // how many may still turn out to be
    size_t steps;
    Random random;

    // Of one walk.
    Arena *arena;
    Trace trace;
    Interner skeletons;  // its states, with only the remainders of the abstracted values
    VEC(size_t) seen_at; // by skeleton: after how many steps it last had it
} LoopSearch;

static bool is_sought(const LoopSearch *search, size_t growth) {
    return search->abstracted[growth] && !search->endless[growth] &&
           !search->model->growths.items[growth].bounded;
}

// Clears each word of `rising` that is no further from 0 in `after`. Returns whether any is left.
static bool keep_rising(const LoopSearch *search, const Word *before, const Word *after,
                        bool *rising) {
    bool any = false;
    for (size_t word = 0; word < vm_state_size(search->model); word++) {
        rising[word] &= llabs(after[word]) > llabs(before[word]);
        any |= rising[word];
    }
    return any;
}

// The state after one more round of the loop, or NULL.
static const Word *go_round(const LoopSearch *search, const Word *state) {
    Trace round = {.start = {.state = state}};
    for (size_t i = search->trace.loop_start; i < search->trace.steps.count; i++)
        if (!trace_extend(search->machine, search->arena, &round,
                          search->trace.steps.items[i].move))
            return NULL;
    return trace_last_step(&round)->error ? NULL : trace_last_step(&round)->state;
}

// The last state, with its counters as they would be much later if each round moved them alike. One
// that wraps round or stops at a limit does not rise from there; nor can one that would overflow.
static const Word *with_late_counters(const LoopSearch *search, const uint32_t *growths,
                                      bool *rising) {
    const Trace *trace = &search->trace;
    const Word *before = trace_state(trace, trace->loop_start);
    const size_t words = vm_state_size(search->model);
    const size_t updates = UPDATES_PER_STEP * (trace->steps.count - trace->loop_start);
    Word *late = arena_copy(search->arena, trace_last_step(trace)->state, words, sizeof *late);
    for (size_t word = 0; word < words; word++) {
        if (!model_growth_is(search->model, growths[word], GROWTH_COUNTER))
            continue;
        const size_t rounds = search->model->growths.items[growths[word]].safe_updates / updates;
        const int64_t value = late[word] + (int64_t)rounds * ((int64_t)late[word] - before[word]);
        if (llabs(value) < INT32_MAX)
            late[word] = (Word)value;
        else
            rising[word] = false;
    }
    return late;
}

// `growths` is by word, for the last state.
static void try_loop(LoopSearch *search, size_t loop_start, const uint32_t *growths) {
    const size_t words = vm_state_size(search->model);
    bool *rising = ARENA_ARRAY(search->arena, bool, words);
    for (size_t word = 0; word < words; word++)
        rising[word] = growths[word] != NONE && is_sought(search, growths[word]);
    search->trace.loop_start = loop_start;
    if (!keep_rising(search, trace_state(&search->trace, loop_start),
                     trace_last_step(&search->trace)->state, rising) ||
        !repeat_late_round(search->machine, search->arena, &search->trace))
        return;
    const Word *state = with_late_counters(search, growths, rising);
    for (uint32_t round = 0; round < FURTHER_ROUNDS; round++) {
        const Word *next = go_round(search, state);
        if (!next || !keep_rising(search, state, next, rising))
            return;
        state = next;
    }
    for (size_t word = 0; word < words; word++) {
        if (rising[word] && !search->endless[growths[word]]) {
            search->endless[growths[word]] = true;
            search->missing--;
        }
    }
}

static void note_state(LoopSearch *search, const Word *state) {
    const size_t words = vm_state_size(search->model);
    const uint32_t *growths = view_word_growths(search->model, search->arena, state);
    Word *skeleton = arena_copy(search->arena, state, words, sizeof *state);
    for (size_t word = 0; word < words; word++)
        if (growths[word] != NONE && search->abstracted[growths[word]])
            skeleton[word] %= search->model->growths.items[growths[word]].modulus;
    const uint32_t number = intern_add(&search->skeletons, skeleton, words * sizeof *state);
    if (number == search->seen_at.count)
        VEC_PUSH(search->arena, &search->seen_at, 0);
    else
        try_loop(search, search->seen_at.items[number], growths);
    search->seen_at.items[number] = search->trace.steps.count;
}

static bool goes_on(const LoopSearch *search) {
    return search->missing && search->steps < MAX_STEPS && vm_work(search->machine) < MAX_WORK;
}

static void walk(LoopSearch *search, const Step *start) {
    search->trace = (Trace){.start = *start};
    search->skeletons = (Interner){.arena = search->arena};
    search->seen_at.items = NULL;
    search->seen_at.count = search->seen_at.capacity = 0;
    for (const Step *step = start;
         step && !step->error && search->trace.steps.count < MAX_WALK_STEPS && goes_on(search);) {
        search->steps++;
        note_state(search, step->state);
        step = walk_pick_step(search->machine, search->arena, &search->random, step->state);
        if (step)
            VEC_PUSH(search->arena, &search->trace.steps, *step);
    }
}

bool *endless_growth_find(Exploration *exploration, const bool *abstracted) {
    const Model *model = exploration->model;
    const Step from = {.state = search_origin(exploration->options)};
    Arena *scratch = arena_create_child(exploration->arena);
    LoopSearch search = {vm_create(scratch, model), model, abstracted,
                         .endless = ARENA_ARRAY(exploration->arena, bool, model->growths.count)};
    vm_watch(search.machine, budget_must_stop, &exploration->budget);
    for (size_t growth = 0; growth < model->growths.count; growth++)
        search.missing += is_sought(&search, growth);
    while (goes_on(&search)) {
        search.steps++; // the start
        search.arena = arena_create_child(scratch);
        walk(&search,
             from.state ? &from : walk_pick_start(search.machine, search.arena, &search.random));
        arena_destroy(search.arena);
    }
    arena_destroy(scratch);
    return search.endless;
}
