// Turns DOT into a picture by running Graphviz's `dot`.
#ifndef REPORT_DOT_RENDER_H
#define REPORT_DOT_RENDER_H

#include "base/problem.h"
#include "base/text.h"

// Appends the picture; `format` is svg, png or pdf.
Problem render_dot(const char *dot, const char *format, Text *picture);

#endif
