// Tries the abstractions on a finite program, whose complete graph is the judge.
//
// Left to itself, the explorer abstracts late and then goes back to real values, which would hide a
// flaw in an abstraction from any program this small.
#include "compare/trial.h"
#include "plain/witness.h"

static void compare_verdict(Trial *trial, const Opinion *opinion, Property property,
                            const Finding *finding, bool may_be_unknown) {
    const Verdict plain =
        opinion->violated & PROPERTY_BIT(property) ? VERDICT_VIOLATED : VERDICT_HOLDS;
    if (finding->verdict != plain && !(opinion->beyond & PROPERTY_BIT(property)) &&
        !(may_be_unknown && finding->verdict == VERDICT_UNKNOWN))
        trial_complain(trial, "%s: %s, but the plain checker has %s", finding->name,
                       verdict_name(finding->verdict), verdict_name(plain));
    const char *flaw =
        finding->trace ? witness_flaw(trial->arena, opinion->graph->model, property, finding->trace)
                       : NULL;
    if (flaw)
        trial_complain(trial, "the counterexample to %s: %s", finding->name, flaw);
}

static void compare_qualifications(Trial *trial, const Opinion *opinion, const Result *result,
                                   bool alone) {
    const bool bounded =
        findings_verdict(result->findings, PROPERTY_BOUNDED_WAITING) == VERDICT_HOLDS;
    if (bounded && (!alone || result->bound_exact || result->bound < opinion->bound))
        trial_expect(trial, "bound", result->bound, opinion->bound);
    trial_expect(trial, "processes that do enter", result->never_enter & opinion->graph->entrants,
                 0);
    if (alone)
        return;
    trial_expect(trial, "variables said to be unbounded", result->unbounded.count, 0);
    if (result->coverage.errors_cut_runs &&
        findings_verdict(result->findings, PROPERTY_ASSERTIONS) == VERDICT_HOLDS)
        trial_complain(trial, "assertions hold, though a search met an error");
}

static void compare_policy(Trial *trial, const Opinion *opinion, PropertySet properties,
                           AbstractionPolicy policy) {
    const Model *model = opinion->graph->model;
    const bool alone = policy == ABSTRACT_ONLY;
    const SearchOptions options = {.properties = properties,
                                   .threads = 1,
                                   .max_memory = SEARCH_MEMORY,
                                   .no_reduce = model->options.keep_dead_values,
                                   .abstraction = policy,
                                   .reduction = trial->reduction};
    trial->setting = alone ? "the abstraction alone" : "abstracted at once";
    const Result *result = explorer_check(trial->arena, model, &options);
    if (result->internal_error) {
        trial_complain(trial, "internal error: %s", result->internal_error);
        return;
    }
    FOR_EACH_PROPERTY(property, properties) {
        const Finding *finding = findings_find(result->findings, property);
        compare_verdict(trial, opinion, property, finding, alone);
        trial->tally->forced_proofs += alone && finding->verdict == VERDICT_HOLDS;
        trial->tally->forced_unknowns += alone && finding->verdict == VERDICT_UNKNOWN;
    }
    compare_qualifications(trial, opinion, result, alone);
}

void compare_abstraction(Trial *trial, const Opinion *opinion, PropertySet properties) {
    trial->tally->forced += !opinion->graph->model->options.keep_dead_values && !trial->reduction;
    compare_policy(trial, opinion, properties, ABSTRACT_ONLY);
    compare_policy(trial, opinion, properties, ABSTRACT_AT_ONCE);
}
