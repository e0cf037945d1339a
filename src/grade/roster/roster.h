// The submissions of a class: one for each student. docs/classes.md has the rules.
#ifndef GRADE_ROSTER_ROSTER_H
#define GRADE_ROSTER_ROSTER_H

#include "grade/roster/exports.h"
#include "grade/rubric.h"

typedef struct {
    const char *path;
    const char *name; // short, safe as a file name, and distinct in the class
    Student student;
    const HandedFile *file; // to grade; NULL with a problem, and for marks that were read back
    Problem problem;        // why no one file is the answer
    // For C: the student's other files to compile, and those that they may include.
    HandedFiles more_files, headers;
} Submission;

typedef struct {
    VEC(Submission) submissions;
    Strings warnings; // about what was passed over
} Roster;

typedef struct {
    const Rubric *rubric;
    Strings paths;       // each a submission, or a folder or an archive of them
    const char *skipped; // a folder that holds none, such as that of the feedback; or NULL
    bool one_student;    // a folder or an archive is what one student handed in
} RosterRequest;

// No path is listed twice.
Problem roster_gather(Arena *arena, const RosterRequest *request, Roster *roster);

// Appends the text of a submission.
Problem roster_read(const Submission *submission, Text *content);

#endif
