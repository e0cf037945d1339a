#include "platform/trial.h"

#include "platform/file.h"
#include "platform/process.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

// Work that waits, as for a pipe, uses no processor time.
enum { CLOCK_SECONDS_PER_SECOND = 6 };

static void limit_child(unsigned seconds) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds});
    signal(SIGINT, SIG_DFL);
    signal(SIGALRM, SIG_DFL);
    alarm(CLOCK_SECONDS_PER_SECOND * seconds);
    close(STDERR_FILENO);
}

bool trial_returns(void (*work)(void *context), void *context, unsigned seconds) {
    pid_t child;
    int end, status = 0;
    if (process_fork(&child, &end) != 0)
        return true;
    if (child == 0) {
        limit_child(seconds);
        work(context);
        _exit(file_write_descriptor(end, "", 1) ? EXIT_FAILURE : EXIT_SUCCESS);
    }
    process_wait(child, &status);
    char byte;
    const bool returned = read(end, &byte, 1) == 1;
    close(end);
    return returned;
}
