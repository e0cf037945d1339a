#include "grade/sheet.h"

#include "base/printable.h"

#include <stdlib.h>
#include <string.h>

// A record is a letter, then its fields. A field is `+` and a string, or `-` for NULL; then a NUL.
enum { RECORD_REJECTION = 'R', RECORD_MARK = 'M', RECORD_HANDOUT = 'H' };

Sheet sheet_create(Arena *arena, const Rubric *rubric, const Submission *submission) {
    return (Sheet){submission, ARENA_ARRAY(arena, Mark, rubric->tests.count), .line = 1};
}

static void put_string(Text *out, const char *string) {
    text_add_char(out, string ? '+' : '-');
    text_add_bytes(out, string ? string : "", string ? strlen(string) + 1 : 1);
}

static void put_number(Text *out, size_t number) {
    put_string(out, string_printf(out->arena, "%zu", number));
}

void sheet_encode_rejection(const char *reason, const char *errors, uint32_t line, const char *file,
                            Text *out) {
    text_add_char(out, RECORD_REJECTION);
    put_string(out, reason);
    put_string(out, errors);
    put_number(out, line);
    put_string(out, file);
}

void sheet_encode_mark(size_t test, const Mark *mark, Text *out) {
    text_add_char(out, RECORD_MARK);
    put_number(out, test);
    put_number(out, mark->status);
    put_number(out, mark->line);
    put_number(out, mark->bound);
    put_string(out, mark->explanation);
    put_string(out, mark->trace_text);
    put_string(out, mark->trace_json);
    put_string(out, mark->cause);
    put_string(out, mark->file);
}

void sheet_encode_handout(Handout handout, Text *out) {
    text_add_char(out, RECORD_HANDOUT);
    put_string(out, handout.name);
    put_string(out, handout.content);
}

typedef struct {
    Arena *arena;
    const char *at, *end;
    bool cut_short;
} RecordReader;

static const char *take_string(RecordReader *decoder) {
    const char *field = decoder->at;
    const char *stop = memchr(field, '\0', (size_t)(decoder->end - field));
    decoder->cut_short |= !stop;
    decoder->at = stop ? stop + 1 : decoder->end;
    return stop && *field == '+' ? field + 1 : NULL;
}

static const char *take_copy(RecordReader *decoder) {
    const char *string = take_string(decoder);
    return string ? string_copy(decoder->arena, string, strlen(string)) : NULL;
}

static uint32_t take_number(RecordReader *decoder) {
    const char *digits = take_string(decoder);
    return digits ? (uint32_t)strtoul(digits, NULL, 10) : 0;
}

static void decode_rejection(RecordReader *decoder, const Rubric *rubric, Sheet *sheet) {
    const char *reason = take_copy(decoder);
    const char *errors = take_copy(decoder);
    const uint32_t line = take_number(decoder);
    const char *file = take_copy(decoder);
    if (decoder->cut_short)
        return;
    sheet->reason = reason;
    sheet->errors = errors;
    sheet->line = line;
    sheet->file = file;
    for (size_t i = 0; i < rubric->tests.count; i++)
        sheet->marks[i] = (Mark){MARK_REJECTED, line, NONE, .explanation = reason, .file = file};
}

static void decode_mark(RecordReader *decoder, const Rubric *rubric, Sheet *sheet) {
    const uint32_t test = take_number(decoder);
    Mark mark = {.status = take_number(decoder)};
    mark.line = take_number(decoder);
    mark.bound = take_number(decoder);
    mark.explanation = take_copy(decoder);
    mark.trace_text = take_copy(decoder);
    mark.trace_json = take_copy(decoder);
    mark.cause = take_copy(decoder);
    mark.file = take_copy(decoder);
    if (!decoder->cut_short && test < rubric->tests.count && mark.status < MARK_REJECTED)
        sheet->marks[test] = mark;
}

static void decode_handout(RecordReader *decoder, Sheet *sheet) {
    Handout handout = {.name = take_string(decoder)};
    handout.content = take_string(decoder);
    if (handout.name && handout.content)
        VEC_PUSH(decoder->arena, &sheet->handouts, handout);
}

void sheet_decode(Arena *arena, const Rubric *rubric, const char *bytes, size_t length,
                  Sheet *sheet) {
    RecordReader decoder = {arena, bytes, bytes + length, false};
    while (decoder.at < decoder.end) {
        const char record = *decoder.at++;
        if (record == RECORD_REJECTION)
            decode_rejection(&decoder, rubric, sheet);
        else if (record == RECORD_MARK)
            decode_mark(&decoder, rubric, sheet);
        else if (record == RECORD_HANDOUT)
            decode_handout(&decoder, sheet);
        else
            return;
    }
}

void sheet_close(const Rubric *rubric, const char *cause, Sheet *sheet) {
    for (size_t i = 0; i < rubric->tests.count; i++)
        if (!sheet->marks[i].explanation)
            sheet->marks[i] = (Mark){MARK_UNKNOWN, 1, NONE, .explanation = cause};
}

Points sheet_test_score(const Rubric *rubric, const Sheet *sheet, size_t test) {
    return sheet->marks[test].status == MARK_PASSED ? rubric->tests.items[test].points : 0;
}

Points sheet_score(const Rubric *rubric, const Sheet *sheet) {
    Points score = 0;
    for (size_t i = 0; i < rubric->tests.count; i++)
        score += sheet_test_score(rubric, sheet, i);
    return score;
}

bool sheet_has_full_marks(const Rubric *rubric, const Sheet *sheet) {
    return !sheet->reason && sheet_score(rubric, sheet) == rubric->max_score;
}

const char *const MARK_STATUS_NAMES[] = {"unknown", "passed",   "failed",
                                         "skipped", "rejected", NULL};

const char *sheet_status_name(MarkStatus status) {
    return MARK_STATUS_NAMES[status];
}

const char *sheet_status_label(MarkStatus status) {
    return status == MARK_UNKNOWN ? "limit reached" : sheet_status_name(status);
}

const char *sheet_title(Arena *arena, const Sheet *sheet) {
    const Student student = sheet->submission->student;
    if (student.id)
        return printable(arena, string_printf(arena, "%s (%s)", student.name, student.id));
    return printable(arena, student.export ? student.name : sheet->submission->path);
}

const char *sheet_path(const Sheet *sheet, const char *file) {
    return file ? file : sheet->submission->path;
}

const char *sheet_fraction(Arena *arena, Points score, Points most) {
    return string_printf(arena, "%s/%s", points_text(arena, score), points_text(arena, most));
}

Mark sheet_public_mark(const Rubric *rubric, const Sheet *sheet, size_t test) {
    const Mark mark = sheet->marks[test];
    if (sheet->reason || rubric->tests.items[test].visibility == VISIBILITY_VISIBLE)
        return mark;
    return (Mark){mark.status, 1, NONE, .explanation = "The details of this test are not shown."};
}

const char *mark_feedback(Arena *arena, const Mark *mark) {
    if (!mark->trace_text)
        return mark->explanation;
    return string_printf(arena, "%s\n\n%s", mark->explanation, mark->trace_text);
}
