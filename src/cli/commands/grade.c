// interleave grade: marks submissions against a rubric.
#include "base/printable.h"
#include "cli/output.h"
#include "grade/class.h"
#include "grade/formats/formats.h"
#include "platform/file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// In the order of the words of --format.
typedef enum { AS_TEXT, AS_JSON, AS_CSV, AS_JUNIT, AS_GRADESCOPE, AS_GITHUB } Format;

enum { STEP_SUMMARY_BYTES = 1 << 20 }; // GitHub drops a larger one

typedef struct {
    const char *rubric, *harness;
} Paths;

typedef struct {
    unsigned long index, count; // from 1
} Shard;

// Nothing says which one, and a wrong guess would garble the names that students see.
static bool is_in_code_page(const Text *content) {
    const char *bytes = text_string(content);
    return strlen(bytes) == content->length &&
           !string_equals(bytes, printable_utf8(content->arena, bytes));
}

static const Source *read_source(const char *path, Location named_at, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const char *name = printable(arena, path);
    Text content = {.arena = arena};
    const int error = file_read(path, LANG_MAX_FILE_BYTES, &content);
    if (error) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, named_at, "cannot read %s: %s", name,
                        strerror(error));
        return NULL;
    }
    const Source *source =
        lang_decode(arena, name, text_string(&content), content.length, diagnostics);
    if (source && is_in_code_page(&content))
        diagnostics_add(diagnostics, SEVERITY_WARNING, (Location){source, 0, 0},
                        "this is not UTF-8, so it is read as Windows-1252; if names come out "
                        "garbled, save it as UTF-8");
    return source;
}

static const Source *read_harness(const char *path, Location named_at, Diagnostics *diagnostics,
                                  void *context) {
    Paths *paths = context;
    const char *slash = *path == '/' ? NULL : strrchr(paths->rubric, '/');
    const int folder_length = slash ? (int)(slash + 1 - paths->rubric) : 0;
    paths->harness =
        string_printf(diagnostics->arena, "%.*s%s", folder_length, paths->rubric, path);
    return read_source(paths->harness, named_at, diagnostics);
}

static const Rubric *load_rubric(const Cli *cli, Paths *paths) {
    Diagnostics diagnostics = {.arena = cli->arena};
    const Source *source = read_source(paths->rubric, (Location){0}, &diagnostics);
    const Rubric *rubric = source ? rubric_parse(source, read_harness, paths, &diagnostics) : NULL;
    Text messages = {.arena = cli->arena};
    diagnostics_write(&diagnostics, &messages);
    fputs(text_string(&messages), stderr);
    return rubric;
}

static bool read_shard(const Cli *cli, Shard *shard) {
    const char *text = cli->options[OPTION_SHARD].given ? cli->options[OPTION_SHARD].text : "1/1";
    char *end;
    errno = 0;
    shard->index = strtoul(text, &end, 10);
    shard->count = *end == '/' && isdigit((unsigned char)end[1]) ? strtoul(end + 1, &end, 10) : 0;
    if (isdigit((unsigned char)*text) && !*end && !errno && shard->index >= 1 &&
        shard->index <= shard->count)
        return true;
    output_error(cli, "--shard takes K/N, with K from 1 to N, such as 2/4, not '%s'", text);
    return false;
}

static bool enrol(const Cli *cli, const char *harness, Shard shard, Gradebook *book) {
    const Strings operands = {cli->operands.items + 1, cli->operands.count - 1, 0};
    const Roster roster = roster_gather(cli->arena, operands, harness);
    for (size_t i = 0; i < roster.warnings.count; i++)
        fprintf(
            stderr, "interleave: warning: %s\n",
            format_without_commands(cli->arena, printable(cli->arena, roster.warnings.items[i])));
    if (roster.problem) {
        output_error(cli, "%s", roster.problem);
        return false;
    }
    for (size_t i = 0; i < roster.submissions.count; i++)
        if (i % shard.count == shard.index - 1)
            VEC_PUSH(cli->arena, &book->sheets,
                     sheet_create(cli->arena, book->rubric, &roster.submissions.items[i]));
    return true;
}

static void append_step_summary(Cli *cli, const Gradebook *book) {
    const char *path = getenv("GITHUB_STEP_SUMMARY");
    if (!path || !*path)
        return;
    struct stat status;
    const size_t used = stat(path, &status) == 0 ? (size_t)status.st_size : 0;
    const char *summary = format_github_summary(
        cli->arena, book, used < STEP_SUMMARY_BYTES ? STEP_SUMMARY_BYTES - used : 0);
    const int descriptor = open(path, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    const int error =
        descriptor < 0 ? errno : file_write_descriptor(descriptor, summary, strlen(summary));
    if (descriptor >= 0)
        close(descriptor);
    if (error)
        output_error(cli, "cannot write the step summary %s: %s", path, strerror(error));
    cli->output_failed |= error != 0;
}

static const char *report(const Cli *cli, Format format, const Gradebook *book) {
    static const char *(*const writers[])(Arena *,
                                          const Gradebook *) = {[AS_JSON] = format_json,
                                                                [AS_CSV] = format_csv,
                                                                [AS_JUNIT] = format_junit,
                                                                [AS_GRADESCOPE] = format_gradescope,
                                                                [AS_GITHUB] = format_github};
    return format == AS_TEXT ? format_text(cli->arena, book, output_style(cli))
                             : writers[format](cli->arena, book);
}

static Marker marker_for(const Cli *cli, Format format, const Rubric *rubric) {
    const size_t width = format == AS_TEXT ? style_width(output_style(cli)) : STYLE_DEFAULT_WIDTH;
    return (Marker){.rubric = rubric,
                    .width = width - strlen(FORMAT_TEXT_INDENT),
                    .with_json = format == AS_JSON};
}

static ExitStatus status_of(const Cli *cli, const Gradebook *book) {
    for (size_t i = 0; !cli->options[OPTION_EXIT_ZERO].given && i < book->sheets.count; i++)
        if (!sheet_has_full_marks(book->rubric, &book->sheets.items[i]))
            return STATUS_VIOLATED;
    return STATUS_OK;
}

ExitStatus command_grade(Cli *cli) {
    const Format format = (Format)cli->options[OPTION_GRADE_FORMAT].number;
    Paths paths = {.rubric = cli->operands.items[0]};
    Shard shard;
    if (!read_shard(cli, &shard))
        return STATUS_BAD_INPUT;
    Gradebook book = {.rubric = load_rubric(cli, &paths)};
    if (!book.rubric || !enrol(cli, paths.harness, shard, &book))
        return STATUS_BAD_INPUT;
    if (format == AS_GRADESCOPE && book.sheets.count != 1) {
        output_error(cli, "--format gradescope takes one submission, not %zu", book.sheets.count);
        return STATUS_BAD_INPUT;
    }
    if (!grade_class(cli, marker_for(cli, format, book.rubric), &book))
        return STATUS_BAD_INPUT;
    output_print(cli, report(cli, format, &book));
    if (format == AS_GITHUB)
        append_step_summary(cli, &book);
    return status_of(cli, &book);
}
