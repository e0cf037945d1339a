// Obstruction-, lock- and wait-freedom. Blocking in an operation violates all three; they differ in
// which loops they forbid.
#include "explorer/analysis/analysis.h"

typedef struct {
    const StateGraph *graph;
    uint32_t state_limit;
    uint32_t process;
    ActorSet movers; // a loop counts if one of these takes a turn in it
} OperationQuery;

static bool blocks_an_operation(void *context, uint32_t state) {
    OperationQuery *operation = context;
    const StateGraph *graph = operation->graph;
    if (state >= operation->state_limit || !(graph->spans[state] & SPAN_EXPANDED))
        return false;
    const ActorSet blocked = graph_blocked(graph, state);
    for (operation->process = 0; operation->process < graph->model->processes.count;
         operation->process++)
        if (blocked & ACTOR_BIT(operation->process) &&
            graph_place(graph, state, operation->process) & PLACE_OPERATING)
            return true;
    return false;
}

static Answer find_blocking(Analysis *analysis) {
    OperationQuery operation = {.graph = analysis->graph, .state_limit = analysis->state_limit};
    uint32_t state = 0;
    while (state < operation.state_limit && !blocks_an_operation(&operation, state))
        if (budget_is_spent_at(analysis->budget, state++))
            return (Answer){.verdict = VERDICT_UNKNOWN};
    Answer answer = {.verdict = state == operation.state_limit ? VERDICT_HOLDS : VERDICT_UNKNOWN};
    const PathQuery query = {.is_goal = blocks_an_operation, .context = &operation};
    if (answer.verdict != VERDICT_HOLDS && paths_extend(&analysis->paths, &query, &answer.run)) {
        answer.verdict = VERDICT_VIOLATED;
        answer.run.victim = operation.process;
    }
    return answer;
}

static bool is_operating(const void *context, uint32_t state) {
    const OperationQuery *operation = context;
    return graph_place(operation->graph, state, operation->process) & PLACE_OPERATING;
}

static ComponentMark classify_loop(void *context, const Component *component) {
    return component->moved & ((const OperationQuery *)context)->movers ? MARK_FAULT : 0;
}

static void find_loop_without_completion(Analysis *analysis, Answer *answer) {
    OperationQuery operation = {.graph = analysis->graph, .movers = ~(ActorSet)0};
    const Subgraph subgraph = {.state_limit = analysis->state_limit,
                               .filter = {.excluded_labels = STEP_COMPLETES},
                               .classify = classify_loop,
                               .context = &operation};
    lasso_answer(analysis, &subgraph, (LoopCondition){.turn_of = operation.movers}, answer);
}

static void find_endless_operation(Analysis *analysis, bool alone, Answer *answer) {
    const Model *model = analysis->graph->model;
    if (!analysis_require_apart(analysis, APART_ONE))
        answer->verdict = VERDICT_UNKNOWN;
    for (uint32_t p = 0; p < model->processes.count && answer->verdict == VERDICT_HOLDS; p++) {
        if (!symmetry_apart_among(analysis->graph->symmetry, ACTOR_BIT(p)))
            continue;
        OperationQuery operation = {.graph = analysis->graph, .process = p, .movers = ACTOR_BIT(p)};
        const Subgraph subgraph = {
            .state_limit = analysis->state_limit,
            .contains = is_operating,
            .filter = {.excluded_actors = alone ? ~vm_process_actors(model, p) : 0},
            .classify = classify_loop,
            .context = &operation};
        lasso_answer(analysis, &subgraph, (LoopCondition){.turn_of = operation.movers}, answer);
        answer->run.victim = p;
    }
}

void analyse_non_blocking(Analysis *analysis) {
    PropertySet wanted = 0;
    FOR_EACH_PROPERTY(property, properties_with(IS_NON_BLOCKING))
        wanted |= analysis_answer(analysis, property) ? PROPERTY_BIT(property) : 0;
    if (!wanted)
        return;
    const Answer blocking = find_blocking(analysis);
    FOR_EACH_PROPERTY(property, wanted) {
        Answer *answer = analysis_answer(analysis, property);
        *answer = blocking;
        if (blocking.verdict != VERDICT_HOLDS)
            continue;
        if (property == PROPERTY_LOCK_FREEDOM)
            find_loop_without_completion(analysis, answer);
        else
            find_endless_operation(analysis, property == PROPERTY_OBSTRUCTION_FREEDOM, answer);
    }
}
