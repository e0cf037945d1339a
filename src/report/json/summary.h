// The fields that the JSON of `check` and of `outcomes` have in common.
#ifndef REPORT_JSON_SUMMARY_H
#define REPORT_JSON_SUMMARY_H

#include "explorer/explorer.h"
#include "report/json/subject.h"

// Adds the subject, then "states", "transitions", "complete", "limit", "errors_cut_runs",
// "buffer_filled", "assumptions", "warnings" and "notes".
void summary_add_json(Json root, const Subject *subject, const Coverage *coverage, Strings notes);

#endif
