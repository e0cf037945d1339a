// The outcome of a search for fences, with its patch.
#ifndef FENCES_REPORT_H
#define FENCES_REPORT_H

#include "fences/search.h"
#include "report/text/style.h"

typedef struct {
    const Subject *subject;
    Repair repair; // without an internal error
    const char *diff;
} FenceReport;

// The patch is for the file `path`.
FenceReport fences_report(Arena *arena, const Subject *subject, Repair repair, const char *path);

// Of the patched program.
Verdict fences_verdict(const FenceReport *report);

// patch(1) skips the prose, so all of it can be piped there. For a terminal, the patch is made
// printable instead.
const char *fences_report_text(Arena *arena, const FenceReport *report, Style style,
                               bool for_terminal);
const char *fences_report_json(Arena *arena, const FenceReport *report);

#endif
