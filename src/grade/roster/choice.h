// Which of the files that a student handed in is the answer.
#ifndef GRADE_ROSTER_CHOICE_H
#define GRADE_ROSTER_CHOICE_H

#include "grade/roster/files.h"
#include "grade/rubric.h"

// Each file that was handed in is in one of the lists.
typedef struct {
    HandedFiles candidates;
    HandedFiles starters, harnesses; // copies, which may differ in white space and comments
    HandedFiles notes;               // `.txt` files that do not compile, beside a candidate
    HandedFiles unreadable;          // folders and archives
    HandedFiles others;
    HandedFiles headers; // which are among the others too
    bool is_one_program; // the candidates are the .c files of an answer to a rubric for C
} Choice;

// Looks at every file in or among `files`. Unless they are `surely_one_students`, two with the same
// text both count, and a copy of the starter or the harness is set aside only under that name.
Choice choice_make(Arena *arena, const Rubric *rubric, HandedFiles files, bool surely_one_students);

// Whether it is the rubric's harness, by both name and text.
bool choice_is_harness(Arena *arena, const Rubric *rubric, const HandedFile *file);

// Why the candidates are not exactly one program; or NULL.
Problem choice_problem(Arena *arena, const Choice *choice);

#endif
