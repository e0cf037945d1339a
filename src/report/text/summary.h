// What the reports of `check` and `outcomes` have in common.
#ifndef REPORT_TEXT_SUMMARY_H
#define REPORT_TEXT_SUMMARY_H

#include "explorer/explorer.h"
#include "report/json/subject.h"
#include "report/text/style.h"

// `peterson: 2 processes, 58 states`, on a line.
void summary_write_heading(const Subject *subject, const Coverage *coverage, Style style,
                           Text *out);

// The assumptions, then the notes; each list after a blank line, unless it is empty.
void summary_write_notes(const Subject *subject, Strings notes, Style style, Text *out);

// A blank line, then any text in bold.
void summary_write_title(const char *title, Ink ink, Style style, Text *out);

// The paths of figures, one a line.
void summary_write_files(Strings files, Text *out);

// Adds the subject, then "states", "transitions", "complete", "limit", "errors_cut_runs",
// "buffer_filled", "assumptions", "warnings" and "notes".
void summary_add_json(Json root, const Subject *subject, const Coverage *coverage, Strings notes);

#endif
