#include "explorer/engine/charged_pages.h"

#include "base/numbers.h"

bool pages_try_grow(Pages *pages, Budget *budget, size_t bytes) {
    if (pages->start && bytes <= pages->bytes)
        return true;
    bytes =
        round_up(bytes ? bytes : 1, bytes > PAGES_HUGE_UNIT ? PAGES_HUGE_UNIT : PAGES_SMALL_UNIT);
    const size_t added = bytes - pages->bytes;
    if (!budget_take(budget, added))
        return false;
    if (pages_extend(pages, bytes) == 0)
        return true;
    budget_give_back(budget, added);
    return false;
}

// Small arrays double and large ones grow by a quarter. If that much is refused, just enough may
// not be.
bool pages_reserve(Pages *pages, Budget *budget, size_t bytes) {
    const size_t roomy = pages->bytes + pages->bytes / (pages->bytes < PAGES_HUGE_UNIT ? 1 : 4);
    if ((bytes > pages->bytes && roomy > bytes && pages_try_grow(pages, budget, roomy)) ||
        pages_try_grow(pages, budget, bytes))
        return true;
    budget_reach(budget, LIMIT_MEMORY);
    return false;
}

void pages_free(Pages *pages, Budget *budget) {
    budget_give_back(budget, pages->bytes);
    pages_release(pages);
}
