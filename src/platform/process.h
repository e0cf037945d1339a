// Child processes: running another program, and what isolate.h and pool.h share.
#ifndef PLATFORM_PROCESS_H
#define PLATFORM_PROCESS_H

#include "base/text.h"

#include <sys/types.h>

// Runs `program` from the PATH, with one argument and no shell. It reads `input`, and if it
// `succeeded`, what it wrote is appended to `output`. Running out of memory fails that arena.
int process_filter(const char *program, const char *argument, const char *input, Text *output,
                   bool *succeeded);

// Forks, with a pipe from the child to the parent. `*child` is 0 in the child, and each side is
// left with its own `*end` of the pipe.
int process_fork(pid_t *child, int *end);

// `*status` is as waitpid() gives it.
int process_wait(pid_t child, int *status);

#endif
