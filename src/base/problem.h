// How a function says that something cannot be done, where no line of a file is to blame.
#ifndef BASE_PROBLEM_H
#define BASE_PROBLEM_H

// NULL where all is well. Otherwise the cause, for a message: no prefix, and no full stop. It may
// hold the user's text as it is.
typedef const char *Problem;

#endif
