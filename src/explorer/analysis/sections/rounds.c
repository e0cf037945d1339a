// Two questions about the rounds of processes with a section, which grading asks.
#include "explorer/analysis/analysis.h"

// Two components that get the same number can only make a process seem to enter in a loop.
static ComponentMark number_component(void *count, const Component *component) {
    (void)component;
    return (*(uint32_t *)count)++ & MARK_COUNT;
}

ActorSet analysis_finitely_many_entries(Analysis *analysis) {
    const StateGraph *graph = analysis->graph;
    uint32_t count = 0;
    const Subgraph everything = {
        .state_limit = analysis->state_limit, .classify = number_component, .context = &count};
    if (!components_mark(analysis->components, &everything))
        return 0;
    const ActorSet competitors =
        symmetry_spread(graph->symmetry, graph->model, analysis_competitors(analysis));
    ActorSet finite = competitors;
    for (uint32_t state = 0; state < graph->count && finite; state++) {
        const Edges edges = graph_edges(graph, state);
        for (const Edge *edge = edges.begin; edge < edges.end; edge++)
            if (edge->label & STEP_ENTERS && edge->target != NO_STATE &&
                components_mark_of(analysis->components, state) ==
                    components_mark_of(analysis->components, edge->target))
                finite &= ~ACTOR_BIT(edge_actor(*edge));
    }
    return finite & ~symmetry_spread(graph->symmetry, graph->model, competitors & ~finite);
}

typedef struct {
    const StateGraph *graph;
    uint32_t process;
    bool can_stay;
} ExitSearch;

static bool is_past_entry(const void *context, uint32_t state) {
    const ExitSearch *search = context;
    return (graph_place(search->graph, state, search->process) &
            (PLACE_OPERATING | PLACE_TRYING)) == PLACE_OPERATING;
}

static ComponentMark note_fairness(void *context, const Component *component) {
    ((ExitSearch *)context)->can_stay |= component->fair;
    return 0;
}

// A run that stays there stays in one component. Weak fairness and an abstraction only add runs, so
// a `true` also stands for strong fairness and for real values.
bool analysis_exits_end(Analysis *analysis) {
    for (ActorSet rest = analysis_competitors(analysis); rest; rest &= rest - 1) {
        ExitSearch search = {.graph = analysis->graph, .process = (uint32_t)__builtin_ctzll(rest)};
        const Subgraph past_entry = {.state_limit = analysis->state_limit,
                                     .contains = is_past_entry,
                                     .filter = {.excluded_labels = STEP_SPURIOUS},
                                     .not_owed = STEP_IDLE,
                                     .classify = note_fairness,
                                     .context = &search};
        if (!components_mark(analysis->components, &past_entry) || search.can_stay)
            return false;
    }
    return true;
}
