#include "platform/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

// POSIX.1-2008 has no way to ask for the cores or the memory, but most systems have these names.
uint64_t system_cores(void) {
    long cores = 1;
#ifdef _SC_NPROCESSORS_ONLN
    cores = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return cores > 0 ? (uint64_t)cores : 1;
}

uint64_t system_memory(void) {
    static const uint64_t ASSUMED_BYTES = UINT64_C(2) << 30;
    long pages = 0;
#ifdef _SC_PHYS_PAGES
    pages = sysconf(_SC_PHYS_PAGES);
#endif
    return pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : ASSUMED_BYTES;
}

int system_scratch_file(int *descriptor) {
    FILE *file = tmpfile();
    *descriptor = file ? fcntl(fileno(file), F_DUPFD_CLOEXEC, 0) : -1;
    const int error = *descriptor < 0 ? errno : 0;
    if (file)
        fclose(file);
    return error;
}

static size_t size_from(const char *variable) {
    const char *text = getenv(variable);
    const unsigned long size = text ? strtoul(text, NULL, 10) : 0;
    return size <= UINT16_MAX ? size : 0;
}

TerminalSize system_window_size(void) {
    if (!isatty(STDOUT_FILENO))
        return (TerminalSize){0};
    return (TerminalSize){size_from("COLUMNS"), size_from("LINES")};
}

// A child whose parent has died goes on until its timer runs out.
void system_confine_child(size_t memory) {
    struct rlimit data;
    if (getrlimit(RLIMIT_DATA, &data) == 0 && memory < data.rlim_cur) {
        data.rlim_cur = memory;
        setrlimit(RLIMIT_DATA, &data);
    }
}

size_t system_resident_bytes(pid_t process) {
    (void)process;
    return 0;
}
