#include "platform/system.h"

#include "platform/linux/cgroups.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

static const CgroupPaths CGROUPS = {"/proc/self/cgroup", "/sys/fs/cgroup"};

uint64_t system_cores(void) {
    cpu_set_t allowed;
    const uint64_t cores =
        sched_getaffinity(0, sizeof allowed, &allowed) ? 1 : (uint64_t)CPU_COUNT(&allowed);
    const uint64_t quota = cgroups_cores(CGROUPS);
    return quota < cores ? quota : cores;
}

uint64_t system_memory(void) {
    const uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    const uint64_t limit = cgroups_memory_bytes(CGROUPS);
    return limit < bytes ? limit : bytes;
}

int system_scratch_file(int *descriptor) {
    *descriptor = memfd_create("interleave", MFD_CLOEXEC);
    return *descriptor < 0 ? errno : 0;
}

TerminalSize system_window_size(void) {
    struct winsize window;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) != 0)
        return (TerminalSize){0};
    return (TerminalSize){window.ws_col, window.ws_row};
}

// The parent watches its memory, since a limit would count what is only reserved.
void system_confine_child(size_t memory) {
    (void)memory;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

size_t system_resident_bytes(pid_t process) {
    char text[128] = "";
    snprintf(text, sizeof text, "/proc/%ld/statm", (long)process);
    const int descriptor = open(text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return 0;
    const ssize_t length = read(descriptor, text, sizeof text - 1);
    close(descriptor);
    text[length > 0 ? length : 0] = '\0';
    char *second;
    strtoull(text, &second, 10);
    return (size_t)strtoull(second, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}
