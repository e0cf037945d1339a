// A greatest fixpoint: each state starts with the conditions that are true in it, and loses those
// that one of its steps escapes from.
#include "explorer/analysis/traps.h"

// Passes over the states in order are much faster than a depth-first search, and a few settle most
// graphs. Components bound the work for the others.
enum { MAX_PASSES = 8 };

typedef struct {
    Analysis *analysis;
    Conditions *sets; // by state
    bool by_steps;    // the variants of one step escape only together
} Traps;

// Returns whether the state lost a condition.
static bool narrow(const Traps *traps, uint32_t state) {
    const Edges edges = graph_edges(traps->analysis->graph, state);
    const Conditions before = traps->sets[state];
    Conditions kept = before, by_step = before;
    for (const Edge *edge = edges.begin; edge < edges.end && kept; edge++) {
        if (edge->label & (STEP_SPURIOUS | EDGE_PREEMPTED))
            continue;
        if (!traps->by_steps || !(edge->label & EDGE_VARIANT)) {
            kept &= by_step;
            by_step = 0;
        }
        by_step |= traps_of(traps->analysis, edge->target); // an error has NO_STATE, and so none
    }
    traps->sets[state] = kept & by_step;
    return traps->sets[state] != before;
}

// Most edges lead to later states, so it goes from the last. Returns false if the budget ran out.
static bool narrow_all(const Traps *traps, bool *narrowed) {
    *narrowed = false;
    for (uint32_t state = traps->analysis->deadlock_limit; state-- > 0;) {
        if (budget_is_spent_at(traps->analysis->budget, state))
            return false;
        *narrowed |= traps->sets[state] && narrow(traps, state);
    }
    return true;
}

static bool is_trapped(const void *traps, uint32_t state) {
    return ((const Traps *)traps)->sets[state] != 0;
}

// Each state of a component reaches every other, so all are trapped in the same conditions. That
// fails where the way between them depends on a variant.
static Mark settle_component(void *context, const Component *component) {
    const Traps *traps = context;
    Conditions common = ~(Conditions)0;
    for (bool narrowed = true; narrowed;) {
        narrowed = false;
        for (size_t i = component->count; i-- > 0;) {
            if (budget_is_spent_at(traps->analysis->budget, i))
                return 0;
            narrowed |= narrow(traps, component->states[i]) && traps->by_steps;
            common &= traps->sets[component->states[i]];
        }
    }
    for (size_t i = 0; !traps->by_steps && i < component->count; i++)
        traps->sets[component->states[i]] = common;
    return 0;
}

static bool settle(Traps *traps) {
    bool narrowed = true;
    for (uint32_t pass = 0; narrowed && pass < MAX_PASSES; pass++)
        if (!narrow_all(traps, &narrowed))
            return false;
    const Region trapped = {.state_limit = traps->analysis->deadlock_limit,
                            .contains = is_trapped,
                            .filter = {.excluded_labels = STEP_SPURIOUS},
                            .judge = settle_component,
                            .context = traps};
    return !narrowed || (components_mark(traps->analysis->components, &trapped) &&
                         !traps->analysis->budget->limit);
}

bool traps_find(Analysis *analysis, Conditions (*conditions)(const Graph *graph, uint32_t state),
                TrapKind kind, Conditions *found) {
    const Graph *graph = analysis->graph;
    const uint32_t limit = analysis->deadlock_limit;
    if (!pages_reserve(&analysis->traps, analysis->budget, limit * sizeof(Conditions)))
        return false;
    Traps traps = {analysis, analysis->traps.start, kind == TRAP_POSSIBLE && graph->has_variants};
    *found = 0;
    for (uint32_t state = 0; state < limit; state++) {
        if (budget_is_spent_at(analysis->budget, state))
            return false;
        traps.sets[state] = graph->spans[state] & SPAN_EXPANDED ? conditions(graph, state) : 0;
        *found |= traps.sets[state];
    }
    if (!*found)
        return true;
    if (!settle(&traps))
        return false;
    *found = 0;
    for (uint32_t state = 0; state < limit; state++)
        *found |= traps.sets[state];
    return true;
}
