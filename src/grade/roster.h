// The submissions of a class.
#ifndef GRADE_ROSTER_H
#define GRADE_ROSTER_H

#include "base/problem.h"
#include "base/text.h"

typedef struct {
    const char *path;
    const char *name; // short, safe as a file name, and distinct in the class
} Submission;

typedef struct {
    VEC(Submission) submissions;
    Strings warnings; // about what was passed over
} Roster;

// Each path is a submission, or a folder whose .ilv files at any depth are, in the order of their
// bytes. There, names that start with a dot are passed over, and so is the file at `harness`, which
// may be NULL. No link is followed, and no path is listed twice.
Problem roster_gather(Arena *arena, Strings paths, const char *harness, Roster *roster);

// Appends the text of a submission.
Problem roster_read(const Submission *submission, Text *content);

#endif
