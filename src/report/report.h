// What the whole report of a command is made from. None has an internal error.
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "driver/load.h"
#include "explorer/explorer.h"

typedef struct {
    const Subject *subject;
    const Result *result;
    const Strings *files; // for each finding, the figures that were written; or NULL
} CheckReport;

typedef struct {
    const Subject *subject;
    const Outcomes *outcomes;
    Strings files; // the figures that were written
} OutcomesReport;

#endif
