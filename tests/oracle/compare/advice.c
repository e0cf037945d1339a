// Compares what a check says beside its verdicts with the complete graph.
#include "compare/trial.h"
#include "plain/claims.h"
#include "plain/witness.h"

static const Result *check(Trial *trial, const Model *model, PropertySet properties,
                           bool wants_lines) {
    const SearchOptions options = {.properties = properties,
                                   .threads = 1,
                                   .max_memory = SEARCH_MEMORY,
                                   .wants_advice = true,
                                   .wants_lines = wants_lines,
                                   .reduction = trial->reduction};
    const Result *result = explorer_check(trial->arena, model, &options);
    if (result->internal_error)
        trial_complain(trial, "internal error: %s", result->internal_error);
    return result->internal_error ? NULL : result;
}

// Where variables were abstracted on the way, or the search counts as large, advice may be missing,
// but never wrong.
static void expect_advice(Trial *trial, const Model *model, const char *what, uint64_t given,
                          uint64_t due) {
    if ((!model->growths.count && trial->reduction != REDUCE_EARLY) || given > due)
        trial_expect(trial, what, given, due);
}

static void compare_strong_fairness(Trial *trial, const Opinion *opinion, const Finding *finding) {
    const Model *model = opinion->graph->model;
    const Claim *claim = property_claim(model, finding->property);
    const bool rests_on_fairness = claim ? claim->kind == CLAIM_FORMULA
                                         : finding->property == PROPERTY_PROGRESS ||
                                               finding->property == PROPERTY_STARVATION_FREEDOM ||
                                               finding->property == PROPERTY_TERMINATION;
    const bool helps = rests_on_fairness && finding->verdict == VERDICT_VIOLATED &&
                       !plain_finds_fair_run(trial->arena, opinion->graph, finding->property, true);
    expect_advice(trial, model, "whether strong fairness helps", finding->holds_if_strongly_fair,
                  helps);
    trial->tally->strong_helps += finding->holds_if_strongly_fair;
}

static void compare_premises(Trial *trial, const Opinion *opinion, const Finding *finding) {
    const Model *model = opinion->graph->model;
    const Claim *claim = property_claim(model, finding->property);
    size_t empty = 0;
    for (size_t k = 0; claim && finding->verdict == VERDICT_HOLDS && k < claim->parts.count; k++) {
        const ClaimPart *part = &claim->parts.items[k];
        for (size_t i = 0; i < part->premises.count; i++) {
            const ClaimOpinion never =
                plain_judge_formula(trial->arena, opinion->graph, part,
                                    part->premises.items[i].never, model->options.strong_fairness);
            if (never.beyond)
                return;
            empty += !never.violated;
        }
    }
    expect_advice(trial, model, "premises that never happen", finding->never_happens.count, empty);
    trial->tally->empty_premises += empty;
}

static uint64_t observer_bit(const Model *model, const Observer *observer) {
    const size_t index = observer ? (size_t)(observer - model->observers.items) : SIZE_MAX;
    return index < 64 ? UINT64_C(1) << index : 0;
}

static void compare_invariants(Trial *trial, const PlainGraph *graph, const Result *result) {
    const Model *model = graph->model;
    const Finding *finding = findings_find(result->findings, PROPERTY_ASSERTIONS);
    uint64_t failing = 0, undecided = 0;
    uint64_t shown = finding->trace ? observer_bit(model, finding->trace->observation.observer) : 0;
    for (size_t i = 0; i < graph->nodes.count; i++)
        failing |= graph->nodes.items[i].facts.failing;
    for (size_t i = 0; i < finding->further.count; i++) {
        const char *flaw =
            witness_flaw(trial->arena, model, PROPERTY_ASSERTIONS, finding->further.items[i]);
        if (flaw)
            trial_complain(trial, "a further counterexample: %s", flaw);
        shown |= observer_bit(model, finding->further.items[i]->observation.observer);
    }
    for (size_t i = 0; i < result->undecided_observers.count; i++)
        undecided |= observer_bit(model, result->undecided_observers.items[i]);
    trial_expect(trial, "invariants that fail", shown, failing & ~undecided);
    trial->tally->further_failures += finding->further.count;
}

// A sweep is reduced. It also works out the steps of a process that is kept off its processor, so
// it may take more statements to be reached there, but never fewer.
static void compare_statements(Trial *trial, const Model *model, const Result *swept,
                               const Result *whole) {
    bool shares_processors = false;
    for (size_t p = 0; p < model->processes.count; p++)
        shares_processors |= model->processes.items[p].cpu != NONE;
    trial_expect(trial, "whether the lines are known", whole->reached != NULL, true);
    for (size_t i = 0; whole->reached && i < model->statements.count; i++) {
        trial->tally->unreached += !whole->reached[i];
        if (swept->reached && !swept->reached_abstractly && !whole->reached_abstractly &&
            (!shares_processors || whole->reached[i]))
            trial_expect(trial, "whether a sweep reaches a statement", swept->reached[i],
                         whole->reached[i]);
    }
}

void compare_advice(Trial *trial, const Opinion *opinion, PropertySet properties) {
    const Model *model = opinion->graph->model;
    trial->setting = "with advice";
    const Result *whole = check(trial, model, properties, true);
    const Result *swept = check(trial, model, PROPERTY_BIT(PROPERTY_ASSERTIONS), false);
    if (!whole || !swept)
        return;
    FOR_EACH_PROPERTY(property, properties & ~opinion->beyond) {
        compare_strong_fairness(trial, opinion, findings_find(whole->findings, property));
        compare_premises(trial, opinion, findings_find(whole->findings, property));
    }
    compare_invariants(trial, opinion->graph, whole);
    compare_invariants(trial, opinion->graph, swept);
    compare_statements(trial, model, swept, whole);
}
