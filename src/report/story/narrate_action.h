// The action of a step in words: the part of narrate.h that reads events.
#ifndef REPORT_STORY_NARRATE_ACTION_H
#define REPORT_STORY_NARRATE_ACTION_H

#include "report/story/narrate.h"

const char *narrate_action(const Narrator *narrator, const Step *step);

#endif
