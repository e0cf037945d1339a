// Turns DOT into a picture by running Graphviz's `dot`, with no shell.
#ifndef REPORT_DOT_RENDER_H
#define REPORT_DOT_RENDER_H

#include "base/text.h"

// Appends the picture; `format` is svg, png or pdf. Returns NULL, or what went wrong as a message.
const char *render_dot(const char *dot, const char *format, Text *picture);

#endif
