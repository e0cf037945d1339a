// Reads a rubric and its harness from their files.
#ifndef GRADE_RUBRIC_FILE_H
#define GRADE_RUBRIC_FILE_H

#include "grade/rubric.h"

// As rubric_parse(). `*harness_path` is set where the rubric names one.
const Rubric *rubric_file_read(const char *path, Diagnostics *diagnostics,
                               const char **harness_path);

#endif
