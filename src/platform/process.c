#include "platform/process.h"

#include "platform/file.h"
#include "platform/system.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

int process_fork(pid_t *child, int *end) {
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    *child = fork();
    const int error = *child < 0 ? errno : 0;
    const bool writes = *child == 0;
    close(ends[!writes]);
    *end = ends[writes];
    if (error)
        close(*end);
    return error;
}

int process_wait(pid_t child, int *status) {
    while (waitpid(child, status, 0) < 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

// The program reads one file and writes another, so neither side can block the other.
typedef struct {
    char *arguments[3];
    int input, output; // descriptors
} Filter;

static int spawn(const Filter *filter, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, filter->input, STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, filter->output, STDOUT_FILENO);
    if (!error)
        error =
            posix_spawnp(child, filter->arguments[0], &actions, NULL, filter->arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int rewind_file(int descriptor) {
    return lseek(descriptor, 0, SEEK_SET) == 0 ? 0 : errno;
}

static int run_filter(const Filter *filter, const char *input, Text *output, int *status) {
    pid_t child;
    int error = file_write_descriptor(filter->input, input, strlen(input));
    if (!error)
        error = rewind_file(filter->input);
    if (!error)
        error = spawn(filter, &child);
    if (!error)
        error = process_wait(child, status);
    if (error || *status)
        return error;
    error = rewind_file(filter->output);
    return error ? error : file_read_descriptor(filter->output, SIZE_MAX, output);
}

int process_filter(const char *program, const char *argument, const char *input, Text *output,
                   bool *succeeded) {
    Filter filter = {.arguments = {arena_copy(output->arena, program, strlen(program) + 1, 1),
                                   arena_copy(output->arena, argument, strlen(argument) + 1, 1)},
                     .input = -1,
                     .output = -1};
    int status = 0;
    int error = system_scratch_file(&filter.input);
    if (!error)
        error = system_scratch_file(&filter.output);
    if (!error)
        error = run_filter(&filter, input, output, &status);
    if (filter.input >= 0)
        close(filter.input);
    if (filter.output >= 0)
        close(filter.output);
    if (error == ENOMEM)
        arena_fail(output->arena);
    *succeeded = !error && !status;
    return error;
}
