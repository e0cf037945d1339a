#include "report/dot/render.h"

#include "platform/file.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

// dot reads one file in memory and writes another, so neither side can block the other.
typedef struct {
    int input, output;
    const char *dot, *format;
    Text *picture;
    int error, status;
} Rendering;

static int spawn_dot(const Rendering *rendering, pid_t *child) {
    char command[] = "dot";
    char format[16];
    snprintf(format, sizeof format, "-T%s", rendering->format);
    char *const arguments[] = {command, format, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_adddup2(&actions, rendering->input, STDIN_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, rendering->output, STDOUT_FILENO);
    if (!error)
        error = posix_spawnp(child, command, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static int run_dot(Rendering *rendering) {
    int error = file_write_descriptor(rendering->input, rendering->dot, strlen(rendering->dot));
    if (error)
        return error;
    if (lseek(rendering->input, 0, SEEK_SET) != 0)
        return errno;
    pid_t child;
    error = spawn_dot(rendering, &child);
    while (!error && waitpid(child, &rendering->status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
}

static int collect_picture(const Rendering *rendering) {
    char block[16384];
    for (off_t offset = 0;;) {
        const ssize_t count = pread(rendering->output, block, sizeof block, offset);
        if (count <= 0)
            return count ? errno : 0;
        text_add_bytes(rendering->picture, block, (size_t)count);
        offset += count;
    }
}

static void render(void *context) {
    Rendering *rendering = context;
    rendering->error = run_dot(rendering);
    if (!rendering->error && !rendering->status)
        rendering->error = collect_picture(rendering);
}

const char *render_dot(const char *dot, const char *format, Text *picture) {
    Rendering rendering = {.dot = dot, .format = format, .picture = picture};
    rendering.input = memfd_create("dot", MFD_CLOEXEC);
    rendering.output = memfd_create("picture", MFD_CLOEXEC);
    if (rendering.input < 0 || rendering.output < 0)
        rendering.error = errno;
    else if (!arena_try(picture->arena, render, &rendering))
        rendering.error = ENOMEM;
    if (rendering.input >= 0)
        close(rendering.input);
    if (rendering.output >= 0)
        close(rendering.output);

    if (rendering.error == ENOMEM)
        arena_fail(picture->arena);
    if (rendering.error == ENOENT)
        return "Graphviz's dot is not installed (on Debian: apt install graphviz)";
    if (rendering.error)
        return string_printf(picture->arena, "cannot run dot: %s", strerror(rendering.error));
    return rendering.status ? "dot failed" : NULL;
}
