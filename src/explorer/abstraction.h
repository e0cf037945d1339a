// The graphs of one check: first with real values, then with those that keep growing abstracted,
// and last with real values again wherever they may say more. docs/unbounded.md has the arguments.
#ifndef EXPLORER_ABSTRACTION_H
#define EXPLORER_ABSTRACTION_H

#include "explorer/verdicts.h"

// Whether no variable is abstracted so far.
bool abstraction_is_off(const Check *check);

// Settles all the open properties that it can.
void abstraction_search_graphs(Check *check);

#endif
