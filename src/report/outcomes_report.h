// The whole report of a program's outcomes. Neither takes Outcomes with an internal error.
#ifndef REPORT_OUTCOMES_REPORT_H
#define REPORT_OUTCOMES_REPORT_H

#include "explorer/explorer.h"
#include "report/json/subject.h"
#include "report/text/style.h"

typedef struct {
    const Subject *subject;
    const Outcomes *outcomes;
    Strings files; // the figures that were written
} OutcomesReport;

void outcomes_report_text(const OutcomesReport *report, Style style, Text *out);
const char *outcomes_report_json(Arena *arena, const OutcomesReport *report);

#endif
