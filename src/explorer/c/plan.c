// A small exact search settles most programs. After that come a hunt for violations, two
// abstractions, a longer hunt and a large search. Only a complete search proves, and only a real
// run refutes.
//
// PRECISION_IGNORES_VALUES makes blanks of the values that seem not to matter. A blank decides
// nothing, or the step is given up and the search is not complete. So each real run has an abstract
// one with the same steps, accesses and obstacles, up to an overflow of an ignored value. That
// keeps:
//
// - every race, and every error but such an overflow, which the report says it leaves out;
// - who is blocked for ever, since an abstract state has just the steps of its real ones;
// - a deadlock of all, since a store that involves a blank never counts as a change.
//
// It also makes a blank of the time, and of a choice among too many values. A test of such a blank
// goes both ways, and arithmetic on one that was drawn may overflow, so races and errors are kept.
// A real state has only some of those results. They are variants of one step, as with abstract
// tickets, and deadlock is ruled out only if there is a way out whichever variant each step has:
// see TRAP_POSSIBLE.
//
// PRECISION_REPEATS_LOOPS also makes a blank of the counter of a long loop, if only that loop's
// test depends on it, and lets the test go either way. Each real run still has an abstract one, so
// races and errors are kept. For deadlock the extra runs might be a way out that no real run has.
// But such a loop is counted, lies only inside counted loops, and is run by a thread that is
// created once: see c/lower/loops.c. So a run passes such tests only so many times. From a real
// deadlock, go on by a run that passes the most. No test can be reached after that, so from there
// on the argument above holds.
#include "explorer/c/plan.h"

#include "base/phrase.h"
#include "explorer/c/hunt.h"

#include <stdlib.h>

// In the units of Plan.max_effort: about a twentieth of a second, a second, and a quarter of a
// minute.
enum { SMALL_EFFORT = 500000, MEDIUM_EFFORT = 20000000, LARGE_EFFORT = 300000000 };

static const HuntEffort SHORT_HUNT = {1, 20000000, 2000, 500};
static const HuntEffort DEEP_HUNT = {2, 150000000, UINT32_MAX, 2};
static const HuntEffort LONG_HUNT = {3, 300000000, 20000, 20000};

typedef struct {
    Check *check;
    FamilyMarks *marks[PRECISION_REPEATS_LOOPS + 1]; // an abstraction may need fewer
    const char *given_up;                            // why the exact search was; or NULL
    const char *long_error;                          // see hunt_for_violations()
    bool is_too_large;                               // that was for want of room or of time
    bool looks_faulty; // the last search has met an error, or a state in which nobody can move
} CPlan;

static bool is_over(const CPlan *plan) {
    return !plan->check->open || check_must_stop(plan->check);
}

static bool creates_thread(const Model *model, EdgesTaken taken) {
    const Code *code = &model->processes.items[0].code;
    for (size_t pc = 0; pc < code->instructions.count; pc++)
        if (code->instructions.items[pc].op == OP_C_CREATE && taken[0][code_edge(pc, false)])
            return true;
    return false;
}

static void take_in(CPlan *plan, const Search *search, PropertySet wanted) {
    Check *check = plan->check;
    Result *result = check->result;
    const PropertySet open = check->open;
    check->lacks_marks = search->end == SEARCH_MARKS;
    check_analyse(check, wanted);
    check->lacks_marks = false;
    check->long_runs = 0;
    const bool proves = search->end == SEARCH_COMPLETE && open != check->open;
    if (proves || !result->coverage.complete)
        check_note_coverage(check);
    if (!proves)
        return;
    result->creates_no_thread = !creates_thread(search->plan.model, search->stepper.taken);
    result->ignores_values |= !search->is_exact;
    result->repeats_loops |= search->plan.precision == PRECISION_REPEATS_LOOPS;
    if (!search->is_exact) {
        result->coverage.errors_cut_runs = check->real_errors;
        result->reached_abstractly |= search->plan.precision == PRECISION_REPEATS_LOOPS;
    }
}

// A step that is given up, or too little memory, ends only this search.
static SearchEnd search_in_transactions(CPlan *plan, Precision precision, uint64_t effort) {
    Check *check = plan->check;
    Exploration *exploration = check->exploration;
    const Search *search;
    if (!plan->marks[precision])
        plan->marks[precision] = marks_create(exploration->arena, exploration->model);
    do {
        marks_accept(plan->marks[precision]);
        search = exploration_search(exploration, (Plan){.keeps_edges = true,
                                                        .tracks = true,
                                                        .finds_races = true,
                                                        .is_finite = true,
                                                        .marks = plan->marks[precision],
                                                        .precision = precision,
                                                        .max_effort = effort});
        const PropertySet unprovable =
            plan->long_error && precision ? PROPERTY_BIT(PROPERTY_ASSERTIONS) : 0;
        take_in(plan, search,
                check->open & (search->end == SEARCH_MARKS ? PROPERTY_BIT(PROPERTY_RACE_FREEDOM)
                                                           : ~unprovable));
    } while (search->end == SEARCH_MARKS && !is_over(plan));
    if (search->stepper.gave_up_because && precision == PRECISION_EXACT && !plan->given_up) {
        plan->given_up = exploration_explain_giving_up(exploration);
        plan->is_too_large = search->stepper.gave_up_for_size;
    }
    if (exploration->limit == LIMIT_STEP ||
        (exploration->limit == LIMIT_MEMORY && effort < LARGE_EFFORT))
        exploration->limit = LIMIT_NONE;
    plan->looks_faulty = search->found & (FOUND_ERROR | FOUND_STANDSTILL);
    return search->end;
}

static void hunt(CPlan *plan, HuntEffort effort) {
    Check *check = plan->check;
    const char *long_error = is_over(plan) ? NULL : hunt_for_violations(check, effort);
    plan->long_error = plan->long_error ? plan->long_error : long_error;
    if (plan->long_error ||
        findings_verdict(check->result->findings, PROPERTY_ASSERTIONS) == VERDICT_VIOLATED)
        check->real_errors = check->result->coverage.errors_cut_runs = true;
}

// Macros first, since -D reaches them; and the greatest of those.
static int compare_sizes(const void *left, const void *right) {
    const SizeConstant *one = left, *other = right;
    if (one->is_macro != other->is_macro)
        return one->is_macro ? -1 : 1;
    if (one->value != other->value)
        return one->value > other->value ? -1 : 1;
    return (one->location.line > other->location.line) -
           (one->location.line < other->location.line);
}

static const char *advise_on_size(Arena *arena, const Model *model) {
    enum { MOST_NAMED = 3 };
    const size_t count = model->c->sizes.count;
    if (!count)
        return "Check it with fewer threads or rounds.";
    SizeConstant *sizes = arena_copy(arena, model->c->sizes.items, count, sizeof *sizes);
    qsort(sizes, count, sizeof *sizes, compare_sizes);
    Strings names = {0};
    for (size_t i = 0; i < count && i < MOST_NAMED; i++)
        VEC_PUSH(arena, &names,
                 sizes[i].is_macro ? string_printf(arena, "%s (now %llu)", sizes[i].text,
                                                   (unsigned long long)sizes[i].value)
                                   : string_printf(arena, "the %s of line %u", sizes[i].text,
                                                   sizes[i].location.line));
    return string_printf(
        arena, "Lower %s%s.", phrase_alternatives(arena, names),
        sizes[0].is_macro ? string_printf(arena, ", as with -D %s=2", sizes[0].text) : "");
}

static void explain_open(const CPlan *plan) {
    Check *check = plan->check;
    Exploration *exploration = check->exploration;
    Arena *arena = exploration->arena;
    const char *advice = advise_on_size(arena, exploration->model);
    check->doubt = check_is_open(check, PROPERTY_ASSERTIONS) ? plan->long_error : NULL;
    if (exploration->limit == LIMIT_TIME || exploration->limit == LIMIT_MEMORY) {
        exploration->limit_reason =
            string_printf(arena, "%s %s", exploration->limit_reason, advice);
    } else if (!exploration->limit && plan->given_up) {
        exploration->limit = LIMIT_STEP;
        exploration->limit_reason = plan->is_too_large
                                        ? string_printf(arena, "%s %s", plan->given_up, advice)
                                        : plan->given_up;
    } else if (!exploration->limit) {
        exploration->limit = LIMIT_SIZE;
        exploration->limit_reason = string_printf(arena,
                                                  "There are too many states to search them all, "
                                                  "and random runs showed nothing more. %s Or give "
                                                  "--timeout, to search for that long.",
                                                  advice);
    }
}

// Returns the precision of one that was too large, and so may yet do with more effort; or the exact
// one.
static Precision try_abstractions(CPlan *plan) {
    const CLayout *layout = plan->check->exploration->model->c;
    if (!is_over(plan) && layout->repeats_loops &&
        search_in_transactions(plan, PRECISION_REPEATS_LOOPS, MEDIUM_EFFORT) == SEARCH_CAPPED &&
        !plan->looks_faulty)
        return PRECISION_REPEATS_LOOPS;
    return !is_over(plan) && search_in_transactions(plan, PRECISION_IGNORES_VALUES,
                                                    MEDIUM_EFFORT) == SEARCH_CAPPED
               ? PRECISION_IGNORES_VALUES
               : PRECISION_EXACT;
}

void plan_check_c(Check *check) {
    const Exploration *exploration = check->exploration;
    CPlan plan = {.check = check};
    SearchEnd end = SEARCH_CAPPED;
    if (exploration->options->abstraction == ABSTRACT_WHEN_GROWING) {
        end = search_in_transactions(&plan, PRECISION_EXACT, SMALL_EFFORT);
        hunt(&plan, SHORT_HUNT);
        if (exploration->model->c->ignores_overflow && check_is_open(check, PROPERTY_ASSERTIONS))
            hunt(&plan, DEEP_HUNT);
    }
    const Precision last = try_abstractions(&plan);
    hunt(&plan, LONG_HUNT);
    const uint64_t effort = exploration->options->timeout > 0 ? UINT64_MAX : LARGE_EFFORT;
    if (!is_over(&plan) && (last != PRECISION_EXACT || end == SEARCH_CAPPED))
        end = search_in_transactions(&plan, last, effort);
    if (!is_over(&plan) && last == PRECISION_REPEATS_LOOPS && end == SEARCH_COMPLETE)
        search_in_transactions(&plan, PRECISION_IGNORES_VALUES, effort);
    if (check->open)
        explain_open(&plan);
}
