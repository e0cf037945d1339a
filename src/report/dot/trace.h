// A run as a figure.
#ifndef REPORT_DOT_TRACE_H
#define REPORT_DOT_TRACE_H

#include "explorer/runs/trace.h"
#include "report/story/narrate.h"

// The DOT text. `title` and `caption` are any text; `caption` may be NULL.
const char *trace_dot(const Narrator *narrator, const Trace *trace, const char *title,
                      const char *caption);

#endif
