// The wait-for graph: a process points to what it waits for, and that to its holder.
#ifndef REPORT_DOT_WAITS_H
#define REPORT_DOT_WAITS_H

#include "report/story/waits.h"

// The DOT text.
const char *waits_dot(const Narrator *narrator, const Waits *waits, const char *title);

#endif
