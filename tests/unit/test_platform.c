// What src/platform promises, on Linux and with plain POSIX alike.
#include "base/phrase.h"
#include "platform/file.h"
#include "platform/folder.h"
#include "platform/pages.h"
#include "platform/process.h"
#include "platform/resources.h"
#include "suite.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

START_TEST(pages_keep_their_content_and_grow_with_zeros) {
    static const size_t sizes[] = {PAGES_SMALL_UNIT, 3 * PAGES_SMALL_UNIT, PAGES_HUGE_UNIT,
                                   5 * PAGES_HUGE_UNIT};
    Pages pages = {0};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const size_t old_bytes = pages.bytes;
        ck_assert_int_eq(pages_extend(&pages, sizes[i]), 0);
        ck_assert_uint_eq(pages.bytes, sizes[i]);
        size_t wrong = 0;
        for (size_t at = 0; at < pages.bytes; at++)
            wrong += ((const char *)pages.start)[at] != (at < old_bytes);
        ck_assert_uint_eq(wrong, 0);
        memset(pages.start, 1, pages.bytes);
    }
    pages_release(&pages);
    ck_assert(!pages.start && !pages.bytes);
}
END_TEST

START_TEST(a_filter_takes_more_than_a_pipe_holds) {
    const char *input = string_printf(test_arena, "%1000000d", 7);
    Text output = {.arena = test_arena};
    bool succeeded;
    ck_assert_int_eq(process_filter("cat", "-", input, &output, &succeeded), 0);
    ck_assert(succeeded && string_equals(text_string(&output), input));
}
END_TEST

START_TEST(a_filter_that_fails_or_is_missing_gives_nothing) {
    Text output = {.arena = test_arena};
    bool succeeded = true;
    ck_assert_int_eq(process_filter("sh", "-s", "echo half; exit 1", &output, &succeeded), 0);
    ck_assert(!succeeded && !output.length);
    ck_assert_int_eq(process_filter("no-such-program", "-", "", &output, &succeeded), ENOENT);
}
END_TEST

START_TEST(a_folder_is_listed_in_order_without_hidden_names) {
    static const char *const names[] = {"b", ".hidden", "B", "a"};
    char folder[] = "/tmp/interleave-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++)
        ck_assert_int_eq(file_append(folder_join(test_arena, folder, names[i / 2]), "xy", 2), 0);
    Strings listed;
    ck_assert_int_eq(folder_list(test_arena, folder, &listed), 0);
    ck_assert_str_eq(phrase_join(test_arena, listed, " "), "B a b");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = folder_join(test_arena, folder, names[i]);
        FileStatus status;
        ck_assert_int_eq(file_status(path, &status), 0);
        ck_assert(status.kind == FILE_REGULAR && status.bytes == 4);
        ck_assert_int_eq(file_remove(path), 0);
        ck_assert_int_eq(file_remove(path), 0);
    }
    ck_assert_int_eq(rmdir(folder), 0);
    ck_assert_int_eq(folder_list(test_arena, folder, &listed), ENOENT);
}
END_TEST

START_TEST(the_defaults_fit_the_machine) {
    const uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    ck_assert(resources_default_memory() > 0 && resources_default_memory() < bytes);
    ck_assert(resources_default_threads() >= 1 &&
              resources_default_threads() <= sysconf(_SC_NPROCESSORS_ONLN));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, pages_keep_their_content_and_grow_with_zeros);
    tcase_add_test(tests, a_filter_takes_more_than_a_pipe_holds);
    tcase_add_test(tests, a_filter_that_fails_or_is_missing_gives_nothing);
    tcase_add_test(tests, a_folder_is_listed_in_order_without_hidden_names);
    tcase_add_test(tests, the_defaults_fit_the_machine);
}
