// How the driver, the reports and the features say that something cannot be done.
#ifndef BASE_PROBLEM_H
#define BASE_PROBLEM_H

// NULL where all is well. Otherwise the cause, for a message: no prefix, and no full stop. It may
// hold the user's text as it is.
typedef const char *Problem;

#endif
