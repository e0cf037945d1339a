// Runs and states as text for a terminal.
#ifndef REPORT_TEXT_TRACE_H
#define REPORT_TEXT_TRACE_H

#include "explorer/runs/trace.h"
#include "report/story/narrate.h"
#include "report/text/style.h"

// The start values, then a row for each step, numbered from 1. Each process that moves has a
// column, where they fit; otherwise a column names the process.
void trace_text_write(const Narrator *narrator, const Trace *trace, Style style, Text *out);

// The same, but a very long stem or loop loses its middle.
void trace_text_write_abridged(const Narrator *narrator, const Trace *trace, Style style,
                               Text *out);

// Where each process is and what stops it, then the shared values.
void trace_text_write_state(const Narrator *narrator, const Word *state, Style style, Text *out);

#endif
