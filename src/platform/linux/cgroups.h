// The limits that Linux control groups, of version 1 or 2, put on this process.
#ifndef PLATFORM_LINUX_CGROUPS_H
#define PLATFORM_LINUX_CGROUPS_H

#include <stdint.h>

typedef struct {
    const char *membership; // /proc/self/cgroup
    const char *mounts;     // /sys/fs/cgroup
} CgroupPaths;

// The tightest of the process's own group and all those above it; UINT64_MAX if there is none.
uint64_t cgroups_memory_bytes(CgroupPaths paths);
uint64_t cgroups_cores(CgroupPaths paths);

#endif
