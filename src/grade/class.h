// Fills in the sheets of a class, grading each submission in a process of its own.
#ifndef GRADE_CLASS_H
#define GRADE_CLASS_H

#include "grade/marker.h"

typedef struct {
    Marker marker; // has the rubric, and says how traces and handouts are wanted
    size_t jobs;   // at a time; 0 for as many as the cores and the memory allow
    // With handouts: a file for the student's folder. With no `content`, an earlier one is stale.
    void (*hand_out)(void *context, const Submission *submission, const char *name,
                     const char *content);
    void (*on_crash)(void *context, const Submission *submission);
    void *context;
} ClassOptions;

Problem class_grade(Arena *arena, const ClassOptions *options, Gradebook *book);

#endif
