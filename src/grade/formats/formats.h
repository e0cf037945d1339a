// The marks of a class, for people and for CI systems. docs/grading.md describes each format.
//
// Students read the JUnit and GitHub reports, so those leave out the details of a test that is not
// visible. Gradescope hides such a test itself.
#ifndef GRADE_FORMATS_FORMATS_H
#define GRADE_FORMATS_FORMATS_H

#include "grade/marker.h"
#include "report/text/style.h"

#define FORMAT_TEXT_INDENT "    " // before each line of a trace

// In the order of the words of --format.
typedef enum {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_CSV,
    FORMAT_JUNIT,
    FORMAT_GRADESCOPE,
    FORMAT_GITHUB
} GradeFormat;

// A marker that keeps what the format will show of each trace. `style` is for FORMAT_TEXT.
Marker format_marker(GradeFormat format, const Rubric *rubric, Style style);

// By one of the functions below.
const char *format_write(Arena *arena, GradeFormat format, const Gradebook *book, Style style);

const char *format_text(Arena *arena, const Gradebook *book, Style style);
const char *format_json(Arena *arena, const Gradebook *book);
const char *format_csv(Arena *arena, const Gradebook *book);
const char *format_junit(Arena *arena, const Gradebook *book);

// The book has exactly one sheet.
const char *format_gradescope(Arena *arena, const Gradebook *book);

// Workflow commands, and the Markdown of a step summary that fits in `room` bytes.
const char *format_github(Arena *arena, const Gradebook *book);
const char *format_github_summary(Arena *arena, const Gradebook *book, size_t room);

// The same lines, none of which a GitHub runner would take for a command.
const char *format_without_commands(Arena *arena, const char *lines);

#endif
