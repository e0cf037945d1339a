#include "cli/output.h"

#include "base/json/json.h"
#include "base/printable.h"
#include "platform/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool wants_colour(const Cli *cli) {
    const char *when = cli->options[OPTION_COLOR].text;
    if (when && !string_equals(when, "auto"))
        return string_equals(when, "always");
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
           !(terminal && string_equals(terminal, "dumb"));
}

Style output_style(const Cli *cli) {
    struct winsize window;
    const bool has_window = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0;
    return (Style){wants_colour(cli), has_window ? window.ws_col : 0};
}

void output_error(const Cli *cli, const char *format, ...) {
    Text message = {.arena = cli->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    fprintf(stderr, "interleave: error: %s\n", printable(cli->arena, text_string(&message)));
}

static bool succeeded(Cli *cli, int error, const char *attempt, const char *target) {
    if (!error)
        return true;
    cli->output_failed = true;
    output_error(cli, "cannot %s %s: %s", attempt, target, strerror(error));
    return false;
}

static bool print_bytes(Cli *cli, const char *bytes, size_t length) {
    const int error = file_write_descriptor(STDOUT_FILENO, bytes, length);
    // A subcommand that prints piece by piece would otherwise repeat the message.
    return !(error && cli->output_failed) && succeeded(cli, error, "write to", "standard output");
}

bool output_print(Cli *cli, const char *text) {
    return print_bytes(cli, text, strlen(text));
}

bool output_file(Cli *cli, const char *path, const char *bytes, size_t length) {
    if (string_equals(path, "-"))
        return print_bytes(cli, bytes, length);
    const char *slash = strrchr(path, '/');
    if (slash && slash != path) {
        const char *folder = string_copy(cli->arena, path, (size_t)(slash - path));
        if (!succeeded(cli, file_make_folder(folder), "make the folder", folder))
            return false;
    }
    return succeeded(cli, file_write(path, bytes, length), "write", path);
}

bool output_remove(Cli *cli, const char *path) {
    if (access(path, F_OK) != 0 || unlink(path) == 0 || errno == ENOENT)
        return true;
    return succeeded(cli, errno, "remove the stale", path);
}

static void fill_internal_error(Json root, const void *cause) {
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "internal_error", cause);
}

ExitStatus output_internal_error(Cli *cli, const char *cause) {
    fprintf(stderr,
            "interleave: internal error: %s\n"
            "This is a fault in interleave, not in the program, so no verdict is given.\n",
            printable(cli->arena, cause));
    if (cli->options[OPTION_JSON].given)
        output_print(cli, json_document(cli->arena, fill_internal_error, cause));
    return STATUS_INTERNAL_ERROR;
}
