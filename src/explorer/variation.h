// How the endings of a program differ, for a check that has nothing else to say about them.
#ifndef EXPLORER_VARIATION_H
#define EXPLORER_VARIATION_H

#include "explorer/exploration.h"

// Whether the program has no section, assertion, invariant, final or claim.
bool variation_states_nothing(const Model *model);

// It reads the graph of the latest search. Where there is none or it is not exact, and
// where the program prints or has a daemon, this takes a search of its own, of limited size.
Variation variation_find(Exploration *exploration);

#endif
