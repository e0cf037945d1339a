// Compares the explorer's findings with the plain checker's opinion.
#include "compare/trial.h"
#include "plain/witness.h"

enum { BOUND_SEARCH_STATES = 400000 };

// Only for programs that the plain checker did not finish, where `unknown` is never wrong.
// Memory ends most such searches, so that a busy machine compares as much as an idle one.
enum { PARTIAL_MEMORY = 3 << 20, PARTIAL_SECONDS = 1 };

static void compare_length(Trial *trial, const Opinion *opinion, Property property, size_t steps) {
    const char *what = string_printf(trial->arena, "steps of the run for %s",
                                     property_name(opinion->graph->model, property));
    const uint32_t shortest = opinion->shortest[property];
    if (property == PROPERTY_RACE_FREEDOM && steps >= shortest && steps - shortest <= RACE_STEPS)
        return;
    if (shortest != NONE && (opinion->graph->complete || steps > shortest))
        trial_expect(trial, what, steps, shortest);
}

static void compare_finding(Trial *trial, const Opinion *opinion, Property property,
                            const Result *result) {
    const Finding *finding = findings_find(result->findings, property);
    const char *name = property_name(opinion->graph->model, property);
    if (!finding) {
        trial_complain(trial, "%s was not checked", name);
        return;
    }
    // Folding narrows the gap below the tickets, which a finite program may go on to cross.
    const PropertySet folded = result->unbounded.count ? opinion->violated_when_folded : 0;
    const bool violated = (opinion->violated | folded) & PROPERTY_BIT(property);
    const Verdict plain = violated ? VERDICT_VIOLATED : VERDICT_HOLDS;
    const bool is_certain = violated || opinion->shown & PROPERTY_BIT(property);
    const bool decided =
        (opinion->graph->complete && !(opinion->beyond & PROPERTY_BIT(property))) ||
        (is_certain && finding->verdict != VERDICT_UNKNOWN);
    if (decided && finding->verdict != plain)
        trial_complain(trial, "%s: %s, but the plain checker has %s", name,
                       verdict_name(finding->verdict), verdict_name(plain));
    if (!finding->trace)
        return;
    Arena *scratch = arena_create_child(trial->arena);
    const char *flaw = witness_flaw(scratch, opinion->graph->model, property, finding->trace);
    arena_destroy(scratch);
    if (flaw)
        trial_complain(trial, "the counterexample to %s: %s", name, flaw);
    trial->tally->shifted += finding->trace->loop_shifts;
    // A search that is cut short to abstract a variable may have met only a deadlock of some, or
    // not all of the shortest run that fails a claim.
    const Ending ending = finding->trace->ending;
    const bool may_be_longer =
        finding->trace->stuck || ending == ENDING_NO_RETURN || ending == ENDING_BAD_PREFIX;
    if ((!may_be_longer || !opinion->graph->model->growths.count) && ending != ENDING_CLAIM_LOOP &&
        ending != ENDING_CLAIM_STANDSTILL && !finding->may_be_longer)
        compare_length(trial, opinion, property, finding->trace->steps.count);
}

// A run that reaches the bound may lie deeper than the first search went.
static uint32_t deeper_bound(Arena *arena, const Opinion *opinion, uint32_t wanted) {
    uint32_t bound = opinion->bound;
    for (size_t states = opinion->graph->nodes.count * 4;
         bound < wanted && states <= BOUND_SEARCH_STATES; states *= 2) {
        Arena *scratch = arena_create_child(arena);
        const PlainOptions options = {.max_states = states};
        bound = plain_judge(scratch, plain_explore(scratch, opinion->graph->model, options)).bound;
        arena_destroy(scratch);
    }
    return bound;
}

static void compare_bound(Trial *trial, const Opinion *opinion, const Result *result) {
    if (opinion->graph->complete) {
        trial_expect(trial, "bound", result->bound, opinion->bound);
        trial_expect(trial, "whether the bound is exact", result->bound_exact, true);
    } else if (result->bound_exact || result->bound < opinion->bound) {
        trial_expect(trial, "bound", result->bound,
                     deeper_bound(trial->arena, opinion, result->bound));
    }
}

static void compare_coverage(Trial *trial, const Opinion *opinion, const Result *result) {
    const PlainGraph *graph = opinion->graph;
    const Model *model = graph->model;
    trial_expect(trial, "processes that do enter", result->never_enter & graph->entrants, 0);
    // An abstraction has more runs than the program, so it may only doubt an entry that is none.
    for (uint32_t p = 0; graph->complete && p < model->processes.count; p++)
        if (model->processes.items[p].sections && !(graph->entrants & ACTOR_BIT(p)))
            trial_expect(trial, "whether a process that never enters is named",
                         (result->never_enter | result->entry_unconfirmed) >> p & 1, 1);
    if (!graph->complete || result->unbounded.count)
        return;
    ActorSet competitors = 0;
    uint64_t sections = 0;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        competitors |= model->processes.items[p].sections ? ACTOR_BIT(p) : 0;
        sections |= model->processes.items[p].sections;
    }
    trial_expect(trial, "processes that never enter", result->never_enter,
                 competitors & ~graph->entrants);
    trial_expect(trial, "sections never entered", result->sections_never_entered & sections,
                 sections & ~graph->sections_entered);
    trial_expect(trial, "whether errors cut runs", result->coverage.errors_cut_runs,
                 opinion->shortest_error != NONE);
    if (model->options.keep_dead_values)
        trial_expect(trial, "states", result->coverage.states, graph->nodes.count);
}

static void compare_threads(Trial *trial, const Result *one, const Result *many) {
    bool same = !many->internal_error && one->bound == many->bound &&
                one->bound_exact == many->bound_exact && one->never_enter == many->never_enter &&
                one->waits_before_request == many->waits_before_request &&
                one->doorway_end.line == many->doorway_end.line &&
                one->coverage.states == many->coverage.states &&
                one->coverage.transitions == many->coverage.transitions &&
                one->coverage.complete == many->coverage.complete &&
                one->coverage.errors_cut_runs == many->coverage.errors_cut_runs &&
                one->coverage.buffer_filled == many->coverage.buffer_filled;
    for (size_t k = 0; same && k < one->findings.count; k++)
        same = one->findings.items[k].verdict == many->findings.items[k].verdict &&
               traces_equal(one->findings.items[k].trace, many->findings.items[k].trace);
    if (!same)
        trial_complain(trial, "the result differs at %d threads", MANY_THREADS);
}

static size_t tally_row(const Model *model, Property property) {
    const Claim *claim = property_claim(model, property);
    return claim ? (size_t)PROPERTY_FIRST_CLAIM + claim->kind : property;
}

static void count_result(const Trial *trial, const Opinion *opinion, PropertySet properties,
                         const Result *result) {
    Tally *tally = trial->tally;
    if (trial->reduction == REDUCE_AT_ONCE &&
        properties == properties_default(opinion->graph->model))
        tally->reduced_graphs += opinion->graph->complete && result->coverage.complete &&
                                 result->coverage.states < opinion->graph->nodes.count;
    if (opinion->graph->model->options.keep_dead_values || trial->reduction)
        return;
    if (properties == PROPERTY_BIT(PROPERTY_ASSERTIONS))
        tally->reduced += opinion->graph->complete && result->coverage.complete &&
                          result->coverage.states < opinion->graph->nodes.count;
    if (!(properties & (properties - 1)))
        return;
    tally->proofs += result->coverage.complete && result->unbounded.count;
    FOR_EACH_PROPERTY(property, properties)
        tally->verdicts[tally_row(opinion->graph->model, property)]
                       [findings_verdict(result->findings, property)]++;
}

static const char *describe_search(Arena *arena, const Model *model, const SearchOptions *options) {
    Text text = {.arena = arena};
    const bool several = options->properties & (options->properties - 1);
    text_add(&text, several ? "all properties"
                            : property_name(model, properties_first(options->properties)));
    text_add(&text, options->no_reduce ? ", --no-reduce" : "");
    return text_string(&text);
}

// The search for a shorter run may have met one that the verdicts did not.
static bool met_limit(const Result *result) {
    bool met = result->coverage.limit != LIMIT_NONE;
    for (size_t k = 0; k < result->findings.count; k++)
        met |= result->findings.items[k].may_be_longer;
    return met;
}

void compare_verdicts(Trial *trial, const Opinion *opinion, PropertySet properties) {
    const Model *model = opinion->graph->model;
    SearchOptions options = {.properties = properties,
                             .threads = 1,
                             .max_memory =
                                 opinion->graph->complete ? SEARCH_MEMORY : PARTIAL_MEMORY,
                             .timeout = opinion->graph->complete ? 0 : PARTIAL_SECONDS,
                             .no_reduce = model->options.keep_dead_values,
                             .reduction = trial->reduction};
    trial->setting = describe_search(trial->arena, model, &options);
    const Result *result = explorer_check(trial->arena, model, &options);
    if (result->internal_error) {
        trial_complain(trial, "internal error: %s", result->internal_error);
        return;
    }
    count_result(trial, opinion, properties, result);
    FOR_EACH_PROPERTY(property, properties)
        compare_finding(trial, opinion, property, result);
    if (findings_verdict(result->findings, PROPERTY_BOUNDED_WAITING) == VERDICT_HOLDS)
        compare_bound(trial, opinion, result);
    if (result->coverage.complete)
        compare_coverage(trial, opinion, result);
    if (result->coverage.limit != LIMIT_NONE || (!opinion->graph->complete && met_limit(result)))
        return;
    options.threads = MANY_THREADS;
    const Result *threaded = explorer_check(trial->arena, model, &options);
    if (opinion->graph->complete || !met_limit(threaded))
        compare_threads(trial, result, threaded);
}
