// Looks for violations in random runs with few preemptions. It proves nothing, and its runs are the
// same on every computer.
#ifndef EXPLORER_C_HUNT_H
#define EXPLORER_C_HUNT_H

#include "explorer/verdicts.h"

typedef struct {
    uint64_t seed;
    uint64_t work;      // see vm_work()
    uint32_t run_steps; // the most of one run
    uint32_t runs;
} HuntEffort;

// Refutes those open properties that it can. If it meets an error only in a run that is too long to
// show, it returns a sentence on that.
const char *hunt_for_violations(Check *check, HuntEffort effort);

#endif
