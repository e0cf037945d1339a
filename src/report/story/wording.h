// Names an action as the code has it, before any value is known.
#ifndef REPORT_STORY_WORDING_H
#define REPORT_STORY_WORDING_H

#include "base/text.h"
#include "vm/model.h"

#define VARIES "…"

// A piece of an action, and what to show if it differs between processes or calls.
typedef struct {
    const char *exact, *general;
} Wording;

// The same for every process and call.
Wording wording_fixed(const char *text);

Wording wording_append(Arena *arena, Wording left, const char *separator, Wording right);

// `LOAD turn`; `P fork[2]`, which in general is `P fork[…]`.
Wording wording_of_action(Arena *arena, const Model *model, const Instruction *instruction);

#endif
