// From a submission in C to the model that is searched.
#ifndef GRADE_C_BUILD_H
#define GRADE_C_BUILD_H

#include "c/tree.h"
#include "grade/c/files.h"

typedef struct {
    const Model *model;
    const CProgram *tree;       // only with a harness
    const char *ignored_define; // only without
} BuiltC;

// Adds an error for each breach of the rules too. With errors, nothing may be searched.
BuiltC c_build_submission(const Rubric *rubric, const Variant *variant, const SubmittedC *submitted,
                          Diagnostics *diagnostics);

#endif
