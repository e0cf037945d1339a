// How text is laid out and coloured for a terminal.
#ifndef REPORT_TEXT_STYLE_H
#define REPORT_TEXT_STYLE_H

#include "base/text.h"

#include <stdint.h>

enum { STYLE_DEFAULT_WIDTH = 132 };

// A zeroed one is plain text of the default width.
typedef struct {
    bool colour;
    size_t width;
} Style;

typedef enum {
    INK_PLAIN,
    INK_BOLD,
    INK_FAINT,
    INK_GOOD,
    INK_BAD,
    INK_WARNING,
    INK_FIRST_PROCESS,
} Ink;

Ink style_process_ink(uint32_t process);
size_t style_width(Style style);

// Adds text that is already printable.
void style_add(Text *out, Style style, Ink ink, const char *text);

// Adds any text, made printable and wrapped, and ends the line. `lead` starts the first line, and
// the others are indented as far.
void style_add_paragraph(Text *out, Style style, const char *lead, const char *text);

#endif
