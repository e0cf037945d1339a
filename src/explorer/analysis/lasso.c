// Counterexamples that go on for ever: a stem, then a loop.
#include "explorer/analysis/analysis.h"

#include <assert.h>

typedef struct {
    const Components *components;
    const Subgraph *subgraph;
    ComponentMark fault;
    LoopCondition condition;
    // Actors that have neither moved in the loop nor gone without being owed a step.
    ActorSet still_owed;
    uint32_t loop_state;
    Edge taken;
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
    return graph_owed(lasso->components->graph, state, lasso->subgraph->not_owed);
}

static ActorSet turn_of(Edge edge) {
    return edge.label & STEP_OPTIONAL ? 0 : ACTOR_BIT(edge_actor(edge));
}

static bool meets_condition(void *context, Edge edge) {
    Lasso *lasso = context;
    if (!edge_passes(lasso->subgraph->filter, edge) || !is_faulty(lasso, edge.target))
        return false;
    lasso->taken = edge;
    if (lasso->condition.fair)
        return lasso->still_owed & (turn_of(edge) | ~owed_at(lasso, edge.target));
    return turn_of(edge) & lasso->condition.turn_of &&
           (edge.label & lasso->condition.flags) == lasso->condition.flags;
}

static bool is_loop_state(void *context, uint32_t state) {
    return state == ((const Lasso *)context)->loop_state;
}

bool lasso_add_loop(Analysis *analysis, const Subgraph *subgraph, LoopCondition condition,
                    Run *run) {
    Lasso lasso = {analysis->components, subgraph, MARK_FAULT, condition, .loop_state = run->end};
    lasso.still_owed = owed_at(&lasso, run->end);
    if (condition.fair && !lasso.still_owed)
        return true;
    if (!components_isolate(analysis->components, subgraph, run->end))
        return false;
    run->loop_start = run->moves.count;
    const PathQuery onward = {subgraph->filter, is_faulty, .is_goal_edge = meets_condition,
                              .context = &lasso};
    do {
        if (!paths_extend(&analysis->paths, &onward, run))
            return false;
        lasso.still_owed &= ~turn_of(lasso.taken) & owed_at(&lasso, run->end);
    } while (condition.fair && lasso.still_owed);
    assert(run->moves.count > run->loop_start);
    const PathQuery back = {subgraph->filter, is_faulty, is_loop_state, .context = &lasso};
    return paths_extend(&analysis->paths, &back, run);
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
