#include "grade/class.h"

#include "cli/output.h"
#include "grade/page.h"
#include "platform/file.h"
#include "platform/pool.h"
#include "report/dot/render.h"

#include <string.h>

// A search stops by itself at the rubric's limits. These margins are for a process that does not.
enum { GRACE_SECONDS = 1, TRACE_SECONDS = 20, GRACE_BYTES = 256 << 20, OUTPUT_BYTES = 32 << 20 };

typedef struct {
    Cli *cli;
    Marker marker;
    Gradebook *book;
    Strings figure_names;
} Class;

// If the write fails the grader has gone, and this process is about to follow.
static void send_record(const Text *record, void *descriptor) {
    file_write_descriptor(*(int *)descriptor, record->bytes, record->length);
}

static void allow_time_for_traces(void *context) {
    (void)context;
    pool_set_time_left(TRACE_SECONDS);
}

static void grade_one(Arena *arena, size_t job, int descriptor, void *context) {
    const Class *class = context;
    Marker marker = class->marker;
    marker.send = send_record;
    marker.on_marked = allow_time_for_traces;
    marker.context = &descriptor;
    marker_grade(arena, &marker, class->book->sheets.items[job].submission);
}

static const char *cause_of(Arena *arena, const Rubric *rubric, JobEnd end) {
    if (end == JOB_OUT_OF_TIME || end == JOB_OUT_OF_MEMORY)
        return judge_limit_reached(arena, rubric,
                                   end == JOB_OUT_OF_TIME ? LIMIT_TIME : LIMIT_MEMORY);
    if (end == JOB_FLOODED)
        return "The limit on the size of a report was reached before a verdict.";
    return "The process that graded this submission died before a verdict.";
}

// Writes the handout of that name or else `fallback`; with neither, removes an earlier run's file.
static void hand_out(Cli *cli, const Sheet *sheet, const char *name, const char *fallback) {
    const char *content = fallback;
    for (size_t i = 0; i < sheet->handouts.count; i++)
        if (string_equals(sheet->handouts.items[i].name, name))
            content = sheet->handouts.items[i].content;
    const char *path = string_printf(cli->arena, "%s/%s/%s", cli->options[OPTION_GRADE_OUT].text,
                                     sheet->submission->name, name);
    if (cli->output_failed)
        return;
    if (content)
        output_file(cli, path, content, strlen(content));
    else
        output_remove(cli, path);
}

static void collect(size_t job, JobEnd end, const Text *output, void *context) {
    const Class *class = context;
    Cli *cli = class->cli;
    const Rubric *rubric = class->book->rubric;
    Sheet *sheet = &class->book->sheets.items[job];
    sheet_decode(cli->arena, rubric, text_string(output), output->length, sheet);
    sheet_close(rubric, cause_of(cli->arena, rubric, end), sheet);
    if (end == JOB_CRASHED)
        output_error(cli, "the process that graded %s died", sheet->submission->path);
    if (class->marker.with_handouts) {
        for (size_t i = 0; i < class->figure_names.count; i++)
            hand_out(cli, sheet, class->figure_names.items[i], NULL);
        hand_out(cli, sheet, PAGE_NAME,
                 end == JOB_FINISHED ? NULL
                                     : page_document(output->arena, rubric, sheet, NULL, NULL));
    }
    sheet->handouts.count = 0;
}

// As many as there are cores, if the machine has the memory that the rubric promises to each.
static size_t jobs_at_once(const Cli *cli, const Gradebook *book) {
    size_t jobs = explorer_default_memory() / book->rubric->memory;
    if (jobs > explorer_default_threads())
        jobs = explorer_default_threads();
    if (cli->options[OPTION_JOBS].given)
        jobs = cli->options[OPTION_JOBS].number;
    return jobs ? jobs : 1;
}

bool grade_class(Cli *cli, Marker marker, Gradebook *book) {
    marker.with_handouts = cli->options[OPTION_GRADE_OUT].given;
    marker.render = render_dot;
    Class class = {cli, marker, book, marker_figure_names(cli->arena, book->rubric)};
    const Pool pool = {.job_count = book->sheets.count,
                       .at_once = jobs_at_once(cli, book),
                       .seconds = book->rubric->seconds + GRACE_SECONDS,
                       .memory = book->rubric->memory + GRACE_BYTES,
                       .output = OUTPUT_BYTES,
                       .work = grade_one,
                       .collect = collect,
                       .context = &class};
    const int error = pool_run(cli->arena, &pool);
    if (error)
        output_error(cli, "cannot run a process for a submission: %s", strerror(error));
    return !error;
}
