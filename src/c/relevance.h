// Marks the values that no test, address, divisor or call depends on, however indirectly: a counter
// that is only printed, or what is put into a buffer and only taken out again. A search may make
// them blanks, and then tells fewer states apart; `rand` for such a value is never a choice.
//
// A mistake here costs a verdict, but cannot make a wrong one: a step that needs a blank is given
// up.
#ifndef C_RELEVANCE_H
#define C_RELEVANCE_H

#include "vm/model.h"

// Fills in CDetail.is_ignored and may_call, and what CLayout says about them.
void relevance_mark(Arena *arena, Model *model, CLayout *layout);

#endif
