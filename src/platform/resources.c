#include "platform/resources.h"

#include "platform/system.h"

#include <sys/resource.h>

// 0 stands for no limit.
static uint64_t tighter(uint64_t limit, uint64_t other) {
    return other && other < limit ? other : limit;
}

uint32_t resources_default_threads(void) {
    return (uint32_t)tighter(MAX_THREADS, system_cores());
}

size_t resources_default_memory(void) {
    uint64_t bytes = system_memory();
    struct rlimit address_space;
    if (getrlimit(RLIMIT_AS, &address_space) == 0)
        bytes = tighter(bytes, address_space.rlim_cur);
    return (size_t)tighter(SIZE_MAX, bytes / 5 * 3);
}
