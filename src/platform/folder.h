// Folders.
#ifndef PLATFORM_FOLDER_H
#define PLATFORM_FOLDER_H

#include "base/text.h"

// Creates a folder and its missing parents.
int folder_make(const char *path);

// The names in it that do not start with a dot, in the order of their bytes. Running out of memory
// fails the arena.
int folder_list(Arena *arena, const char *path, Strings *names);

// The path of `name` inside `folder`, which is not "".
const char *folder_join(Arena *arena, const char *folder, const char *name);

#endif
