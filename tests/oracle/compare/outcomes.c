// Compares the explorer's outcomes with the plain checker's.
#include "compare/trial.h"
#include "plain/endings.h"

#include <string.h>

static void compare_count(Trial *trial, const char *decimal, RunCount plain) {
    trial_expect(trial, "whether interleavings are endless", !decimal, plain.endless);
    if (!decimal || plain.endless)
        return;
    uint64_t runs = 0;
    for (; *decimal; decimal++)
        runs = runs * 10 + (uint64_t)(*decimal - '0');
    trial_expect(trial, "interleavings, modulo 2^64", runs, plain.runs);
}

static uint64_t length_of(const Trace *trace) {
    return trace ? trace->steps.count : NONE;
}

static void compare_list(Trial *trial, const PlainGraph *graph, const Outcomes *outcomes) {
    const PlainEndings endings = plain_endings(trial->arena, graph);
    bool *listed = ARENA_ARRAY(trial->arena, bool, endings.list.count);
    trial_expect(trial, "outcomes", outcomes->list.count, endings.list.count);
    if (endings.list.count)
        compare_count(trial, outcomes->interleavings, endings.total);
    for (size_t i = 0; i < outcomes->list.count; i++) {
        const Outcome *outcome = &outcomes->list.items[i];
        const Trace *trace = outcome->trace;
        const Word *last = trace->steps.count ? VEC_LAST(&trace->steps).state : trace->start.state;
        const char *name = ending_name(trial->arena, graph->model, last, outcome->output);
        const uint32_t number = intern_find(&endings.names, name, strlen(name));
        if (number == INTERN_ABSENT || listed[number]) {
            trial_complain(trial, "an outcome is impossible, or listed twice: %s", name);
            continue;
        }
        listed[number] = true;
        trial_expect(trial, "steps to an outcome", length_of(trace),
                     endings.list.items[number].shortest);
        compare_count(trial, outcome->interleavings, endings.list.items[number].count);
    }
    trial->tally->outcomes += outcomes->list.count;
}

static bool outcomes_equal(const Outcomes *one, const Outcomes *many) {
    bool same = one->list.count == many->list.count && traces_equal(one->error, many->error) &&
                traces_equal(one->deadlock, many->deadlock);
    for (size_t i = 0; same && i < one->list.count; i++)
        same = traces_equal(one->list.items[i].trace, many->list.items[i].trace);
    return same;
}

void compare_outcomes(Trial *trial, const Model *model) {
    const PlainGraph *graph =
        plain_explore(trial->arena, model, (PlainOptions){trial->max_states, .for_outcomes = true});
    if (!graph->complete)
        return;
    SearchOptions options = {
        .threads = 1, .max_memory = SEARCH_MEMORY, .no_reduce = model->options.keep_dead_values};
    trial->setting = options.no_reduce ? "outcomes, --no-reduce" : "outcomes";
    const Outcomes *outcomes = explorer_outcomes(trial->arena, model, &options);
    if (outcomes->internal_error || !outcomes->coverage.complete) {
        trial_complain(trial, "no answer: %s",
                       outcomes->internal_error ? outcomes->internal_error : "it gave up");
        return;
    }
    compare_list(trial, graph, outcomes);
    const Opinion opinion = plain_judge_safety(trial->arena, graph);
    trial_expect(trial, "steps to an error", length_of(outcomes->error), opinion.shortest_error);
    const uint32_t to_deadlock = opinion.shortest[PROPERTY_DEADLOCK_FREEDOM];
    if (to_deadlock != NONE)
        trial_expect(trial, "steps to a deadlock", length_of(outcomes->deadlock), to_deadlock);
    else
        trial_expect(trial, "whether some are deadlocked", outcomes->deadlock != NULL,
                     (opinion.violated & PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM)) != 0);
    options.threads = MANY_THREADS;
    if (!outcomes_equal(outcomes, explorer_outcomes(trial->arena, model, &options)))
        trial_complain(trial, "the result differs at %d threads", MANY_THREADS);
}
