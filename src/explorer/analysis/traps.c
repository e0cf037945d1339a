// A greatest fixpoint: each state starts with every condition, and loses those that are false in it
// or that one of its steps escapes from. The sets only shrink, so threads can share a pass: to read
// one too early just leaves more to the next pass, and the fixpoint is the same.
#include "explorer/analysis/traps.h"

#include "base/audit.h"
#include "explorer/analysis/slices.h"

enum {
    // Passes over the states in order are much faster than a depth-first search, and a few settle
    // most graphs. Components bound the work for the others.
    MAX_PASSES = 12,
    MAX_PASSES_BY_STEPS = 64, // where each component takes passes of its own
};

typedef struct {
    Analysis *analysis;
    const TrapQuery *query; // only in the first pass
    EdgeLabel ignored;      // edges with any of these flags are no escape
    Conditions unexplored;  // what a state that was not expanded counts as trapped in
    bool by_steps;          // the variants of one step escape only together

    // Of one pass.
    bool ascends;
    atomic_bool narrowed;
    _Atomic(Conditions) left; // in any state
} Traps;

static void set_traps(const Traps *traps, uint32_t state, Conditions conditions) {
    _Atomic(Conditions) *escaped = traps->analysis->traps.start;
    atomic_store_explicit(&escaped[state], ~conditions, memory_order_relaxed);
}

// Those of `kept` that no step of the state escapes from.
static Conditions narrow(const Traps *traps, uint32_t state, Conditions kept) {
    const Edges edges = graph_edges(traps->analysis->graph, state);
    Conditions by_step = kept;
    for (const Edge *edge = edges.begin; edge < edges.end && kept; edge++) {
        if (edge->label & traps->ignored)
            continue;
        if (!traps->by_steps || !(edge->label & EDGE_VARIANT)) {
            kept &= by_step;
            by_step = 0;
        }
        by_step |= traps_of(traps->analysis, edge->target); // an error has NO_STATE, and so none
    }
    return kept & by_step;
}

static Conditions conditions_so_far(const Traps *traps, uint32_t state) {
    const StateGraph *graph = traps->analysis->graph;
    if (!traps->query)
        return traps_of(traps->analysis, state);
    return graph->spans[state] & SPAN_EXPANDED
               ? traps->query->conditions(traps->query->context, state)
               : traps->unexplored;
}

// Most edges lead to later states, so going from the last state back carries an escape furthest in
// one pass. But a way out may also be a long way back towards the start, so the passes take turns.
static void narrow_slice(void *context, size_t begin, size_t end) {
    Traps *traps = context;
    const size_t last = traps->analysis->deadlock_limit - 1;
    bool narrowed = false;
    Conditions left = 0;
    for (size_t done = begin; done < end; done++) {
        const uint32_t state = (uint32_t)(traps->ascends ? done : last - done);
        const Conditions before = conditions_so_far(traps, state);
        const Conditions after = before ? narrow(traps, state, before) : 0;
        if (after != before || traps->query) {
            set_traps(traps, state, after);
            narrowed = true;
        }
        left |= after;
    }
    atomic_fetch_or(&traps->left, left);
    if (narrowed)
        traps->narrowed = true;
}

static void run_pass(Traps *traps) {
    traps->narrowed = false;
    traps->left = 0;
    slices_visit(traps->analysis, traps->analysis->deadlock_limit, narrow_slice, traps);
    traps->query = NULL;
    traps->ascends = !traps->ascends;
}

static bool is_trapped(const void *traps, uint32_t state) {
    return traps_of(((const Traps *)traps)->analysis, state) != 0;
}

// Each state of a component reaches every other, so all are trapped in the same conditions. That
// fails where the way between them depends on a variant.
static ComponentMark settle_component(void *context, const Component *component) {
    Traps *traps = context;
    Conditions common = ~(Conditions)0, left = 0;
    for (bool narrowed = true; narrowed;) {
        narrowed = false;
        left = 0;
        for (size_t i = component->count; i-- > 0;) {
            if (budget_is_spent_at(traps->analysis->budget, i))
                return 0;
            const uint32_t state = component->states[i];
            const Conditions before = traps_of(traps->analysis, state);
            const Conditions after = narrow(traps, state, before);
            set_traps(traps, state, after);
            narrowed |= traps->by_steps && after != before;
            common &= after;
            left |= after;
        }
    }
    for (size_t i = 0; !traps->by_steps && i < component->count; i++)
        set_traps(traps, component->states[i], common);
    atomic_fetch_or(&traps->left, traps->by_steps ? left : common);
    return 0;
}

// No state is said to be trapped in a condition that one of its steps escapes from.
static bool is_fixpoint(const Traps *traps) {
    for (uint32_t state = 0; state < traps->analysis->deadlock_limit; state++) {
        const Conditions kept = traps_of(traps->analysis, state);
        if (narrow(traps, state, kept) != kept || (kept & ~traps->left))
            return false;
    }
    return true;
}

// Returns false if the budget ran out; otherwise `found` has the conditions that some state is
// trapped in.
static bool find_traps(Analysis *analysis, const TrapQuery *query, Conditions unexplored,
                       Conditions *found) {
    Budget *budget = analysis->budget;
    pages_free(&analysis->traps, budget);
    if (!pages_reserve(&analysis->traps, budget, analysis->deadlock_limit * sizeof(Conditions)))
        return false;
    Traps traps = {
        analysis, query, STEP_SPURIOUS | EDGE_PREEMPTED | (query->errors_escape ? 0 : STEP_ERROR),
        unexplored, .by_steps = query->kind == TRAP_POSSIBLE && analysis->graph->has_variants};
    const uint32_t most_passes = traps.by_steps ? MAX_PASSES_BY_STEPS : MAX_PASSES;
    uint32_t passes = 0;
    do
        run_pass(&traps);
    while (traps.narrowed && traps.left && !budget->limit && ++passes < most_passes);
    if (passes == most_passes) {
        const Subgraph trapped = {.state_limit = analysis->deadlock_limit,
                                  .contains = is_trapped,
                                  .filter = {.excluded_labels = STEP_SPURIOUS},
                                  .classify = settle_component,
                                  .context = &traps};
        traps.left = unexplored;
        if (!components_mark(analysis->components, &trapped))
            return false;
    }
    AUDIT(budget->limit || is_fixpoint(&traps));
    *found = traps.left;
    return !budget->limit;
}

typedef struct {
    const Analysis *analysis;
    Conditions wanted;
} Goal;

static bool is_trapped_in_any(void *context, uint32_t state) {
    const Goal *goal = context;
    return traps_of(goal->analysis, state) & goal->wanted;
}

bool traps_reach(Analysis *analysis, Conditions wanted, EdgeFilter filter, Run *run) {
    const PathQuery query = {filter, .is_goal = is_trapped_in_any,
                             .context = &(Goal){analysis, wanted}};
    return paths_extend(&analysis->paths, &query, run);
}

static Answer answer_assuming(Analysis *analysis, const TrapQuery *query, Conditions wanted,
                              Conditions unexplored) {
    Answer answer = {.verdict = VERDICT_UNKNOWN};
    Conditions found;
    if (!find_traps(analysis, query, unexplored, &found))
        return answer;
    if (!(found & wanted))
        answer.verdict = VERDICT_HOLDS;
    else if (traps_reach(analysis, wanted, (EdgeFilter){0}, &answer.run))
        answer.verdict = VERDICT_VIOLATED;
    return answer;
}

static bool is_dead_end(const StateGraph *graph, uint32_t state) {
    const Edges edges = graph_edges(graph, state);
    return graph->spans[state] & SPAN_EXPANDED && edges.begin == edges.end;
}

// A nearer state may only seem to escape, by way of one that has not been explored. So while the
// search goes on, the run counts if it is the nearest even where no such state is an escape. Often
// that nearest state has no step at all, and one fixpoint is enough.
Answer traps_answer(Analysis *analysis, const TrapQuery *query, Conditions wanted) {
    const bool nearest_first = analysis->is_interim && analysis->found & FOUND_STANDSTILL;
    Answer nearest = {.verdict = VERDICT_UNKNOWN};
    if (nearest_first)
        nearest = answer_assuming(analysis, query, wanted, wanted);
    if (nearest.verdict == VERDICT_VIOLATED && is_dead_end(analysis->graph, nearest.run.end))
        return nearest;
    const Answer answer = answer_assuming(analysis, query, wanted, 0);
    if (answer.verdict != VERDICT_VIOLATED || !analysis->is_interim)
        return answer;
    if (!nearest_first)
        nearest = answer_assuming(analysis, query, wanted, wanted);
    return nearest.verdict == VERDICT_VIOLATED && nearest.run.end == answer.run.end
               ? answer
               : (Answer){.verdict = VERDICT_UNKNOWN};
}
