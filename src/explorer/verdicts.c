// Turns what a search and its analysis say into verdicts.
#include "explorer/verdicts.h"

#include "base/text.h"
#include "explorer/claims.h"
#include "explorer/fairness.h"
#include "explorer/invariants.h"
#include "explorer/statements.h"

#include <assert.h>

Found check_evidence_against(PropertySet properties) {
    return (properties & PROPERTY_BIT(PROPERTY_ASSERTIONS) ? FOUND_ERROR | FOUND_OBSERVER_FAILS
                                                           : 0) |
           (properties & PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION) ? FOUND_EXCLUSION_BROKEN : 0);
}

bool check_tracks_statements(const Check *check) {
    const SearchOptions *options = check->exploration->options;
    return options->wants_lines ||
           (options->wants_advice && statements_have_assertion(check->exploration->model));
}

Plan check_graph_plan(const Check *check, PropertySet wanted, Plan plan) {
    const SearchOptions *options = check->exploration->options;
    const bool asserts = wanted & PROPERTY_BIT(PROPERTY_ASSERTIONS);
    plan.keeps_edges = true;
    plan.observes = asserts || invariants_are_open(check);
    plan.claims = (wanted | fairness_untried(check)) & PROPERTY_CLAIMS;
    plan.tracks = check_tracks_statements(check);
    plan.finds_races = wanted & PROPERTY_BIT(PROPERTY_RACE_FREEDOM);
    plan.stops_early =
        wanted && !(wanted & ~(SWEEPABLE | PROPERTY_CLAIMS)) && !options->wants_lines;
    plan.stop_at[0] = check_evidence_against(wanted & PROPERTY_BIT(PROPERTY_ASSERTIONS));
    plan.stop_at[1] = check_evidence_against(wanted & PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION));
    plan.seeks_all_failures = asserts && options->wants_advice;
    return plan;
}

PropertySet check_lacks_advice(const Check *check) {
    return fairness_untried(check) |
           (check->lacks_doorway ? PROPERTY_BIT(PROPERTY_BOUNDED_WAITING) : 0);
}

bool check_must_stop(const Check *check) {
    return check->exploration->limit || check->result->internal_error;
}

bool check_is_open(const Check *check, Property property) {
    return check->open & PROPERTY_BIT(property);
}

void check_settle(Check *check, Property property, Verdict verdict, const Trace *trace) {
    Finding *finding = findings_find(check->result->findings, property);
    assert(finding && ((verdict == VERDICT_VIOLATED) == (trace != NULL) ||
                       property_is_possibility(check->exploration->model, property)));
    assert(!trace || trace->ending != ENDING_NONE); // it was confirmed on the VM
    *finding = (Finding){property, verdict, finding->name, .trace = trace};
    check->tried_strongly &= ~PROPERTY_BIT(property);
    check->open &= ~PROPERTY_BIT(property);
    check->provisional &= ~PROPERTY_BIT(property);
    check->refuted_abstractly &= ~PROPERTY_BIT(property);
}

void check_reopen(Check *check, Property property) {
    check_settle(check, property, VERDICT_UNKNOWN, NULL);
    check->open |= PROPERTY_BIT(property);
}

void check_note_coverage(Check *check) {
    const Model *model = check->exploration->model;
    Result *result = check->result;
    const bool errors_seen = result->coverage.errors_cut_runs;
    result->coverage = exploration_coverage(check->exploration);
    result->coverage.errors_cut_runs |=
        check->real_errors || (errors_seen && !result->coverage.complete);
    result->never_enter = result->sections_never_entered = 0;
    const Search *search = check->exploration->search;
    result->reached =
        result->coverage.complete && search->plan.tracks
            ? statements_reached(check->exploration->arena, model, search->stepper.taken)
            : NULL;
    result->reached_abstractly = result->reached && search->graph.has_variants;
    if (!result->coverage.complete)
        return;
    uint64_t entered_by_any = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const uint64_t entered = search->stepper.entered[p];
        result->never_enter |= model->processes.items[p].sections && !entered ? ACTOR_BIT(p) : 0;
        result->sections_never_entered |= model->processes.items[p].sections;
        entered_by_any |= entered;
    }
    result->sections_never_entered &= ~entered_by_any;
}

// Replays a run to the analysis's bound. Returns how many entries go first in it.
static uint32_t witness_bound(Check *check, Analysis *analysis) {
    Run run;
    if (!analysis->bound || !analysis_reach_bound(analysis, &run))
        return 0;
    const Trace *trace = exploration_replay(check->exploration, &run);
    const uint32_t reached = trace ? trace_overtakings(check->exploration->model, trace) : 0;
    if (reached == analysis->bound && check->exploration->options->wants_bound_trace)
        check->result->bound_trace = trace;
    return reached;
}

static void note_bound(Check *check, Analysis *analysis, bool exact, bool proved) {
    Result *result = check->result;
    const bool needs_witness = check->exploration->options->wants_bound_trace ||
                               (!exact && analysis->bound > check->real_bound);
    const uint32_t witnessed = proved && needs_witness ? witness_bound(check, analysis) : 0;
    const uint32_t reached = exact ? analysis->bound : witnessed;
    check->real_bound = reached > check->real_bound ? reached : check->real_bound;
    if (proved)
        result->bound = analysis->bound;
    assert(!proved || result->bound >= check->real_bound); // an abstraction loses no run
    result->bound_exact = result->bound == check->real_bound;
}

// An abstraction has more runs than the program, so an entry in it proves none.
static void doubt_entries(Check *check, Analysis *analysis) {
    Exploration *exploration = check->exploration;
    check->result->entry_unconfirmed = 0;
    for (uint32_t p = 0; p < exploration->model->processes.count; p++) {
        Run run;
        if (!exploration->search->stepper.entered[p] || check->really_enter & ACTOR_BIT(p))
            continue;
        const Trace *trace =
            analysis_reach_entry(analysis, p, &run) ? exploration_replay(exploration, &run) : NULL;
        if (!trace || (trace_last_step(trace)->flags & (STEP_ENTERS | STEP_ERROR)) != STEP_ENTERS)
            check->result->entry_unconfirmed |= ACTOR_BIT(p);
    }
}

static void note_real_entries(Check *check, bool whole) {
    for (uint32_t p = 0; p < check->exploration->model->processes.count; p++)
        check->really_enter |= check->exploration->search->stepper.entered[p] ? ACTOR_BIT(p) : 0;
    check->result->entry_unconfirmed &= whole ? 0 : ~check->really_enter;
}

void check_prove(Check *check, Property property, bool exact) {
    const Exploration *exploration = check->exploration;
    const bool is_possibility = property_is_possibility(exploration->model, property);
    const Finding *finding = findings_find(check->result->findings, property);
    // A proof needs every reachable state.
    assert(exploration->search->end == SEARCH_COMPLETE);
    // Only a run that rests on abstracted values can turn out not to be what it seemed.
    assert(!finding->trace || check->refuted_abstractly & PROPERTY_BIT(property));
    check_settle(check, property, is_possibility ? VERDICT_VIOLATED : VERDICT_HOLDS, NULL);
    check->provisional |= exact ? 0 : PROPERTY_BIT(property);
}

// Only a run that shows its point by its end is promised to be a shortest one.
static void note_length(Check *check, Property property, const Trace *trace) {
    const Search *search = check->exploration->search;
    const bool is_finite = trace->loop_start == NO_LOOP && trace->ending != ENDING_CLAIM_STANDSTILL;
    if (!is_finite || !(property_has(property, IS_SAFETY) || trace->claim))
        return;
    if (search->plan.reduction.movers)
        check->probed_runs |= PROPERTY_BIT(property);
    if (search->plan.reduction.movers || search->found & FOUND_MERGED)
        check->long_runs |= PROPERTY_BIT(property);
}

const Trace *check_confirm(Check *check, Property property, const Run *run, bool exact) {
    Exploration *exploration = check->exploration;
    const Trace *trace = exploration_confirm(exploration, property, run, exact);
    if (trace)
        note_length(check, property, trace);
    if (trace || !exact || check->lacks_marks || exploration->analysis.apart_needed == APART_ALL)
        return trace;
    if (!exploration->budget.limit)
        check->result->internal_error =
            string_printf(exploration->arena, "the counterexample for %s does not replay",
                          property_name(exploration->model, property));
    else if (check->provisional & PROPERTY_BIT(property))
        check_reopen(check, property);
    return NULL;
}

void check_refute(Check *check, Property property, const Trace *trace, bool exact) {
    Exploration *exploration = check->exploration;
    const char *name = property_name(exploration->model, property);
    if (!strings_have(exploration->violated, name))
        VEC_PUSH(exploration->arena, &exploration->violated, name);
    check_settle(check, property, VERDICT_VIOLATED, trace);
    check->refuted_abstractly |= exact ? 0 : PROPERTY_BIT(property);
}

static void take_answer(Check *check, const Answer *answer, Property property, bool exact,
                        bool whole) {
    if (answer->verdict == VERDICT_HOLDS && whole)
        check_prove(check, property, exact);
    const Trace *trace = answer->verdict == VERDICT_VIOLATED
                             ? check_confirm(check, property, &answer->run, exact)
                             : NULL;
    if (trace)
        check_refute(check, property, trace, exact);
}

static void note_waiting(Check *check, Analysis *analysis, bool exact, bool whole) {
    const Answer *bounded = analysis_answer(analysis, PROPERTY_BOUNDED_WAITING);
    const Verdict waiting = bounded ? bounded->verdict : VERDICT_UNKNOWN;
    if (waiting == VERDICT_HOLDS)
        note_bound(check, analysis, exact, whole);
    if (waiting == VERDICT_VIOLATED && !check_is_open(check, PROPERTY_BOUNDED_WAITING)) {
        check->result->doorway_end = whole ? analysis->doorway_end : check->result->doorway_end;
        check->lacks_doorway = !whole && !analysis->has_no_doorway;
    }
    if (waiting == VERDICT_HOLDS || analysis_answer(analysis, PROPERTY_FIRST_COME))
        check->result->waits_before_request |= analysis->waits_before_request;
}

static void note_rounds(Check *check, Analysis *analysis) {
    Result *result = check->result;
    const Finding *progress = findings_find(result->findings, PROPERTY_PROGRESS);
    const Finding *starvation = findings_find(result->findings, PROPERTY_STARVATION_FREEDOM);
    if ((progress && progress->verdict == VERDICT_VIOLATED) ||
        (starvation && starvation->verdict == VERDICT_VIOLATED))
        result->finitely_many_entries = analysis_finitely_many_entries(analysis);
    if (progress || starvation)
        result->exits_end = analysis_exits_end(analysis);
}

static bool has_finished_state(const Analysis *analysis) {
    for (uint32_t state = analysis->graph->count; state-- > 0;) {
        if (graph_is_finished(analysis->graph, state))
            return true;
        if (budget_is_spent_at(analysis->budget, state))
            break;
    }
    return false;
}

static void analyse_once(Check *check, PropertySet wanted, bool exact, Scope scope) {
    const bool whole = scope == SCOPE_WHOLE;
    Analysis *analysis = exploration_analyse(check->exploration, scope);
    if (!analysis)
        return;
    const Reduction reduction = check->exploration->search->plan.reduction;
    assert(reduction_keeps(analysis->graph->model, reduction, wanted) == wanted);
    if (whole && check->lacks_doorway)
        wanted |= reduction_keeps(analysis->graph->model, reduction,
                                  PROPERTY_BIT(PROPERTY_BOUNDED_WAITING));
    analysis_decide(analysis, wanted & ~PROPERTY_CLAIMS);
    FOR_EACH_PROPERTY(property, wanted & ~PROPERTY_CLAIMS)
        take_answer(check, analysis_answer(analysis, property), property, exact, whole);
    FOR_EACH_PROPERTY(property, wanted & PROPERTY_CLAIMS)
        claims_decide(check, analysis, property, exact, whole);
    if (whole && check->result->states_nothing)
        check->may_end = has_finished_state(analysis);
    if (exact)
        note_real_entries(check, whole);
    else if (whole)
        doubt_entries(check, analysis);
    note_waiting(check, analysis, exact, whole);
    if (whole && check->exploration->options->wants_rounds)
        note_rounds(check, analysis);
    invariants_find_failures(check, analysis, whole);
    check->apart = analysis->apart_needed > check->apart ? analysis->apart_needed : check->apart;
    if (whole)
        fairness_try_strong(check);
}

// What is left of a graph that is not whole, or could not be analysed whole. With little time, the
// first levels go first, so that one slow property does not cost the violations of the others.
static void analyse_part(Check *check, PropertySet wanted, bool exact) {
    Exploration *exploration = check->exploration;
    if (exploration->budget.in_grace)
        analyse_once(check, wanted, exact, SCOPE_FIRST_LEVELS);
    analyse_once(check, wanted & (check->open | check->provisional), exact, SCOPE_PREFIX);
    exploration_note_limit(exploration);
}

// Memory that is short beside a paused search may be enough once that has ended.
void check_review(Check *check, PropertySet wanted) {
    Exploration *exploration = check->exploration;
    const bool exact = exploration->search->is_exact;
    check->real_errors |= exact && exploration->search->found & FOUND_ERROR;
    analyse_once(check, wanted, exact, SCOPE_INTERIM);
    analysis_free(&exploration->analysis);
    if (exploration->budget.limit == LIMIT_MEMORY)
        budget_clear_limit(&exploration->budget);
}

void check_analyse(Check *check, PropertySet wanted) {
    const Search *search = check->exploration->search;
    const bool exact = search->is_exact;
    exploration_note_limit(check->exploration);
    if (exact && search->found & FOUND_ERROR)
        check->real_errors = check->result->coverage.errors_cut_runs = true;
    // No provisional proof outlives an error that a later search meets, even if no trace is found.
    if (search->found & (FOUND_ERROR | FOUND_OBSERVER_FAILS) &&
        check->provisional & PROPERTY_BIT(PROPERTY_ASSERTIONS)) {
        check_reopen(check, PROPERTY_ASSERTIONS);
        wanted |= PROPERTY_BIT(PROPERTY_ASSERTIONS);
    }
    if (search->end != SEARCH_COMPLETE) {
        analyse_part(check, wanted, exact);
        return;
    }
    analyse_once(check, wanted, exact, SCOPE_WHOLE);
    if (exploration_note_limit(check->exploration))
        analyse_part(check, wanted & check->open, exact);
}
