// Fills in the sheets of a class, and writes each student's folder if --out asks.
#ifndef GRADE_CLASS_H
#define GRADE_CLASS_H

#include "cli/cli.h"
#include "grade/marker.h"

// `marker` has the rubric, and says how traces are wanted. Returns false after reporting a failure.
bool grade_class(Cli *cli, Marker marker, Gradebook *book);

#endif
