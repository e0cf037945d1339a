// Decides which searches a check needs, and what their results prove.
//
// Assertions and mutual exclusion alone need only a sweep, which keeps no edges. The other
// properties, and every trace, need a graph: see stages.h. When variables keep growing, the graph
// is built again with them abstracted: see abstraction.c.
#include "explorer/abstraction.h"

#include "base/text.h"
#include "explorer/c/plan.h"
#include "explorer/invariants.h"
#include "explorer/side_searches.h"
#include "explorer/stages.h"
#include "explorer/variation.h"

#include <assert.h>

// A sweep knows that there is a violation, but not the way to it.
static void find_traces(Check *check, PropertySet violated) {
    const Search *search = stages_search_for_runs(check, violated, (Plan){0}, 0);
    const bool coverage_known = check->result->coverage.complete;
    check_analyse(check, violated & check->open);
    if (!coverage_known)
        check_note_coverage(check);
    FOR_EACH_PROPERTY(property, violated) {
        Finding *finding = findings_find(check->result->findings, property);
        if (finding->verdict == VERDICT_VIOLATED)
            continue;
        if (search->end == SEARCH_COMPLETE && !check->exploration->limit)
            check->result->internal_error = "the reduced search and the full one disagree";
        check_settle(check, property, VERDICT_UNKNOWN, NULL);
        finding->reason =
            string_printf(check->exploration->arena,
                          "It seems to be violated, but no trace "
                          "was found within the limits. %s",
                          check->exploration->limit ? check->exploration->limit_reason : "");
    }
}

// Once it is large, it pauses for a look at the runs of a few processes.
static const Search *run_sweep(Check *check, bool may_abstract) {
    Exploration *exploration = check->exploration;
    const bool reduces = !exploration->options->no_reduce && reduction_suits(exploration->model);
    Search *search = exploration_search(
        exploration,
        (Plan){.reduction = {reduces ? MERGE_FOR_SAFETY : MERGE_NONE, .exchanges = reduces},
               .observes = check_is_open(check, PROPERTY_ASSERTIONS),
               .tracks = check_tracks_statements(check),
               .stops_early = true,
               .stop_at = {check_evidence_against(check->open)},
               .abstracted = check->abstracted,
               .may_abstract = may_abstract,
               .pause_at = check->stage == GRAPH_MERGED ? 0 : stages_sizes(check).reviewed});
    if (search->end != SEARCH_PAUSED)
        return search;
    side_search_with_few(check, SWEEPABLE);
    side_search_for_shorter_runs(check);
    search->plan.pause_at = 0;
    search->plan.stop_at[0] = check_evidence_against(check->open);
    if (check_must_stop(check) || !(check->open & SWEEPABLE))
        search_stop(search, check_must_stop(check) ? SEARCH_LIMITED : SEARCH_FOUND);
    else
        search_resume(search);
    return search;
}

// Returns false if the open properties need the graph after all.
static bool sweep(Check *check, bool may_abstract) {
    Exploration *exploration = check->exploration;
    while (check->open & SWEEPABLE && !check_must_stop(check)) {
        const Search *search = run_sweep(check, may_abstract);
        if (search->end == SEARCH_ABSTRACTS)
            return false;
        exploration_note_limit(exploration);
        check_note_coverage(check);
        assert(abstraction_is_off(check)); // so what holds here needs no second look
        PropertySet violated = 0;
        FOR_EACH_PROPERTY(property, check->open & SWEEPABLE) {
            if (search->found & check_evidence_against(PROPERTY_BIT(property)))
                violated |= PROPERTY_BIT(property);
            else if (search->end == SEARCH_COMPLETE)
                check_settle(check, property, VERDICT_HOLDS, NULL);
        }
        if (violated)
            find_traces(check, violated);
    }
    return true;
}

static bool sweep_will_do(const Check *check) {
    return !(check->open & ~SWEEPABLE) && !check->exploration->options->wants_lines &&
           abstraction_is_off(check);
}

static void prove(Check *check) {
    Exploration *exploration = check->exploration;
    if (sweep_will_do(check) && sweep(check, true))
        return;
    abstraction_search_graphs(check);
    // That stops once all the properties that need a graph are refuted.
    if (sweep_will_do(check) && !sweep(check, true))
        abstraction_search_graphs(check);
    // A sweep needs a fraction of the memory.
    if (exploration->limit == LIMIT_MEMORY && check->open & SWEEPABLE &&
        abstraction_is_off(check)) {
        const char *reason = exploration->limit_reason;
        exploration->limit = LIMIT_NONE;
        sweep(check, false);
        if (!exploration->limit) {
            exploration->limit = LIMIT_MEMORY;
            exploration->limit_reason = reason;
        }
    }
}

// What transactions do not keep is left to the searches of pseudo-code, which do not reduce C.
static void prove_c(Check *check) {
    const PropertySet others = check->open & ~TRANSACTION_PROPERTIES;
    check->open &= ~others;
    if (check->open)
        plan_check_c(check);
    check->open |= others;
    if (others && !check_must_stop(check))
        prove(check);
}

static void explain_open(Check *check) {
    const Exploration *exploration = check->exploration;
    Result *result = check->result;
    const bool stopped_short = check->open || !result->coverage.complete;
    result->coverage.limit = stopped_short ? exploration->limit : LIMIT_NONE;
    result->coverage.limit_reason = stopped_short ? exploration->limit_reason : NULL;
    Text reason = {.arena = exploration->arena};
    text_add(&reason, check->doubt ? check->doubt : "");
    text_add(&reason, check->doubt && exploration->limit ? " " : "");
    text_add(&reason, exploration->limit ? exploration->limit_reason : "");
    FOR_EACH_PROPERTY(property, check->open)
        findings_find(result->findings, property)->reason = text_string(&reason);
}

static void run_check(Exploration *exploration, void *context) {
    const Model *model = exploration->model;
    const PropertySet asked = exploration->options->properties;
    const PropertySet wanted = asked ? asked : properties_default(model);
    Check check = {
        .exploration = exploration,
        .result = context,
        .stage = exploration->options->reduction == REDUCE_AT_ONCE ? GRAPH_MERGED : GRAPH_PLAIN,
        .open = properties_applying(wanted, model),
        .abstracted = ARENA_ARRAY(exploration->arena, bool, model->growths.count),
        .witnesses = ARENA_ARRAY(exploration->arena, const Trace *, model->conditions.count),
        .observers_hold = ARENA_ARRAY(exploration->arena, bool, model->observers.count)};
    check.result->findings = findings_create(exploration->arena, model, wanted);
    FOR_EACH_PROPERTY(property, wanted & ~check.open)
        findings_find(check.result->findings, property)->reason =
            model->c || !property_has(property, NEEDS_SECTION)
                ? string_printf(exploration->arena, "It cannot be checked: %s.",
                                property_objection(property, model))
            : property_has(property, NEEDS_CRITICAL)
                ? "No process has `critical`, so there is nothing to prove."
                : "No process has a section, so there is nothing to prove.";
    for (size_t i = 0; i < model->growths.count; i++)
        check.abstracted[i] = exploration->options->abstraction != ABSTRACT_WHEN_GROWING;
    check.result->lists_lines = exploration->options->wants_lines;
    check.result->states_nothing =
        exploration->options->wants_advice && !asked && variation_states_nothing(model);
    if (model->c && !exploration->options->no_reduce)
        prove_c(&check);
    else
        prove(&check);
    explain_open(&check);
    invariants_list_undecided(&check);
    assert(!(check.open & check.provisional));
    assert(!check.real_errors ||
           findings_verdict(check.result->findings, PROPERTY_ASSERTIONS) != VERDICT_HOLDS);
    if (check.may_end && !check_must_stop(&check))
        check.result->variation = variation_find(exploration);
}

const Result *explorer_check(Arena *arena, const Model *model, const SearchOptions *options) {
    assert(!options->wants_advice || !options->earlier);
    Result *result = ARENA_NEW(arena, Result);
    exploration_run(arena, model, options, run_check, result);
    return result;
}
