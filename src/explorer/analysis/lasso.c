// Counterexamples that go on for ever: a stem, then a loop.
#include "explorer/analysis/analysis.h"

#include "explorer/analysis/turns.h"

#include <assert.h>

typedef struct {
    const Components *components;
    const Subgraph *subgraph;
    ComponentMark fault;
    LoopCondition condition;
    uint32_t loop_state;
    // Of the loop so far.
    size_t steps_counted;
    ActorSet moved;
    ActorSet still_owed; // must yet move; or, under weak fairness, go without being owed a step
    uint64_t postponed;  // in every state
} Lasso;

static bool is_faulty(void *context, uint32_t state) {
    const Lasso *lasso = context;
    const ComponentMark mark = components_mark_of(lasso->components, state);
    return mark & MARK_DONE && mark & lasso->fault;
}

bool lasso_find_stem(Analysis *analysis, ComponentMark fault, Run *run) {
    Lasso lasso = {.components = analysis->components, .fault = fault};
    return paths_extend(&analysis->paths, &(PathQuery){.is_goal = is_faulty, .context = &lasso},
                        run);
}

static ActorSet owed_at(const Lasso *lasso, uint32_t state) {
    const StateGraph *graph = lasso->components->graph;
    return turns_of(graph, lasso->loop_state, state,
                    graph_owed(graph, state, lasso->subgraph->not_owed));
}

static ActorSet turn_of(const Lasso *lasso, uint32_t source, Edge edge) {
    return turns_of(lasso->components->graph, lasso->loop_state, source,
                    edge_actor_unless(edge, STEP_OPTIONAL));
}

static uint64_t postponed_at(const Lasso *lasso, uint32_t state) {
    const LoopCondition *condition = &lasso->condition;
    return condition->postponed ? condition->postponed(lasso->subgraph->context, state) : 0;
}

static bool lacks_something(const Lasso *lasso) {
    return (lasso->condition.fair && lasso->still_owed) || lasso->postponed;
}

static bool meets_condition(void *context, uint32_t source, Edge edge) {
    Lasso *lasso = context;
    if (!edge_passes(lasso->subgraph->filter, edge) || !is_faulty(lasso, edge.target))
        return false;
    if (!lasso->condition.fair)
        return edge_actor_unless(edge, STEP_OPTIONAL) & lasso->condition.turn_of &&
               (edge.label & lasso->condition.flags) == lasso->condition.flags;
    const ActorSet relieved = lasso->subgraph->strong_fairness ? 0 : ~owed_at(lasso, edge.target);
    return !lacks_something(lasso) ||
           lasso->still_owed & (turn_of(lasso, source, edge) | relieved) ||
           lasso->postponed & ~postponed_at(lasso, edge.target);
}

static bool is_loop_state(void *context, uint32_t state) {
    return state == ((const Lasso *)context)->loop_state;
}

static bool extend_loop(Analysis *analysis, Lasso *lasso, const PathQuery *query, Run *run) {
    uint32_t source = run->end;
    if (!paths_extend(&analysis->paths, query, run))
        return false;
    for (; lasso->steps_counted < run->edges.count; lasso->steps_counted++) {
        const Edge edge = run->edges.items[lasso->steps_counted];
        const ActorSet owed = owed_at(lasso, edge.target);
        lasso->moved |= turn_of(lasso, source, edge);
        source = edge.target;
        lasso->still_owed =
            ~lasso->moved & (lasso->subgraph->strong_fairness ? lasso->still_owed | owed
                                                              : lasso->still_owed & owed);
        lasso->postponed &= postponed_at(lasso, edge.target);
    }
    return true;
}

bool lasso_add_loop(Analysis *analysis, const Subgraph *subgraph, LoopCondition condition,
                    Run *run) {
    Lasso lasso = {analysis->components,
                   subgraph,
                   MARK_FAULT,
                   condition,
                   .loop_state = run->end,
                   .steps_counted = run->moves.count};
    lasso.still_owed = owed_at(&lasso, run->end);
    lasso.postponed = postponed_at(&lasso, run->end);
    if (condition.fair && !lasso.still_owed && !condition.postponed)
        return true;
    if (condition.fair && analysis->graph->symmetry && analysis->graph->renumbers) {
        analysis_require_apart(analysis, APART_ALL); // see turns.h
        return false;
    }
    if (!components_isolate(analysis->components, subgraph, run->end))
        return false;
    run->loop_start = run->moves.count;
    run->loop_is_fair = condition.fair;
    run->not_owed = subgraph->not_owed;
    const PathQuery onward = {subgraph->filter, is_faulty, .is_goal_edge = meets_condition,
                              .context = &lasso};
    const PathQuery back = {subgraph->filter, is_faulty, is_loop_state, .context = &lasso};
    // Under strong fairness, the way back may come by a state in which another is owed a step.
    do {
        if (!extend_loop(analysis, &lasso, &onward, run) ||
            (!lacks_something(&lasso) && !extend_loop(analysis, &lasso, &back, run)))
            return false;
    } while (lacks_something(&lasso));
    assert(run->moves.count > run->loop_start && run->end == lasso.loop_state);
    return true;
}

void lasso_answer(Analysis *analysis, const Subgraph *subgraph, LoopCondition condition,
                  Answer *answer) {
    *answer = (Answer){.verdict = VERDICT_UNKNOWN};
    if (!components_mark(analysis->components, subgraph))
        return;
    uint32_t state = 0;
    while (state < subgraph->state_limit &&
           !(components_mark_of(analysis->components, state) & MARK_FAULT))
        state++;
    if (state == subgraph->state_limit)
        answer->verdict = VERDICT_HOLDS;
    else if (lasso_find_stem(analysis, MARK_FAULT, &answer->run) &&
             lasso_add_loop(analysis, subgraph, condition, &answer->run))
        answer->verdict = VERDICT_VIOLATED;
}
