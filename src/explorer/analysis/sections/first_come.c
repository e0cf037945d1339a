// First come, first served. For each process, the graph is restricted to the states in which it
// waits. Going through the components from the last, each state gets the set of the processes that
// can still enter before that wait is over. The property is violated if one of those is, in that
// state, neither trying nor in a section.
#include "explorer/analysis/analysis.h"
#include "explorer/runs/latecomer.h"

typedef struct {
    Analysis *analysis;
    uint32_t victim;
    ActorSet *enterers;     // by state; 0 for one in which the victim does not wait
    ActorSet late_at_start; // of the earlier run, if there is one
    ActorSet late;          // those that the counterexample may end with
} Queueing;

static bool is_waiting(const void *context, uint32_t state) {
    const Queueing *queueing = context;
    return graph_place(queueing->analysis->graph, state, queueing->victim) & PLACE_WAITING;
}

static ActorSet enterers_at(const Queueing *queueing, uint32_t state) {
    const bool marked = state < queueing->analysis->state_limit &&
                        components_mark_of(queueing->analysis->components, state) & MARK_DONE;
    return marked ? queueing->enterers[state] : 0;
}

static ActorSet enterer_of(const Queueing *queueing, Edge edge) {
    const bool enters = edge.label & STEP_ENTERS && edge.target != NO_STATE;
    const ActorSet others =
        symmetry_apart_among(queueing->analysis->graph->symmetry, ~ACTOR_BIT(queueing->victim));
    return enters ? ACTOR_BIT(edge_actor(edge)) & others : 0;
}

static ActorSet late_among(const Queueing *queueing, uint32_t state, ActorSet processes) {
    const StateGraph *graph = queueing->analysis->graph;
    ActorSet late = state == graph->starts[0] ? processes & queueing->late_at_start : 0;
    for (ActorSet rest = processes; rest; rest &= rest - 1) {
        const uint32_t process = (uint32_t)__builtin_ctzll(rest);
        late |= latecomer_has_not_come(graph_place(graph, state, process)) ? ACTOR_BIT(process) : 0;
    }
    return late;
}

static ComponentMark gather_enterers(void *context, const Component *component) {
    Queueing *queueing = context;
    ActorSet enterers = 0;
    for (size_t i = 0; i < component->count; i++) {
        const Edges edges = graph_edges(queueing->analysis->graph, component->states[i]);
        for (const Edge *edge = edges.begin; edge < edges.end; edge++)
            enterers |= enterer_of(queueing, *edge) | enterers_at(queueing, edge->target);
    }
    for (size_t i = 0; i < component->count; i++) {
        queueing->enterers[component->states[i]] = enterers;
        queueing->late |= late_among(queueing, component->states[i], enterers);
    }
    return 0;
}

static bool has_latecomer(void *context, uint32_t state) {
    Queueing *queueing = context;
    queueing->late = late_among(queueing, state, enterers_at(queueing, state));
    return queueing->late != 0;
}

static bool lets_latecomer_in(void *context, uint32_t state) {
    const Queueing *queueing = context;
    return enterers_at(queueing, state) & queueing->late;
}

static bool is_late_entry(void *context, uint32_t source, Edge edge) {
    (void)source;
    const Queueing *queueing = context;
    return enterer_of(queueing, edge) & queueing->late;
}

static Answer answer_for(Analysis *analysis, uint32_t victim) {
    Answer answer = {.verdict = VERDICT_UNKNOWN, .run.victim = victim};
    Queueing queueing = {analysis, victim, .enterers = analysis->enterers.start};
    if (analysis->earlier)
        queueing.late_at_start =
            latecomers_at_end(analysis->graph->model, analysis->earlier, victim);
    const Subgraph waiting = {.state_limit = analysis->state_limit,
                              .contains = is_waiting,
                              .classify = gather_enterers,
                              .context = &queueing};
    if (!components_mark(analysis->components, &waiting))
        return answer;
    const PathQuery arrival = {.is_goal = has_latecomer, .context = &queueing};
    const PathQuery entry = {
        .allows = lets_latecomer_in, .is_goal_edge = is_late_entry, .context = &queueing};
    if (!queueing.late)
        answer.verdict = VERDICT_HOLDS;
    else if (paths_extend(&analysis->paths, &arrival, &answer.run) &&
             paths_extend(&analysis->paths, &entry, &answer.run))
        answer.verdict = VERDICT_VIOLATED;
    return answer;
}

void analyse_first_come(Analysis *analysis) {
    Answer *answer = analysis_answer(analysis, PROPERTY_FIRST_COME);
    if (!answer || !analysis_require_apart(analysis, APART_TWO) ||
        !pages_reserve(&analysis->enterers, analysis->budget,
                       analysis->state_limit * sizeof(ActorSet)))
        return;
    answer->verdict = VERDICT_HOLDS;
    for (ActorSet rest = analysis_competitors(analysis); rest && answer->verdict == VERDICT_HOLDS;
         rest &= rest - 1)
        *answer = answer_for(analysis, (uint32_t)__builtin_ctzll(rest));
    pages_free(&analysis->enterers, analysis->budget);
}
