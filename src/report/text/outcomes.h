// A program's outcomes, for a terminal.
#ifndef REPORT_TEXT_OUTCOMES_H
#define REPORT_TEXT_OUTCOMES_H

#include "report/report.h"
#include "report/text/style.h"

const char *outcomes_report_text(Arena *arena, const OutcomesReport *report, Style style);

#endif
