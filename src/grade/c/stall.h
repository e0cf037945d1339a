// A submission that never returns fails no assertion and has no race.
#ifndef GRADE_C_STALL_H
#define GRADE_C_STALL_H

#include "c/tree.h"
#include "grade/c/files.h"

typedef struct {
    Location location;       // in the harness; no source if there is no stall
    const CFunction *callee; // the submission's, if it is called there
} Stall;

// A statement of the harness that some run gets to and none gets past, and that calls the
// submission or comes before a check. `reached` is as in Result.
Stall c_stall_find(const CProgram *tree, const SubmittedC *submitted, const bool *reached);

#endif
