// Deadlock: nothing can change any more, or a process is blocked for ever while others go on.
#include "explorer/analysis/traps.h"

#include "vm/view.h"

static Conditions changes_nothing(const void *graph, uint32_t state) {
    const Edges edges = graph_edges(graph, state);
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        if (edge->label & STEP_CHANGES && !(edge->label & STEP_SPURIOUS))
            return 0;
    return graph_is_unfinished(graph, state);
}

// Processes that are exchanged have one condition between them: that some of them is blocked. That
// holds for ever if one is blocked for ever, but also if they take turns.
static Conditions blocked_on_objects(const void *context, uint32_t state) {
    const StateGraph *graph = context;
    const ActorSet processes =
        ~(ActorSet)0 >> (MODEL_MAX_PROCESSES - graph->model->processes.count);
    Conditions blocked = 0;
    for (ActorSet rest = graph_blocked(graph, state) & processes; rest; rest &= rest - 1) {
        const uint32_t process = (uint32_t)__builtin_ctzll(rest);
        if (graph_place(graph, state, process) & PLACE_AT_OBJECT)
            blocked |= ACTOR_BIT(graph->symmetry ? graph->symmetry->first[process] : process);
    }
    return blocked && graph->model->c ? blocked & graph_threads_that_must_end(graph, state)
                                      : blocked;
}

// The first process to be blocked for ever is seldom the whole story: the one that it waits for has
// yet to block. So the run goes on for as long as another can join them.
static void extend_to_all_blocked(Analysis *analysis, Run *run) {
    Conditions blocked = 0;
    do
        blocked |= traps_of(analysis, run->end);
    while (traps_reach(analysis, ~blocked, (EdgeFilter){.excluded_labels = STEP_SPURIOUS}, run));
}

static Answer find_partial_deadlock(Analysis *analysis, TrapKind kind) {
    const Symmetry *symmetry = analysis->graph->symmetry;
    const TrapQuery query = {blocked_on_objects, analysis->graph, .errors_escape = true,
                             .kind = kind};
    const ActorSet processes = view_non_daemons(analysis->graph->model);
    const bool is_represented = symmetry && symmetry->apart >= APART_ONE;
    Answer answer = traps_answer(
        analysis, &query, is_represented ? symmetry_apart_among(symmetry, processes) : processes);
    if (answer.verdict != VERDICT_VIOLATED)
        return answer;
    if (!analysis_require_apart(analysis, APART_ONE))
        return (Answer){.verdict = VERDICT_UNKNOWN};
    extend_to_all_blocked(analysis, &answer.run);
    return answer;
}

// A deadlock of all is the clearer counterexample, so it comes first; and one may yet turn up while
// the search goes on.
static Answer find_any_deadlock(Analysis *analysis, TrapKind kind) {
    const TrapQuery query = {changes_nothing, analysis->graph, .errors_escape = true, .kind = kind};
    const Answer total = traps_answer(analysis, &query, 1);
    const bool may_block = analysis->graph->model->objects.count;
    return total.verdict == VERDICT_HOLDS && may_block && !analysis->is_interim
               ? find_partial_deadlock(analysis, kind)
               : total;
}

// Only the lack of a possible trap is a proof, but a certain one is likelier to be a real deadlock.
void analyse_deadlock(Analysis *analysis) {
    Answer *answer = analysis_answer(analysis, PROPERTY_DEADLOCK_FREEDOM);
    if (!answer)
        return;
    *answer = find_any_deadlock(analysis, TRAP_POSSIBLE);
    if (answer->verdict == VERDICT_VIOLATED && analysis->graph->has_variants) {
        const Answer certain = find_any_deadlock(analysis, TRAP_CERTAIN);
        *answer = certain.verdict == VERDICT_VIOLATED ? certain : *answer;
    }
    pages_free(&analysis->traps, analysis->budget);
}
