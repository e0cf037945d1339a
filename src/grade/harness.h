// What can be checked of a harness before any grading, though it does not compile without a
// submission. Each function adds an error for what is wrong.
#ifndef GRADE_HARNESS_H
#define GRADE_HARNESS_H

#include "base/json/located.h"
#include "grade/rubric.h"

// It must parse, and have no statement at the top level: a submission's own would join those, and
// could decide how many processes run them.
void harness_check(const Source *harness, const Variant *variant, Diagnostics *errors);

// Whether the name is a word of the text.
bool harness_mentions(const Source *source, const char *name);

// `name`, from the rubric's `node`, must be a name, and a word of the harness if there is one.
void harness_check_name(const Rubric *rubric, const char *name, const JsonNode *node,
                        Diagnostics *errors);

// Appends each name that stands between `claim` and `:` in its text.
void harness_add_claims(Arena *arena, const Source *harness, Strings *names);

#endif
