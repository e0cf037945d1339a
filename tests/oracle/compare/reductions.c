// Tries the reductions of graphs, and the reviews on the way, on a small program. Left to itself
// the explorer would use none of them.
#include "compare/trial.h"

#include <string.h>

#define BIT(name) PROPERTY_BIT(PROPERTY_##name)

static const Result *check_rounds(const Trial *trial, const Model *model, ReductionPolicy policy) {
    const SearchOptions options = {.properties = properties_default(model),
                                   .threads = 1,
                                   .max_memory = SEARCH_MEMORY,
                                   .wants_bound_trace = true,
                                   .wants_rounds = true,
                                   .reduction = policy};
    return explorer_check(trial->arena, model, &options);
}

// What grading asks, of which the plain checker has no opinion: the unreduced graph judges.
static void compare_rounds(Trial *trial, const Model *model) {
    const Result *whole = check_rounds(trial, model, REDUCE_WHEN_LARGE);
    const Result *reduced = check_rounds(trial, model, trial->reduction);
    trial->setting = "rounds";
    trial_expect(trial, "who enters finitely often", reduced->finitely_many_entries,
                 whole->finitely_many_entries);
    trial_expect(trial, "whether exits end", reduced->exits_end, whole->exits_end);
    if (findings_verdict(whole->findings, PROPERTY_BOUNDED_WAITING) != VERDICT_HOLDS)
        return;
    trial_expect(trial, "who waits before a request", reduced->waits_before_request,
                 whole->waits_before_request);
    trial_expect(trial, "entries in the run to the bound",
                 reduced->bound_trace ? trace_overtakings(model, reduced->bound_trace) : 0,
                 whole->bound);
}

// How far a graph is reduced depends on what is asked of it.
static void compare_policy(Trial *trial, const Opinion *opinion, PropertySet all) {
    const Model *model = opinion->graph->model;
    // Nothing is reduced for race-freedom, which would keep the others from being tried together.
    const PropertySet most = strlen(trial->text) % 3 ? all & ~BIT(RACE_FREEDOM) : all;
    const PropertySet sets[] = {properties_default(model), BIT(ASSERTIONS) | BIT(DEADLOCK_FREEDOM),
                                BIT(MUTUAL_EXCLUSION) | BIT(PROGRESS) | BIT(TERMINATION), most};
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        if (trial->is_about_reductions || i == strlen(trial->text) / 2 % COUNT_OF(sets))
            compare_verdicts(trial, opinion, sets[i] & all);
    if (!trial->is_about_reductions)
        return;
    FOR_EACH_PROPERTY(property, all)
        compare_verdicts(trial, opinion, PROPERTY_BIT(property));
    if (!opinion->graph->complete)
        return;
    compare_advice(trial, opinion, properties_default(model));
    if (model->growths.count)
        compare_abstraction(trial, opinion, properties_default(model));
    else if (property_applies(PROPERTY_PROGRESS, model))
        compare_rounds(trial, model);
}

void compare_reductions(Trial *trial, const Opinion *opinion, PropertySet properties) {
    static const ReductionPolicy policies[] = {REDUCE_EARLY, REDUCE_AT_ONCE};
    for (size_t i = 0; i < COUNT_OF(policies); i++) {
        trial->reduction = policies[i];
        if (trial->is_about_reductions || i == strlen(trial->text) % COUNT_OF(policies))
            compare_policy(trial, opinion, properties);
    }
    trial->reduction = REDUCE_WHEN_LARGE;
}
