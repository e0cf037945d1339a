// Obstruction-, lock- and wait-freedom. Blocking in an operation violates all three; they differ in
// which loops they forbid.
#include "explorer/analysis/analysis.h"

typedef struct {
    const Graph *graph;
    uint32_t state_limit;
    uint32_t process;
    ActorSet movers; // a loop counts if one of these takes a turn in it
} Subject;

static bool blocks_an_operation(void *context, uint32_t state) {
    Subject *subject = context;
    const Graph *graph = subject->graph;
    if (state >= subject->state_limit || !(graph->spans[state] & SPAN_EXPANDED))
        return false;
    const ActorSet blocked = graph_blocked(graph, state);
    for (subject->process = 0; subject->process < graph->model->processes.count; subject->process++)
        if (blocked & ACTOR_BIT(subject->process) &&
            graph_place(graph, state, subject->process) & PLACE_OPERATING)
            return true;
    return false;
}

static Answer find_blocking(Analysis *analysis) {
    Subject subject = {.graph = analysis->graph, .state_limit = analysis->state_limit};
    uint32_t state = 0;
    while (state < subject.state_limit && !blocks_an_operation(&subject, state))
        if (budget_is_spent_at(analysis->budget, state++))
            return (Answer){VERDICT_UNKNOWN};
    Answer answer = {.verdict = state == subject.state_limit ? VERDICT_HOLDS : VERDICT_UNKNOWN};
    const PathQuery query = {.is_goal = blocks_an_operation, .context = &subject};
    if (answer.verdict != VERDICT_HOLDS && paths_extend(&analysis->paths, &query, &answer.run)) {
        answer.verdict = VERDICT_VIOLATED;
        answer.run.victim = subject.process;
    }
    return answer;
}

static bool is_operating(const void *context, uint32_t state) {
    const Subject *subject = context;
    return graph_place(subject->graph, state, subject->process) & PLACE_OPERATING;
}

static Mark judge_loop(void *context, const Component *component) {
    return component->moved & ((const Subject *)context)->movers ? MARK_FAULT : 0;
}

static void find_loop_without_completion(Analysis *analysis, Answer *answer) {
    Subject subject = {.graph = analysis->graph, .movers = ~(ActorSet)0};
    const Region region = {.state_limit = analysis->state_limit,
                           .filter = {.excluded_labels = STEP_COMPLETES},
                           .judge = judge_loop,
                           .context = &subject};
    lasso_answer(analysis, &region, (Demand){.turn_of = subject.movers}, answer);
}

static void find_endless_operation(Analysis *analysis, bool alone, Answer *answer) {
    const Model *model = analysis->graph->model;
    for (uint32_t p = 0; p < model->processes.count && answer->verdict == VERDICT_HOLDS; p++) {
        Subject subject = {.graph = analysis->graph, .process = p, .movers = ACTOR_BIT(p)};
        const Region region = {
            .state_limit = analysis->state_limit,
            .contains = is_operating,
            .filter = {.excluded_actors = alone ? ~vm_process_actors(model, p) : 0},
            .judge = judge_loop,
            .context = &subject};
        lasso_answer(analysis, &region, (Demand){.turn_of = subject.movers}, answer);
        answer->run.victim = p;
    }
}

void analyse_non_blocking(Analysis *analysis, PropertySet wanted) {
    if (!(wanted & PROPERTIES_NON_BLOCKING))
        return;
    const Answer blocking = find_blocking(analysis);
    for (Property property = PROPERTY_OBSTRUCTION_FREEDOM; property <= PROPERTY_WAIT_FREEDOM;
         property++) {
        Answer *answer = &analysis->answers[property];
        if (!(wanted & PROPERTY_BIT(property)))
            continue;
        *answer = blocking;
        if (blocking.verdict != VERDICT_HOLDS)
            continue;
        if (property == PROPERTY_LOCK_FREEDOM)
            find_loop_without_completion(analysis, answer);
        else
            find_endless_operation(analysis, property == PROPERTY_OBSTRUCTION_FREEDOM, answer);
    }
}
