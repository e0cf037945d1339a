// A program's outcomes as JSON; docs/formats.md has the fields.
#ifndef REPORT_JSON_OUTCOMES_H
#define REPORT_JSON_OUTCOMES_H

#include "report/report.h"

const char *outcomes_report_json(Arena *arena, const OutcomesReport *report);

#endif
