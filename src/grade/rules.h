// What a submission may not contain. The rules are checked on the typed tree, so no spelling, macro
// or marker gets round them, and they cover code that never runs too.
#ifndef GRADE_RULES_H
#define GRADE_RULES_H

#include "grade/rubric.h"

// Adds an error for each breach. All that does not come from the harness is the submission's.
void rules_check(const Rubric *rubric, const Program *program, Diagnostics *diagnostics);

// Adds an error unless the rubric allows it.
void rules_need(const Rubric *rubric, Primitive primitive, Location location,
                Diagnostics *diagnostics);

#endif
