// Sets of processes in a sentence.
#ifndef REPORT_STORY_PROCESSES_H
#define REPORT_STORY_PROCESSES_H

#include "base/phrase.h"
#include "vm/vm.h"

// The names of a set of processes, as phrase_list() joins them.
const char *phrase_processes(Arena *arena, const Model *model, ActorSet processes);

// `one` for a set of one process, `many` otherwise.
const char *phrase_agree(ActorSet processes, const char *one, const char *many);

#endif
