// Shared libraries that are loaded when they are first needed, so that other commands start fast.
#ifndef PLATFORM_LIBRARY_H
#define PLATFORM_LIBRARY_H

#include <stdbool.h>

// NULL if it is not installed. It stays loaded, so that the next call finds it at once.
void *library_open(const char *name);

// Sets the function pointer at `pointer`. Returns whether the library has that function.
bool library_find(void *library, const char *name, void *pointer);

#endif
