#include "explorer/invariants.h"

#include "vm/raw.h"

// NULL unless it is violated, and more is wanted of it.
static Finding *violated_assertions(const Check *check) {
    Finding *finding = findings_find(check->result->findings, PROPERTY_ASSERTIONS);
    return check->exploration->options->wants_advice && finding && finding->trace ? finding : NULL;
}

static bool is_decided(const Check *check, const Finding *finding, size_t index) {
    const Observer *observer = &check->exploration->model->observers.items[index];
    bool shown = finding->trace->observation.observer == observer;
    for (size_t i = 0; i < finding->further.count; i++)
        shown |= finding->further.items[i]->observation.observer == observer;
    return shown || check->observers_hold[index];
}

bool invariants_are_open(const Check *check) {
    const Finding *finding = violated_assertions(check);
    for (size_t i = 0; finding && i < check->exploration->model->observers.count; i++)
        if (!is_decided(check, finding, i))
            return true;
    return false;
}

typedef struct {
    const Analysis *analysis;
    const Observer *observer;
    Word *state;
} FailureQuery;

static bool fails_in(void *context, uint32_t state) {
    const FailureQuery *query = context;
    const StateGraph *graph = query->analysis->graph;
    if (!(graph->spans[state] & SPAN_OBSERVER_FAILS) ||
        (query->observer->is_final && !graph_is_finished(graph, state)))
        return false;
    packing_unpack(graph->packing, graph_state(graph, state), query->state);
    vm_begin(query->analysis->machine, query->state, NONE);
    return vm_test(query->analysis->machine, query->observer) != TRUTH_TRUE;
}

// NULL if the graph is abstract and no real run follows its shortest one, or the budget ran out.
static const Trace *find_failure(Exploration *exploration, Analysis *analysis,
                                 const Observer *observer) {
    FailureQuery query = {analysis, observer,
                          ARENA_ARRAY(exploration->arena, Word, vm_state_size(exploration->model))};
    Run run = {.victim = NONE};
    if (!paths_extend(&analysis->paths, &(PathQuery){.is_goal = fails_in, .context = &query}, &run))
        return NULL;
    Trace *trace = exploration_replay(exploration, &run);
    return trace && trace_judge_observer(exploration->machine, exploration->arena, observer, trace)
               ? trace
               : NULL;
}

void invariants_add_failure(Check *check, const Trace *trace) {
    Finding *finding = violated_assertions(check);
    const Observer *observers = check->exploration->model->observers.items;
    if (finding && trace->ending == ENDING_OBSERVER &&
        !is_decided(check, finding, (size_t)(trace->observation.observer - observers)))
        VEC_PUSH(check->exploration->arena, &finding->further, trace);
}

void invariants_find_failures(Check *check, Analysis *analysis, bool whole) {
    Exploration *exploration = check->exploration;
    Finding *finding = violated_assertions(check);
    if (!finding || !exploration->search->plan.observes)
        return;
    for (size_t i = 0; i < exploration->model->observers.count; i++) {
        const bool has_failed = exploration->search->stepper.has_failed[i];
        check->observers_hold[i] |= whole && !has_failed;
        if (!has_failed || is_decided(check, finding, i) || budget_is_spent(&exploration->budget))
            continue;
        const Trace *trace =
            find_failure(exploration, analysis, &exploration->model->observers.items[i]);
        if (trace)
            invariants_add_failure(check, trace);
    }
}

void invariants_list_undecided(Check *check) {
    const Model *model = check->exploration->model;
    const Finding *finding = violated_assertions(check);
    for (size_t i = 0; finding && i < model->observers.count; i++)
        if (!is_decided(check, finding, i))
            VEC_PUSH(check->exploration->arena, &check->result->undecided_observers,
                     &model->observers.items[i]);
}
