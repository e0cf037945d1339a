// Pages that grow by remapping, never by copying, and are huge where they are large enough: a hash
// table of gigabytes otherwise spends most of its time on misses of the TLB.
#include "platform/pages.h"

#include "base/numbers.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/mman.h>

// ThreadSanitizer does not see mremap(). Pages that moved to an address which another thread had
// left would seem to race with that thread, unless the address is mapped first.
#ifdef __SANITIZE_THREAD__
enum { LEAST_MAPPED_FIRST = 1 };
#else
enum { LEAST_MAPPED_FIRST = PAGES_HUGE_UNIT };
#endif

static void *map(size_t bytes, int protection) {
    return mmap(NULL, bytes, protection, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

// Huge pages survive a move only between aligned addresses.
static void *move_aligned(const Pages *pages, size_t bytes) {
    char *room = map(bytes + PAGES_HUGE_UNIT, PROT_NONE);
    if (room == MAP_FAILED)
        return MAP_FAILED;
    const size_t lead = round_up((uintptr_t)room, PAGES_HUGE_UNIT) - (uintptr_t)room;
    void *moved =
        mremap(pages->start, pages->bytes, bytes, MREMAP_MAYMOVE | MREMAP_FIXED, room + lead);
    if (moved == MAP_FAILED) {
        munmap(room, bytes + PAGES_HUGE_UNIT);
        return MAP_FAILED;
    }
    if (lead)
        munmap(room, lead);
    munmap(room + lead + bytes, PAGES_HUGE_UNIT - lead);
    return moved;
}

static bool resize(Pages *pages, size_t bytes) {
    void *moved = bytes >= LEAST_MAPPED_FIRST ? move_aligned(pages, bytes) : MAP_FAILED;
    if (moved == MAP_FAILED)
        moved = mremap(pages->start, pages->bytes, bytes, MREMAP_MAYMOVE);
    if (moved == MAP_FAILED)
        return false;
    if (bytes >= PAGES_HUGE_UNIT)
        madvise(moved, bytes, MADV_HUGEPAGE); // only a hint: it works without
    *pages = (Pages){moved, bytes};
    return true;
}

static bool create(Pages *pages, size_t bytes) {
    Pages seed = {map(PAGES_SMALL_UNIT, PROT_READ | PROT_WRITE), PAGES_SMALL_UNIT};
    if (seed.start == MAP_FAILED)
        return false;
    if (bytes > PAGES_SMALL_UNIT && !resize(&seed, bytes)) {
        munmap(seed.start, seed.bytes);
        return false;
    }
    *pages = seed;
    return true;
}

int pages_extend(Pages *pages, size_t bytes) {
    return (pages->start ? resize(pages, bytes) : create(pages, bytes)) ? 0 : ENOMEM;
}

void pages_release(Pages *pages) {
    if (pages->start)
        munmap(pages->start, pages->bytes);
    *pages = (Pages){0};
}
