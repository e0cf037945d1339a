#include "explorer/stages.h"

#include "base/numbers.h"
#include "explorer/invariants.h"
#include "explorer/side_searches.h"

enum {
    REVIEW_FACTOR = 4, // between the sizes at which a search pauses
    // The search for a shorter run is given up if it would take so many steps for each state of
    // StageSizes.reviewed.
    HOPELESS_FACTOR = 300,
};

typedef enum { REVIEW_GOES_ON, REVIEW_RESTARTS, REVIEW_STOPS, REVIEW_GIVES_UP } Review;

typedef struct {
    Check *check;
    PropertySet wanted; // less what the reviews have settled
    Plan base;
    bool for_runs;
    size_t depth;      // see stages_search_for_runs()
    bool has_waited;   // the last review was put off
    bool seeks_advice; // until the search is too large for that to be worth a weaker reduction
} Stages;

StageSizes stages_sizes(const Check *check) {
    static const StageSizes SIZES[] = {[REDUCE_WHEN_LARGE] = {1 << 13, 1 << 17, 1 << 20},
                                       [REDUCE_EARLY] = {4, 24, 200},
                                       [REDUCE_AT_ONCE] = {0, 0, 0}};
    return SIZES[check->exploration->options->reduction];
}

static bool has_symmetry(const Exploration *exploration, PropertySet claims,
                         const bool *abstracted) {
    Arena *scratch = arena_create_child(exploration->arena);
    const Sharing *sharing = sharing_find(scratch, exploration->model, claims);
    const bool has = symmetry_find(scratch, exploration->model, sharing, abstracted, APART_NONE);
    arena_destroy(scratch);
    return has;
}

// The reduction that the check has come to, for a graph that is to decide `wanted`. Who came first
// in an earlier run is known by name, which symmetry would lose.
static Reduction stages_reduction(const Check *check, PropertySet wanted, const bool *abstracted) {
    const Exploration *exploration = check->exploration;
    const SearchOptions *options = exploration->options;
    if (check->stage == GRAPH_PLAIN || options->no_reduce || options->earlier ||
        !reduction_suits(exploration->model))
        return (Reduction){0};
    const PropertySet rounds =
        options->wants_rounds ? PROPERTY_BIT(PROPERTY_STARVATION_FREEDOM) : 0;
    Reduction reduction = reduction_keeping(exploration->model, wanted | rounds);
    reduction.merging = check->stage == GRAPH_MERGED ? reduction.merging : MERGE_NONE;
    reduction.apart = check->apart > reduction.apart ? check->apart : reduction.apart;
    reduction.exchanges = reduction.apart != APART_ALL &&
                          has_symmetry(exploration, wanted & PROPERTY_CLAIMS, abstracted);
    return reduction.exchanges ? reduction : (Reduction){.merging = reduction.merging};
}

static PropertySet needed(const Stages *stages) {
    const bool advises = stages->seeks_advice && !stages->for_runs;
    return stages->wanted | (advises ? check_lacks_advice(stages->check) : 0);
}

// The size at which to pause next, or 0. Plain and merged states are too cheap for more reviews to
// pay, unless a run is all that is left to find.
static size_t next_review(const Stages *stages, const Plan *plan, size_t states) {
    const StageSizes sizes = stages_sizes(stages->check);
    if (stages->check->stage == GRAPH_MERGED && states <= sizes.unmerged)
        return sizes.unmerged;
    if (states <= sizes.plain)
        return sizes.plain;
    if (states <= sizes.unmerged)
        return plan->reduction.exchanges ? least(states * REVIEW_FACTOR, sizes.unmerged)
                                         : sizes.unmerged;
    if (states <= sizes.reviewed)
        return sizes.reviewed;
    return stages->for_runs ? states * REVIEW_FACTOR : 0;
}

static PropertySet refuted_by(Found found) {
    PropertySet properties = 0;
    FOR_EACH_PROPERTY(property, SWEEPABLE)
        properties |=
            found & check_evidence_against(PROPERTY_BIT(property)) ? PROPERTY_BIT(property) : 0;
    if (found & FOUND_STANDSTILL)
        properties |= PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM) | PROPERTY_BIT(PROPERTY_PROGRESS) |
                      PROPERTY_BIT(PROPERTY_STARVATION_FREEDOM);
    return properties;
}

// A small search does not pause for what it finds, since it will soon end anyway.
static void plan_pauses(const Stages *stages, Plan *plan, size_t states, Found found) {
    static const Found TELLING[] = {FOUND_ERROR, FOUND_OBSERVER_FAILS, FOUND_EXCLUSION_BROKEN,
                                    FOUND_STANDSTILL};
    const Check *check = stages->check;
    plan->pause_at = next_review(stages, plan, states);
    plan->pause_on = 0;
    if (check->stage != GRAPH_MERGED || check->exploration->options->reduction == REDUCE_AT_ONCE)
        return;
    for (size_t i = 0; i < COUNT_OF(TELLING); i++)
        if (refuted_by(TELLING[i] & ~found) & stages->wanted & check->open)
            plan->pause_on |= TELLING[i];
}

static Plan plan_search(const Stages *stages) {
    Plan plan = check_graph_plan(stages->check, stages->wanted, stages->base);
    plan.claims &= needed(stages);
    plan.reduction = stages_reduction(stages->check, needed(stages), plan.abstracted);
    plan.reduction.merging = stages->for_runs ? MERGE_NONE : plan.reduction.merging;
    plan_pauses(stages, &plan, 0, 0);
    return plan;
}

static bool reduces_alike(Reduction one, Reduction other) {
    return one.merging == other.merging && one.exchanges == other.exchanges &&
           one.apart == other.apart;
}

static bool needs_whole_graph(const Stages *stages) {
    const SearchOptions *options = stages->check->exploration->options;
    return !stages->for_runs && (options->wants_lines || options->wants_rounds);
}

// A sweep, which check.c then makes, is faster than the rest of the graph.
static bool is_graph_needless(const Stages *stages) {
    const Check *check = stages->check;
    const Search *search = check->exploration->search;
    const bool may_sweep = stages->base.may_abstract && search->is_exact && !search->runaway.name &&
                           check->stage == GRAPH_MERGED;
    return !(needed(stages) & ~(may_sweep ? SWEEPABLE : 0)) && !needs_whole_graph(stages) &&
           !(stages->seeks_advice && invariants_are_open(check));
}

// The search itself can show only some of `wanted`, unless it has grown since the last review.
static void look_for_violations(Stages *stages, const Search *search) {
    Check *check = stages->check;
    const PropertySet open = check->open;
    const size_t states = search->store.count;
    const bool has_grown = search->plan.pause_at && states > search->plan.pause_at;
    const bool is_large = states > stages_sizes(check).unmerged;
    const bool starts_symmetry =
        check->stage == GRAPH_PLAIN && has_symmetry(check->exploration, 0, search->plan.abstracted);
    if (!has_grown || (is_large && !starts_symmetry) || search->symmetry)
        check_review(check, stages->wanted & open &
                                (has_grown ? ~(PropertySet)0 : refuted_by(search->found)));
    if (!stages->for_runs && check->stage != GRAPH_MERGED && (is_large || starts_symmetry))
        side_search_with_few(check, stages->wanted);
    if (!stages->for_runs)
        side_search_for_shorter_runs(check);
    stages->wanted &= check->open | ~open;
}

// Where a variable runs away, most steps miss the memo, and merging would only add to their cost.
static void advance_stage(Stages *stages, const Search *search) {
    Check *check = stages->check;
    const StageSizes sizes = stages_sizes(check);
    const bool merges = search->store.count > sizes.unmerged && !search->runaway.name;
    stages->seeks_advice &= search->store.count <= sizes.reviewed;
    check->stage = merges || check->stage == GRAPH_MERGED ? GRAPH_MERGED : GRAPH_SYMMETRIC;
}

// A search that has come far is not given up for a reduction that it can do without.
static bool is_worth_restarting(const Check *check, const Search *search, Reduction next) {
    const bool needs_more_apart = search->symmetry && search->symmetry->apart < check->apart;
    return !reduces_alike(next, search->plan.reduction) &&
           (needs_more_apart ||
            search->store.count <= stages_sizes(check).reviewed * REVIEW_FACTOR);
}

static void try_without_order(Stages *stages, const Search *search, Plan plan) {
    Check *check = stages->check;
    const PropertySet open = check->open;
    if (search->store.count > stages_sizes(check).unmerged && search->is_exact &&
        !stages->for_runs && !needs_whole_graph(stages))
        side_search_without_order(check, needed(stages), plan);
    stages->wanted &= check->open | ~open;
}

// Its levels are shrinking, so it will probably end before a review could pay.
static bool seems_to_end(const Search *search) {
    const size_t next_level = search->store.count - search_expanded(search);
    return !(search->found & search->plan.pause_on) &&
           next_level < search->level_size - search->level_size / 32;
}

// The graph is taken to go on growing as a power of its depth, as that of independent processes
// does.
static bool is_hopeless(const Stages *stages, const Search *search) {
    const size_t reviewed = stages_sizes(stages->check).reviewed;
    const double most = (double)reviewed * HOPELESS_FACTOR;
    const double power =
        ((double)search->store.count / (double)search_expanded(search) - 1) * search->depth;
    double steps = (double)search->transitions;
    for (size_t depth = search->depth; depth <= stages->depth && steps <= most; depth++)
        steps *= 1 + power / (double)depth;
    return stages->depth && search->store.count > reviewed && steps > most;
}

static Review review(Stages *stages, Search *search) {
    Check *check = stages->check;
    if (seems_to_end(search) && !stages->has_waited) {
        stages->has_waited = true;
        search->plan.pause_at = 2 * search->store.count;
        return REVIEW_GOES_ON;
    }
    stages->has_waited = false;
    look_for_violations(stages, search);
    advance_stage(stages, search);
    if (is_graph_needless(stages))
        return REVIEW_STOPS;
    if (search->depth && is_hopeless(stages, search))
        return REVIEW_GIVES_UP;
    if (check_must_stop(check) || budget_is_spent(&check->exploration->budget))
        return REVIEW_GOES_ON; // and ends at once, for that reason
    const Plan next = plan_search(stages);
    if (is_worth_restarting(check, search, next.reduction))
        return REVIEW_RESTARTS;
    try_without_order(stages, search, next);
    search->plan.stops_early = next.stops_early && !needs_whole_graph(stages);
    search->plan.stop_at[0] = next.stop_at[0];
    search->plan.stop_at[1] = next.stop_at[1];
    plan_pauses(stages, &search->plan, search->store.count, search->found);
    return is_graph_needless(stages) ? REVIEW_STOPS : REVIEW_GOES_ON;
}

// Returns false if it is to be started again.
static bool follow_search(Stages *stages, Search *search) {
    while (search->end == SEARCH_PAUSED) {
        const Review outcome = review(stages, search);
        if (outcome == REVIEW_RESTARTS)
            return false;
        if (check_must_stop(stages->check))
            search_stop(search, SEARCH_LIMITED);
        else if (outcome == REVIEW_GOES_ON)
            search_resume(search);
        else
            search_stop(search, outcome == REVIEW_STOPS ? SEARCH_FOUND : SEARCH_CAPPED);
    }
    return true;
}

static Search *search_in_stages(Stages stages) {
    Search *search;
    do
        search = exploration_search(stages.check->exploration, plan_search(&stages));
    while (!follow_search(&stages, search));
    return search;
}

Search *stages_search(Check *check, PropertySet wanted, Plan plan) {
    return search_in_stages((Stages){check, wanted, plan, .seeks_advice = true});
}

Search *stages_search_for_runs(Check *check, PropertySet wanted, Plan plan, size_t depth) {
    return search_in_stages(
        (Stages){check, wanted, plan, .for_runs = true, .depth = depth, .seeks_advice = true});
}
