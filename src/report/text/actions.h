// The source, line by line, beside the actions that each line becomes.
#ifndef REPORT_TEXT_ACTIONS_H
#define REPORT_TEXT_ACTIONS_H

#include "report/text/style.h"
#include "vm/model.h"

void actions_write(const Model *model, Style style, Text *out);

// An action as the code has it, before any value is known: `LOAD turn`, `P fork[…]`.
const char *actions_name(Arena *arena, const Model *model, const Instruction *instruction);

#endif
