// The explorer through its interface: limits, abstraction, and the judge of traces.
#include "base/text.h"
#include "checking.h"
#include "suite.h"
#include "vm/view.h"

#include <string.h>

// A timeout lifts the limit on a growing variable, which a slow machine would reach.
enum { NO_HURRY = 1000 };

static const char TEST_THEN_SET[] =
    "bool flag[2];\n"
    "process P(i in 0..1) { while (true) { noncritical;\n"
    "  while (flag[1 - i]) ; flag[i] = true; critical; flag[i] = false; } }\n";

static const char SPIN_LOCK[] = "bool lock;\n"
                                "process P(i in 0..1) { while (true) { noncritical;\n"
                                "  while (test_and_set(&lock)) ; critical; lock = false; } }\n";

// Exclusion fails at once, and then there are billions of states.
static const char BROKEN_AND_HUGE[] =
    "int(0..99) x[6];\n"
    "process P(i in 0..5) { critical; while (true) x[i] = (x[i] + 1) % 100; }\n"
    "invariant x[0] + x[1] + x[2] + x[3] + x[4] + x[5] >= 0;\n";

// `moves` has a digit for each step, and a bar where the loop starts.
static Ending judge(const char *program, Property property, const char *moves) {
    Machine *machine = vm_create(test_arena, compile_text(program, (ModelOptions){0}));
    Trace trace = {
        .start = vm_starts(machine, test_arena).items[0], .loop_start = NO_LOOP, .victim = NONE};
    for (; *moves; moves++)
        if (*moves == '|')
            trace.loop_start = trace.steps.count;
        else
            ck_assert(
                trace_extend(machine, test_arena, &trace, (Move){(uint32_t)(*moves - '0'), 0}));
    trace_confirm(machine, test_arena, property, &trace);
    return trace.ending;
}

START_TEST(the_judge_accepts_only_real_violations) {
    ck_assert_int_eq(judge(TEST_THEN_SET, PROPERTY_MUTUAL_EXCLUSION, "001101"), ENDING_EXCLUSION);
    ck_assert_int_eq(judge(TEST_THEN_SET, PROPERTY_MUTUAL_EXCLUSION, "00110"), ENDING_NONE);
    ck_assert_int_eq(judge(TEST_THEN_SET, PROPERTY_DEADLOCK_FREEDOM, "00011"), ENDING_NONE);
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_STARVATION_FREEDOM, "01101|1101011011"),
                     ENDING_NONE);
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_STARVATION_FREEDOM, "0110|11110"), ENDING_FAIR_LOOP);
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_PROGRESS, "0110|11110"), ENDING_NONE);
    // Unfair to P[0], which is all the same to bounded waiting.
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_STARVATION_FREEDOM, "0110|1111"), ENDING_NONE);
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_BOUNDED_WAITING, "0110|1111"), ENDING_OVERTAKING);
    // Unfair to the holder.
    ck_assert_int_eq(judge(SPIN_LOCK, PROPERTY_PROGRESS, "0110|0"), ENDING_NONE);
}
END_TEST

START_TEST(a_loop_that_shifts_tickets_must_repeat_for_ever) {
    ck_assert_int_eq(
        judge("int a, b = 9; process A { while (a != b) a++; }", PROPERTY_TERMINATION, "|0000"),
        ENDING_NONE);
    ck_assert_int_eq(judge("int a = 10, b = 9; process A { while (a != b) a++; }",
                           PROPERTY_TERMINATION, "|0000"),
                     ENDING_FAIR_LOOP);
}
END_TEST

START_TEST(a_safety_trace_is_shortest_with_and_without_reductions) {
    for (int reduce = 0; reduce < 2; reduce++) {
        const Result *result =
            check(TEST_THEN_SET,
                  (SearchOptions){.properties = BIT(MUTUAL_EXCLUSION), .no_reduce = !reduce});
        ck_assert_uint_eq(
            findings_find(result->findings, PROPERTY_MUTUAL_EXCLUSION)->trace->steps.count, 6);
    }
}
END_TEST

static void assert_cut_short(const Result *result, Limit limit) {
    ck_assert_int_eq(result->coverage.limit, limit);
    ck_assert(!result->coverage.complete);
    ck_assert_int_eq(verdict(result, PROPERTY_MUTUAL_EXCLUSION), VERDICT_VIOLATED);
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_UNKNOWN);
    ck_assert_str_eq(findings_find(result->findings, PROPERTY_ASSERTIONS)->reason,
                     result->coverage.limit_reason);
}

static void interrupt(const Progress *progress, void *flag) {
    *(atomic_bool *)flag = progress->states > 1000;
}

START_TEST(a_limit_keeps_the_violations_and_proves_nothing) {
    const PropertySet properties =
        BIT(ASSERTIONS) | BIT(MUTUAL_EXCLUSION) | (_i ? BIT(DEADLOCK_FREEDOM) : 0);
    assert_cut_short(check(BROKEN_AND_HUGE, (SearchOptions){properties, .max_memory = 8 << 20}),
                     LIMIT_MEMORY);
    atomic_bool flag = false;
    assert_cut_short(check(BROKEN_AND_HUGE,
                           (SearchOptions){properties, .interrupted = &flag,
                                           .on_progress = interrupt, .progress_context = &flag}),
                     LIMIT_INTERRUPT);
}
END_TEST

START_TEST(a_timeout_proves_nothing) {
    const Result *result =
        check(BROKEN_AND_HUGE, (SearchOptions){BIT(ASSERTIONS), .timeout = 0.01});
    ck_assert_int_eq(result->coverage.limit, LIMIT_TIME);
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_UNKNOWN);
}
END_TEST

START_TEST(a_step_with_too_many_choices_is_unknown) {
    const Result *result =
        check("int x; process A { x = choose(0..2000000); }", (SearchOptions){0});
    ck_assert_int_eq(result->coverage.limit, LIMIT_STEP);
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_UNKNOWN);
    ck_assert_int_eq(verdict(result, PROPERTY_DEADLOCK_FREEDOM), VERDICT_UNKNOWN);
}
END_TEST

START_TEST(a_property_with_nothing_to_be_about_is_not_proved) {
    const Result *result =
        check("int x; process A { x = 1; }", (SearchOptions){.properties = BIT(MUTUAL_EXCLUSION)});
    ck_assert_int_eq(verdict(result, PROPERTY_MUTUAL_EXCLUSION), VERDICT_UNKNOWN);
}
END_TEST

START_TEST(a_process_that_never_enters_is_named) {
    const char *program = "process P(i in 0..2) { await (i != 1); critical; }";
    ck_assert_uint_eq(check(program, (SearchOptions){0})->never_enter, ACTOR_BIT(1));
}
END_TEST

START_TEST(an_idle_counter_does_not_stop_a_proof) {
    const Result *result = check("semaphore s = 1, done; int entries;\n"
                                 "process P(i in 0..1) { int mine; while (true) {\n"
                                 "  P(s); critical { entries++; } V(s); V(done); mine++; } }",
                                 (SearchOptions){0});
    FOR_EACH_PROPERTY(property, properties_with(IS_DEFAULT))
        ck_assert_int_eq(verdict(result, property), VERDICT_HOLDS);
    ck_assert(result->bound_exact && result->bound == 1);
    ck_assert_uint_ge(result->unbounded.count, 3);
}
END_TEST

START_TEST(a_finite_counter_is_searched_with_its_real_values) {
    const char *const format = "int n; process A { for (k in 1..%d) n += 20000; }";
    const Result *fits = check(string_printf(test_arena, format, 100), (SearchOptions){0});
    ck_assert_int_eq(verdict(fits, PROPERTY_ASSERTIONS), VERDICT_HOLDS);
    ck_assert_uint_eq(fits->unbounded.count, 0);
    const Result *overflows =
        check(string_printf(test_arena, format, 110000), (SearchOptions){.timeout = NO_HURRY});
    ck_assert_int_eq(verdict(overflows, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
}
END_TEST

// The bystanders make the search wide, so that it is quick to abstract what it can.
START_TEST(a_value_that_doubles_is_followed_until_it_overflows) {
    const char *const format =
        "int x = 1; process A { while (true) x = %s; }\n"
        "int(0..5) y[5]; process B(i in 0..4) { while (true) y[i] = (y[i] + 1) %% 3; }";
    const Result *result = check(
        string_printf(test_arena, format, _i ? "x * 2" : "x + x"),
        (SearchOptions){.properties = BIT(ASSERTIONS), .timeout = NO_HURRY, .no_reduce = true});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
}
END_TEST

START_TEST(an_entry_that_only_the_abstraction_makes_is_doubted) {
    const Result *result =
        check("int a, b; process A { while (true) { a++; a++; a++; b++; b++; } }\n"
              "process B { await (b > 2 && a == b); critical; }",
              (SearchOptions){.properties = BIT(MUTUAL_EXCLUSION)});
    ck_assert_int_eq(verdict(result, PROPERTY_MUTUAL_EXCLUSION), VERDICT_HOLDS);
    ck_assert_uint_eq(result->entry_unconfirmed, ACTOR_BIT(1));
}
END_TEST

// The tickets look endless for a while, and abstracting them makes far more states than there are.
START_TEST(a_finite_program_is_not_lost_in_its_abstraction) {
    const Model *model = compile_text(
        "bool warm; int next, serving, visits, copy;\n"
        "process Warm cpu(0) priority(1) {\n"
        "  for (int(0..60) k = 0; k < 56; k++) fetch_and_add(&next, 1);\n"
        "  next = 0; warm = true; }\n"
        "process P(i in 0..1) cpu(0) { int mine; while (true) { noncritical;\n"
        "  mine = fetch_and_add(&next, 2); await (serving == mine);\n"
        "  critical { visits++; copy = visits; await (copy != 17); }\n"
        "  serving = serving + 2; } }",
        (ModelOptions){.memory = MEMORY_PSO, .buffer_size = 1, .keep_dead_values = true});
    const SearchOptions options = {BIT(ASSERTIONS), .max_memory = 100 << 20, .timeout = NO_HURRY,
                                   .no_reduce = true};
    const Result *result = explorer_check(test_arena, model, &options);
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_HOLDS);
    ck_assert_uint_eq(result->unbounded.count, 0);
}
END_TEST

START_TEST(a_runaway_that_matters_is_named) {
    const Result *result =
        check("int n; process A { while (true) { n++; assert(n / 7 <= n); } }", (SearchOptions){0});
    ck_assert_int_eq(result->coverage.limit, LIMIT_GROWTH);
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_UNKNOWN);
    ck_assert_ptr_nonnull(strstr(result->coverage.limit_reason, "`n` keeps growing"));
}
END_TEST

START_TEST(a_late_violation_behind_growing_tickets_is_found) {
    const Result *result =
        check("int a, b; process A { while (true) { a++; b++; assert(a < 500); } }",
              (SearchOptions){.timeout = NO_HURRY});
    ck_assert_int_eq(verdict(result, PROPERTY_ASSERTIONS), VERDICT_VIOLATED);
    ck_assert_uint_eq(findings_find(result->findings, PROPERTY_ASSERTIONS)->trace->steps.count,
                      500 * 5);
}
END_TEST

START_TEST(overtaking_in_the_doorway_points_at_its_end) {
    const char *const format = "int next, serving, x;\n"
                               "process P(i in 0..1) { while (true) { noncritical; x = 0;\n"
                               "  int mine = fetch_and_add(&next, 1); %s\n"
                               "  while (serving != mine) ;\n"
                               "  critical; serving++; } }";
    const Result *without = check(string_printf(test_arena, format, ""), (SearchOptions){0});
    ck_assert_int_eq(verdict(without, PROPERTY_BOUNDED_WAITING), VERDICT_VIOLATED);
    ck_assert_uint_eq(without->doorway_end.line, 4);
    const Result *with = check(string_printf(test_arena, format, "request;"), (SearchOptions){0});
    ck_assert(with->bound_exact && with->bound == 1 && !with->waits_before_request);
    ck_assert_ptr_null(check(SPIN_LOCK, (SearchOptions){0})->doorway_end.source);
}
END_TEST

START_TEST(a_run_that_reaches_the_bound_is_given_on_request) {
    const char *program =
        "semaphore s = 1; process P(i in 0..2) { while (true) { P(s); critical; V(s); } }";
    ck_assert_ptr_null(check(program, (SearchOptions){0})->bound_trace);
    const Trace *trace = check(program, (SearchOptions){.wants_bound_trace = true})->bound_trace;
    uint32_t entries = 0;
    bool queued = false;
    for (size_t i = 0; i < trace->steps.count; i++) {
        const Step *step = &trace->steps.items[i];
        entries += queued && step->flags & STEP_ENTERS;
        queued |= step->move.actor == trace->victim && step->action->op == OP_P;
    }
    ck_assert_uint_eq(entries, 2);
}
END_TEST

// Two processes of 40 steps interleave in C(80, 40) ways.
START_TEST(interleavings_are_counted_past_64_bits) {
    const Model *model =
        compile_text("int x; process P(i in 0..1) { for (k in 1..40) x = 1; }", (ModelOptions){0});
    const Outcomes *outcomes = explorer_outcomes(test_arena, model, &(SearchOptions){0});
    ck_assert_uint_eq(outcomes->list.count, 1);
    ck_assert_str_eq(outcomes->interleavings, "107507208733336176461620");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_judge_accepts_only_real_violations);
    tcase_add_test(tests, a_loop_that_shifts_tickets_must_repeat_for_ever);
    tcase_add_test(tests, a_safety_trace_is_shortest_with_and_without_reductions);
    tcase_add_loop_test(tests, a_limit_keeps_the_violations_and_proves_nothing, 0, 2);
    tcase_add_test(tests, a_timeout_proves_nothing);
    tcase_add_test(tests, a_step_with_too_many_choices_is_unknown);
    tcase_add_test(tests, a_property_with_nothing_to_be_about_is_not_proved);
    tcase_add_test(tests, a_process_that_never_enters_is_named);
    tcase_add_test(tests, an_idle_counter_does_not_stop_a_proof);
    tcase_add_test(tests, a_finite_counter_is_searched_with_its_real_values);
    tcase_add_loop_test(tests, a_value_that_doubles_is_followed_until_it_overflows, 0, 2);
    tcase_add_test(tests, an_entry_that_only_the_abstraction_makes_is_doubted);
    tcase_add_test(tests, a_finite_program_is_not_lost_in_its_abstraction);
    tcase_add_test(tests, a_runaway_that_matters_is_named);
    tcase_add_test(tests, a_late_violation_behind_growing_tickets_is_found);
    tcase_add_test(tests, overtaking_in_the_doorway_points_at_its_end);
    tcase_add_test(tests, a_run_that_reaches_the_bound_is_given_on_request);
    tcase_add_test(tests, interleavings_are_counted_past_64_bits);
}
