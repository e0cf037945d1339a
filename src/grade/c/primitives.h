// A rubric's `allow`, for C. It is checked on the instructions, so no macro or wrapper gets round
// it.
#ifndef GRADE_C_PRIMITIVES_H
#define GRADE_C_PRIMITIVES_H

#include "grade/c/files.h"

// Adds an error for each instruction of the submission that needs what is not allowed.
void c_primitives_check(const Rubric *rubric, const SubmittedC *submitted, const Model *model,
                        Diagnostics *diagnostics);

#endif
