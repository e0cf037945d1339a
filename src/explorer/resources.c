// How many cores and how much memory this process may use, inside a container or not.
#include "explorer/explorer.h"

#include "platform/linux/cgroups.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

static const CgroupPaths SYSTEM = {"/proc/self/cgroup", "/sys/fs/cgroup"};

static uint64_t least_limit(uint64_t limit, uint64_t other) {
    return other && other < limit ? other : limit;
}

uint32_t explorer_default_threads(void) {
    cpu_set_t allowed;
    const uint64_t cores =
        sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : (uint64_t)CPU_COUNT(&allowed);
    return (uint32_t)least_limit(SEARCH_MAX_THREADS, least_limit(cores, cgroups_cores(SYSTEM)));
}

size_t explorer_default_memory(void) {
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    bytes = least_limit(bytes, cgroups_memory_bytes(SYSTEM));
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0)
        bytes = least_limit(bytes, address_space.rlim_cur);
    return (size_t)least_limit(SIZE_MAX, bytes / 5 * 3);
}
