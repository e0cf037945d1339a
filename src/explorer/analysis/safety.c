// Properties that a single state or step violates: assertions, mutual exclusion and race-freedom.
#include "explorer/analysis/analysis.h"

static void answer_by_path(Analysis *analysis, Property property, bool violated, PathQuery query) {
    Answer *answer = analysis_answer(analysis, property);
    if (!answer)
        return;
    query.context = analysis;
    if (!violated)
        answer->verdict = VERDICT_HOLDS;
    else if (paths_extend(&analysis->paths, &query, &answer->run))
        answer->verdict = VERDICT_VIOLATED;
}

static bool fails_observer(void *context, uint32_t state) {
    return ((const Analysis *)context)->graph->spans[state] & SPAN_OBSERVER_FAILS;
}

static bool is_error(void *context, uint32_t source, Edge edge) {
    (void)source;
    (void)context;
    return edge.label & STEP_ERROR;
}

static bool breaks_exclusion(void *context, uint32_t state) {
    const StateGraph *graph = ((const Analysis *)context)->graph;
    uint32_t inside = 0;
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        inside += (graph_place(graph, state, p) & PLACE_EXCLUSIVE) != 0;
    return inside > 1;
}

static bool has_race(void *context, uint32_t state) {
    return ((const Analysis *)context)->graph->spans[state] & SPAN_RACES;
}

void analyse_safety(Analysis *analysis) {
    if (analysis->graph->finds_races)
        answer_by_path(analysis, PROPERTY_RACE_FREEDOM, analysis->found & FOUND_RACE,
                       (PathQuery){.is_goal = has_race});
    answer_by_path(analysis, PROPERTY_ASSERTIONS,
                   analysis->found & (FOUND_ERROR | FOUND_OBSERVER_FAILS),
                   (PathQuery){.is_goal = fails_observer, .is_goal_edge = is_error});
    answer_by_path(analysis, PROPERTY_MUTUAL_EXCLUSION, analysis->found & FOUND_EXCLUSION_BROKEN,
                   (PathQuery){.is_goal = breaks_exclusion});
}
