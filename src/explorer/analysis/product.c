#include "explorer/analysis/product.h"

#include "explorer/runs/claim_judge.h"

enum { MAX_NODES = MARK_COUNT };

static const Transition *read_state(const Product *product, uint32_t state,
                                    uint32_t automaton_state) {
    const uint32_t valuation = product->outer->graph->valuations.numbers[state];
    return automaton_read(product->automaton, automaton_state, product->letters[valuation]);
}

const Transition *product_transition(const Product *product, uint32_t node) {
    return read_state(product, product_state(product, node),
                      product_node(product, node).automaton_state);
}

static bool has_room(Product *product, Pages *pages, size_t count, size_t size) {
    return count * size <= pages->bytes ||
           pages_reserve(pages, product->outer->budget, count * size);
}

// NO_STATE where the automaton cannot go on, or the state has no valuation. So that the caller can
// tell it from those, running out of memory reaches the budget's limit.
static uint32_t find_node(Product *product, uint32_t state, uint32_t automaton_state) {
    if (state >= product->outer->graph->valuations.valued)
        return NO_STATE;
    uint32_t *first = (uint32_t *)product->first_nodes.start + state;
    for (uint32_t entry = *first; entry; entry = product_node(product, entry - 1).sibling)
        if (product_node(product, entry - 1).automaton_state == automaton_state)
            return entry - 1;
    const ProductNode node = {automaton_state, *first};
    const Transition *transition = read_state(product, state, automaton_state);
    const uint32_t number = product->graph.count;
    if (number == MAX_NODES)
        budget_reach(product->outer->budget, LIMIT_MEMORY);
    if (!transition->count || number == MAX_NODES ||
        !has_room(product, &product->nodes, number + 1, sizeof node) ||
        !has_room(product, &product->origins, number + 1, sizeof state) ||
        !has_room(product, &product->spans, number + 1, sizeof(Span)))
        return NO_STATE;
    ((ProductNode *)product->nodes.start)[number] = node;
    ((uint32_t *)product->origins.start)[number] = state;
    ((Span *)product->spans.start)[number] = 0;
    product->has_bad_prefix |= transition->is_done;
    *first = ++product->graph.count;
    return number;
}

static void add_edges(Product *product, Edge edge, const Transition *transition) {
    Edge *const edges = product->edges.start;
    const size_t first = product->edge_count;
    for (uint32_t i = 0; i < transition->count; i++) {
        const uint32_t target = find_node(product, edge.target, transition->successors[i]);
        const EdgeLabel variant = product->edge_count > first ? EDGE_VARIANT : 0;
        if (target != NO_STATE)
            edges[product->edge_count++] = (Edge){target, edge.label | variant};
    }
    if (product->edge_count == first)
        edges[product->edge_count++] = (Edge){NO_STATE, edge.label};
}

static void expand(Product *product, uint32_t number) {
    const StateGraph *graph = product->outer->graph;
    const uint32_t state = product_state(product, number);
    if (state >= product->outer->state_limit || !(graph->spans[state] & SPAN_EXPANDED))
        return;
    const Transition *transition = product_transition(product, number);
    const Edges edges = graph_edges(graph, state);
    const size_t first = product->edge_count;
    const size_t most = (size_t)(edges.end - edges.begin) * transition->count;
    product->automaton->too_large |= most > SPAN_MAX_EDGES;
    if (product->automaton->too_large ||
        !has_room(product, &product->edges, first + most + 1, sizeof(Edge)))
        return;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        add_edges(product, *edge, transition);
    ((Span *)product->spans.start)[number] =
        span_of(first, product->edge_count - first) | SPAN_EXPANDED;
}

// The letters of the states before the one that the search began in.
static Numbers add_earlier_letters(Product *product, const ClaimPart *part) {
    const Analysis *outer = product->outer;
    Numbers letters = {0};
    if (!outer->earlier)
        return letters;
    const Timeline earlier = claim_timeline(outer->machine, product->arena, part, outer->earlier);
    for (size_t position = 0; position + 1 < earlier.length; position++)
        VEC_PUSH(product->arena, &letters,
                 automaton_add_letter(product->automaton, timeline_at(&earlier, position)));
    return letters;
}

// The states of the automaton once it has read `letters`.
static Numbers read_letters(Product *product, Numbers letters) {
    Interner states = {.arena = product->arena};
    Numbers now = {0};
    VEC_PUSH(product->arena, &now, 0);
    for (size_t position = 0; position < letters.count; position++) {
        Numbers next = {0};
        for (size_t i = 0; i < now.count; i++) {
            const Transition *transition =
                automaton_read(product->automaton, now.items[i], letters.items[position]);
            for (uint32_t k = 0; k < transition->count; k++) {
                const size_t key[] = {position, transition->successors[k]};
                if (intern_add_if_new(&states, key, sizeof key))
                    VEC_PUSH(product->arena, &next, transition->successors[k]);
            }
        }
        now = next;
    }
    return now;
}

// After an earlier run the graph has one start, and the product one for each state of the
// automaton.
static void add_starts(Product *product, const ClaimPart *part) {
    const StateGraph *graph = product->outer->graph;
    product->letters = automaton_add_valuations(product->automaton, &graph->valuations);
    const Numbers earlier = add_earlier_letters(product, part);
    automaton_start(product->automaton);
    const Numbers initial = read_letters(product, earlier);
    for (size_t start = 0; start < graph->start_count; start++)
        for (size_t i = 0; i < initial.count; i++)
            VEC_PUSH(product->arena, &product->starts,
                     find_node(product, graph->starts[start], initial.items[i]));
}

static void publish(Product *product) {
    const Analysis *outer = product->outer;
    product->graph = (StateGraph){.model = outer->graph->model,
                                  .packing = outer->graph->packing,
                                  .states = outer->graph->states,
                                  .spans = product->spans.start,
                                  .edges = product->edges.start,
                                  .count = product->graph.count,
                                  .starts = product->starts.items,
                                  .start_count = product->starts.count,
                                  .renumbers = outer->graph->renumbers,
                                  .symmetry = outer->graph->symmetry,
                                  .origins = product->origins.start};
    product->analysis = (Analysis){.graph = &product->graph,
                                   .state_limit = product->graph.count,
                                   .budget = outer->budget,
                                   .arena = outer->arena};
    analysis_init(&product->analysis);
}

Product *product_build(Analysis *outer, const ClaimPart *part, uint32_t formula) {
    Budget *budget = outer->budget;
    product_free(outer->product);
    Product *product = outer->product =
        outer->product ? outer->product : ARENA_NEW(outer->arena, Product);
    product->outer = outer;
    product->arena = arena_create_child(outer->arena);
    product->automaton = automaton_create(product->arena, part, formula);
    if (budget->limit ||
        !pages_reserve(&product->first_nodes, budget, outer->graph->count * sizeof(uint32_t)) ||
        !pages_reserve(&product->edges, budget, sizeof(Edge)))
        return NULL;
    add_starts(product, part);
    for (uint32_t node = 0; node < product->graph.count && !product->has_bad_prefix; node++) {
        if (budget->limit || budget_is_spent_at(budget, node))
            return NULL;
        expand(product, node);
    }
    pages_free(&product->first_nodes, budget);
    publish(product);
    return budget->limit ? NULL : product;
}

void product_free(Product *product) {
    if (!product || !product->outer)
        return;
    Budget *budget = product->outer->budget;
    analysis_free(&product->analysis);
    pages_free(&product->first_nodes, budget);
    pages_free(&product->nodes, budget);
    pages_free(&product->origins, budget);
    pages_free(&product->spans, budget);
    pages_free(&product->edges, budget);
    arena_destroy(product->arena);
    *product = (Product){0};
}
