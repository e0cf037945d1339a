// The sentences that explain the loop of a trace.
#ifndef REPORT_STORY_LOOP_H
#define REPORT_STORY_LOOP_H

#include "explorer/runs/diagnosis.h"
#include "report/story/narrate.h"

// For ENDING_FAIR_LOOP, ENDING_OVERTAKING and ENDING_NO_COMPLETE.
const char *loop_explain(const Narrator *narrator, Property property, const Trace *trace);

#endif
