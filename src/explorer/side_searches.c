#include "explorer/side_searches.h"

#include "base/numbers.h"
#include "explorer/invariants.h"
#include "explorer/stages.h"
#include "vm/layout.h"

#include <string.h>

enum { MOST_MOVERS = 3, LEAST_PROBE_STATES = 1 << 10, PROBE_STATES = 1 << 15 };

static Plan abstraction_of(const Search *search) {
    return (Plan){.abstracted = search->abstracted,
                  .is_finite = search->plan.is_finite,
                  .ticket_gap = search->plan.ticket_gap};
}

// The first instance of each declaration, then the second of each, and so on.
static ActorSet pick_movers(const Model *model, uint32_t count) {
    const Process *processes = model->processes.items;
    ActorSet movers = 0;
    for (uint32_t round = 0; count; round++) {
        for (uint32_t p = 0, instance = 0; p < model->processes.count && count; p++) {
            instance = p && processes[p].location.line == processes[p - 1].location.line
                           ? instance + 1
                           : 0;
            movers |= instance == round ? vm_process_actors(model, p) : 0;
            count -= instance == round;
        }
    }
    return movers;
}

void side_search_with_few(Check *check, PropertySet wanted) {
    Exploration *exploration = check->exploration;
    if (exploration->options->no_reduce)
        return;
    Plan probe = abstraction_of(exploration->search);
    probe.max_states =
        least(exploration->search->store.count / 2 + LEAST_PROBE_STATES, PROBE_STATES);
    const Limit before = exploration_begin_side_search(exploration);
    for (uint32_t count = 2; count <= MOST_MOVERS && count < exploration->model->processes.count &&
                             wanted & check->open && !check_must_stop(check);
         count++) {
        probe.reduction.movers = pick_movers(exploration->model, count);
        probe = check_graph_plan(check, wanted & check->open, probe);
        probe.observes &= check_is_open(check, PROPERTY_ASSERTIONS);
        exploration_search(exploration, probe);
        check_analyse(check, wanted & check->open);
    }
    exploration_end_side_search(exploration, before);
}

// ---- Shorter runs

static void forget_run(Check *check, Property property) {
    const Claim *claim = property_claim(check->exploration->model, property);
    for (size_t k = 0; claim && claim->kind == CLAIM_POSSIBLE && k < claim->parts.count; k++)
        check->witnesses[claim->parts.items[k].first_condition] = NULL;
    check_reopen(check, property);
}

static void keep_better_run(Check *check, const Finding *old, bool was_abstract, bool exact) {
    Finding *finding = findings_find(check->result->findings, old->property);
    if (finding->trace) {
        for (size_t i = 0; i < old->further.count; i++)
            invariants_add_failure(check, old->further.items[i]);
        invariants_add_failure(check, old->trace);
        return;
    }
    if (exact && finding->verdict != VERDICT_UNKNOWN)
        check->result->internal_error = "the reduced search and the full one disagree";
    check_settle(check, old->property, old->verdict, old->trace);
    *finding = *old;
    finding->may_be_longer = true;
    check->refuted_abstractly |= was_abstract ? PROPERTY_BIT(old->property) : 0;
}

// A graph that was about to be abstracted may have no end, and a trap is not always seen before
// that.
static Plan plan_shorter_runs(const Search *search, PropertySet wanted) {
    enum { UNMERGED_FACTOR = 8 };
    Plan plan = abstraction_of(search);
    if (search->end == SEARCH_ABSTRACTS && wanted & ~SWEEPABLE)
        plan.max_states = search->store.count * UNMERGED_FACTOR;
    return plan;
}

// What a probe has found may lie beyond any search of all processes, which may so be given up.
void side_search_for_shorter_runs(Check *check) {
    Exploration *exploration = check->exploration;
    Finding old[PROPERTY_SET_BITS];
    const PropertySet abstract = check->refuted_abstractly;
    PropertySet wanted = 0;
    size_t longest = 1;
    FOR_EACH_PROPERTY(property, check->long_runs & ~check->open) {
        old[property] = *findings_find(check->result->findings, property);
        const Trace *trace = old[property].trace;
        wanted |= trace ? PROPERTY_BIT(property) : 0;
        longest = trace && trace->steps.count > longest ? trace->steps.count : longest;
    }
    check->long_runs &= check->open;
    if (!wanted)
        return;
    FOR_EACH_PROPERTY(property, wanted)
        forget_run(check, property);
    const bool exact = exploration->search->is_exact;
    const Plan plan = plan_shorter_runs(exploration->search, wanted);
    const Limit before = exploration_begin_side_search(exploration);
    if (!check_must_stop(check)) {
        stages_search_for_runs(check, wanted, plan, wanted & ~check->probed_runs ? 0 : longest);
        check_analyse(check, wanted & check->open);
    }
    exploration_end_side_search(exploration, before);
    FOR_EACH_PROPERTY(property, wanted)
        keep_better_run(check, &old[property], abstract & PROPERTY_BIT(property), exact);
}

// ---- Queues without their order

static bool has_ordered_queue(const Model *model, const Symmetry *symmetry) {
    for (size_t i = 0; symmetry && i < symmetry->queues.count; i++)
        if (layout_object_at(model, (Word)symmetry->queues.items[i])->policy == WAKE_STRONG)
            return true;
    return false;
}

// The others are about who goes first, or need a real run.
static bool may_hold_without_order(const Model *model, PropertySet wanted) {
    PropertySet fitting = SWEEPABLE | PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM) |
                          PROPERTY_BIT(PROPERTY_PROGRESS) | PROPERTY_BIT(PROPERTY_TERMINATION);
    FOR_EACH_PROPERTY(property, wanted & PROPERTY_CLAIMS)
        if (property_claim(model, property)->kind == CLAIM_ALWAYS_POSSIBLE)
            fitting |= PROPERTY_BIT(property);
    return !(wanted & ~fitting);
}

static bool always_possible_holds(Analysis *analysis, const Claim *claim) {
    for (size_t k = 0; k < claim->parts.count; k++)
        if (analyse_always_possible(analysis, claim->parts.items[k].first_condition).verdict !=
            VERDICT_HOLDS)
            return false;
    return true;
}

static void prove_what_holds(Check *check, PropertySet wanted) {
    Analysis *analysis = exploration_analyse(check->exploration, SCOPE_WHOLE);
    analysis_decide(analysis, wanted & ~PROPERTY_CLAIMS);
    FOR_EACH_PROPERTY(property, wanted) {
        const Claim *claim = property_claim(analysis->graph->model, property);
        if (claim ? always_possible_holds(analysis, claim)
                  : analysis_answer(analysis, property)->verdict == VERDICT_HOLDS)
            check_prove(check, property, true);
    }
    if (!(wanted & check->open))
        check_note_coverage(check);
}

// It gives up at the first sign that something may fail, or that it may have no end.
static const Search *search_without_order(Check *check, Plan plan) {
    plan.reduction.forgets_order = true;
    plan.may_abstract = plan.stops_early = false;
    plan.pause_on = FOUND_ERROR | FOUND_OBSERVER_FAILS | FOUND_EXCLUSION_BROKEN | FOUND_STANDSTILL |
                    FOUND_ORDER_NEEDED;
    plan.pause_at = stages_sizes(check).reviewed;
    Search *search = exploration_search(check->exploration, plan);
    while (search->end == SEARCH_PAUSED && !(search->found & plan.pause_on) &&
           !search->runaway.name) {
        search->plan.pause_at = 2 * search->store.count;
        search_resume(search);
    }
    return search->end == SEARCH_COMPLETE && !(search->found & plan.pause_on) ? search : NULL;
}

void side_search_without_order(Check *check, PropertySet wanted, Plan plan) {
    Exploration *exploration = check->exploration;
    const Search *real = exploration->search;
    if (check->has_forgotten_order || wanted & ~check->open ||
        !has_ordered_queue(exploration->model, real->symmetry) ||
        !may_hold_without_order(exploration->model, wanted))
        return;
    const Limit before = exploration_begin_side_search(exploration);
    const Search *search = search_without_order(check, plan);
    // A section that only extra runs enter would make a proof seem to mean more than it does. The
    // real search may yet get there, so this is then tried again.
    const bool enters_alike = search && !memcmp(search->stepper.entered, real->stepper.entered,
                                                sizeof real->stepper.entered);
    check->has_forgotten_order = !search || enters_alike;
    if (enters_alike)
        prove_what_holds(check, wanted);
    exploration_end_side_search(exploration, before);
}
