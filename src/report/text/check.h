// The report of a check, for a terminal.
#ifndef REPORT_TEXT_CHECK_H
#define REPORT_TEXT_CHECK_H

#include "report/report.h"
#include "report/text/style.h"

const char *check_report_text(Arena *arena, const CheckReport *report, Style style);

#endif
