// Whether a rubric is for pseudo-code or for C.
#ifndef GRADE_LANGUAGE_H
#define GRADE_LANGUAGE_H

#include "base/json/located.h"
#include "grade/rubric.h"

// From the harness, which may be NULL, and the rubric's `tests` before they are read.
RubricLanguage language_of_rubric(Arena *arena, const Source *harness, const JsonNode *tests);

// Adds an error for all in the test that the language does not have.
void language_check_test(RubricLanguage language, const JsonNode *test, Diagnostics *errors);

#endif
