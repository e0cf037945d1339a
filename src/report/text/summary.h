// What the reports of `check` and `outcomes` have in common.
#ifndef REPORT_TEXT_SUMMARY_H
#define REPORT_TEXT_SUMMARY_H

#include "driver/load.h"
#include "explorer/explorer.h"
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

#endif
