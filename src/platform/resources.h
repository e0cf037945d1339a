// How many cores and how much memory this process may use, inside a container or not.
#ifndef PLATFORM_RESOURCES_H
#define PLATFORM_RESOURCES_H

#include <stddef.h>
#include <stdint.h>

enum { MAX_THREADS = 256 };

// One for each core, up to MAX_THREADS.
uint32_t resources_default_threads(void);

// A share of the memory that leaves room for everything else.
size_t resources_default_memory(void);

#endif
