#include "explorer/analysis/sections/stalling.h"

#include "explorer/analysis/sections/trimming.h"

typedef struct {
    const StateGraph *graph;
    const TrimmedSet *trimmed; // or NULL
    ActorSet suspects;
} Stalling;

static ActorSet trying_in(const StateGraph *graph, uint32_t state) {
    ActorSet trying = 0;
    for (uint32_t p = 0; p < graph->model->processes.count; p++)
        trying |= graph_place(graph, state, p) & PLACE_TRYING ? ACTOR_BIT(p) : 0;
    return trying;
}

static bool may_stall(const void *context, uint32_t state) {
    return ((const Stalling *)context)->trimmed[state];
}

static ComponentMark note_suspects(void *context, const Component *component) {
    Stalling *stalling = context;
    for (size_t i = 0; component->fair && i < component->count; i++)
        stalling->suspects |= trying_in(stalling->graph, component->states[i]);
    return 0;
}

bool stalling_narrow_suspects(Analysis *analysis, ActorSet *suspects) {
    const StateGraph *graph = analysis->graph;
    Stalling stalling = {graph, .trimmed = trimming_for_progress(analysis)};
    const Subgraph without_entries = {.state_limit = analysis->state_limit,
                                      .contains = stalling.trimmed ? may_stall : NULL,
                                      .filter = {.excluded_labels = STEP_SPURIOUS | STEP_ENTERS},
                                      .not_owed = STEP_IDLE,
                                      .classify = note_suspects,
                                      .context = &stalling};
    const bool done = components_mark(analysis->components, &without_entries);
    pages_free(&analysis->trimmed, analysis->budget);
    *suspects &= symmetry_spread(graph->symmetry, graph->model, stalling.suspects);
    return done;
}

static bool is_standstill(void *context, uint32_t state) {
    const StateGraph *graph = ((const Analysis *)context)->graph;
    return graph->spans[state] & SPAN_EXPANDED && !graph_owed(graph, state, STEP_IDLE) &&
           trying_in(graph, state);
}

void stalling_answer_by_standstill(Analysis *analysis) {
    Answer *const answers[] = {analysis_answer(analysis, PROPERTY_PROGRESS),
                               analysis_answer(analysis, PROPERTY_STARVATION_FREEDOM)};
    const PathQuery query = {.is_goal = is_standstill, .context = analysis};
    Answer found = {.verdict = VERDICT_VIOLATED};
    if (!(answers[0] || answers[1]) || !paths_extend(&analysis->paths, &query, &found.run))
        return;
    found.run.victim = (uint32_t)__builtin_ctzll(trying_in(analysis->graph, found.run.end));
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (answers[i])
            *answers[i] = found;
}
