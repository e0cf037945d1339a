// Once `assertions` is violated: which other invariants and finals fail too. See Finding.further.
#ifndef EXPLORER_INVARIANTS_H
#define EXPLORER_INVARIANTS_H

#include "explorer/verdicts.h"

// Whether a search may still add to that.
bool invariants_are_open(const Check *check);

// Adds those that fail in the latest graph. `whole` says that it is complete.
void invariants_find_failures(Check *check, Analysis *analysis, bool whole);

// Adds a run, if it shows one to fail that no other run does.
void invariants_add_failure(Check *check, const Trace *trace);

// Fills in Result.undecided_observers.
void invariants_list_undecided(Check *check);

#endif
