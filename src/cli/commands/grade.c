// interleave grade
#include "base/printable.h"
#include "cli/output.h"
#include "grade/class.h"
#include "grade/formats/formats.h"
#include "grade/rubric_file.h"
#include "platform/file.h"
#include "report/dot/render.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { STEP_SUMMARY_BYTES = 1 << 20 }; // GitHub drops a larger one

typedef struct {
    unsigned long index, count; // from 1
} Shard;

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

static bool load_rubric(const Cli *cli, const char **harness_path, Gradebook *book) {
    Diagnostics diagnostics = {.arena = cli->arena};
    book->rubric = rubric_file_read(cli->operands.items[0], &diagnostics, harness_path);
    Text messages = {.arena = cli->arena};
    diagnostics_write(&diagnostics, &messages);
    output_aside(text_string(&messages));
    return book->rubric != NULL;
}

static bool enrol(const Cli *cli, const char *harness_path, Shard shard, Gradebook *book) {
    Arena *arena = cli->arena;
    const Strings operands = {cli->operands.items + 1, cli->operands.count - 1, 0};
    Roster roster = {0};
    const Problem problem = roster_gather(arena, operands, harness_path, &roster);
    for (size_t i = 0; i < roster.warnings.count; i++)
        output_aside(string_printf(
            arena, "interleave: warning: %s\n",
            format_without_commands(arena, printable(arena, roster.warnings.items[i]))));
    for (size_t i = 0; i < roster.submissions.count; i++)
        if (i % shard.count == shard.index - 1)
            VEC_PUSH(arena, &book->sheets,
                     sheet_create(arena, book->rubric, &roster.submissions.items[i]));
    return output_accept(cli, problem);
}

static void hand_out(void *context, const Submission *submission, const char *name,
                     const char *content) {
    Cli *cli = context;
    if (cli->output_failed)
        return;
    const char *path = string_printf(cli->arena, "%s/%s/%s", cli->options[OPTION_GRADE_OUT].text,
                                     submission->name, name);
    if (content)
        output_file(cli, path, content, strlen(content));
    else
        output_remove(cli, path);
}

static void report_crash(void *cli, const Submission *submission) {
    output_error(cli, "the process that graded %s died", submission->path);
}

static bool grade(Cli *cli, GradeFormat format, Gradebook *book) {
    if (format == FORMAT_GRADESCOPE && book->sheets.count != 1) {
        output_error(cli, "--format gradescope takes one submission, not %zu", book->sheets.count);
        return false;
    }
    ClassOptions options = {format_marker(format, book->rubric, output_style(cli)),
                            cli->options[OPTION_JOBS].number, hand_out, report_crash, cli};
    options.marker.with_handouts = cli->options[OPTION_GRADE_OUT].given;
    options.marker.render = render_dot;
    return output_accept(cli, class_grade(cli->arena, &options, book));
}

static void append_step_summary(Cli *cli, const Gradebook *book) {
    const char *path = getenv("GITHUB_STEP_SUMMARY");
    if (!path || !*path)
        return;
    FileStatus status = {0};
    file_status(path, &status);
    const size_t room = status.bytes < STEP_SUMMARY_BYTES ? STEP_SUMMARY_BYTES - status.bytes : 0;
    const char *summary = format_github_summary(cli->arena, book, room);
    output_succeeded(cli, file_append(path, summary, strlen(summary)), "write the step summary",
                     path);
}

static ExitStatus status_of(const Cli *cli, const Gradebook *book) {
    for (size_t i = 0; !cli->options[OPTION_EXIT_ZERO].given && i < book->sheets.count; i++)
        if (!sheet_has_full_marks(book->rubric, &book->sheets.items[i]))
            return STATUS_VIOLATED;
    return STATUS_OK;
}

ExitStatus command_grade(Cli *cli) {
    const GradeFormat format = (GradeFormat)cli->options[OPTION_GRADE_FORMAT].number;
    const char *harness_path;
    Shard shard;
    Gradebook book = {0};
    if (!read_shard(cli, &shard) || !load_rubric(cli, &harness_path, &book) ||
        !enrol(cli, harness_path, shard, &book) || !grade(cli, format, &book))
        return STATUS_BAD_INPUT;
    output_print(cli, format_write(cli->arena, format, &book, output_style(cli)));
    if (format == FORMAT_GITHUB)
        append_step_summary(cli, &book);
    return status_of(cli, &book);
}
