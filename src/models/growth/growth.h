// Finds the variables that may grow for ever, and that a proof need not hold exactly.
//
// The analysis ignores the order of instructions: a node is a family of shared cells or a register,
// and every use of it anywhere counts. So what it finds holds in every run.
#ifndef MODELS_GROWTH_GROWTH_H
#define MODELS_GROWTH_GROWTH_H

#include "vm/model.h"

enum {
    GROWTH_MAX_TICKET_STEP = 8, // the greatest constant that may be added to a ticket
    // What could overflow within so many updates is no counter: that is an error to find.
    GROWTH_LEAST_SAFE_UPDATES = 1000,
};

// Fills in Model.growths, Instruction.increment, and each `growth` and `bounded`.
void growth_analyse(Arena *arena, Model *model);

#endif
