// One check as the JSON that the page's scripts read. Their type definitions name the fields.
#ifndef REPORT_HTML_DATA_H
#define REPORT_HTML_DATA_H

#include "explorer/runs/diagram.h"
#include "report/html/page.h"
#include "report/story/explain.h"

// All but `check` is left zeroed where it has no result.
typedef struct {
    const HtmlCheck *check;
    Narrator narrator;
    Counterexamples counterexamples;
    Strings figure_problems; // for each of them: why its figure is missing, or NULL
    const Diagram *diagram;  // may be NULL
    const char *diagram_problem;
} HtmlData;

// For json_document(); `context` is an HtmlData.
void html_data_fill(Json root, const void *context);

#endif
