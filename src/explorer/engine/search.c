#include "base/audit.h"
#include "explorer/engine/level.h"
#include "explorer/engine/valuation.h"
#include "explorer/engine/worker.h"
#include "vm/layout.h"

enum {
    FIRST_LEVELS_STATES = 1 << 15,
    PREFIX_STATES = 1 << 20,
    // Without a timeout, a search in which a variable keeps growing ends at the first of these.
    RUNAWAY_EXTENSIONS = 200000,
    RUNAWAY_STATES = 30000000,
    RUNAWAY_WORK = 240000000, // in memoised steps on small states; some ten seconds on two cores
    VM_STEP_WORK = 12,        // what a step costs that is not memoised
    RENUMBERING_WORK = 3,     // and what more one costs with abstract tickets
    SORTING_WORK = 3,         // or with symmetry
    // A memoised step costs one more for so many lanes, and one on the VM for so many words.
    LANES_PER_WORK = 2,
    WORDS_PER_WORK = 8,
    // Where most steps run on the VM, Plan.max_effort is spent sooner than its counts say.
    VM_WORK_PER_EFFORT = 20,
    STATE_EFFORT = 24, // to store a state and analyse it
};

static void prepare_stepper(Search *search) {
    const Plan *plan = &search->plan;
    const Reduction *reduction = &plan->reduction;
    const Model *model = plan->model;
    const Sharing *sharing = sharing_find(search->arena, model, plan->claims);
    assert((!reduction->merging && !reduction->exchanges) ||
           (reduction_suits(model) && !plan->for_outcomes));
    assert(reduction->merging < MERGE_FOR_SAFETY || !plan->keeps_edges);
    if (reduction->exchanges)
        search->symmetry =
            symmetry_find(search->arena, model, sharing, plan->abstracted, reduction->apart);
    search->stepper = (Stepper){
        .arena = search->arena,
        .machine = vm_create(search->arena, model),
        .packing =
            packing_create(search->arena, model, sharing, search->symmetry, !plan->keeps_edges),
        .sharing = sharing,
        .tickets = tickets_create(search->arena, model, plan->abstracted, plan->ticket_gap),
        .ticket_gap = plan->ticket_gap,
        .merging = reduction->merging,
        // Sorting changes which actor made a step.
        .skips = reduction->merging && !plan->keeps_edges && !search->symmetry,
        .claims = plan->claims,
        .tracks = plan->tracks,
        .finds_races = plan->finds_races,
        .transaction.marks = plan->marks,
        .max_work = plan->max_effort < UINT64_MAX / VM_WORK_PER_EFFORT
                        ? plan->max_effort * VM_WORK_PER_EFFORT
                        : 0,
        .tracks_turns = search->schedules && plan->options->wants_lines,
    };
    // Renumbering changes a field without a step of its process.
    search->stepper.notes_local_steps =
        reduction->merging == MERGE_FOR_FAIRNESS && !search->stepper.tickets;
    stepper_init(&search->stepper);
    assert(plan->keeps_edges || (!plan->claims && !search->stepper.tickets));
    search->normalises = search->symmetry || search->stepper.tickets || reduction->movers;
    vm_abstract(search->stepper.machine, search->abstracted, plan->ticket_gap);
    vm_set_precision(search->stepper.machine, plan->precision);
    vm_watch(search->stepper.machine, budget_must_stop, plan->budget);
    if (plan->for_outcomes)
        vm_keep_output(search->stepper.machine);
}

static void prepare(Search *search) {
    const Model *model = search->plan.model;
    if (model_any_growth(model, search->plan.abstracted))
        search->abstracted =
            arena_copy(search->arena, search->plan.abstracted, model->growths.count, sizeof(bool));
    search->actors = vm_actor_count(model);
    search->schedules = vm_shares_processors(model);
    for (size_t i = 0; search->plan.observes && i < model->observers.count; i++) {
        search->has_finals |= model->observers.items[i].is_final;
        search->has_invariants |= !model->observers.items[i].is_final;
    }
    search->workers = ARENA_ARRAY(search->arena, Worker, search->plan.team->size);
    prepare_stepper(search);
    memo_init(&search->memo, &search->stepper, search->plan.budget);
    survey_init(&search->survey, search->arena, search->stepper.packing);
}

static bool seeks_another_failure(const Search *search) {
    if (!search->plan.seeks_all_failures || search->store.count > PREFIX_STATES ||
        search->runaway.name)
        return false;
    for (size_t i = 0; i < search->plan.model->observers.count; i++)
        if (!search->stepper.has_failed[i])
            return true;
    return false;
}

static bool has_found_enough(const Search *search) {
    const Found *wanted = search->plan.stop_at;
    return search->plan.stops_early && (!wanted[0] || search->found & wanted[0]) &&
           (!wanted[1] || search->found & wanted[1]) && !seeks_another_failure(search) &&
           valuation_decides_claims(search);
}

// Estimates the time of the last level from counts alone, so that the point where a search gives up
// does not depend on the computer or its load. A step that reads a word with more than
// MEMO_MAX_FANOUT values runs on the VM every time.
static uint64_t level_work(const Search *search, const ValueRange *runaway) {
    const bool is_renumbered =
        model_growth_is(search->plan.model, runaway->growth, GROWTH_POSITIONS) &&
        search->stepper.tickets;
    const bool memoised = !is_renumbered && (int64_t)runaway->high - runaway->low < MEMO_MAX_FANOUT;
    const uint64_t step =
        (memoised ? 1 + search_lanes(search) / LANES_PER_WORK
                  : VM_STEP_WORK + vm_state_size(search->plan.model) / WORDS_PER_WORK) +
        (search->stepper.tickets ? RENUMBERING_WORK : 0) + (search->symmetry ? SORTING_WORK : 0);
    return (uint64_t)search->level_size * search->actors * step;
}

static void watch_growth(Search *search) {
    const ValueRange *runaway =
        search->plan.is_finite ? NULL : survey_runaway(&search->survey, search->depth);
    search->runaway = runaway ? *runaway : (ValueRange){0};
    // A capped search ends soon anyway, and may be looking for an overflow.
    const uint32_t limit = search->plan.options->growth_limit;
    if (runaway && limit && !search->plan.max_states && runaway->extensions >= limit)
        budget_reach(search->plan.budget, LIMIT_GROWTH);
    if (!runaway || search->plan.options->timeout > 0)
        return;
    search->runaway_work += level_work(search, runaway);
    if (search->runaway_work > RUNAWAY_WORK || search->store.count > RUNAWAY_STATES ||
        runaway->extensions >= RUNAWAY_EXTENSIONS)
        budget_reach(search->plan.budget, LIMIT_GROWTH);
}

static bool has_spent_effort(const Search *search) {
    return search->plan.max_effort &&
           search->store.count *
                   (STATE_EFFORT + search->actors * (1 + search_lanes(search) / LANES_PER_WORK)) >
               search->plan.max_effort;
}

static bool is_time_to_pause(const Search *search) {
    const Plan *plan = &search->plan;
    return search->found & plan->pause_on ||
           (plan->pause_at && search->store.count > plan->pause_at);
}

// Called between levels: whether to go on, and if not, why.
static SearchEnd decide(Search *search) {
    const size_t expanded = search_expanded(search);
    survey_update(&search->survey, search->depth);
    if (!valuation_update(search))
        return SEARCH_LIMITED;
    if (expanded <= FIRST_LEVELS_STATES)
        search->first_levels = (uint32_t)expanded;
    if (expanded <= PREFIX_STATES)
        search->prefix = (uint32_t)expanded;
    else if (search->plan.keeps_edges) // should time run out, the prefix is to be analysed
        budget_keep_reserve(search->plan.budget);
    if (search->found & FOUND_GAP_TOO_SMALL)
        return SEARCH_NEEDS_GAP;
    if (search->found & FOUND_NEW_MARK)
        return SEARCH_MARKS;
    if (search->stepper.is_spent)
        return SEARCH_CAPPED;
    if (search->found & FOUND_GAVE_UP)
        budget_reach(search->plan.budget, LIMIT_STEP);
    else if (expanded == search->store.count)
        return search->plan.reduction.movers ? SEARCH_CAPPED : SEARCH_COMPLETE;
    else if (has_found_enough(search))
        return SEARCH_FOUND;
    else if ((search->plan.max_states && search->store.count > search->plan.max_states) ||
             has_spent_effort(search))
        return SEARCH_CAPPED;
    else if (search->plan.may_abstract &&
             survey_pick_abstractions(&search->survey, search->store.count,
                                      search->plan.abstracted))
        return SEARCH_ABSTRACTS;
    if (search->end != SEARCH_PAUSED) // or that has been done for this level
        watch_growth(search);
    if (search->plan.budget->limit)
        return SEARCH_LIMITED;
    return is_time_to_pause(search) ? SEARCH_PAUSED : SEARCH_GOING;
}

// When the packing is outgrown, a keys-only search starts again from depth 0 with wider fields. It
// keeps its survey, and makes no decision until it is back at the depth that it had reached.
static void explore(void *context) {
    Search *search = context;
    LevelEnd level = LEVEL_DONE;
    if (search->end != SEARCH_PAUSED) {
        prepare(search);
        level = level_add_starts(search);
    }
    for (uint32_t depth = search->depth; level != LEVEL_LIMITED;) {
        if (level == LEVEL_OUTGROWN) {
            depth = 0;
            search->transitions = 0;
            level = level_add_starts(search);
            continue;
        }
        if (depth == search->depth) {
            search->end = decide(search);
            if (search->end != SEARCH_GOING)
                return;
            search->depth++;
        }
        level = level_run(search);
        depth++;
    }
    search->end = SEARCH_LIMITED;
}

// Every state has its edges, and every edge leads to a state.
static bool is_closed(const StateGraph *graph) {
    for (uint32_t state = 0; state < graph->count; state++) {
        const Edges edges = graph_edges(graph, state);
        if (!(graph->spans[state] & SPAN_EXPANDED))
            return false;
        for (const Edge *edge = edges.begin; edge < edges.end; edge++)
            if (edge->label & (STEP_ERROR | EDGE_PREEMPTED) ? edge->target != NO_STATE
                                                            : edge->target >= graph->count)
                return false;
    }
    return true;
}

static void publish_graph(void *context) {
    Search *search = context;
    survey_update(&search->survey, search->depth);
    search->graph = (StateGraph){.model = search->plan.model,
                                 .packing = search->stepper.packing,
                                 .places = search->survey.places,
                                 .states = search->store.states.start,
                                 .spans = search->spans.start,
                                 .edges = search->edges.start,
                                 .count = (uint32_t)search->store.count,
                                 .starts = search->starts.items,
                                 .start_count = search->starts.count,
                                 .has_variants = search->stepper.tickets ||
                                                 search->plan.reduction.forgets_order ||
                                                 search->found & FOUND_GUESS,
                                 .finds_races = search->plan.finds_races,
                                 .renumbers = search->stepper.tickets != NULL,
                                 .symmetry = search->symmetry,
                                 .twins = search->twins.start,
                                 .valuations = search->valuations};
    search->graph.local_steps =
        search->stepper.notes_local_steps ? &search->stepper.local_steps : NULL;
    search->graph.valuations.numbers = search->valuation_numbers.start;
    search->graph.valuations.list = search->stepper.valuations.entries.items;
    AUDIT(search->end != SEARCH_COMPLETE || is_closed(&search->graph));
}

// With symmetry, an edge of the code that one process was seen to take can be taken by all of its
// class, whose instructions are the same.
static void share_edges_in_classes(Search *search) {
    const Model *model = search->plan.model;
    const EdgesTaken taken = search->stepper.taken;
    const uint32_t *class_of = search->symmetry->class_of;
    for (uint32_t p = 0; p < model->processes.count; p++)
        for (size_t edge = 0; edge < code_edge_count(&model->processes.items[p].code); edge++)
            taken[class_of[p]][edge] |= taken[p][edge];
    for (uint32_t p = 0; p < model->processes.count; p++)
        for (size_t edge = 0; edge < code_edge_count(&model->processes.items[p].code); edge++)
            taken[p][edge] = taken[class_of[p]][edge];
}

// With symmetry, a section that one process was seen in can be entered by all of its class.
static void share_entries_in_classes(Search *search) {
    uint64_t *entered = search->stepper.entered;
    const uint32_t *class_of = search->symmetry->class_of;
    for (uint32_t p = 0; p < search->plan.model->processes.count; p++)
        entered[class_of[p]] |= entered[p];
    for (uint32_t p = 0; p < search->plan.model->processes.count; p++)
        entered[p] = entered[class_of[p]];
}

static void free_tables(Search *search) {
    hash_table_free(&search->store.table, search->plan.budget); // makes room for the analyses
    halves_free(&search->halves, search->plan.budget);
}

void search_resume(Search *search) {
    const Plan *plan = &search->plan;
    Budget *budget = plan->budget;
    search->graph = (StateGraph){0}; // that of a pause is about to move
    if (search->arena)
        arena_set_limit(search->arena, budget->max_bytes);
    const bool survived = search->arena && arena_try(search->arena, explore, search);
    search->stepper.max_work = 0; // to lift a run takes its steps again
    if (search->symmetry && survived)
        share_entries_in_classes(search);
    if (search->symmetry && survived && plan->tracks)
        share_edges_in_classes(search);
    // A ticket comparison may have been wrong, so nothing in such a graph can be relied on.
    const bool usable =
        plan->keeps_edges && search->survey.state && !(search->found & FOUND_GAP_TOO_SMALL);
    if (usable)
        arena_set_limit(search->arena, SIZE_MAX);
    if ((usable && !arena_try(search->arena, publish_graph, search)) || !survived) {
        budget_reach(budget, LIMIT_MEMORY);
        search->end = SEARCH_LIMITED;
    }
    assert(search->end != SEARCH_COMPLETE ||
           !(search->found & (FOUND_GAVE_UP | FOUND_GAP_TOO_SMALL | FOUND_NEW_MARK)));
    if (search->end != SEARCH_PAUSED)
        free_tables(search);
}

void search_run(Search *search, const Plan *plan) {
    *search = (Search){.plan = *plan,
                       .is_exact = !model_any_growth(plan->model, plan->abstracted) &&
                                   plan->precision == PRECISION_EXACT,
                       .arena = arena_create()};
    search_resume(search);
}

void search_stop(Search *search, SearchEnd end) {
    assert(search->end == SEARCH_PAUSED && end != SEARCH_COMPLETE);
    search->end = end;
    free_tables(search);
}

void search_free(Search *search) {
    Budget *budget = search->plan.budget;
    if (!budget)
        return;
    for (uint32_t i = 0; i < search->worker_count; i++)
        worker_free(&search->workers[i]);
    store_free(&search->store, budget);
    halves_free(&search->halves, budget);
    pages_free(&search->twins, budget);
    pages_free(&search->spans, budget);
    pages_free(&search->edges, budget);
    pages_free(&search->valuation_numbers, budget);
    budget_give_back(budget, search->arena_charge);
    arena_destroy(search->arena);
    *search = (Search){0};
}

void search_report_progress(Search *search) {
    static const double INTERVAL_SECONDS = 0.25;
    const SearchOptions *options = search->plan.options;
    if (!options->on_progress)
        return;
    const double seconds = budget_elapsed(search->plan.budget);
    if (seconds < search->reported_at + INTERVAL_SECONDS)
        return;
    search->reported_at = seconds;
    const Progress progress = {search->store.count, search->depth, search->plan.budget->bytes,
                               seconds, search->plan.violated};
    options->on_progress(&progress, options->progress_context);
}
