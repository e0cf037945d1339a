// The whole report of a check. Neither takes a Result with an internal error.
#ifndef REPORT_CHECK_REPORT_H
#define REPORT_CHECK_REPORT_H

#include "explorer/explorer.h"
#include "report/json/subject.h"
#include "report/text/style.h"

typedef struct {
    const Subject *subject;
    const Result *result;
    Strings files[PROPERTY_COUNT]; // the figures that were written
} CheckReport;

void check_report_text(const CheckReport *report, Style style, Text *out);
const char *check_report_json(Arena *arena, const CheckReport *report);

#endif
