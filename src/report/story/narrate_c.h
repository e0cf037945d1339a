// The actions of C, in the words of the calls that the program made.
#ifndef REPORT_STORY_NARRATE_C_H
#define REPORT_STORY_NARRATE_C_H

#include "report/story/narrate.h"

const char *narrate_c_action(const Narrator *narrator, const Step *step);

#endif
