// Paths of C files, and the headers that they ask for.
#ifndef GRADE_C_INCLUDES_H
#define GRADE_C_INCLUDES_H

#include "c/c.h"

// What the compiler takes for the folder of a file whose name has none.
#define INCLUDES_HERE "./"

// Headers that ask for each other under ever longer names end here.
enum { INCLUDES_MAX_HEADERS = 200 };

// What follows the last slash.
const char *includes_base_name(const char *path);

// The path of `name` in the folder of `path`.
const char *includes_beside(Arena *arena, const char *path, const char *name);

// Gives the text of the header that is asked for as `name`, and looked for at `path`; or NULL.
typedef const Source *(*HeaderFinder)(const char *name, const char *path, void *context);

// Those that the files name in `#include "..."`, directly or not. Each has the name under which the
// compiler looks for it first. One that this misses is refused there.
Sources includes_gather(Arena *arena, Sources files, HeaderFinder find, void *context);

#endif
