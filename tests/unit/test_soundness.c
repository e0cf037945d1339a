// What keeps an abstraction, a limit or the clock from deciding a verdict.
#include "base/text.h"
#include "checking.h"
#include "explorer/engine/budget.h"
#include "explorer/reductions/symmetry.h"
#include "explorer/runs/repeat.h"
#include "suite.h"
#include "vm/raw.h"

// The abstraction proves the assertions, and leaves deadlock open: adding `step` may change
// nothing.
START_TEST(an_error_on_real_values_overturns_an_abstract_proof) {
    const char *program = "int n, step = 100000; process A { while (true) n += step; }";
    ck_assert_int_eq(
        verdict(check(program, (SearchOptions){.abstraction = ABSTRACT_ONLY}), PROPERTY_ASSERTIONS),
        VERDICT_HOLDS);
    const Result *result = check(program, (SearchOptions){0});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
    ck_assert_uint_eq(result->unbounded.count, 0);
}
END_TEST

START_TEST(an_overflow_that_is_near_is_looked_for) {
    const Result *result = check("int n; process A { while (true) n += 1000000; }",
                                 (SearchOptions){.properties = BIT(ASSERTIONS)});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
}
END_TEST

// n stays below 30,000, and the product overflows at 21,475. The bystanders put that beyond the
// first million real states.
START_TEST(the_overflow_of_a_bounded_counter_is_never_left_out) {
    const Result *result =
        check("int n, far; process A { while (true) atomic { n++; n %= 30000; far = n * 100000; } }"
              "int y = choose(0..59); process B { y = 0; }",
              (SearchOptions){BIT(ASSERTIONS), .no_reduce = true});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
}
END_TEST

// Each has `int n, m;`, and the names are those that the proof leaves abstracted.
static const char *const GROWING[][2] = {
    {"while (true) { for (k in 1..100) n++; assert(n > 0); n = 0; }", ""},
    {"while (true) { n++; n %= 500; }", ""},
    {"while (true) { n = min(n + 1, 500); fetch_and_add(&m, 1); }", "m"},
    {"for (k in 1..100) { n++; await (m < n); }", ""},
    {"while (true) { n++; await (m < n); m++; }", "n, m"},
    {"while (true) { for (k in 1..50) { n++; m++; } n = 0; }", "m"},
};

START_TEST(only_what_grows_for_ever_stays_abstracted) {
    const Result *result =
        check(string_printf(test_arena, "int n, m; process A { %s }", GROWING[_i][0]),
              (SearchOptions){0});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_HOLDS);
    ck_assert_uint_eq(result->unbounded.count, *GROWING[_i][1] != '\0');
    if (result->unbounded.count) {
        ck_assert_str_eq(result->unbounded.items[0].growth->name, GROWING[_i][1]);
        ck_assert(result->unbounded.items[0].endless);
    }
}
END_TEST

// More rounds than a variable may grow for before the search gives up.
START_TEST(a_loop_with_a_fixed_count_never_runs_away) {
    const Result *result = check("int x; process A { for (k in 1..210000) x = k % 2; }",
                                 (SearchOptions){.properties = BIT(ASSERTIONS), .no_reduce = true});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_HOLDS);
}
END_TEST

static bool repeats(const char *program, size_t steps) {
    Machine *machine = vm_create(test_arena, compile_text(program, (ModelOptions){0}));
    Trace trace = {.start = vm_starts(machine, test_arena).items[0]};
    while (steps--)
        ck_assert(trace_extend(machine, test_arena, &trace, (Move){0, 0}));
    return repeat_late_round(machine, test_arena, &trace) != NULL;
}

START_TEST(a_loop_repeats_only_if_its_remainders_and_differences_do) {
    const char *parity = "int n, x; process A { while (true) atomic { if (n++ % 2) x = 1 - x; } }";
    ck_assert(!repeats(parity, 1));
    ck_assert(repeats(parity, 4));
    const char *apart =
        "int a, b; process A { while (true) atomic { assert((a - b) / 50 != 1); a += 2; b++; } }";
    ck_assert(!repeats(apart, 1));
    ck_assert(repeats(
        "int a, b; process A { while (true) atomic { assert(a - b != 1); a++; b++; } }", 1));
}
END_TEST

static Deadlock judge_start(const char *program, size_t max_states) {
    Machine *machine = vm_create(test_arena, compile_text(program, (ModelOptions){0}));
    return deadlock_judge(machine, test_arena, vm_starts(machine, test_arena).items[0].state,
                          &(DeadlockLimits){max_states, max_states, NULL, NULL});
}

START_TEST(the_judge_takes_no_limit_for_an_answer) {
    const char *spin = "int x; process P { int k; while (!x) k = (k + 1) % 500; assert(k >= 0); }";
    ck_assert_int_eq(judge_start(spin, 499).verdict, VERDICT_UNKNOWN);
    ck_assert_int_eq(judge_start(spin, 500).verdict, VERDICT_VIOLATED);
    const char *late = "busy semaphore s; int x; process A { P(s); }"
                       "process B { for (k in 1..500) x = k; V(s); }";
    ck_assert_int_eq(judge_start(late, 400).verdict, VERDICT_UNKNOWN);
    ck_assert_int_eq(judge_start(late, 600).verdict, VERDICT_HOLDS);
}
END_TEST

START_TEST(the_judge_names_only_those_that_stay_blocked) {
    const Deadlock deadlock = judge_start("busy semaphore s, t; int x;"
                                          "process A { P(s); } process B { P(t); }"
                                          "process C { V(t); while (true) x++; }",
                                          10000);
    ck_assert_int_eq(deadlock.verdict, VERDICT_VIOLATED);
    ck_assert_uint_eq(deadlock.stuck, ACTOR_BIT(0));
}
END_TEST

static const Symmetry *symmetry_of(const Model *model, Apart apart) {
    return symmetry_find(test_arena, model, sharing_find(test_arena, model, 0), NULL, apart);
}

// In each pair the first is `process A { x++; }`.
static const struct {
    const char *other;
    bool symmetric;
} PAIRS[] = {
    {"\n\nprocess B { x++; }", true},
    {"daemon process B { x++; }", false},
    {"process B priority(1) { x++; }", false},
    {"process B { x += 2; }", false},
    {"process B { y++; }", false},
    {"process B { atomic { x++; } }", false},
};

START_TEST(symmetry_goes_by_code_and_attributes) {
    const Model *model =
        compile_text(string_printf(test_arena, "int x, y; process A { x++; } %s", PAIRS[_i].other),
                     (ModelOptions){0});
    ck_assert_uint_eq(symmetry_of(model, APART_NONE) != NULL, PAIRS[_i].symmetric);
}
END_TEST

static const struct {
    const char *body;
    size_t queues, owners;
} CALLS[] = {
    {"x++;", 0, 0},     {"P(spin); V(spin);", 0, 0}, {"P(s);", 1, 0},
    {"lock(m);", 1, 1}, {"wait(c, m);", 2, 1},       {"M.f();", 2, 1},
};

START_TEST(symmetry_knows_each_cell_that_can_name_a_process) {
    const Model *model =
        compile_text(string_printf(test_arena,
                                   "semaphore s; busy semaphore spin; mutex m; cond c; int x;\n"
                                   "hoare monitor M { void f() { } }\n"
                                   "process Q(i in 0..1) { %s }",
                                   CALLS[_i].body),
                     (ModelOptions){0});
    ck_assert_uint_eq(symmetry_of(model, APART_NONE)->queues.count, CALLS[_i].queues);
    ck_assert_uint_eq(symmetry_of(model, APART_NONE)->owners.count, CALLS[_i].owners);
}
END_TEST

START_TEST(a_process_that_is_named_or_kept_apart_is_not_exchanged) {
    const Model *model =
        compile_text("int x; process Q(i in 0..5) { print(i); critical; }\n"
                     "process R(i in 0..1) { x++; } invariant !Q[2]@critical || !x;",
                     (ModelOptions){0});
    ck_assert_uint_eq(symmetry_of(model, APART_NONE)->exchanged, 0xFB);
    ck_assert_uint_eq(symmetry_of(model, APART_COMPETITOR)->exchanged, 0xF0);
    ck_assert_uint_eq(symmetry_of(model, APART_ONE)->exchanged, 0x30);
    ck_assert_ptr_null(symmetry_of(model, APART_TWO));
}
END_TEST

START_TEST(no_limit_but_a_timeout_sets_a_deadline) {
    static const Limit limits[] = {LIMIT_GROWTH, LIMIT_STEP, LIMIT_MEMORY};
    Budget budget;
    budget_init(&budget, &(SearchOptions){0});
    budget_keep_reserve(&budget);
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        budget_reach(&budget, limits[i]);
        budget_clear_limit(&budget);
    }
    ck_assert_double_eq(budget.deadline, 0);
}
END_TEST

START_TEST(the_grace_after_a_timeout_is_given_once) {
    Budget budget;
    budget_init(&budget, &(SearchOptions){.timeout = 100});
    for (int round = 0; round < 3; round++) {
        budget_keep_reserve(&budget);
        budget_reach(&budget, LIMIT_TIME);
        budget_clear_limit(&budget);
        ck_assert_double_eq_tol(budget.deadline - budget.started, 100.5, 1e-3);
    }
}
END_TEST

static bool always(void *context) {
    (void)context;
    return true;
}

START_TEST(a_long_step_can_be_stopped) {
    const Model *model = compile_text(
        "int x; process A { int s; for (k in 1..200000) s = k; x = s; }", (ModelOptions){0});
    Machine *machine = vm_create(test_arena, model);
    ck_assert(!(vm_starts(machine, test_arena).items[0].flags & STEP_GAVE_UP));
    vm_watch(machine, always, NULL);
    ck_assert(vm_starts(machine, test_arena).items[0].flags & STEP_GAVE_UP);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, an_error_on_real_values_overturns_an_abstract_proof);
    tcase_add_test(tests, an_overflow_that_is_near_is_looked_for);
    tcase_add_test(tests, the_overflow_of_a_bounded_counter_is_never_left_out);
    tcase_add_loop_test(tests, only_what_grows_for_ever_stays_abstracted, 0, COUNT_OF(GROWING));
    tcase_add_test(tests, a_loop_with_a_fixed_count_never_runs_away);
    tcase_add_test(tests, the_judge_takes_no_limit_for_an_answer);
    tcase_add_test(tests, the_judge_names_only_those_that_stay_blocked);
    tcase_add_loop_test(tests, symmetry_goes_by_code_and_attributes, 0, COUNT_OF(PAIRS));
    tcase_add_loop_test(tests, symmetry_knows_each_cell_that_can_name_a_process, 0,
                        COUNT_OF(CALLS));
    tcase_add_test(tests, a_loop_repeats_only_if_its_remainders_and_differences_do);
    tcase_add_test(tests, a_process_that_is_named_or_kept_apart_is_not_exchanged);
    tcase_add_test(tests, no_limit_but_a_timeout_sets_a_deadline);
    tcase_add_test(tests, the_grace_after_a_timeout_is_given_once);
    tcase_add_test(tests, a_long_step_can_be_stopped);
}
