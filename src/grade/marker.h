// Grades one submission. What it finds goes out as the records of grade/sheet.h, each as soon as
// it is known, so the marks survive if drawing a trace goes wrong.
#ifndef GRADE_MARKER_H
#define GRADE_MARKER_H

#include "grade/sheet.h"
#include "report/html/page.h"

typedef struct {
    const Rubric *rubric;
    size_t width;        // of traces; 0 for the default
    bool with_json;      // fill in Mark.trace_json
    bool with_handouts;  // a figure for each trace, and the page
    HtmlRenderer render; // may be NULL
    void (*send)(const Text *record, void *context);
    void (*on_marked)(void *context); // every mark is sent; traces and handouts follow
    void *context;
} Marker;

void marker_grade(Arena *arena, const Marker *marker, const Submission *submission);

// The name of each test's figure, in the order of the tests.
Strings marker_figure_names(Arena *arena, const Rubric *rubric);

#endif
