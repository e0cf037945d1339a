// One submission, built under each variant of a rubric and searched when a test first needs it.
#ifndef GRADE_ATTEMPT_H
#define GRADE_ATTEMPT_H

#include "explorer/explorer.h"
#include "grade/roster.h"
#include "grade/rubric.h"

// Store buffers grow to this size where a smaller one fills.
enum { ATTEMPT_LARGEST_BUFFER = 16 };

typedef struct {
    const Model *model;
    const Result *result; // NULL until it is searched
} CheckedModel;

typedef struct {
    const Program *program;
    CheckedModel search;
    CheckedModel exit_code; // see models/exit_code.h
} VariantBuild;

typedef struct {
    Arena *arena;
    const Rubric *rubric;
    const Source *source; // NULL if the file could not be read
    Diagnostics diagnostics;
    VariantBuild *builds; // one for each variant
    double deadline;
} Attempt;

// Reads the submission, compiles it and checks the rules. The rubric's time runs from here. With
// errors in its diagnostics the submission is rejected, and nothing may be searched.
Attempt attempt_begin(Arena *arena, const Rubric *rubric, const Submission *submission);

// Checks `assertions`, and each property that applies of all the tests with variant `index`.
CheckedModel attempt_search(Attempt *attempt, size_t index);

// Checks progress and starvation-freedom with the exit code counted as trying. There is no result
// where the exit code cannot wait, or where the processes are the submission's own.
CheckedModel attempt_search_exit_code(Attempt *attempt, size_t index);

#endif
