// Which abstracted variables really do grow for ever.
//
// A variable is abstracted because it has grown for a while, which a bounded one may do too. Random
// runs on real values look for a loop that can repeat for ever and raises it each time round.
// Failing to find one costs only a further search with its real values.
#ifndef EXPLORER_ENDLESS_GROWTH_H
#define EXPLORER_ENDLESS_GROWTH_H

#include "explorer/exploration.h"

// Both arrays are by growth. The answer is the same each time, unless the budget runs out.
bool *endless_growth_find(Exploration *exploration, const bool *abstracted);

#endif
