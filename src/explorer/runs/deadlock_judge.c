// Each question is whether any run from the state escapes: by a change, by freeing the blocked
// processes, or by an error. Where values grow for ever those runs have no last state, so they are
// searched with the values abstracted. That has every real run and more, so finding no escape there
// is conclusive, and finding one is not.
#include "explorer/runs/deadlock_judge.h"

#include "base/intern.h"
#include "base/numbers.h"
#include "base/random.h"
#include "explorer/reductions/tickets.h"
#include "vm/layout.h"
#include "vm/raw.h"

enum {
    // Real values come first, since the abstraction would miss a counter that soon overflows.
    STATES_BEFORE_ABSTRACTING = 1 << 12,
    STATES_PER_SCRATCH = 64,
    STATES_PER_POLL = 1 << 10, // of DeadlockLimits.must_stop
    BYTES_BESIDE_STATE = 112,  // in the interner and the stack, with the room that they outgrew
};

typedef struct {
    ActorSet movers; // the actors whose steps are tried
    // The processes that are to stay blocked; or 0, to ask whether nothing changes.
    ActorSet blocked;
    size_t max_states;
    const DeadlockLimits *limits;
} Question;

typedef enum {
    ESCAPE_NONE,
    ESCAPE_FOUND,
    ESCAPE_UNDECIDED,
    ESCAPE_NEEDS_GAP, // one step added a whole ticket gap
} Escape;

typedef struct {
    Machine *machine;
    Tickets *tickets; // or NULL
    uint32_t gap;
    Question *question;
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

ActorSet deadlock_blocked_among(Machine *machine, const Word *state, ActorSet processes) {
    for (ActorSet rest = processes; rest; rest &= rest - 1) {
        const uint32_t process = (uint32_t)__builtin_ctzll(rest);
        const ObstacleKind kind = vm_obstacle(machine, state, process).kind;
        if (kind != OBSTACLE_QUEUED && kind != OBSTACLE_SUSPENDED && kind != OBSTACLE_BUSY)
            processes &= ~ACTOR_BIT(process);
    }
    return processes;
}

static Escape try_actor(EscapeSearch *search, Arena *scratch, const Word *state, uint32_t actor) {
    const bool change_escapes = !search->question->blocked;
    const Steps steps = vm_steps(search->machine, scratch, state, actor);
    if (search->tickets && vm_ticket_increase(search->machine) >= search->gap)
        return ESCAPE_NEEDS_GAP;
    if (change_escapes && steps.count && vm_wrote_counter(search->machine))
        return ESCAPE_FOUND;
    for (size_t i = 0; i < steps.count; i++) {
        const Step *step = &steps.items[i];
        if (step->flags & STEP_SPURIOUS)
            continue;
        if (step->flags & STEP_GAVE_UP)
            return ESCAPE_UNDECIDED;
        if (step->flags & STEP_ERROR || (change_escapes && step->flags & STEP_CHANGES))
            return ESCAPE_FOUND;
        add_successors(search, state, step->state);
    }
    return ESCAPE_NONE;
}

// The search is depth-first, and starts with another actor each time. So it soon lets the one
// process move that the others wait for, where breadth-first it would try all their orders.
static Escape try_state(EscapeSearch *search, Arena *scratch, const Word *state) {
    const Model *model = vm_model(search->machine);
    Question *question = search->question;
    if (question->blocked) {
        question->blocked = deadlock_blocked_among(search->machine, state, question->blocked);
        if (!(question->blocked & view_non_daemons(model)))
            return ESCAPE_FOUND;
    }
    const uint32_t actors = vm_actor_count(model);
    const size_t first = random_below(&search->random, actors);
    Escape escape = ESCAPE_NONE;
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
static Escape search_escape(const Model *model, Arena *arena, const Word *state, Question *question,
                            uint32_t gap) {
    Arena *own = arena_create_child(arena);
    Question narrowed = *question;
    EscapeSearch search = {vm_create(own, model), .gap = gap, .question = &narrowed,
                           .seen = {.arena = own}};
    vm_watch(search.machine, question->limits->must_stop, question->limits->context);
    if (gap) {
        bool *abstracted = ARENA_ARRAY(own, bool, model->growths.count);
        for (size_t i = 0; i < model->growths.count; i++)
            abstracted[i] = !model->growths.items[i].bounded;
        vm_abstract(search.machine, abstracted);
        search.tickets = tickets_create(own, model, abstracted, gap);
    }
    const Escape escape = explore(&search, state);
    if (escape == ESCAPE_NONE)
        question->blocked = narrowed.blocked;
    arena_destroy(own);
    return escape;
}

static bool has_growth_without_bound(const Model *model, GrowthKind kind) {
    for (uint32_t i = 0; i < model->growths.count; i++)
        if (model_growth_is(model, i, kind) && !model->growths.items[i].bounded)
            return true;
    return false;
}

// A wider ticket gap makes fewer runs that no real values have.
static bool has_no_abstract_escape(const Model *model, Arena *arena, const Word *state,
                                   Question *question) {
    static const uint32_t gaps[] = {2, 9, 40};
    const size_t tries = has_growth_without_bound(model, GROWTH_TICKETS) ? COUNT_OF(gaps) : 1;
    Escape escape = ESCAPE_FOUND;
    for (size_t i = 0; i < tries && escape != ESCAPE_NONE && escape != ESCAPE_UNDECIDED; i++)
        escape = search_escape(model, arena, state, question, gaps[i]);
    return escape == ESCAPE_NONE;
}

// Violated if no run escapes.
static Verdict ask(const Model *model, Arena *arena, const Word *state, Question *question) {
    const bool may_be_endless = has_growth_without_bound(model, GROWTH_TICKETS) ||
                                has_growth_without_bound(model, GROWTH_COUNTER);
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

static Verdict ask_if_quiet(const Model *model, Arena *arena, const Word *state,
                            const DeadlockLimits *limits) {
    Question question = {~(ActorSet)0, 0, limits->quiet_states, limits};
    if (layout_has_buffers(model) || vm_shares_processors(model))
        return ask(model, arena, state, &question);
    // Until something changes, no process can tell what the others do.
    Verdict all = VERDICT_VIOLATED;
    for (uint32_t p = 0; p < model->processes.count && all != VERDICT_HOLDS; p++) {
        question.movers = ACTOR_BIT(p);
        const Verdict own = ask(model, arena, state, &question);
        all = own == VERDICT_VIOLATED ? all : own;
    }
    return all;
}

DeadlockLimits deadlock_limits_within(const Model *model, size_t bytes) {
    const size_t states = bytes / (vm_state_size(model) * sizeof(Word) + BYTES_BESIDE_STATE);
    return (DeadlockLimits){.quiet_states = states, .blocked_states = states};
}

DeadlockLimits deadlock_quick_limits(const Model *model) {
    enum { QUICK_BYTES = 512 << 20, QUICK_BLOCKED_STATES = 1 << 16 };
    DeadlockLimits limits = deadlock_limits_within(model, QUICK_BYTES);
    limits.blocked_states = least(limits.blocked_states, QUICK_BLOCKED_STATES);
    return limits;
}

Deadlock deadlock_judge(Machine *machine, Arena *arena, const Word *state,
                        const DeadlockLimits *limits) {
    const Model *model = vm_model(machine);
    ActorSet remaining = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        remaining |= view_process(model, state, p).flags & PLACE_ENDED ? 0 : ACTOR_BIT(p);
    if (!(remaining & view_non_daemons(model)))
        return (Deadlock){VERDICT_HOLDS, 0};
    const Verdict total = ask_if_quiet(model, arena, state, limits);
    Question question = {~(ActorSet)0, deadlock_blocked_among(machine, state, remaining),
                         limits->blocked_states, limits};
    if (total == VERDICT_VIOLATED || !(question.blocked & view_non_daemons(model)))
        return (Deadlock){total, 0};
    const Verdict partial = ask(model, arena, state, &question);
    if (partial == VERDICT_VIOLATED)
        return (Deadlock){partial, question.blocked};
    return (Deadlock){partial == VERDICT_HOLDS ? total : VERDICT_UNKNOWN, 0};
}
