// One submission, built under each variant of a rubric and searched when a test first needs it.
#ifndef GRADE_ATTEMPT_H
#define GRADE_ATTEMPT_H

#include "c/tree.h"
#include "explorer/explorer.h"
#include "grade/c/files.h"
#include "grade/rubric.h"

// Store buffers grow to this size where a smaller one fills.
enum { ATTEMPT_LARGEST_BUFFER = 16 };

// The rubric's time is allowed once for the tests, and once more for checking the submission's own
// assertions, so that those cannot use up the time of a test.
typedef enum { ALLOWANCE_TESTS, ALLOWANCE_ASSERTIONS, ATTEMPT_ALLOWANCES } Allowance;

typedef struct {
    const Model *model;
    const Result *result; // NULL until it is searched
} CheckedModel;

typedef struct {
    const Program *program;     // NULL for C
    const CProgram *tree;       // of C with a harness
    const char *ignored_define; // see grade/defines.h
    CheckedModel search;        // without the submission's prints and assertions
    CheckedModel asserting;     // with its assertions; no model if it has none
    CheckedModel exit_code;     // see models/exit_code.h
} VariantBuild;

typedef struct {
    Arena *arena;
    const Rubric *rubric;
    const Submission *submission;
    const Source *source; // of pseudo-code; NULL if the file could not be read
    SubmittedC c;         // zeroed for pseudo-code
    Diagnostics diagnostics;
    VariantBuild *builds;                    // one for each variant
    double seconds_left[ATTEMPT_ALLOWANCES]; // of processor time
} Attempt;

// The submission, after the harness if there is one. Returns NULL after adding errors.
const Program *attempt_parse(const Rubric *rubric, const Variant *variant, const Source *source,
                             Diagnostics *diagnostics);

// Reads the submission, compiles it and checks the rules. That counts towards its time. With
// errors in its diagnostics the submission is rejected, and nothing may be searched.
Attempt attempt_begin(Arena *arena, const Rubric *rubric, const Submission *submission);

// The model in which to look up a test's property. NULL for a whole program, whose own claim must
// not stand in for a built-in property of the same name.
const Model *attempt_claims_of(const Attempt *attempt, const Model *model);

// Whether the place is a line of what the student handed in.
bool attempt_has_line(const Attempt *attempt, Location location);

// For Mark.file: the path of the file with that line, unless it is the submission's own path.
const char *attempt_file_of(const Attempt *attempt, Location location);

// Checks `assertions`, and each property that applies of all the tests with variant `index`.
CheckedModel attempt_search(Attempt *attempt, size_t index);

// Where attempt_search() found no error: checks the assertions that it left out, if there are any.
// Otherwise gives that same search.
CheckedModel attempt_search_assertions(Attempt *attempt, size_t index);

// Checks progress and starvation-freedom with the exit code counted as trying. There is no result
// where the exit code cannot wait for ever, or where the processes are the submission's own.
CheckedModel attempt_search_exit_code(Attempt *attempt, size_t index);

#endif
