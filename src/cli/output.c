#include "cli/output.h"

#include "base/printable.h"
#include "platform/file.h"
#include "platform/folder.h"
#include "platform/terminal.h"
#include "report/json/subject.h"

#include <string.h>

static bool wants_colour(const Cli *cli) {
    const char *when = cli->options[OPTION_COLOR].text;
    if (when && !string_equals(when, "auto"))
        return string_equals(when, "always");
    return terminal_takes_colour();
}

Style output_style(const Cli *cli) {
    return (Style){wants_colour(cli), terminal_size().columns};
}

void output_aside(const char *text) {
    terminal_write(STREAM_ERROR, text, strlen(text));
}

void output_diagnostics(const Cli *cli, const Diagnostics *diagnostics) {
    Text text = {.arena = cli->arena};
    diagnostics_write(diagnostics, &text);
    const Strings lines = string_split(cli->arena, text_string(&text), '\n');
    for (size_t i = 0; i + 1 < lines.count; i++)
        output_aside(string_printf(cli->arena, "%s\n", printable(cli->arena, lines.items[i])));
}

bool output_accept(const Cli *cli, Problem problem) {
    if (problem)
        output_error(cli, "%s", problem);
    return !problem;
}

void output_error(const Cli *cli, const char *format, ...) {
    Text message = {.arena = cli->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    output_aside(string_printf(cli->arena, "interleave: error: %s\n",
                               printable(cli->arena, text_string(&message))));
}

bool output_succeeded(Cli *cli, int error, const char *attempt, const char *target) {
    if (!error)
        return true;
    cli->output_failed = true;
    output_error(cli, "cannot %s %s: %s", attempt, target, file_error_text(cli->arena, error));
    return false;
}

static bool print_bytes(Cli *cli, const char *bytes, size_t length) {
    const int error = terminal_write(STREAM_OUTPUT, bytes, length);
    // A subcommand that prints piece by piece would otherwise repeat the message.
    return !(error && cli->output_failed) &&
           output_succeeded(cli, error, "write to", "standard output");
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
        if (!output_succeeded(cli, folder_make(folder), "make the folder", folder))
            return false;
    }
    return output_succeeded(cli, file_write(path, bytes, length), "write", path);
}

bool output_remove(Cli *cli, const char *path) {
    return output_succeeded(cli, file_remove(path), "remove the stale", path);
}

static void fill_internal_error(Json root, const void *cause) {
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "internal_error", cause);
}

ExitStatus output_internal_error(Cli *cli, const char *cause) {
    output_aside(string_printf(
        cli->arena,
        "interleave: internal error: %s\n"
        "This is a fault in interleave, not in the program, so no verdict is given.\n",
        printable(cli->arena, cause)));
    if (cli->options[OPTION_JSON].given)
        output_print(cli, json_document(cli->arena, fill_internal_error, cause));
    return STATUS_INTERNAL_ERROR;
}
