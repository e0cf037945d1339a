#include "base/text.h"
#include "platform/linux/cgroups.h"
#include "suite.h"

static const struct {
    const char *folder; // in tests/fixtures/cgroups
    uint64_t bytes, cores;
} SYSTEMS[] = {
    {"v1", 3000000, 3},
    {"v1-container", 2000000, UINT64_MAX},
    {"v2", 1000000, 1},
    {"absent", UINT64_MAX, UINT64_MAX},
};

START_TEST(the_tightest_group_on_the_way_up_counts) {
    const char *mounts =
        string_printf(test_arena, "%s/tests/fixtures/cgroups/%s", PROJECT_ROOT, SYSTEMS[_i].folder);
    const CgroupPaths paths = {string_printf(test_arena, "%s/self", mounts), mounts};
    ck_assert_uint_eq(cgroups_memory_bytes(paths), SYSTEMS[_i].bytes);
    ck_assert_uint_eq(cgroups_cores(paths), SYSTEMS[_i].cores);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_tightest_group_on_the_way_up_counts, 0, COUNT_OF(SYSTEMS));
}
