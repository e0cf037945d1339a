// Pages from the allocator, which may copy them as they grow.
#include "platform/pages.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

int pages_extend(Pages *pages, size_t bytes) {
    char *moved = pages->start ? realloc(pages->start, bytes) : calloc(1, bytes);
    if (!moved)
        return ENOMEM;
    if (pages->bytes)
        memset(moved + pages->bytes, 0, bytes - pages->bytes);
    *pages = (Pages){moved, bytes};
    return 0;
}

void pages_release(Pages *pages) {
    free(pages->start);
    *pages = (Pages){0};
}
