#include "explorer/analysis/product.h"

#include <assert.h>

void analysis_init(Analysis *analysis) {
    analysis->paths = (PathFinder){
        .graph = analysis->graph, .budget = analysis->budget, .arena = analysis->arena};
    for (size_t i = 0; i < COUNT_OF(analysis->components); i++)
        analysis->components[i] =
            (Components){.graph = analysis->graph, .budget = analysis->budget};
}

void analysis_free(Analysis *analysis) {
    if (!analysis->graph)
        return;
    paths_free(&analysis->paths);
    pages_free(&analysis->traps, analysis->budget);
    pages_free(&analysis->enterers, analysis->budget);
    pages_free(&analysis->trimmed, analysis->budget);
    product_free(analysis->product);
    for (size_t i = 0; i < COUNT_OF(analysis->components); i++)
        components_free(&analysis->components[i]);
    analysis->graph = NULL;
}

void analysis_decide(Analysis *analysis, PropertySet wanted) {
    assert(!analysis->answers.count && !(wanted & PROPERTY_CLAIMS));
    FOR_EACH_PROPERTY(property, wanted)
        VEC_PUSH(analysis->arena, &analysis->answers, {.property = property});
    analyse_safety(analysis);
    analyse_deadlock(analysis);
    analyse_trying(analysis);
    analyse_first_come(analysis);
    analyse_termination(analysis);
    analyse_non_blocking(analysis);
}

Answer *analysis_answer(const Analysis *analysis, Property property) {
    for (size_t i = 0; i < analysis->answers.count; i++)
        if (analysis->answers.items[i].property == property)
            return &analysis->answers.items[i].answer;
    return NULL;
}

bool analysis_require_apart(Analysis *analysis, Apart apart) {
    const Symmetry *symmetry = analysis->graph->symmetry;
    if (!symmetry || symmetry->apart >= apart)
        return true;
    analysis->apart_needed = apart > analysis->apart_needed ? apart : analysis->apart_needed;
    return false;
}

ActorSet analysis_competitors(const Analysis *analysis) {
    const Symmetry *symmetry = analysis->graph->symmetry;
    const Model *model = analysis->graph->model;
    assert(!symmetry || symmetry->apart >= APART_COMPETITOR);
    ActorSet competitors = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (model->processes.items[p].sections && (!symmetry || symmetry->class_of[p] == p))
            competitors |= ACTOR_BIT(p);
    return competitors;
}

static Word word_of(const StateGraph *graph, uint32_t state, uint32_t address) {
    return packing_read_word(graph->packing, address, graph_state(graph, state));
}

static ActorSet threads_that(const StateGraph *graph, uint32_t state,
                             bool (*test)(Word status, bool has_exited)) {
    const bool has_exited = word_of(graph, state, CELL_EXITED);
    ActorSet threads = 0;
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (test(word_of(graph, state, thread_cell(p, THREAD_CELL_STATUS)), has_exited))
            threads |= ACTOR_BIT(p);
    return threads;
}

ActorSet graph_threads_that_must_end(const StateGraph *graph, uint32_t state) {
    return threads_that(graph, state, thread_must_end);
}

bool graph_is_unfinished(const StateGraph *graph, uint32_t state) {
    if (graph->model->c)
        return graph_threads_that_must_end(graph, state);
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (!graph->model->processes.items[p].daemon &&
            !(graph_place(graph, state, p) & PLACE_ENDED))
            return true;
    return false;
}

bool graph_is_finished(const StateGraph *graph, uint32_t state) {
    if (graph->model->c)
        return !threads_that(graph, state, thread_is_running) &&
               word_of(graph, state, CELL_EXITED) != DISCARDED;
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        if (!graph->model->processes.items[p].daemon &&
            !place_is_done(graph_place(graph, state, p)))
            return false;
    return true;
}

static bool is_entry_of(void *processes, uint32_t source, Edge edge) {
    (void)source;
    return edge.label & STEP_ENTERS && edge.target != NO_STATE &&
           *(const ActorSet *)processes & ACTOR_BIT(edge_actor(edge));
}

bool analysis_reach_entry(Analysis *analysis, uint32_t process, Run *run) {
    ActorSet processes =
        symmetry_spread(analysis->graph->symmetry, analysis->graph->model, ACTOR_BIT(process));
    *run = (Run){.victim = process};
    return paths_extend(&analysis->paths,
                        &(PathQuery){.is_goal_edge = is_entry_of, .context = &processes}, run);
}

static ComponentMark note_growth(void *grows, const Component *component) {
    *(bool *)grows |= (component->inside & STEP_GROWS) != 0;
    return 0;
}

bool analysis_grows_for_ever(Analysis *analysis) {
    bool grows = false;
    const Subgraph everything = {
        .state_limit = analysis->state_limit, .classify = note_growth, .context = &grows};
    return !components_mark(analysis->components, &everything) || grows;
}
