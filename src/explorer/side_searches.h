// Searches that are made beside the latest one, which stays as it is. They abstract what it does.
#ifndef EXPLORER_SIDE_SEARCHES_H
#define EXPLORER_SIDE_SEARCHES_H

#include "explorer/verdicts.h"

// Looks for violations in the runs of only two processes, and then three: see Reduction.movers.
// Most faults need no more, and among many processes those runs lie far too deep.
void side_search_with_few(Check *check, PropertySet wanted);

// Replaces the runs of Check.long_runs with shortest ones, as far as the limits allow.
void side_search_for_shorter_runs(Check *check);

// Tries to prove all of `wanted` with the order of queues forgotten, where `plan` has real values
// and the reduction for them: see Reduction.forgets_order. Once in a check.
void side_search_without_order(Check *check, PropertySet wanted, Plan plan);

#endif
