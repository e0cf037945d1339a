// Each row of the table of settings reaches every place that the table promises.
#include "driver/check.h"
#include "driver/flags.h"
#include "grade/rubric.h"
#include "platform/file.h"
#include "simulate/run.h"
#include "simulate/saved_run.h"
#include "suite.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char LOCK[] = "const N = 2; bool held; void take() { await (!held); held = true; } "
                           "void give() { held = false; }";

// No setting that is stored has its default.
static const char FLAGS[] =
    "-D N=3 --memory pso --buffer-size 2 --atomicity statement --spurious "
    "--fairness strong --no-reduce --strict --entry take --exit give --dialect c-like";

static const char FLAGS_OF_C[] = "-D N=3 --args one --stdin 7 --pool 5";

static Settings parse(const char *flags) {
    Settings settings = {0};
    OptionTargets targets = {0};
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        VEC_PUSH(test_arena, &targets, {&SETTINGS[id].option, &settings.values[id]});
    Strings operands = {0};
    const Problem problem =
        flags_parse(test_arena, "test", targets, string_words(test_arena, flags, " "), &operands);
    ck_assert_msg(!problem && !operands.count, "%s: %s", flags, problem ? problem : "an operand");
    return settings;
}

static Subject load(const Settings *settings) {
    const char *text = settings->values[SETTING_ARGS].given
                           ? "#include <pthread.h>\nvoid *p(void *a) { return a; }\nint main(void) "
                             "{ pthread_t t; return pthread_create(&t, 0, p, 0) + N; }"
                           : LOCK;
    const Subject subject = driver_load(
        test_arena, &(ProgramText){"lock.ilv", "lock", text, strlen(text), NULL}, settings);
    ck_assert_ptr_nonnull(subject.model);
    return subject;
}

static void assert_same(const Settings *got, const Settings *wanted, unsigned stored) {
    const Settings all = parse(string_printf(test_arena, "%s %s", FLAGS, FLAGS_OF_C));
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Option *option = &SETTINGS[id].option;
        if (!(SETTINGS[id].stored & stored))
            continue;
        ck_assert_msg(all.values[id].given, "this test lacks --%s", option->name);
        ck_assert_uint_eq(settings_get(got, id), settings_get(wanted, id));
        if (option->kind == VALUE_TEXT && wanted->values[id].given)
            ck_assert_str_eq(got->values[id].text, wanted->values[id].text);
    }
    ck_assert_str_eq(settings_spell_defines(test_arena, got).items[0], "N=3");
}

START_TEST(the_settings_reach_the_model_and_the_search) {
    const Settings settings = parse(string_printf(
        test_arena, "%s --threads 3 --max-memory 2M --timeout 1.5 --check progress,non-blocking",
        FLAGS));
    const ModelOptions built = load(&settings).model->options;
    ck_assert(built.memory == MEMORY_PSO && built.buffer_size == 2);
    ck_assert(built.statement_atomicity && built.spurious_wakeups && built.keep_dead_values);
    const SearchOptions search = settings_search_options(&settings, NULL);
    ck_assert(search.threads == 3 && search.max_memory == 2 << 20 && search.timeout == 1.5);
    ck_assert_uint_eq(search.properties,
                      PROPERTY_BIT(PROPERTY_PROGRESS) | properties_with(IS_NON_BLOCKING));
}
END_TEST

START_TEST(a_saved_run_restores_its_settings) {
    // A run is saved with the buffer size that its model has, which is 4 unless it is used.
    const Settings settings =
        parse(_i ? string_printf(test_arena, "%s --buffer-size 4", FLAGS_OF_C) : FLAGS);
    const Subject subject = load(&settings);
    ScheduledRun run;
    ck_assert_ptr_null(run_simulate(test_arena, &subject, (Scheduler){.max_steps = 3}, &run));
    const char *json = run_json(test_arena, &run);
    char path[] = "/tmp/interleave-XXXXXX";
    ck_assert_int_eq(close(mkstemp(path)), 0);
    ck_assert_int_eq(file_write(path, json, strlen(json)), 0);
    Settings restored = {0};
    SavedFile file;
    ck_assert_ptr_null(saved_file_read(test_arena, path, &restored, &file));
    ck_assert_int_eq(file_remove(path), 0);
    assert_same(&restored, &settings, IN_TRACES);
}
END_TEST

START_TEST(a_rubric_sets_what_the_flags_that_it_shows_would) {
    static const char RUBRIC[] =
        "{\"schema\": 1, \"tests\": [{\"name\": \"a\", \"property\": \"progress\", \"points\": 1, "
        "\"defines\": {\"N\": 3}, \"options\": {\"memory\": \"pso\", \"buffer_size\": 2, "
        "\"atomicity\": \"statement\", \"spurious\": true, \"fairness\": \"strong\", \"dialect\": "
        "\"c-like\"}}]}";
    static const char RUBRIC_OF_C[] = "{\"schema\": 1, \"tests\": [{\"name\": \"a\", \"property\": "
                                      "\"assertions\", \"points\": 1, "
                                      "\"defines\": {\"N\": 3}, \"options\": {\"args\": \"one\", "
                                      "\"stdin\": \"7\", \"pool\": 5}}]}";
    const char *text = _i ? RUBRIC_OF_C : RUBRIC;
    const Source *source = source_create(test_arena, "rubric.json", text, strlen(text));
    const Rubric *rubric = rubric_parse(source, NULL, NULL, &(Diagnostics){.arena = test_arena});
    ck_assert_ptr_nonnull(rubric);
    const Settings typed = parse(_i ? FLAGS_OF_C : FLAGS),
                   shown = parse(rubric->variants.items[0].flags);
    assert_same(&rubric->variants.items[0].settings, &typed, IN_RUBRICS);
    assert_same(&shown, &typed, IN_RUBRICS);
}
END_TEST

START_TEST(a_subject_keeps_the_settings_that_it_was_loaded_with) {
    Settings settings = parse(FLAGS);
    const Subject subject = load(&settings);
    settings.values[SETTING_DEFINE].defines.items[0].value = "4";
    ck_assert_str_eq(settings_spell_defines(test_arena, &subject.settings).items[0], "N=3");
}
END_TEST

START_TEST(findings_are_those_asked_for_in_the_order_of_the_table) {
    const Settings settings =
        parse("--entry take --exit give --check termination,mutual-exclusion");
    const SearchRequest request = {.model = load(&settings).model, .settings = &settings};
    const Findings findings = driver_check(test_arena, &request)->findings;
    ck_assert_uint_eq(findings.count, 2);
    ck_assert_str_eq(findings.items[0].name, "mutual-exclusion");
    ck_assert_str_eq(findings.items[1].name, "termination");
    ck_assert_int_eq(findings_worst(findings), VERDICT_VIOLATED);
    ck_assert_ptr_null(findings_find(findings, PROPERTY_ASSERTIONS));
    ck_assert_ptr_null(findings_find(findings, PROPERTY_NONE));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_settings_reach_the_model_and_the_search);
    tcase_add_loop_test(tests, a_saved_run_restores_its_settings, 0, 2);
    tcase_add_loop_test(tests, a_rubric_sets_what_the_flags_that_it_shows_would, 0, 2);
    tcase_add_test(tests, a_subject_keeps_the_settings_that_it_was_loaded_with);
    tcase_add_test(tests, findings_are_those_asked_for_in_the_order_of_the_table);
}
