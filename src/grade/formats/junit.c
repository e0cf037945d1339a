// A suite for each submission. GitLab drops a test whose name it has seen, so each name starts with
// its submission's.
#include "base/printable.h"
#include "base/template.h"
#include "grade/formats/formats.h"

typedef struct {
    size_t tests, failures, errors, skipped;
} SuiteCounts;

static void add_attribute(Text *out, const char *name, const char *value) {
    text_printf(out, " %s=\"%s\"", name, template_escape(out->arena, printable(out->arena, value)));
}

static void open_group(Text *out, const char *tag, const char *name, const Rubric *rubric,
                       const Sheet *sheets, size_t count) {
    SuiteCounts tally = {.tests = count * rubric->tests.count};
    for (size_t s = 0; s < count; s++) {
        for (size_t t = 0; t < rubric->tests.count; t++) {
            const MarkStatus status = sheets[s].marks[t].status;
            tally.failures += status == MARK_FAILED || status == MARK_REJECTED;
            tally.errors += status == MARK_UNKNOWN;
            tally.skipped += status == MARK_SKIPPED;
        }
    }
    text_add(out, tag);
    add_attribute(out, "name", name);
    text_printf(out, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n",
                tally.tests, tally.failures, tally.errors, tally.skipped);
}

static void add_outcome(Text *out, const Sheet *sheet, const Mark *mark) {
    const char *tag = mark->status == MARK_UNKNOWN ? "error" : "failure";
    text_printf(out, "      <%s", mark->status == MARK_SKIPPED ? "skipped" : tag);
    add_attribute(out, "message", mark->explanation);
    if (mark->status == MARK_SKIPPED) {
        text_add(out, "/>\n");
        return;
    }
    add_attribute(out, "type", sheet_status_label(mark->status));
    text_add_char(out, '>');
    text_add(out, template_escape(out->arena,
                                  sheet->reason ? sheet->errors : mark_feedback(out->arena, mark)));
    text_printf(out, "</%s>\n", tag);
}

static void add_case(Text *out, const Rubric *rubric, const Sheet *sheet, size_t test) {
    const Mark mark = sheet_public_mark(rubric, sheet, test);
    const Submission *submission = sheet->submission;
    text_add(out, "    <testcase");
    add_attribute(out, "classname", submission->name);
    add_attribute(
        out, "name",
        string_printf(out->arena, "%s: %s", submission->name, rubric->tests.items[test].name));
    add_attribute(out, "file", sheet_path(sheet, mark.file));
    text_printf(out, " line=\"%u\">\n", mark.line);
    if (mark.status != MARK_PASSED)
        add_outcome(out, sheet, &mark);
    text_add(out, "    </testcase>\n");
}

const char *format_junit(Arena *arena, const Gradebook *book) {
    const Rubric *rubric = book->rubric;
    Text out = {.arena = arena};
    text_add(&out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    open_group(&out, "<testsuites", rubric->name, rubric, book->sheets.items, book->sheets.count);
    for (size_t s = 0; s < book->sheets.count; s++) {
        const Sheet *sheet = &book->sheets.items[s];
        open_group(&out, "  <testsuite", sheet->submission->path, rubric, sheet, 1);
        for (size_t t = 0; t < rubric->tests.count; t++)
            add_case(&out, rubric, sheet, t);
        text_add(&out, "  </testsuite>\n");
    }
    text_add(&out, "</testsuites>\n");
    return text_string(&out);
}
