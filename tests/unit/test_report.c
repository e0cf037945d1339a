#include "suite.h"

#include "base/json/json.h"
#include "base/phrase.h"
#include "base/printable.h"
#include "report/dot/label.h"
#include "report/text/table.h"

#include <string.h>

START_TEST(printable_spells_out_what_could_drive_a_terminal) {
    static const char *const cases[][2] = {
        {"déjà → 漢", "déjà → 漢"},      {"\033[2J\a", "\\x1b[2J\\x07"},
        {"a\nb\tc\r", "a\\nb\\tc\\x0d"}, {"\xc2\x9b", "\\u009b"},
        {"\xe2\x80\xa8", "\\u2028"},     {"\xff\xc3", "\\xff\\xc3"},
        {"\xc0\x9b", "\\xc0\\x9b"},      {"\xed\xa0\x80", "\\xed\\xa0\\x80"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        ck_assert_str_eq(printable(test_arena, cases[i][0]), cases[i][1]);
    ck_assert_str_eq(printable_utf8(test_arena, "a\xff\n"), "a\uFFFD\n");
}
END_TEST

START_TEST(widths_count_columns) {
    ck_assert_uint_eq(printable_width("é→漢e\u0301"), 5);
    ck_assert_str_eq(printable_clip(test_arena, "ééééé", 5), "ééééé");
    ck_assert_str_eq(printable_clip(test_arena, "éééééé", 5), "éééé…");
    const Strings lines = printable_wrap(test_arena, "one two abcdefghij", 7);
    ck_assert_str_eq(phrase_join(test_arena, lines, "|"), "one two|abcdefg|hij");
}
END_TEST

START_TEST(counts_read_as_english) {
    ck_assert_str_eq(phrase_count(test_arena, 1, "state"), "1 state");
    ck_assert_str_eq(phrase_count(test_arena, 100, "state"), "100 states");
    ck_assert_str_eq(phrase_count(test_arena, 11912499, "state"), "11,912,499 states");
}
END_TEST

START_TEST(a_table_wraps_its_widest_column_and_drops_empty_ones) {
    Table table = {.arena = test_arena, .columns = 3, .ruled = true};
    table_add_row(&table);
    table_put(&table, 0, INK_BOLD, "é");
    table_put(&table, 2, INK_PLAIN, "these words are too many for forty columns");
    Text text = {.arena = test_arena};
    table_write(&table, (Style){.width = 40}, &text);
    ck_assert_str_eq(text_string(&text), "  é │ these words are too many for forty\n"
                                         "    │ columns\n");
}
END_TEST

static void fill_sample(Json root, const void *context) {
    json_add_integer(root, "large", INT64_MAX);
    json_add_string(json_add_array(root, "list"), NULL, context);
}

START_TEST(json_keeps_integers_exact_and_text_valid) {
    const char *text = json_document(test_arena, fill_sample, "\"\033\xff");
    ck_assert_ptr_nonnull(strstr(text, "9223372036854775807"));
    ck_assert_ptr_nonnull(strstr(text, "[\"\\\"\\u001b\uFFFD\"]"));
}
END_TEST

static void draw_sample(Dot dot, const void *context) {
    dot_set_text(dot, dot_node(dot, "plain"), "label", context);
    dot_set_html(dot, dot_node(dot, "rich"), "label", context);
}

START_TEST(dot_keeps_plain_and_html_labels_apart) {
    const char *text = dot_document(test_arena, "sample", draw_sample, "<b>\\N</b>");
    ck_assert_ptr_nonnull(strstr(text, "label=\"&lt;b&gt;\\\\N&lt;/b&gt;\""));
    ck_assert_ptr_nonnull(strstr(text, "label=<<b>\\N</b>>"));
    ck_assert_str_eq(dot_escape(test_arena, "", 10), " ");
}
END_TEST

enum { SUBGRAPHS = 200 };

static void draw_subgraphs(Dot dot, const void *context) {
    (void)context;
    for (int i = 0; i < SUBGRAPHS; i++) {
        // Names of several lengths are scattered over the heap.
        const Dot row =
            dot_subgraph(dot, string_printf(dot.arena, "row%d_%0*d", i, i * 37 % 90, 0));
        dot_node(row, string_printf(dot.arena, "node%d", i));
    }
}

START_TEST(dot_writes_subgraphs_in_the_order_they_were_made) {
    const char *at = dot_document(test_arena, "sample", draw_subgraphs, NULL);
    for (int i = 0; i < SUBGRAPHS; i++) {
        at = strstr(at, string_printf(test_arena, "subgraph row%d_", i));
        ck_assert_ptr_nonnull(at);
    }
}
END_TEST

static void write_both_documents(void *arena) {
    const char *text = string_printf(arena, "<b>%3000d</b>", 1);
    json_document(arena, fill_sample, text);
    dot_document(arena, "sample", draw_sample, text);
}

// LeakSanitizer sees what a failure leaves behind in cJSON or cgraph.
START_TEST(documents_fail_cleanly_at_every_memory_limit) {
    size_t failures = 0;
    for (bool written = false; !written; failures += !written) {
        Arena *arena = arena_create_child(test_arena);
        arena_set_limit(arena, failures * 256);
        written = arena_try(arena, write_both_documents, arena);
        arena_destroy(arena);
    }
    ck_assert_uint_gt(failures, 10);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, printable_spells_out_what_could_drive_a_terminal);
    tcase_add_test(tests, widths_count_columns);
    tcase_add_test(tests, counts_read_as_english);
    tcase_add_test(tests, a_table_wraps_its_widest_column_and_drops_empty_ones);
    tcase_add_test(tests, json_keeps_integers_exact_and_text_valid);
    tcase_add_test(tests, dot_keeps_plain_and_html_labels_apart);
    tcase_add_test(tests, dot_writes_subgraphs_in_the_order_they_were_made);
    tcase_add_test(tests, documents_fail_cleanly_at_every_memory_limit);
}
