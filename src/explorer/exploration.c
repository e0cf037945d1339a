#include "explorer/exploration.h"

#include "base/numbers.h"
#include "base/text.h"
#include "explorer/analysis/lifting.h"
#include "explorer/runs/race.h"
#include "platform/resources.h"

#include <inttypes.h>

typedef struct {
    Exploration *exploration;
    void (*work)(Exploration *exploration, void *context);
    void *context;
} ExplorationCall;

static void make_call(void *context) {
    const ExplorationCall *call = context;
    call->work(call->exploration, call->context);
}

static void free_search(Exploration *exploration) {
    counts_free(&exploration->counts);
    analysis_free(&exploration->analysis);
    search_free(exploration->search);
}

void exploration_run(Arena *arena, const Model *model, const SearchOptions *options,
                     void (*work)(Exploration *exploration, void *context), void *context) {
    Exploration *exploration = ARENA_NEW(arena, Exploration);
    exploration->arena = arena;
    exploration->model = model;
    exploration->options = options;
    exploration->machine = vm_create(arena, model);
    exploration->search = exploration->searches;
    exploration->counts =
        (PathCounts){.graph = &exploration->search->graph, .budget = &exploration->budget};
    budget_init(&exploration->budget, options);
    vm_watch(exploration->machine, budget_must_stop, &exploration->budget);
    team_init(&exploration->team,
              options->threads ? options->threads : resources_default_threads());
    const bool survived =
        arena_try(arena, make_call, &(ExplorationCall){exploration, work, context});
    free_search(exploration);
    search_free(exploration->searches);
    team_destroy(&exploration->team);
    if (!survived)
        arena_fail(arena);
}

Search *exploration_search(Exploration *exploration, Plan plan) {
    free_search(exploration);
    plan.model = exploration->model;
    plan.options = exploration->options;
    plan.budget = &exploration->budget;
    plan.team = &exploration->team;
    plan.violated = &exploration->violated;
    search_run(exploration->search, &plan);
    return exploration->search;
}

Limit exploration_begin_side_search(Exploration *exploration) {
    assert(exploration->search == exploration->searches);
    const Limit before = exploration->limit;
    analysis_free(&exploration->analysis);
    exploration->search++;
    return before;
}

void exploration_end_side_search(Exploration *exploration, Limit before) {
    exploration_note_limit(exploration);
    free_search(exploration);
    exploration->search = exploration->searches;
    if (!before && !exploration->budget.in_grace) {
        exploration->limit = LIMIT_NONE;
        exploration->limit_reason = NULL;
    }
}

const char *exploration_explain_giving_up(const Exploration *exploration) {
    const Stepper *stepper = &exploration->search->stepper;
    return string_printf(exploration->arena, "The step at line %" PRIu32 " was given up: %s.%s",
                         stepper->gave_up_at.line, stepper->gave_up_because,
                         exploration->model->c ? "" : " Make that step smaller.");
}

static void explain_limit(const Exploration *exploration, Text *text) {
    switch (exploration->limit) {
    case LIMIT_TIME:
        text_printf(
            text,
            "The time limit of %g s was reached. Raise --timeout, or check a smaller program.",
            exploration->options->timeout);
        break;
    case LIMIT_MEMORY:
        text_printf(text,
                    "Memory ran out, with a limit of %zu MB. Raise --max-memory, check fewer "
                    "properties, or check a smaller program.",
                    exploration->budget.max_bytes >> 20);
        break;
    case LIMIT_INTERRUPT:
        text_add(text, "The search was interrupted.");
        break;
    case LIMIT_STEP:
        text_add(text, exploration_explain_giving_up(exploration));
        break;
    default:
        break;
    }
}

static void explain_growth(const Exploration *exploration, Text *text) {
    const ValueRange *runaway = &exploration->search->runaway;
    text_add(text, text->length ? " " : "");
    if (runaway->is_output)
        text_printf(text,
                    "The output keeps growing: runs of up to %" PRIu32
                    " steps were explored. Let the "
                    "printing loop run a fixed number of rounds",
                    exploration->search->depth);
    else
        text_printf(
            text,
            "`%s` keeps growing: it was explored from %" PRId32 " to %" PRId32 ". Keep it bounded "
            "(with %%, a test or a semaphore), or let its loop run a fixed number of rounds",
            runaway->name, runaway->low, runaway->high);
    text_add(text, exploration->limit == LIMIT_GROWTH && !exploration->options->growth_limit
                       ? "; if it does stop, give --timeout to search for longer."
                       : ".");
}

bool exploration_note_limit(Exploration *exploration) {
    if (!exploration->budget.limit)
        return false;
    // The end of a grace period does not replace the timeout or interrupt that began it.
    if (!exploration->limit || exploration->limit == LIMIT_MEMORY) {
        Text text = {.arena = exploration->arena};
        exploration->limit = exploration->budget.limit;
        explain_limit(exploration, &text);
        if (exploration->search->runaway.name)
            explain_growth(exploration, &text);
        exploration->limit_reason = text_string(&text);
    }
    budget_clear_limit(&exploration->budget);
    return true;
}

Analysis *exploration_analyse(Exploration *exploration, Scope scope) {
    const Search *search = exploration->search;
    analysis_free(&exploration->analysis);
    if (!search->graph.model)
        return NULL;
    const uint32_t limits[] = {[SCOPE_FIRST_LEVELS] = search->first_levels,
                               [SCOPE_PREFIX] = search->prefix,
                               [SCOPE_INTERIM] = (uint32_t)search_expanded(search),
                               [SCOPE_WHOLE] = search->graph.count};
    exploration->analysis =
        (Analysis){.graph = &search->graph,
                   .found = search->found,
                   .state_limit = limits[scope],
                   .deadlock_limit = limits[scope == SCOPE_FIRST_LEVELS ? scope : SCOPE_WHOLE],
                   .strong_fairness = exploration->model->options.strong_fairness,
                   .is_interim = scope == SCOPE_INTERIM,
                   .depth = search->depth,
                   .earlier = exploration->options->earlier,
                   .machine = exploration->machine,
                   .budget = &exploration->budget,
                   .team = &exploration->team,
                   .arena = exploration->arena};
    analysis_init(&exploration->analysis);
    return &exploration->analysis;
}

Coverage exploration_coverage(const Exploration *exploration) {
    const Search *search = exploration->search;
    return (Coverage){.states = search->store.count,
                      .transitions = search->transitions,
                      .complete = search->end == SEARCH_COMPLETE,
                      .limit = exploration->limit,
                      .limit_reason = exploration->limit_reason,
                      .errors_cut_runs = search->found & FOUND_ERROR,
                      .buffer_filled = search->found & FOUND_BUFFER_FULL};
}

static bool replay_moves(Exploration *exploration, Trace *trace, const Run *run, size_t first,
                         size_t end) {
    enum { STEPS_PER_POLL = 256 }; // of the clock; a short run is replayed even after the deadline
    for (size_t i = first; i < end; i++)
        if ((i % STEPS_PER_POLL == STEPS_PER_POLL - 1 && budget_is_spent(&exploration->budget)) ||
            !trace_extend(exploration->machine, exploration->arena, trace, run->moves.items[i]))
            return false;
    return true;
}

// The stem of a run that has been lifted, and then its loop `rounds` times.
static Trace *replay(Exploration *exploration, const Run *run, uint32_t rounds) {
    Trace *trace = ARENA_NEW(exploration->arena, Trace);
    *trace = (Trace){.earlier = exploration->options->earlier,
                     .start = {.move = {NONE, 0}, .state = search_origin(exploration->options)},
                     .loop_start = run->loop_start,
                     .victim = run->victim,
                     .part = run->part};
    if (!trace->start.state && !vm_take(exploration->machine, exploration->arena, NULL,
                                        (Move){NONE, run->start_choice}, &trace->start))
        return NULL;
    const size_t stem = run->loop_start == NO_LOOP ? run->moves.count : run->loop_start;
    bool replayed = replay_moves(exploration, trace, run, 0, stem);
    for (uint32_t round = 0; replayed && round < rounds; round++)
        replayed = replay_moves(exploration, trace, run, stem, run->moves.count);
    return replayed ? trace : NULL;
}

static bool lift(Exploration *exploration, Run *run) {
    const Lifting lifting = lifting_apply(exploration->search, exploration->arena, run);
    if (lifting == LIFTING_TOO_LONG)
        analysis_require_apart(&exploration->analysis, APART_ALL);
    return lifting == LIFTED;
}

Trace *exploration_replay(Exploration *exploration, const Run *run) {
    Run lifted = *run;
    return lift(exploration, &lifted) ? replay(exploration, &lifted, 0) : NULL;
}

// The states after a deadlock of an exact graph are all in that graph, so only memory limits the
// judge. After one of an abstract graph, the real states may have no end; and in C they may be far
// more than its transactions have.
static DeadlockLimits deadlock_limits(Exploration *exploration, bool exact) {
    enum { CANDIDATE_BYTES = 64 << 20 };
    Budget *budget = &exploration->budget;
    const size_t left = budget->max_bytes - budget->bytes;
    DeadlockLimits limits = deadlock_limits_within(
        exploration->model, exact && !exploration->model->c ? left : least(left, CANDIDATE_BYTES));
    limits.must_stop = budget_must_stop;
    limits.context = budget;
    return limits;
}

// So that each thread stands at the call that it is blocked in: see reductions/transactions.h. One
// that is spinning may first need a few `turns` to get to the transaction that is put off.
static void take_steps_put_off(Exploration *exploration, Trace *trace, uint32_t turns) {
    Arena *scratch = arena_create_child(exploration->arena);
    Transaction transaction = {scratch, .machine = vm_create(scratch, exploration->model)};
    transaction_init(&transaction);
    for (uint32_t turn = 0; turn <= turns; turn++) {
        for (uint32_t p = 0; p < exploration->model->processes.count; p++) {
            transaction_plan(&transaction, trace_last_step(trace)->state, p);
            const bool moves = transaction.is_put_off || turn < turns;
            for (uint32_t step = 0; moves && step <= transaction.earlier_steps; step++)
                if (!trace_extend(exploration->machine, exploration->arena, trace,
                                  (Move){p, turn % 2}) &&
                    turn % 2)
                    trace_extend(exploration->machine, exploration->arena, trace, (Move){p, 0});
        }
    }
    arena_destroy(scratch);
}

// Real tickets may take a few rounds of an abstract loop to settle, and a few more to come round.
const Trace *exploration_confirm(Exploration *exploration, Property property, const Run *run,
                                 bool exact) {
    enum { MAX_ROUNDS = 8 };
    const DeadlockLimits limits = deadlock_limits(exploration, exact);
    Run lifted = *run;
    if (!lift(exploration, &lifted))
        return NULL;
    run = &lifted;
    const bool loops = run->loop_start != NO_LOOP;
    const bool puts_off = property == PROPERTY_DEADLOCK_FREEDOM && exploration->model->c &&
                          !exploration->options->no_reduce;
    for (uint32_t rounds = 1; rounds <= (loops || (puts_off && exact) ? MAX_ROUNDS : 1); rounds++) {
        Trace *trace = replay(exploration, run, rounds);
        if (trace && property == PROPERTY_RACE_FREEDOM)
            race_extend(exploration->machine, exploration->arena, trace);
        if (trace && puts_off)
            take_steps_put_off(exploration, trace, (1U << (rounds - 1)) - 1);
        for (uint32_t settling = 0; trace && settling < (loops ? rounds : 1); settling++) {
            if (loops)
                trace->loop_start =
                    run->loop_start + settling * (run->moves.count - run->loop_start);
            const Verdict verdict =
                trace_judge(exploration->machine, exploration->arena, property, trace, &limits);
            if (verdict == VERDICT_VIOLATED ||
                (trace->ending == ENDING_WITNESS && trace->part == run->part))
                return trace;
            if (verdict == VERDICT_UNKNOWN && exact)
                budget_reach(&exploration->budget, LIMIT_MEMORY); // unless time ran out first
        }
    }
    return NULL;
}
