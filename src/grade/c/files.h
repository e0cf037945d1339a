// The sources of one submission in C. None is left for the compiler to find on the disk.
#ifndef GRADE_C_FILES_H
#define GRADE_C_FILES_H

#include "grade/roster/roster.h"

typedef struct {
    Sources files;
    // Those of the harness among them are copies. A submission's macros can change what they say,
    // so they count as its own.
    Sources headers;
    Strings paths; // where each file, then each header, was handed in; NULL for such a copy
} SubmittedC;

// Adds an error for a file that cannot be read.
SubmittedC c_files_read(const Rubric *rubric, const Submission *submission,
                        Diagnostics *diagnostics);

// Whether the place is in one of its files or headers.
bool c_files_have(const SubmittedC *submitted, Location location);

// NULL unless the student handed that source in.
const char *c_files_path(const SubmittedC *submitted, const Source *source);

#endif
