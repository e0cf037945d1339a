// Which locks a process is sure to hold, by forward data flow over its code.
#ifndef EXPLORER_REDUCTIONS_LOCKSETS_H
#define EXPLORER_REDUCTIONS_LOCKSETS_H

#include "vm/model.h"

// For each instruction of `code`, the locks that are certainly held on arriving there. Bit k
// stands for object k; objects past the 64th are never counted.
const uint64_t *locksets_find(Arena *arena, const Model *model, const Code *code);

#endif
