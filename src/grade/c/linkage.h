// What a submission in C may not do by way of the names that files share. This is checked on the
// tree, so it covers code that never runs too.
#ifndef GRADE_C_LINKAGE_H
#define GRADE_C_LINKAGE_H

#include "c/tree.h"
#include "grade/c/files.h"

// Adds an error for each breach.
void c_linkage_check(const Rubric *rubric, const SubmittedC *submitted, CProgram *tree,
                     Diagnostics *diagnostics);

#endif
