// The report of a check as JSON; docs/formats.md has the fields.
#ifndef REPORT_JSON_CHECK_H
#define REPORT_JSON_CHECK_H

#include "report/report.h"

const char *check_report_json(Arena *arena, const CheckReport *report);

#endif
