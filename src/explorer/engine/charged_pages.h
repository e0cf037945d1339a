// The engine's large arrays: Pages that are charged to a Budget.
#ifndef EXPLORER_ENGINE_CHARGED_PAGES_H
#define EXPLORER_ENGINE_CHARGED_PAGES_H

#include "explorer/engine/budget.h"
#include "platform/pages.h"

// Makes it at least `bytes` long; it may move. Returns false, with it unchanged, if that is
// refused.
bool pages_try_grow(Pages *pages, Budget *budget, size_t bytes);

// The same with room to spare, for an array that keeps growing. A refusal reaches LIMIT_MEMORY.
bool pages_reserve(Pages *pages, Budget *budget, size_t bytes);

void pages_free(Pages *pages, Budget *budget);

#endif
