// Large zeroed arrays, straight from the system.
#ifndef PLATFORM_PAGES_H
#define PLATFORM_PAGES_H

#include <stddef.h>

// A size is a multiple of PAGES_SMALL_UNIT, which is a multiple of every page size in use. One
// above PAGES_HUGE_UNIT is a multiple of that.
enum { PAGES_SMALL_UNIT = 64 << 10, PAGES_HUGE_UNIT = 2 << 20 };

// A zeroed one is empty.
typedef struct {
    void *start;
    size_t bytes;
} Pages;

// Makes it longer, with zeros; it may move. On failure it is unchanged.
int pages_extend(Pages *pages, size_t bytes);

void pages_release(Pages *pages);

#endif
