// A partial-order reduction: a step that no other process can observe is merged with the next step
// of its own process, so the state between them is never stored.
//
// Such a step commutes with every step of the others, and makes no error, no entry into a section
// and no change that an invariant reads. So any run can put it off until just before its process
// moves again, and still reach the same errors, the same broken exclusion and the same failed
// invariants. The reduction keeps only those: deadlock and liveness need the full graph.
#ifndef EXPLORER_REDUCTIONS_MERGING_H
#define EXPLORER_REDUCTIONS_MERGING_H

#include "explorer/reductions/sharing.h"
#include "vm/raw.h"

// Whether `step`, which `machine` has just taken for `process` from the state `before`, is one of
// those, and the only step that the process has there.
bool merging_is_invisible(const Machine *machine, const Sharing *sharing, uint32_t process,
                          const Word *before, RawStep step);

#endif
