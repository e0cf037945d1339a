#include "platform/isolate.h"

#include "platform/file.h"
#include "platform/process.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *(*work)(void *context);
    void *context;
    int descriptor;
} Child;

// The handler has been reset by now, so any other crash goes on as it would have.
static void leave_if_out_of_memory(int signal_number) {
    if (errno == ENOMEM)
        _exit(EXIT_FAILURE);
    raise(signal_number);
}

// The text goes with its NUL, which tells the parent that it is whole.
static void send_text(void *context) {
    const Child *child = context;
    errno = 0;
    const char *text = child->work(child->context);
    // A library that carries on after a failed allocation may have left something out.
    if (errno != ENOMEM)
        file_write_descriptor(child->descriptor, text, strlen(text) + 1);
}

static _Noreturn void run_child(Arena *arena, Child child) {
    const struct sigaction action = {.sa_handler = leave_if_out_of_memory,
                                     .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGSEGV, &action, NULL);
    sigaction(SIGABRT, &action, NULL);
    arena_set_isolated(arena);
    _exit(arena_try(arena, send_text, &child) ? EXIT_SUCCESS : EXIT_FAILURE);
}

static const char *receive_text(Arena *arena, pid_t child, int descriptor) {
    Text text = {.arena = arena};
    const int error = file_read_descriptor(descriptor, SIZE_MAX, &text);
    close(descriptor);
    int status = 0;
    process_wait(child, &status);
    // SIGKILL is how the kernel takes memory back.
    if (!error && WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL)
        raise(WTERMSIG(status));
    if (error || !text.length || text.bytes[text.length - 1] != '\0')
        arena_fail(arena);
    return text.bytes;
}

const char *isolate_text(Arena *arena, const char *(*work)(void *context), void *context) {
    pid_t child;
    int end;
    if (arena_is_isolated(arena) || process_fork(&child, &end) != 0)
        return work(context);
    if (child == 0)
        run_child(arena, (Child){work, context, end});
    return receive_text(arena, child, end);
}
