#include "explorer/fairness.h"

PropertySet fairness_untried(const Check *check) {
    const Findings findings = check->result->findings;
    PropertySet set = 0;
    for (size_t k = 0; check->exploration->options->wants_advice && k < findings.count; k++)
        if (findings.items[k].trace && findings.items[k].trace->passed_over)
            set |= PROPERTY_BIT(findings.items[k].property);
    return set & ~check->tried_strongly;
}

static bool holds(Analysis *analysis, Property property) {
    const Claim *claim = property_claim(analysis->graph->model, property);
    if (!claim)
        return analysis_answer(analysis, property)->verdict == VERDICT_HOLDS;
    for (size_t k = 0; k < claim->parts.count; k++)
        if (!analysis_proves_formula(analysis, &claim->parts.items[k], claim->parts.items[k].root))
            return false;
    return true;
}

void fairness_try_strong(Check *check) {
    Exploration *exploration = check->exploration;
    const Plan *plan = &exploration->search->plan;
    const PropertySet wanted =
        reduction_keeps(exploration->model, plan->reduction,
                        fairness_untried(check) & (plan->claims | ~PROPERTY_CLAIMS));
    if (!wanted || exploration->budget.limit)
        return;
    Analysis *analysis = exploration_analyse(exploration, SCOPE_WHOLE);
    analysis->strong_fairness = true;
    analysis_decide(analysis, wanted & ~PROPERTY_CLAIMS);
    FOR_EACH_PROPERTY(property, wanted)
        findings_find(check->result->findings, property)->holds_if_strongly_fair =
            holds(analysis, property);
    check->tried_strongly |= wanted;
}
