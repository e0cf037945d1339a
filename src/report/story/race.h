// Puts a data race into words.
#ifndef REPORT_STORY_RACE_H
#define REPORT_STORY_RACE_H

#include "explorer/runs/race.h"
#include "report/story/narrate.h"

// The name of the cell that both touch.
const char *race_subject(const Model *model, const Race *race);

// The names of the locks that it holds.
Strings race_locks(const Narrator *narrator, const RaceSide *side);

const char *race_explain(const Narrator *narrator, const Race *race);

#endif
