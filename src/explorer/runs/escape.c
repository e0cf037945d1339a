// Where values grow for ever the runs from a state have no last one, so they are searched with the
// values abstracted. That has every real run and more, so finding no escape there is conclusive,
// and finding one is not.
#include "explorer/runs/escape.h"

#include "base/intern.h"
#include "base/numbers.h"
#include "base/random.h"
#include "explorer/reductions/tickets.h"
#include "vm/access.h"
#include "vm/raw.h"

enum {
    // Real values come first, since the abstraction would miss a counter that soon overflows.
    STATES_BEFORE_ABSTRACTING = 1 << 12,
    STATES_PER_SCRATCH = 64,
    STATES_PER_POLL = 1 << 10, // of DeadlockLimits.must_stop
};

typedef enum {
    ESCAPE_NONE,
    ESCAPE_FOUND,
    ESCAPE_UNDECIDED,
    ESCAPE_NEEDS_GAP, // one step added a whole ticket gap, or came down to a floor
} Escape;

typedef struct {
    Machine *machine;
    Tickets *tickets; // or NULL
    uint32_t gap;
    EscapeQuestion *question;
    Interner seen;
    VEC(uint32_t) pending;
    Random random;
} EscapeSearch;

static void add_state(EscapeSearch *search, const Word *state) {
    const size_t known = search->seen.entries.count;
    const size_t bytes = vm_state_size(vm_model(search->machine)) * sizeof *state;
    if (intern_add(&search->seen, state, bytes) == known)
        VEC_PUSH(search->seen.arena, &search->pending, (uint32_t)known);
}

// `before` is NULL for the first state.
static void add_successors(EscapeSearch *search, const Word *before, const Word *after) {
    if (!search->tickets) {
        add_state(search, after);
        return;
    }
    tickets_begin(search->tickets, before, after);
    for (const Word *variant; (variant = tickets_next(search->tickets)) != NULL;)
        add_state(search, variant);
}

static bool needs_gap(const EscapeSearch *search, const Word *before, const Word *after) {
    return search->gap && (vm_ticket_increase(search->machine) >= search->gap ||
                           tickets_reach_floor(search->tickets, search->machine, before, after));
}

static Escape try_actor(EscapeSearch *search, Arena *scratch, const Word *state, uint32_t actor) {
    const bool change_escapes = !search->question->blocked && !search->question->goal;
    const Steps steps = vm_steps(search->machine, scratch, state, actor);
    if (needs_gap(search, state, NULL))
        return ESCAPE_NEEDS_GAP;
    if (change_escapes && steps.count && vm_wrote_counter(search->machine))
        return ESCAPE_FOUND;
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->flags & STEP_SPURIOUS || (search->question->goal && step->flags & STEP_ERROR))
            continue;
        if (step->flags & STEP_GAVE_UP)
            return ESCAPE_UNDECIDED;
        if (step->flags & STEP_ERROR || (change_escapes && step->flags & STEP_CHANGES))
            return ESCAPE_FOUND;
        if (needs_gap(search, state, step->state))
            return ESCAPE_NEEDS_GAP;
        add_successors(search, state, step->state);
    }
    return ESCAPE_NONE;
}

static Escape try_goal(EscapeSearch *search, Arena *scratch, const Word *state) {
    const Truth truth = vm_evaluate(search->machine, scratch, state, search->question->goal).truth;
    if (needs_gap(search, state, NULL))
        return ESCAPE_NEEDS_GAP;
    return truth == TRUTH_TRUE      ? ESCAPE_FOUND
           : truth == TRUTH_GAVE_UP ? ESCAPE_UNDECIDED
                                    : ESCAPE_NONE;
}

// The search is depth-first, and starts with another actor each time. So it soon lets the one
// process move that the others wait for, where breadth-first it would try all their orders.
static Escape try_state(EscapeSearch *search, Arena *scratch, const Word *state) {
    const Model *model = vm_model(search->machine);
    EscapeQuestion *question = search->question;
    if (question->blocked) {
        question->blocked = deadlock_blocked_among(search->machine, state, question->blocked);
        if (!(question->blocked & view_must_end(model, state)))
            return ESCAPE_FOUND;
    }
    const uint32_t actors = vm_actor_count(model);
    const size_t first = random_below(&search->random, actors);
    Escape escape = question->goal ? try_goal(search, scratch, state) : ESCAPE_NONE;
    for (uint32_t i = 0; i < actors && escape == ESCAPE_NONE; i++) {
        const uint32_t actor = (uint32_t)((first + i) % actors);
        if (question->movers & ACTOR_BIT(actor))
            escape = try_actor(search, scratch, state, actor);
    }
    return escape;
}

static bool is_cut_short(const EscapeSearch *search, size_t tried) {
    const DeadlockLimits *limits = search->question->limits;
    return search->seen.entries.count > search->question->max_states ||
           (tried % STATES_PER_POLL == 0 && limits->must_stop &&
            limits->must_stop(limits->context));
}

static Escape explore(EscapeSearch *search, const Word *state) {
    add_successors(search, NULL, state);
    Arena *scratch = NULL;
    Escape escape = ESCAPE_NONE;
    for (size_t tried = 0; search->pending.count && escape == ESCAPE_NONE;) {
        if (tried % STATES_PER_SCRATCH == 0) {
            arena_destroy(scratch);
            scratch = arena_create_child(search->seen.arena);
        }
        const uint32_t next = search->pending.items[--search->pending.count];
        escape = is_cut_short(search, ++tried)
                     ? ESCAPE_UNDECIDED
                     : try_state(search, scratch, search->seen.entries.items[next].bytes);
    }
    return escape;
}

// With a `gap` of 0, on real values. Those that stay blocked are left in `question` if none
// escapes.
static Escape search_escape(const Model *model, Arena *arena, const Word *state,
                            EscapeQuestion *question, uint32_t gap) {
    Arena *own = arena_create_child(arena);
    EscapeQuestion narrowed = *question;
    EscapeSearch search = {vm_create(own, model), .gap = gap, .question = &narrowed,
                           .seen = {.arena = own}};
    vm_watch(search.machine, question->limits->must_stop, question->limits->context);
    if (gap && model->c) {
        vm_set_precision(search.machine, PRECISION_IGNORES_VALUES);
        search.gap = 0;
    } else if (gap) {
        bool *abstracted = ARENA_ARRAY(own, bool, model->growths.count);
        for (size_t i = 0; i < model->growths.count; i++)
            abstracted[i] = !model->growths.items[i].bounded;
        vm_abstract(search.machine, abstracted, gap);
        search.tickets = tickets_create(own, model, abstracted, gap);
    }
    const Escape escape = explore(&search, state);
    if (escape == ESCAPE_NONE)
        question->blocked = narrowed.blocked;
    arena_destroy(own);
    return escape;
}

static bool has_growth_without_bound(const Model *model, bool with_counters) {
    for (uint32_t i = 0; i < model->growths.count; i++)
        if (!model->growths.items[i].bounded &&
            (with_counters || !model_growth_is(model, i, GROWTH_COUNTER)))
            return true;
    return false;
}

// A wider ticket gap makes fewer runs that no real values have.
static bool has_no_abstract_escape(const Model *model, Arena *arena, const Word *state,
                                   EscapeQuestion *question) {
    static const uint32_t gaps[] = {2, 9, 40};
    const size_t tries = has_growth_without_bound(model, false) ? COUNT_OF(gaps) : 1;
    Escape escape = ESCAPE_FOUND;
    for (size_t i = 0; i < tries && escape != ESCAPE_NONE && escape != ESCAPE_UNDECIDED; i++)
        escape = search_escape(model, arena, state, question, gaps[i]);
    return escape == ESCAPE_NONE;
}

Verdict escape_seek(const Model *model, Arena *arena, const Word *state, EscapeQuestion *question) {
    // What C's abstraction hides may be a change, so it serves only to show that nobody is freed.
    const bool may_be_endless = model->c ? model->c->ignores_values && question->blocked
                                         : has_growth_without_bound(model, true);
    const size_t max_states = question->max_states;
    question->max_states =
        may_be_endless ? least(max_states, STATES_BEFORE_ABSTRACTING) : max_states;
    Escape escape = search_escape(model, arena, state, question, 0);
    question->max_states = max_states;
    if (escape == ESCAPE_UNDECIDED && may_be_endless)
        escape = has_no_abstract_escape(model, arena, state, question)
                     ? ESCAPE_NONE
                     : search_escape(model, arena, state, question, 0);
    return escape == ESCAPE_NONE    ? VERDICT_VIOLATED
           : escape == ESCAPE_FOUND ? VERDICT_HOLDS
                                    : VERDICT_UNKNOWN;
}
