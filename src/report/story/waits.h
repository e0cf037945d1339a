// Says who waits for what.
#ifndef REPORT_STORY_WAITS_H
#define REPORT_STORY_WAITS_H

#include "explorer/runs/diagnosis.h"
#include "report/story/narrate.h"

// `Consumer waits at line 14 for mutex, which Producer holds`; NULL with WAIT_NOTHING.
const char *waits_tell(const Narrator *narrator, const Waits *waits, uint32_t process);

// A sentence if a process waits for one that priority keeps from running; otherwise NULL.
const char *waits_tell_inversion(const Narrator *narrator, const Waits *waits);

// What it waits for: `mutex`, `flag[1] = 1`, the condition, `cpu 0`.
const char *waits_resource(const Narrator *narrator, const Waits *waits, uint32_t process);

#endif
