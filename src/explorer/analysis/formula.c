// Whether every fair run satisfies a formula. A run fails it in one of three ways, which the
// product with its automaton shows: by a prefix, whatever follows; by staying where nobody is owed
// a step; or by going round a fair component in which no obligation is postponed throughout.
#include "explorer/analysis/product.h"
#include "explorer/engine/valuation.h"

// `always` of a plain condition needs no product.
static Answer answer_invariance(Analysis *analysis, uint32_t condition, unsigned breaking) {
    Answer answer = {.verdict = VERDICT_UNKNOWN};
    if (!(valuations_truths(&analysis->graph->valuations, condition) & breaking))
        answer.verdict = VERDICT_HOLDS;
    else if (analysis_reach_truth(analysis, condition, breaking, &answer.run))
        answer.verdict = VERDICT_VIOLATED;
    return answer;
}

static const AutomatonState *automaton_state_of(const Product *product, uint32_t node) {
    return &product->automaton->states.items[product_node(product, node).automaton_state];
}

static bool ends_bad_prefix(void *product, uint32_t node) {
    return product_transition(product, node)->is_done;
}

static bool fails_by_standing(const Product *product, uint32_t node) {
    return product->graph.spans[node] & SPAN_EXPANDED &&
           !graph_owed(&product->graph, node, STEP_IDLE) &&
           product_transition(product, node)->accepts_standing;
}

static bool may_recur(const void *product, uint32_t node) {
    return automaton_state_of(product, node)->may_recur;
}

static uint64_t postponed_at(const void *product, uint32_t node) {
    return automaton_state_of(product, node)->unfolding.postponed;
}

static ComponentMark classify_acceptance(void *product, const Component *component) {
    if (!component->fair || !component->moved)
        return 0;
    Obligations postponed = ~(Obligations)0;
    for (size_t i = 0; i < component->count && postponed; i++)
        postponed &= postponed_at(product, component->states[i]);
    return postponed ? 0 : MARK_FAULT;
}

static bool fails_from(void *context, uint32_t node) {
    const Product *product = context;
    return components_mark_of(product->analysis.components, node) & MARK_FAULT ||
           fails_by_standing(product, node);
}

static Answer find_endless_failure(Product *product, bool strong_fairness) {
    Analysis *analysis = &product->analysis;
    Answer answer = {.verdict = VERDICT_UNKNOWN};
    const Subgraph recurring = {
        .state_limit = analysis->state_limit,
        .contains = may_recur,
        .filter = {.excluded_labels = STEP_SPURIOUS}, // finitely many are fair
        .not_owed = STEP_IDLE,
        .strong_fairness = strong_fairness,
        .classify = classify_acceptance,
        .context = product};
    if (!components_mark(analysis->components, &recurring))
        return answer;
    uint32_t node = 0;
    while (node < analysis->state_limit && !fails_from(product, node))
        if (budget_is_spent_at(analysis->budget, node++))
            return answer;
    const PathQuery stem = {.is_goal = fails_from, .context = product};
    const LoopCondition loop = {.fair = true, .postponed = postponed_at};
    if (node == analysis->state_limit)
        answer.verdict = VERDICT_HOLDS;
    else if (paths_extend(&analysis->paths, &stem, &answer.run) &&
             (fails_by_standing(product, answer.run.end) ||
              lasso_add_loop(analysis, &recurring, loop, &answer.run)))
        answer.verdict = VERDICT_VIOLATED;
    return answer;
}

static Answer answer_by_product(Product *product, bool strong_fairness) {
    Answer answer = {.verdict = VERDICT_UNKNOWN};
    const PathQuery prefix = {.is_goal = ends_bad_prefix, .context = product};
    if (!product->has_bad_prefix)
        answer = find_endless_failure(product, strong_fairness);
    else if (paths_extend(&product->analysis.paths, &prefix, &answer.run))
        answer.verdict = VERDICT_VIOLATED;
    for (size_t i = 0; i < answer.run.edges.count; i++)
        answer.run.edges.items[i].target = product_state(product, answer.run.edges.items[i].target);
    // What a part of the automaton finds is there, but it proves nothing.
    if (answer.verdict == VERDICT_HOLDS && product->automaton->too_large)
        return (Answer){.verdict = VERDICT_UNKNOWN, .too_large = true};
    return answer;
}

Answer analyse_formula(Analysis *analysis, const ClaimPart *part, uint32_t node) {
    unsigned breaking;
    const uint32_t condition = valuation_invariance(part, node, &breaking);
    if (condition != NONE && !analysis->earlier)
        return answer_invariance(analysis, condition, breaking);
    Product *product = product_build(analysis, part, node);
    const Answer answer = product ? answer_by_product(product, analysis->strong_fairness)
                                  : (Answer){.verdict = VERDICT_UNKNOWN};
    if (product)
        analysis_require_apart(analysis, product->analysis.apart_needed);
    product_free(analysis->product);
    return answer;
}
