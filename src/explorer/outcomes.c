// The distinct ways in which a program can end.
#include "explorer/exploration.h"

#include "vm/layout.h"

#include <stdlib.h>
#include <string.h>

typedef VEC(uint32_t) StateList;

typedef struct {
    Exploration *exploration;
    const StateGraph *graph;
    Word *state;
    Interner endings;         // of states with only what an outcome shows
    VEC(StateList) by_ending; // the nearest first
    StateList all;
} Collector;

static void keep_only_numbers(const Model *model, Word *state) {
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (!view_is_number(model, address - model->cells.items[address].is_high_word))
            state[address] = 0;
}

// Never a goal, so that the search for one visits every state, the nearest first.
static bool collect(void *context, uint32_t state) {
    Collector *collector = context;
    const StateGraph *graph = collector->graph;
    Arena *arena = collector->endings.arena;
    if (!graph_is_finished(graph, state))
        return false;
    packing_unpack(graph->packing, graph_state(graph, state), collector->state);
    keep_only_numbers(graph->model, collector->state);
    const uint32_t ending = intern_add(&collector->endings, collector->state,
                                       (layout_output(graph->model) + 1) * sizeof(Word));
    if (ending == collector->by_ending.count)
        VEC_PUSH(arena, &collector->by_ending, {0});
    VEC_PUSH(arena, &collector->by_ending.items[ending], state);
    VEC_PUSH(arena, &collector->all, state);
    return false;
}

typedef struct {
    Outcome outcome;
    const Word *values;
    size_t value_count;
} Sortable;

static int compare_outcomes(const void *left, const void *right) {
    const Sortable *one = left, *other = right;
    for (size_t i = 0; i < one->value_count; i++)
        if (one->values[i] != other->values[i])
            return one->values[i] < other->values[i] ? -1 : 1;
    return strcmp(one->outcome.output, other->outcome.output);
}

static bool describe_ending(Collector *collector, uint32_t ending, bool counted, Sortable *entry) {
    Exploration *exploration = collector->exploration;
    const StateList *states = &collector->by_ending.items[ending];
    Run run = {.victim = NONE};
    paths_extend_to(&exploration->analysis.paths, (EdgeFilter){0}, states->items[0], &run);
    const Trace *trace = exploration_replay(exploration, &run);
    if (!trace || !view_finished(exploration->model, trace_last_step(trace)->state))
        return false;
    *entry = (Sortable){{trace, trace_output(exploration->arena, trace),
                         counted ? counts_total(&exploration->counts, exploration->arena,
                                                states->items, states->count)
                                 : NULL},
                        collector->endings.entries.items[ending].bytes,
                        exploration->model->cells.count};
    return true;
}

static void list_endings(Exploration *exploration, Outcomes *outcomes) {
    Arena *scratch = arena_create_child(exploration->arena);
    Collector collector = {.exploration = exploration,
                           .graph = &exploration->search->graph,
                           .state = ARENA_ARRAY(scratch, Word, vm_state_size(exploration->model)),
                           .endings = {.arena = scratch}};
    paths_extend(&exploration->analysis.paths,
                 &(PathQuery){.is_goal = collect, .context = &collector}, &(Run){0});
    const bool counted = exploration->search->end == SEARCH_COMPLETE &&
                         !exploration->budget.limit && counts_compute(&exploration->counts);
    if (counted)
        outcomes->interleavings = counts_total(&exploration->counts, exploration->arena,
                                               collector.all.items, collector.all.count);
    Sortable *entries = ARENA_ARRAY(scratch, Sortable, collector.by_ending.count);
    size_t count = 0;
    while (count < collector.by_ending.count && !budget_is_spent(&exploration->budget)) {
        if (!describe_ending(&collector, (uint32_t)count, counted, &entries[count])) {
            if (!exploration->budget.limit)
                outcomes->internal_error = "the run to an outcome does not replay";
            break;
        }
        count++;
    }
    qsort(entries, count, sizeof *entries, compare_outcomes);
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(exploration->arena, &outcomes->list, entries[i].outcome);
    arena_destroy(scratch);
}

static const Trace *other_ending(Exploration *exploration, Property property, Outcomes *outcomes) {
    const Answer *answer = analysis_answer(&exploration->analysis, property);
    if (answer->verdict != VERDICT_VIOLATED)
        return NULL;
    const Trace *trace = exploration_confirm(exploration, property, &answer->run, true);
    if (!trace && !exploration->budget.limit)
        outcomes->internal_error = "the run to an error or a deadlock does not replay";
    return trace;
}

static void find_outcomes(Exploration *exploration, void *context) {
    Outcomes *outcomes = context;
    exploration_search(exploration, (Plan){.keeps_edges = true, .for_outcomes = true});
    exploration_note_limit(exploration);
    Analysis *analysis = exploration_analyse(exploration, SCOPE_WHOLE);
    if (analysis) {
        list_endings(exploration, outcomes);
        counts_free(&exploration->counts);
        analysis_decide(analysis, PROPERTY_BIT(PROPERTY_ASSERTIONS) |
                                      PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM));
        outcomes->error = other_ending(exploration, PROPERTY_ASSERTIONS, outcomes);
        outcomes->deadlock = other_ending(exploration, PROPERTY_DEADLOCK_FREEDOM, outcomes);
        exploration_note_limit(exploration);
    }
    outcomes->coverage = exploration_coverage(exploration);
    outcomes->coverage.complete &= !exploration->limit;
}

const Outcomes *explorer_outcomes(Arena *arena, const Model *model, const SearchOptions *options) {
    Outcomes *outcomes = ARENA_NEW(arena, Outcomes);
    exploration_run(arena, model, options, find_outcomes, outcomes);
    return outcomes;
}
