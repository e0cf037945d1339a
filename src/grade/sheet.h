// The marks of one submission, as plain data that one process can hand to another.
#ifndef GRADE_SHEET_H
#define GRADE_SHEET_H

#include "grade/roster/roster.h"
#include "grade/rubric.h"

typedef enum {
    MARK_UNKNOWN, // a limit was reached first
    MARK_PASSED,
    MARK_FAILED,
    MARK_SKIPPED,  // a test that it requires did not pass
    MARK_REJECTED, // as is the whole submission
} MarkStatus;

enum { MARK_MAX_JSON_BYTES = 512 << 10 }; // of one trace

typedef struct {
    MarkStatus status;
    uint32_t line;           // of the submission, from 1
    uint32_t bound;          // where bounded waiting holds; otherwise NONE
    const char *explanation; // printable, one line; NULL only until the test is marked
    const char *trace_text;  // printable lines; NULL where there is no trace
    const char *trace_json;  // an object; or NULL
    // With MARK_FAILED: a few words that are the same for the same kind of mistake.
    const char *cause;
    const char *file; // that has the line; NULL if that is the path of the submission
} Mark;

// A file for the student's folder.
typedef struct {
    const char *name;
    const char *content;
} Handout;

typedef struct {
    const Submission *submission;
    Mark *marks; // one for each test
    // Why the whole submission scores 0, or NULL: in one printable line, then with every error.
    const char *reason, *errors;
    uint32_t line;
    const char *file; // as in Mark
    VEC(Handout) handouts;
} Sheet;

// Every `count`th submission of a class, from number `index`, which counts from 1.
typedef struct {
    size_t index, count;
    size_t class_size;
} Shard;

// The sheets of a class, in the order of its roster.
typedef struct {
    const Rubric *rubric;
    VEC(Sheet) sheets;
    Shard shard; // zeroed for a whole class
} Gradebook;

// With no test marked.
Sheet sheet_create(Arena *arena, const Rubric *rubric, const Submission *submission);

// Each appends one record. A later mark of the same test replaces an earlier one.
void sheet_encode_rejection(const char *reason, const char *errors, uint32_t line, const char *file,
                            Text *out);
void sheet_encode_mark(size_t test, const Mark *mark, Text *out);
void sheet_encode_handout(Handout handout, Text *out);

// Applies each whole record, so that what a process sent before it died still counts. Copies the
// strings of marks into `arena`; a handout points into `bytes`.
void sheet_decode(Arena *arena, const Rubric *rubric, const char *bytes, size_t length,
                  Sheet *sheet);

// Marks the tests that are left as unknown, for this cause.
void sheet_close(const Rubric *rubric, const char *cause, Sheet *sheet);

Points sheet_test_score(const Rubric *rubric, const Sheet *sheet, size_t test);
Points sheet_score(const Rubric *rubric, const Sheet *sheet);
bool sheet_has_full_marks(const Rubric *rubric, const Sheet *sheet);

// `passed`, `unknown`: for programs. sheet_status_label() is for people: `limit reached`.
extern const char *const MARK_STATUS_NAMES[]; // ends with NULL
const char *sheet_status_name(MarkStatus status);
const char *sheet_status_label(MarkStatus status);

// The student's name and id where an export gives them, or else the path; printable.
const char *sheet_title(Arena *arena, const Sheet *sheet);

// The path for a Mark.file or a Sheet.file.
const char *sheet_path(const Sheet *sheet, const char *file);

// `4/10`.
const char *sheet_fraction(Arena *arena, Points score, Points most);

// The mark as its student may see it today: with no details, unless the test is visible.
Mark sheet_public_mark(const Rubric *rubric, const Sheet *sheet, size_t test);

// The explanation, then the trace.
const char *mark_feedback(Arena *arena, const Mark *mark);

#endif
