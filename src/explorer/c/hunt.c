#include "explorer/c/hunt.h"

#include "base/phrase.h"
#include "base/random.h"
#include "explorer/reductions/transactions.h"

#include <string.h>

enum {
    MOST_PREEMPTIONS = 3,
    LONGEST_TURN = 300, // so that a thread that spins or never blocks lets the others move
    SHORT_TURN = 6,
    RUNS_FOR_A_SHORTER = 100,
    SHOWN_STEPS = 20000,
    SHOWN_BYTES = 256 << 20,
};

static const Property SOUGHT[] = {PROPERTY_ASSERTIONS, PROPERTY_DEADLOCK_FREEDOM,
                                  PROPERTY_RACE_FREEDOM};

typedef struct {
    Check *check;
    Arena *arena;
    const Model *model;
    Machine *machine;
    Transaction transaction;
    HuntEffort effort;
    Random random;
    size_t most_shown;
    Word *state, *next;
    Run run;
    size_t steps; // of the run; it has moves only for those that could be shown
    size_t preemptions[MOST_PREEMPTIONS];
    size_t switches; // of threads, in the run
    size_t costs[COUNT_OF(SOUGHT)];
    Run found[COUNT_OF(SOUGHT)]; // the easiest to read so far, if it has `started`
    const char *long_error;
} Hunt;

// To a reader.
static size_t cost_of_run(const Hunt *hunt) {
    enum { STEPS_PER_SWITCH = 4 };
    return hunt->steps + STEPS_PER_SWITCH * hunt->switches;
}

static bool is_worth_keeping(const Hunt *hunt, size_t index) {
    return check_is_open(hunt->check, SOUGHT[index]) && hunt->steps <= hunt->most_shown &&
           (!hunt->found[index].started || cost_of_run(hunt) < hunt->costs[index]);
}

static size_t index_of(Property property) {
    size_t index = 0;
    while (SOUGHT[index] != property)
        index++;
    return index;
}

static void keep_run(Hunt *hunt, Property property) {
    const size_t index = index_of(property);
    if (!is_worth_keeping(hunt, index))
        return;
    hunt->found[index] = hunt->run;
    hunt->costs[index] = cost_of_run(hunt);
    VEC_UNSHARE(hunt->arena, &hunt->found[index].moves);
}

static void add_move(Hunt *hunt, Move move) {
    if (++hunt->steps <= hunt->most_shown)
        VEC_PUSH(hunt->arena, &hunt->run.moves, move);
}

// The run goes on without the step, to see what else it comes to.
static void note_error(Hunt *hunt, Move move) {
    Step step;
    add_move(hunt, move);
    keep_run(hunt, PROPERTY_ASSERTIONS);
    if (hunt->steps > hunt->most_shown && !hunt->long_error &&
        vm_take(hunt->machine, hunt->arena, hunt->state, move, &step))
        hunt->long_error = string_printf(
            hunt->check->exploration->arena,
            "A run of %s, which is too long to show, meets an error at line %u: %s.",
            phrase_count(hunt->arena, hunt->steps, "step"), step.error_location.line, step.error);
    hunt->run.moves.count -= hunt->steps-- <= hunt->most_shown;
}

typedef enum { TRY_MOVED, TRY_BLOCKED, TRY_DECLINED } StepTry;

// An exit would end the run, so it is declined, as are steps that fail.
static StepTry try_step(Hunt *hunt, const Word *from, uint32_t actor) {
    Move taken = {actor, NONE}, failing = {actor, NONE};
    size_t seen = 0;
    uint32_t choice = 0;
    bool can_move = false;
    vm_begin(hunt->machine, from, actor);
    for (RawStep step; vm_next(hunt->machine, &step); choice++) {
        can_move |= !(step.flags & STEP_SPURIOUS);
        if (step.flags & STEP_ERROR) {
            failing.choice = choice;
        } else if (!(step.flags & STEP_GAVE_UP) && !step.state[CELL_EXITED] &&
                   !random_below(&hunt->random, ++seen)) {
            taken.choice = choice;
            memcpy(hunt->next, step.state, vm_state_size(hunt->model) * sizeof(Word));
        }
    }
    if (failing.choice != NONE && from)
        note_error(hunt, failing);
    if (!seen || (!can_move && random_below(&hunt->random, SHORT_TURN)))
        return can_move ? TRY_DECLINED : TRY_BLOCKED;
    if (from)
        add_move(hunt, taken);
    else
        hunt->run.start_choice = taken.choice;
    Word *spare = hunt->state;
    hunt->state = hunt->next;
    hunt->next = spare;
    return TRY_MOVED;
}

static void look_for_race(Hunt *hunt) {
    if (!is_worth_keeping(hunt, index_of(PROPERTY_RACE_FREEDOM)))
        return;
    Arena *scratch = arena_create_child(hunt->arena);
    const AccessSummary *summaries[MODEL_MAX_PROCESSES];
    bool races = false;
    for (uint32_t p = 0; p < hunt->model->processes.count && !races; p++) {
        transaction_plan(&hunt->transaction, hunt->state, p);
        AccessSummary *own = arena_alloc(scratch, 1, summary_bytes(&hunt->transaction.accesses));
        summary_fill(own, &hunt->transaction.accesses);
        summaries[p] = own;
        for (uint32_t q = 0; q < p && !races; q++)
            races = summaries_may_race(own, summaries[q]) &&
                    summaries_race(own, summaries[q], NULL, &(bool){false});
    }
    arena_destroy(scratch);
    if (races)
        keep_run(hunt, PROPERTY_RACE_FREEDOM);
}

static bool is_preempted(const Hunt *hunt) {
    for (size_t i = 0; i < MOST_PREEMPTIONS; i++)
        if (hunt->preemptions[i] == hunt->steps)
            return true;
    return false;
}

static bool may_go_on(const Hunt *hunt) {
    return hunt->steps < hunt->effort.run_steps && vm_work(hunt->machine) < hunt->effort.work;
}

// Returns how the turn's first step went.
static StepTry take_turn(Hunt *hunt, uint32_t actor, size_t length) {
    const StepTry first = try_step(hunt, hunt->state, actor);
    for (size_t taken = 1; first == TRY_MOVED && taken < length && may_go_on(hunt) &&
                           !is_preempted(hunt) && try_step(hunt, hunt->state, actor) == TRY_MOVED;
         taken++) {
    }
    return first;
}

// A thread runs until it blocks, but for a few preemptions somewhere in a run as long as the last.
// In every other run the turns are short instead. Returns whether the program could start.
static bool run_once(Hunt *hunt, bool has_short_turns) {
    const uint32_t count = (uint32_t)hunt->model->processes.count;
    const size_t horizon = 1 + (hunt->steps >> random_below(&hunt->random, 4));
    for (size_t i = 0; i < MOST_PREEMPTIONS; i++)
        hunt->preemptions[i] = random_below(&hunt->random, horizon);
    hunt->steps = hunt->switches = hunt->run.moves.count = 0;
    if (try_step(hunt, NULL, NONE) != TRY_MOVED)
        return false;
    for (uint32_t actor = 0, stopped = 0, blocked = 0; may_go_on(hunt) && stopped < count;) {
        const StepTry outcome =
            take_turn(hunt, actor,
                      has_short_turns ? 1 + random_below(&hunt->random, SHORT_TURN) : LONGEST_TURN);
        hunt->switches += outcome == TRY_MOVED;
        stopped = outcome == TRY_MOVED ? 0 : stopped + 1;
        blocked = outcome == TRY_BLOCKED ? blocked + 1 : 0;
        if (blocked == count && view_must_end(hunt->model, hunt->state))
            keep_run(hunt, PROPERTY_DEADLOCK_FREEDOM);
        if (outcome == TRY_MOVED && !(has_short_turns && random_below(&hunt->random, SHORT_TURN)))
            look_for_race(hunt);
        actor = outcome == TRY_MOVED ? (uint32_t)random_below(&hunt->random, count)
                                     : (actor + 1) % count;
    }
    return true;
}

static bool has_found_all(const Hunt *hunt) {
    for (size_t i = 0; i < COUNT_OF(SOUGHT); i++)
        if (check_is_open(hunt->check, SOUGHT[i]) && !hunt->found[i].started)
            return false;
    return true;
}

const char *hunt_for_violations(Check *check, HuntEffort effort) {
    Exploration *exploration = check->exploration;
    const Model *model = exploration->model;
    const size_t words = vm_state_size(model), affordable = SHOWN_BYTES / (words * sizeof(Word));
    Arena *arena = arena_create_child(exploration->arena);
    Machine *machine = vm_create(arena, model);
    Hunt hunt = {check,
                 arena,
                 model,
                 machine,
                 {arena, machine, .marks = NULL},
                 effort,
                 {effort.seed},
                 affordable < SHOWN_STEPS ? affordable : SHOWN_STEPS,
                 ARENA_ARRAY(arena, Word, words),
                 ARENA_ARRAY(arena, Word, words),
                 .run = {.started = true, .loop_start = NO_LOOP, .victim = NONE}};
    transaction_init(&hunt.transaction);
    vm_watch(machine, budget_must_stop, &exploration->budget);
    for (uint32_t runs = 0, spare = RUNS_FOR_A_SHORTER;
         spare && runs < effort.runs && vm_work(machine) < effort.work &&
         !budget_is_spent(&exploration->budget);
         runs++) {
        spare = run_once(&hunt, runs % 2) ? spare - has_found_all(&hunt) : 0;
    }
    exploration_note_limit(exploration);
    for (size_t i = 0; i < COUNT_OF(SOUGHT); i++) {
        const Trace *trace = hunt.found[i].started ? exploration_confirm(exploration, SOUGHT[i],
                                                                         &hunt.found[i], false)
                                                   : NULL;
        if (trace)
            check_refute(check, SOUGHT[i], trace, true);
    }
    arena_destroy(arena);
    return hunt.long_error;
}
