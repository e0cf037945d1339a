// A submission must not keep a harness from its checks by ending the program, or by ending,
// detaching or cancelling one of its threads. Such a call is fine where no run gets to it, so it
// becomes an error for the search to find.
#ifndef GRADE_C_GUARDS_H
#define GRADE_C_GUARDS_H

#include "grade/c/files.h"

// A copy of the model, with those errors.
const Model *c_guards_add(Arena *arena, const Rubric *rubric, const SubmittedC *submitted,
                          const Model *model);

#endif
