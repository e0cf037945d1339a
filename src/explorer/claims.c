// An abstract graph has every real run, and more. So it can prove a formula, and it can prove that
// something is not possible; but only a real run refutes the one or shows the other.
#include "explorer/claims.h"

#include "base/audit.h"

#include <assert.h>

static Finding *finding_of(const Check *check, Property property) {
    return findings_find(check->result->findings, property);
}

static void decide_possible(Check *check, Analysis *analysis, Property property, bool exact,
                            bool whole) {
    const Claim *claim = property_claim(analysis->graph->model, property);
    bool all_shown = true;
    for (uint32_t k = 0; k < claim->parts.count; k++) {
        const uint32_t condition = claim->parts.items[k].first_condition;
        const unsigned truths = valuations_truths(&analysis->graph->valuations, condition);
        const Trace **witness = &check->witnesses[condition];
        const bool is_seen = truths & 1U << TRUTH_TRUE;
        if (whole && !is_seen) {
            assert(!*witness); // an abstraction loses no state
            check_prove(check, property, exact);
            finding_of(check, property)->impossible = &claim->parts.items[k];
            finding_of(check, property)->met_undefined = truths & 1U << TRUTH_UNDEFINED;
            return;
        }
        Run run;
        if (!*witness && is_seen &&
            analysis_reach_truth(analysis, condition, 1U << TRUTH_TRUE, &run)) {
            run.part = k;
            *witness = check_confirm(check, property, &run, exact);
        }
        all_shown &= *witness != NULL;
    }
    if (all_shown)
        check_settle(check, property, VERDICT_HOLDS,
                     claim->parts.count ? check->witnesses[claim->parts.items[0].first_condition]
                                        : NULL);
}

static void note_empty_premises(Check *check, Analysis *analysis, Property property) {
    const Claim *claim = property_claim(analysis->graph->model, property);
    for (size_t k = 0; k < claim->parts.count; k++) {
        const ClaimPart *part = &claim->parts.items[k];
        for (size_t i = 0; i < part->premises.count; i++)
            if (analysis_proves_formula(analysis, part, part->premises.items[i].never))
                VEC_PUSH(check->exploration->arena, &finding_of(check, property)->never_happens,
                         part->premises.items[i].text);
    }
}

static void give_up(Check *check, Property property) {
    check_settle(check, property, VERDICT_UNKNOWN, NULL);
    finding_of(check, property)->reason =
        "A claim has too many cases for its automaton to be built. Split it into several claims.";
}

static Answer answer_formula(Analysis *analysis, const ClaimPart *part, Verdict in_layers) {
    if (in_layers == VERDICT_HOLDS) {
        AUDIT(analyse_formula(analysis, part, part->root).verdict != VERDICT_VIOLATED);
        return (Answer){.verdict = VERDICT_HOLDS};
    }
    const Answer answer = analyse_formula(analysis, part, part->root);
    assert(in_layers != VERDICT_VIOLATED || answer.verdict != VERDICT_HOLDS);
    return answer;
}

static void decide_by_counterexample(Check *check, Analysis *analysis, Property property,
                                     bool exact, bool whole) {
    const Claim *claim = property_claim(analysis->graph->model, property);
    const bool is_formula = claim->kind == CLAIM_FORMULA;
    if (analysis->is_interim && !is_formula && claim->parts.count > 1)
        return; // another part may yet turn out to fail sooner
    const Verdict *known = is_formula ? analyse_in_layers(analysis, claim) : NULL;
    const Trace *best = NULL;
    bool all_hold = true, too_large = false;
    for (uint32_t k = 0;
         k < claim->parts.count && !(best && is_formula && analysis->state_limit > FEW_STATES);
         k++) {
        const ClaimPart *part = &claim->parts.items[k];
        Answer answer = is_formula ? answer_formula(analysis, part, known[k])
                                   : analyse_always_possible(analysis, part->first_condition);
        answer.run.part = k;
        all_hold &= answer.verdict == VERDICT_HOLDS;
        too_large |= answer.too_large;
        // A shorter run may go through states that have yet to be expanded.
        const bool is_early = analysis->is_interim && answer.run.loop_start == NO_LOOP &&
                              answer.run.moves.count > analysis->depth;
        if (answer.verdict != VERDICT_VIOLATED || is_early ||
            (best && best->steps.count <= answer.run.moves.count))
            continue;
        const Trace *trace = check_confirm(check, property, &answer.run, exact);
        best = trace ? trace : best;
    }
    if (best) {
        check_refute(check, property, best, exact);
    } else if (all_hold && whole) {
        check_prove(check, property, exact);
        note_empty_premises(check, analysis, property);
    } else if (too_large && whole && check_is_open(check, property)) {
        give_up(check, property);
    }
}

void claims_decide(Check *check, Analysis *analysis, Property property, bool exact, bool whole) {
    assert(check->exploration->search->plan.claims & PROPERTY_BIT(property));
    assert(!whole || analysis->graph->valuations.valued == analysis->graph->count);
    if (property_is_possibility(analysis->graph->model, property))
        decide_possible(check, analysis, property, exact, whole);
    else
        decide_by_counterexample(check, analysis, property, exact, whole);
}
