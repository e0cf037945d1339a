// Decides whether a submission passes one test, leaving its prerequisites aside.
#ifndef GRADE_JUDGE_H
#define GRADE_JUDGE_H

#include "grade/attempt.h"
#include "grade/sheet.h"

typedef struct {
    Mark mark;           // with no trace yet
    const Trace *trace;  // that shows a failure; or NULL
    CheckedModel search; // with a trace: where it is from, and what it violates
    Property property;
    bool over_bound; // the property holds, but with a bound above the test's
} Judgement;

Judgement judge_test(Attempt *attempt, const Test *test);

// The explanation of LIMIT_TIME or LIMIT_MEMORY.
const char *judge_limit_reached(Arena *arena, const Rubric *rubric, Limit limit);

#endif
