#include "platform/linux/cgroups.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_BYTES = 1024 };

// The numbers on the first line of a file; 0 for one that is missing or is "max".
static void read_numbers(const char *folder, const char *name, uint64_t numbers[2]) {
    char path[PATH_MAX], line[LINE_BYTES];
    numbers[0] = numbers[1] = 0;
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return;
    FILE *file = fopen(path, "re");
    if (!file)
        return;
    char *rest = line;
    if (fgets(line, sizeof line, file) && line[0] != '-') {
        numbers[0] = strtoull(line, &rest, 10);
        numbers[1] = strtoull(rest, NULL, 10);
    }
    fclose(file);
}

// Whether `controller` is in a list such as `cpu,cpuacct`. Version 2 has the empty list.
static bool lists_controller(const char *list, const char *controller) {
    for (;; list++) {
        const size_t length = strcspn(list, ",:");
        if (length == strlen(controller) && strncmp(list, controller, length) == 0)
            return true;
        list += length;
        if (*list != ',')
            return false;
    }
}

// The path of the process's group, from a line `ID:CONTROLLERS:PATH`; "" if there is none.
static void find_own_group(CgroupPaths paths, const char *controller, char group[LINE_BYTES]) {
    *group = '\0';
    FILE *file = fopen(paths.membership, "re");
    if (!file)
        return;
    for (char line[LINE_BYTES]; fgets(line, sizeof line, file);) {
        const char *list = strchr(line, ':');
        const char *path = list ? strchr(list + 1, ':') : NULL;
        if (path && lists_controller(list + 1, controller))
            snprintf(group, LINE_BYTES, "%.*s", (int)strcspn(path + 1, "\n"), path + 1);
    }
    fclose(file);
}

// Reads the limit of one group; 0 for none.
typedef uint64_t (*LimitReader)(const char *folder);

// `controller` is "" for version 2. A container may show its own group as the root, under a path
// that does not exist there; going up finds it all the same.
static uint64_t tightest_limit(CgroupPaths paths, const char *controller, LimitReader read,
                               uint64_t limit) {
    char group[LINE_BYTES], folder[PATH_MAX];
    find_own_group(paths, controller, group);
    for (;;) {
        snprintf(folder, sizeof folder, "%s/%s%s", paths.mounts, controller, group);
        const uint64_t own = read(folder);
        limit = own && own < limit ? own : limit;
        char *slash = strrchr(group, '/');
        if (!slash)
            return limit;
        *slash = '\0';
    }
}

static uint64_t read_number(const char *folder, const char *name) {
    uint64_t numbers[2];
    read_numbers(folder, name, numbers);
    return numbers[0];
}

static uint64_t read_memory_v1(const char *folder) {
    return read_number(folder, "memory.limit_in_bytes");
}

static uint64_t read_memory_v2(const char *folder) {
    return read_number(folder, "memory.max");
}

// A quota of processor time in each period allows that many cores, rounded up.
static uint64_t cores_of(uint64_t quota, uint64_t period) {
    return period ? (quota + period - 1) / period : 0;
}

static uint64_t read_cores_v1(const char *folder) {
    return cores_of(read_number(folder, "cpu.cfs_quota_us"),
                    read_number(folder, "cpu.cfs_period_us"));
}

static uint64_t read_cores_v2(const char *folder) {
    uint64_t numbers[2];
    read_numbers(folder, "cpu.max", numbers);
    return cores_of(numbers[0], numbers[1]);
}

uint64_t cgroups_memory_bytes(CgroupPaths paths) {
    return tightest_limit(paths, "", read_memory_v2,
                          tightest_limit(paths, "memory", read_memory_v1, UINT64_MAX));
}

uint64_t cgroups_cores(CgroupPaths paths) {
    return tightest_limit(paths, "", read_cores_v2,
                          tightest_limit(paths, "cpu", read_cores_v1, UINT64_MAX));
}
