// An abstract graph can prove a property, but only a real run refutes one. Its proofs stay
// provisional: whatever a later search finds on real values takes their place.
#include "explorer/abstraction.h"

#include "explorer/endless_growth.h"
#include "explorer/invariants.h"
#include "explorer/side_searches.h"
#include "explorer/stages.h"

enum {
    FIRST_TICKET_GAP = 2,
    MAX_TICKET_GAP = 40,
    MAX_STATES_TO_REFINE = 200000, // a wider gap multiplies them
    // A finite program may have far fewer states than its abstraction. So once that is this large,
    // the real values get one more try.
    STATES_BEFORE_RETRY = 150000,
    RETRY_STATES = 1000000,
    STATES_WORTH_SPARING = 20000, // see says_all()
    // An overflow that may come within so many updates is looked for in so many real states.
    NEAR_OVERFLOW_UPDATES = 1000000,
    NEAR_OVERFLOW_STATES = 100000,
};

// The latest abstract graph that was complete.
typedef struct {
    size_t states; // 0 if there was none
    uint32_t gap;
    bool retried; // the real values have been found to have more than RETRY_STATES
    bool finite;  // none of its loops computes an abstracted value, so no real value grows for ever
} Proof;

static size_t count_abstracted(const Check *check, GrowthKind kind) {
    size_t count = 0;
    for (size_t i = 0; i < check->exploration->model->growths.count; i++)
        count += check->abstracted[i] && check->exploration->model->growths.items[i].kind == kind;
    return count;
}

bool abstraction_is_off(const Check *check) {
    return !model_any_growth(check->exploration->model, check->abstracted);
}

// The open properties, and bounded waiting while its bound may be too high.
static PropertySet imprecise(const Check *check) {
    const bool loose =
        findings_verdict(check->result->findings, PROPERTY_BOUNDED_WAITING) == VERDICT_HOLDS &&
        !check->result->bound_exact;
    return check->open | (loose ? PROPERTY_BIT(PROPERTY_BOUNDED_WAITING) : 0);
}

static bool lacks_lines(const Check *check) {
    return check->exploration->options->wants_lines && !check->result->reached;
}

static void note_unbounded(Check *check) {
    const Model *model = check->exploration->model;
    check->result->unbounded.count = 0;
    for (size_t i = 0; i < model->growths.count; i++)
        if (check->abstracted[i])
            VEC_PUSH(check->exploration->arena, &check->result->unbounded,
                     {&model->growths.items[i], false});
}

// A complete graph of real values replaces all that abstract ones gave. Any other can overturn a
// proof only by an overflow, so it is not worth the time to look there for other violations of one.
static void take_in_search(Check *check) {
    const bool exact = check->exploration->search->is_exact;
    const bool complete = check->exploration->search->end == SEARCH_COMPLETE;
    const PropertySet again = complete && exact ? check->provisional | check->refuted_abstractly
                                                : check->provisional & SWEEPABLE;
    check_analyse(check, imprecise(check) | again);
    if (complete || !check->result->coverage.complete)
        check_note_coverage(check);
    if (complete && exact && !check->provisional)
        check->result->unbounded.count = 0;
}

// Searches, and takes in the graph; but not one that is capped, if `skips_capped`. It does both
// again while the analysis needs more processes kept apart.
static const Search *search_graph(Check *check, PropertySet also, Plan plan, bool skips_capped) {
    for (;;) {
        const Search *search =
            stages_search(check, imprecise(check) | check->provisional | also, plan);
        if (search->end == SEARCH_CAPPED && skips_capped)
            return search;
        take_in_search(check);
        side_search_for_shorter_runs(check);
        if (!search->symmetry || search->symmetry->apart >= check->apart ||
            search->end != SEARCH_COMPLETE || check_must_stop(check))
            return search;
    }
}

// `abstracted` may be NULL. Returns whether the search was complete.
static bool search_again(Check *check, bool *abstracted, const Proof *proof, size_t max_states) {
    Plan plan = {.ticket_gap = proof->gap, .is_finite = proof->finite, .max_states = max_states};
    plan.abstracted = abstracted;
    return search_graph(check, check->refuted_abstractly, plan, false)->end == SEARCH_COMPLETE &&
           !check_must_stop(check);
}

static bool is_seen_to_be_endless(Check *check) {
    return model_any_growth(check->exploration->model,
                            endless_growth_find(check->exploration, check->abstracted));
}

// On a large graph, a few random runs are the quicker way to a yes.
static bool has_loop_that_grows(Check *check) {
    if (check_must_stop(check) || (check->exploration->search->store.count > STATES_BEFORE_RETRY &&
                                   is_seen_to_be_endless(check)))
        return true;
    Analysis *analysis = exploration_analyse(check->exploration, SCOPE_WHOLE);
    return analysis_grows_for_ever(analysis);
}

// Searches until a graph is complete, with wider ticket gaps while that leaves something open.
static Proof abstract_until_complete(Check *check) {
    Exploration *exploration = check->exploration;
    // Whoever limits growth expects it to be endless, so that another try would be in vain.
    Proof proof = {.retried = exploration->options->abstraction == ABSTRACT_ONLY ||
                              exploration->options->growth_limit};
    for (uint32_t gap = FIRST_TICKET_GAP; gap <= MAX_TICKET_GAP &&
                                          (imprecise(check) || lacks_lines(check)) &&
                                          !check_must_stop(check);) {
        const bool exact = abstraction_is_off(check);
        const Plan plan = {.abstracted = check->abstracted,
                           .may_abstract = true,
                           .ticket_gap = gap,
                           .max_states = exact || proof.retried ? 0 : STATES_BEFORE_RETRY};
        const Search *search = search_graph(check, 0, plan, true);
        if (search->end == SEARCH_CAPPED) {
            proof.retried = true;
            if (!is_seen_to_be_endless(check))
                search_again(check, NULL, &proof, RETRY_STATES);
            continue;
        }
        if (search->end == SEARCH_ABSTRACTS)
            continue;
        if (search->end == SEARCH_COMPLETE && !exact) {
            note_unbounded(check);
            proof = (Proof){search->store.count, gap, proof.retried, !has_loop_that_grows(check)};
        }
        if (proof.finite || search->store.count > MAX_STATES_TO_REFINE ||
            !(count_abstracted(check, GROWTH_TICKETS) || search->end == SEARCH_NEEDS_GAP))
            break;
        gap += (gap + 1) / 2;
    }
    return proof;
}

// A run of a finite graph raises tickets in fewer steps than that has states, each time by less
// than the gap. If they cannot overflow so, the proof leaves nothing out. With symmetry a run that
// has a state twice need not have looped, but its path has, and raised no ticket in between.
static bool leaves_overflow_out(const Proof *proof, const Growth *growth) {
    return !proof->finite || growth->kind != GROWTH_TICKETS ||
           (uint64_t)growth->floor + (uint64_t)proof->states * proof->gap > INT32_MAX;
}

// Whether a graph of real values could give nothing but another number of states, and would take
// long for that.
static bool says_all(const Check *check, const Proof *proof) {
    const Result *result = check->result;
    if (proof->states < STATES_WORTH_SPARING || check->exploration->options->no_reduce)
        return false;
    for (size_t i = 0; i < result->unbounded.count; i++)
        if (leaves_overflow_out(proof, result->unbounded.items[i].growth))
            return false;
    return !imprecise(check) && !check->refuted_abstractly && !result->entry_unconfirmed &&
           !result->reached && !result->states_nothing && !result->coverage.errors_cut_runs &&
           !check_lacks_advice(check) && !invariants_are_open(check) &&
           !(check->provisional & PROPERTY_CLAIMS);
}

// Gives back their real values to the variables that are not seen to grow for ever, if that leaves
// few enough states.
static void keep_only_endless(Check *check, const Proof *proof) {
    const Growth *growths = check->exploration->model->growths.items;
    bool *endless =
        proof->finite ? NULL : endless_growth_find(check->exploration, check->abstracted);
    size_t count = 0;
    for (size_t i = 0; endless && i < check->result->unbounded.count; i++) {
        Unbounded *variables = &check->result->unbounded.items[i];
        variables->endless = endless[variables->growth - growths];
        count += variables->endless;
    }
    // With all values real, it may have been tried already, or be about to be tried without a cap.
    const bool needless = !count && (proof->retried || imprecise(check));
    if (count == check->result->unbounded.count || needless ||
        !search_again(check, count ? endless : NULL, proof, RETRY_STATES) || !count)
        return;
    check->abstracted = endless;
    note_unbounded(check);
    for (size_t i = 0; i < count; i++)
        check->result->unbounded.items[i].endless = true;
}

// Whether an abstracted counter may overflow within so many updates. With `unless_endless`, those
// that are seen to grow for ever do not count.
static bool may_overflow_within(const Check *check, size_t updates, bool unless_endless) {
    for (size_t i = 0; i < check->result->unbounded.count; i++) {
        const Unbounded *variables = &check->result->unbounded.items[i];
        if (variables->growth->kind != GROWTH_TICKETS &&
            variables->growth->safe_updates < updates && !(unless_endless && variables->endless))
            return true;
    }
    return false;
}

static void search_real_values(Check *check, const Proof *proof) {
    const bool overflow_left_out = check->provisional & PROPERTY_BIT(PROPERTY_ASSERTIONS);
    if (check->open && proof->states)
        check->doubt = "A run that would settle it was found with the growing variables "
                       "abstracted, but no real run was seen to follow it.";
    // The overflow of a bounded value is a fault like any other, so one in reach is not left out.
    if (overflow_left_out &&
        may_overflow_within(check, proof->finite ? proof->states : NEAR_OVERFLOW_UPDATES, true))
        check_reopen(check, PROPERTY_ASSERTIONS);
    if (imprecise(check))
        search_again(check, NULL, proof, 0);
    else if (may_overflow_within(check, NEAR_OVERFLOW_UPDATES, false))
        search_again(check, NULL, proof, NEAR_OVERFLOW_STATES);
}

static void drop_needless_caveats(Check *check, const Proof *proof) {
    Result *result = check->result;
    size_t kept = 0;
    for (size_t i = 0; i < result->unbounded.count; i++)
        if (leaves_overflow_out(proof, result->unbounded.items[i].growth))
            result->unbounded.items[kept++] = result->unbounded.items[i];
    result->unbounded.count = kept;
}

void abstraction_search_graphs(Check *check) {
    const Proof proof = abstract_until_complete(check);
    if (check->exploration->options->abstraction != ABSTRACT_ONLY) {
        if (check->result->unbounded.count && !check_must_stop(check) && !says_all(check, &proof))
            keep_only_endless(check, &proof);
        if (!abstraction_is_off(check) && !check_must_stop(check))
            search_real_values(check, &proof);
    }
    drop_needless_caveats(check, &proof);
}
