// The lines of the source that belong to one process.
#ifndef REPORT_STORY_EXCERPT_H
#define REPORT_STORY_EXCERPT_H

#include "vm/model.h"

typedef struct {
    Location location;
    const char *text;
    bool after_gap; // lines were left out above it, or it starts another file
} ExcerptLine;

typedef VEC(ExcerptLine) Excerpt;

// Its own text and that of the functions it calls, in the order of the sources.
Excerpt excerpt_of_process(Arena *arena, const Model *model, uint32_t process);

// One line, with spaces for its tabs.
const char *excerpt_line(Arena *arena, Location location);

// The index of that line, or NONE.
uint32_t excerpt_find(Excerpt excerpt, Location location);

#endif
