#include "explorer/analysis/counting.h"

#include "base/text.h"

#include <inttypes.h>

// Numbers are in base 10^18, the lowest limb first, so that printing them needs no division.
#define LIMB_BASE UINT64_C(1000000000000000000)
enum { MAX_LIMBS = 64 };

// Returns the carry out of the highest limb.
static uint64_t add(uint64_t *sum, const uint64_t *term, size_t limbs) {
    uint64_t carry = 0;
    for (size_t i = 0; i < limbs; i++) {
        sum[i] += term[i] + carry;
        carry = sum[i] >= LIMB_BASE;
        sum[i] -= carry * LIMB_BASE;
    }
    return carry;
}

static uint64_t *number_of(const PathCounts *counts, uint32_t state) {
    return (uint64_t *)counts->numbers.start + (size_t)state * counts->limbs;
}

// Choices of one actor that lead to the same state are one interleaving.
static bool is_counted(const Edge *first, const Edge *edge) {
    for (const Edge *earlier = edge;
         earlier > first && edge_actor(earlier[-1]) == edge_actor(*edge); earlier--)
        if (earlier[-1].target == edge->target)
            return false;
    return edge->target != NO_STATE;
}

// Takes the states in topological order. Those behind a loop keep some of their unseen edges.
static bool propagate(PathCounts *counts) {
    const StateGraph *graph = counts->graph;
    uint32_t *unseen = counts->unseen_edges.start, *ready = counts->ready.start;
    size_t ready_count = 0;
    for (uint32_t state = 0; state < graph->count; state++) {
        if (budget_is_spent_at(counts->budget, state))
            return false;
        const Edges edges = graph_edges(graph, state);
        for (const Edge *edge = edges.begin; edge < edges.end; edge++)
            if (is_counted(edges.begin, edge))
                unseen[edge->target]++;
    }
    for (size_t i = 0; i < graph->start_count; i++)
        if (graph->starts[i] != NO_STATE)
            *number_of(counts, graph->starts[i]) = 1;
    for (uint32_t state = 0; state < graph->count; state++)
        if (!unseen[state])
            ready[ready_count++] = state;
    for (size_t taken = 0; ready_count; taken++) {
        if (budget_is_spent_at(counts->budget, taken))
            return false;
        const uint32_t state = ready[--ready_count];
        const Edges edges = graph_edges(graph, state);
        for (const Edge *edge = edges.begin; edge < edges.end; edge++) {
            if (!is_counted(edges.begin, edge))
                continue;
            if (add(number_of(counts, edge->target), number_of(counts, state), counts->limbs))
                return false;
            if (--unseen[edge->target] == 0)
                ready[ready_count++] = edge->target;
        }
    }
    return true;
}

bool counts_compute(PathCounts *counts) {
    const size_t states = counts->graph->count;
    for (counts->limbs = 1; counts->limbs <= MAX_LIMBS; counts->limbs *= 2) {
        counts_free(counts);
        if (counts->budget->limit ||
            !pages_try_grow(&counts->numbers, counts->budget,
                            states * counts->limbs * sizeof(uint64_t)) ||
            !pages_try_grow(&counts->unseen_edges, counts->budget, states * sizeof(uint32_t)) ||
            !pages_try_grow(&counts->ready, counts->budget, states * sizeof(uint32_t)))
            return false;
        if (propagate(counts))
            return true;
    }
    return false;
}

const char *counts_total(const PathCounts *counts, Arena *arena, const uint32_t *states,
                         size_t count) {
    uint64_t sum[MAX_LIMBS + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        if (((const uint32_t *)counts->unseen_edges.start)[states[i]])
            return NULL;
        sum[counts->limbs] += add(sum, number_of(counts, states[i]), counts->limbs);
    }
    size_t top = counts->limbs;
    while (top && !sum[top])
        top--;
    Text text = {.arena = arena};
    text_printf(&text, "%" PRIu64, sum[top]);
    while (top--)
        text_printf(&text, "%018" PRIu64, sum[top]);
    return text_string(&text);
}

void counts_free(PathCounts *counts) {
    pages_free(&counts->numbers, counts->budget);
    pages_free(&counts->unseen_edges, counts->budget);
    pages_free(&counts->ready, counts->budget);
}
