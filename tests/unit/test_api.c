#include "suite.h"

#include <interleave.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>

static const char COUNTER[] = "const N = 1;\n"
                              "int count;\n"
                              "process P(i in 1..N) { count++; }\n"
                              "final count == N;\n";

static InterleaveStatus load(Interleave *checker, const char *text) {
    return interleave_load_text(checker, "text.ilv", text, strlen(text));
}

static InterleaveVerdict check_loaded(Interleave *checker, InterleaveStatus loaded) {
    ck_assert_msg(loaded == INTERLEAVE_OK, "%s", interleave_message(checker));
    ck_assert_int_eq(interleave_check(checker, NULL), INTERLEAVE_OK);
    return interleave_verdict(checker, NULL);
}

static InterleaveVerdict check_builtin(Interleave *checker, const char *name) {
    return check_loaded(checker, interleave_load_builtin(checker, name));
}

static void assert_contains(const char *text, const char *part) {
    ck_assert_msg(text && strstr(text, part), "no '%s' in: %s", part, text ? text : "NULL");
}

START_TEST(a_correct_lock_holds_with_its_bound) {
    Interleave *checker = interleave_create();
    ck_assert_int_eq(check_builtin(checker, "peterson"), INTERLEAVE_HOLDS);
    bool exact;
    ck_assert_int_eq(interleave_bound(checker, &exact), 1);
    ck_assert(exact);
    ck_assert_uint_gt(interleave_states(checker), 0);
    ck_assert_str_eq(interleave_property(checker, 5), "bounded-waiting");
    ck_assert_ptr_null(interleave_property(checker, 6));
    ck_assert_int_eq(interleave_verdict(checker, "termination"), INTERLEAVE_NOT_CHECKED);
    ck_assert_int_eq(interleave_verdict(checker, "nonsense"), INTERLEAVE_NOT_CHECKED);
    ck_assert_ptr_null(interleave_trace(checker, "progress"));
    ck_assert_ptr_null(interleave_explanation(checker, NULL));
    assert_contains(interleave_report(checker), "holds");
    interleave_free(checker);
}
END_TEST

START_TEST(claims_are_properties_and_fairness_can_be_strong) {
    static const char program[] = "busy semaphore s = 1; bool asked;\n"
                                  "process A { asked = true; P(s); asked = false; V(s); }\n"
                                  "process B { while (true) { P(s); V(s); } }\n"
                                  "claim served: asked leads to !asked;\n"
                                  "claim asks: possible asked;\n"
                                  "claim odd: possible asked == 2;\n";
    Interleave *checker = interleave_create();
    ck_assert_int_eq(check_loaded(checker, load(checker, program)), INTERLEAVE_VIOLATED);
    ck_assert_str_eq(interleave_property(checker, 2), "served");
    assert_contains(interleave_explanation(checker, "served"), "Strong fairness would end this");
    assert_contains(interleave_trace(checker, "served"), "for ever");
    ck_assert_int_eq(interleave_verdict(checker, "asks"), INTERLEAVE_HOLDS);
    assert_contains(interleave_trace(checker, "asks"), "STORE asked");
    ck_assert_int_eq(interleave_verdict(checker, "odd"), INTERLEAVE_VIOLATED);
    assert_contains(interleave_explanation(checker, "odd"), "true in no state");
    ck_assert_ptr_null(interleave_trace(checker, "odd"));
    ck_assert_int_eq(interleave_set(checker, INTERLEAVE_STRONG_FAIRNESS, 1), INTERLEAVE_OK);
    ck_assert_int_eq(load(checker, program), INTERLEAVE_OK);
    ck_assert_int_eq(interleave_check(checker, "served,asks"), INTERLEAVE_OK);
    ck_assert_int_eq(interleave_verdict(checker, NULL), INTERLEAVE_HOLDS);
    ck_assert_int_eq(interleave_check(checker, "other"), INTERLEAVE_BAD_CALL);
    interleave_free(checker);
}
END_TEST

START_TEST(c_is_checked_and_leaves_the_signals_alone) {
    struct sigaction before, after;
    sigaction(SIGABRT, NULL, &before);
    Interleave *checker = interleave_create();
    ck_assert_int_eq(check_builtin(checker, "c-counter"), INTERLEAVE_VIOLATED);
    assert_contains(interleave_explanation(checker, "race-freedom"), "counter");
    interleave_free(checker);
    sigaction(SIGABRT, NULL, &after);
    ck_assert(before.sa_handler == after.sa_handler);
}
END_TEST

START_TEST(a_violation_has_an_explanation_and_a_trace) {
    Interleave *checker = interleave_create();
    ck_assert_int_eq(check_builtin(checker, "flags-test-then-set"), INTERLEAVE_VIOLATED);
    assert_contains(interleave_explanation(checker, "mutual-exclusion"), "critical");
    assert_contains(interleave_trace(checker, "mutual-exclusion"), "LOAD");
    assert_contains(interleave_json(checker), "\"violated\"");
    ck_assert_int_eq(interleave_check(checker, "progress,assertions"), INTERLEAVE_OK);
    ck_assert_int_eq(interleave_verdict(checker, NULL), INTERLEAVE_HOLDS);
    ck_assert_ptr_null(interleave_property(checker, 2));
    ck_assert_int_eq(interleave_bound(checker, NULL), -1);
    interleave_free(checker);
}
END_TEST

START_TEST(defines_and_options_reach_the_next_load) {
    Interleave *checker = interleave_create();
    ck_assert_int_eq(interleave_set(checker, INTERLEAVE_MEMORY, INTERLEAVE_TSO), INTERLEAVE_OK);
    ck_assert_int_eq(check_builtin(checker, "peterson"), INTERLEAVE_VIOLATED);
    interleave_set(checker, INTERLEAVE_MEMORY, INTERLEAVE_SC);
    interleave_define(checker, "N", 1);
    ck_assert_int_eq(check_loaded(checker, load(checker, COUNTER)), INTERLEAVE_HOLDS);
    interleave_define(checker, "N", 2);
    ck_assert_int_eq(check_loaded(checker, load(checker, COUNTER)), INTERLEAVE_VIOLATED);
    interleave_set(checker, INTERLEAVE_STATEMENT_ATOMICITY, 1);
    ck_assert_int_eq(check_loaded(checker, load(checker, COUNTER)), INTERLEAVE_HOLDS);
    interleave_free(checker);
}
END_TEST

START_TEST(the_lock_functions_can_be_named) {
    Interleave *checker = interleave_create();
    ck_assert_int_eq(interleave_set_lock(checker, "grab", "drop"), INTERLEAVE_OK);
    check_loaded(checker, load(checker, "bool held;\n"
                                        "void grab() { while (held) ; held = true; }\n"
                                        "void drop() { held = false; }\n"));
    ck_assert_int_eq(interleave_verdict(checker, "mutual-exclusion"), INTERLEAVE_VIOLATED);
    interleave_free(checker);
}
END_TEST

START_TEST(a_failed_load_leaves_no_verdict_behind) {
    Interleave *checker = interleave_create();
    check_builtin(checker, "peterson");
    ck_assert_int_eq(load(checker, "int x;\nprocess P { x = ; }"), INTERLEAVE_BAD_PROGRAM);
    assert_contains(interleave_message(checker), "text.ilv:2:");
    ck_assert_int_eq(interleave_verdict(checker, NULL), INTERLEAVE_NOT_CHECKED);
    ck_assert_int_eq(interleave_check(checker, NULL), INTERLEAVE_BAD_CALL);
    ck_assert_ptr_null(interleave_json(checker));
    ck_assert_int_eq(interleave_load_builtin(checker, "nobody"), INTERLEAVE_BAD_PROGRAM);
    ck_assert_int_eq(interleave_load_file(checker, "-"), INTERLEAVE_BAD_PROGRAM);
    assert_contains(interleave_message(checker), "cannot read -");
    ck_assert_int_eq(check_builtin(checker, "peterson"), INTERLEAVE_HOLDS);
    interleave_free(checker);
}
END_TEST

START_TEST(wrong_arguments_are_refused) {
    Interleave *checker = interleave_create();
    ck_assert_int_eq(interleave_set(checker, INTERLEAVE_THREADS, 256), INTERLEAVE_OK);
    ck_assert_int_eq(interleave_set(checker, INTERLEAVE_THREADS, 257), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_set(checker, (InterleaveOption)11, 0), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_define(checker, NULL, 1), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_load_file(checker, NULL), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_load_text(checker, "name", NULL, 0), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(load(checker, COUNTER), INTERLEAVE_OK);
    ck_assert_int_eq(interleave_check(checker, "assertions,"), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_check(checker, "mutual-exclusion"), INTERLEAVE_BAD_CALL);
    ck_assert_int_eq(interleave_verdict(checker, NULL), INTERLEAVE_NOT_CHECKED);
    interleave_free(checker);
    ck_assert_int_eq(interleave_check(NULL, NULL), INTERLEAVE_OUT_OF_MEMORY);
    ck_assert_str_eq(interleave_message(NULL), "out of memory");
}
END_TEST

static const char ENDLESS[] = "int(0..999) a[9];\n"
                              "process P(i in 0..8) { while (true) a[i] = (a[i] + 1) % 1000; }\n"
                              "invariant a[0] + a[1] + a[2] + a[3] + a[4] + a[5] + a[6] + a[7]\n"
                              "          + a[8] >= 0;\n";

static void *interrupt(void *checker) {
    interleave_interrupt(checker);
    return NULL;
}

START_TEST(a_limit_or_an_interrupt_gives_unknown) {
    Interleave *checker = interleave_create();
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, interrupt, checker), 0);
    const InterleaveVerdict verdict = check_loaded(checker, load(checker, ENDLESS));
    pthread_join(thread, NULL);
    ck_assert_int_eq(verdict, INTERLEAVE_UNKNOWN);
    interleave_set(checker, INTERLEAVE_TIMEOUT_MS, 20);
    ck_assert_int_eq(check_loaded(checker, INTERLEAVE_OK), INTERLEAVE_UNKNOWN);
    assert_contains(interleave_explanation(checker, "assertions"), "time");
    interleave_free(checker);
}
END_TEST

static void *check_dekker(void *checker) {
    interleave_load_builtin(checker, "dekker");
    interleave_check(checker, NULL);
    interleave_json(checker);
    return NULL;
}

START_TEST(checkers_share_nothing) {
    Interleave *checkers[] = {interleave_create(), interleave_create()};
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, check_dekker, checkers[0]), 0);
    check_dekker(checkers[1]);
    pthread_join(thread, NULL);
    ck_assert_int_eq(interleave_verdict(checkers[0], "bounded-waiting"), INTERLEAVE_VIOLATED);
    ck_assert_str_eq(interleave_report(checkers[0]), interleave_report(checkers[1]));
    interleave_free(checkers[0]);
    interleave_free(checkers[1]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_correct_lock_holds_with_its_bound);
    tcase_add_test(tests, claims_are_properties_and_fairness_can_be_strong);
    tcase_add_test(tests, c_is_checked_and_leaves_the_signals_alone);
    tcase_add_test(tests, a_violation_has_an_explanation_and_a_trace);
    tcase_add_test(tests, defines_and_options_reach_the_next_load);
    tcase_add_test(tests, the_lock_functions_can_be_named);
    tcase_add_test(tests, a_failed_load_leaves_no_verdict_behind);
    tcase_add_test(tests, wrong_arguments_are_refused);
    tcase_add_test(tests, a_limit_or_an_interrupt_gives_unknown);
    tcase_add_test(tests, checkers_share_nothing);
}
