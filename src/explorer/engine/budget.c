#include "explorer/engine/budget.h"

#include "base/audit.h"
#include "platform/clock.h"
#include "platform/resources.h"

// Freeing the graph and writing the report must fit into the rest of a second.
static const double GRACE_SECONDS = 0.5;

void budget_init(Budget *budget, const SearchOptions *options) {
    budget->max_bytes = options->max_memory ? options->max_memory : resources_default_memory();
    budget->started = clock_seconds();
    budget->timeout = options->timeout;
    budget->deadline = options->timeout > 0 ? budget->started + options->timeout : 0;
    budget->interrupted = options->interrupted;
    budget->in_grace = false;
    atomic_init(&budget->bytes, 0);
    atomic_init(&budget->limit, LIMIT_NONE);
}

double budget_elapsed(const Budget *budget) {
    return clock_seconds() - budget->started;
}

void budget_reach(Budget *budget, Limit limit) {
    Limit none = LIMIT_NONE;
    atomic_compare_exchange_strong(&budget->limit, &none, limit);
}

bool budget_is_spent(Budget *budget) {
    if (budget->interrupted && *budget->interrupted)
        budget_reach(budget, LIMIT_INTERRUPT);
    if (budget->deadline > 0 && clock_seconds() > budget->deadline)
        budget_reach(budget, LIMIT_TIME);
    return budget->limit != LIMIT_NONE;
}

bool budget_must_stop(void *budget) {
    return budget_is_spent(budget);
}

void budget_keep_reserve(Budget *budget) {
    static const double MOST_SECONDS = 1.5, MOST_SHARE = 0.25;
    const double share = budget->timeout * MOST_SHARE;
    if (budget->timeout > 0 && !budget->in_grace)
        budget->deadline =
            budget->started + budget->timeout - (share < MOST_SECONDS ? share : MOST_SECONDS);
}

void budget_clear_limit(Budget *budget) {
    const Limit limit = atomic_exchange(&budget->limit, LIMIT_NONE);
    if ((limit != LIMIT_TIME && limit != LIMIT_INTERRUPT) || budget->in_grace)
        return;
    budget->in_grace = true;
    budget->interrupted = NULL;
    budget->deadline =
        (limit == LIMIT_TIME ? budget->started + budget->timeout : clock_seconds()) + GRACE_SECONDS;
}

bool budget_take(Budget *budget, size_t bytes) {
    if (atomic_fetch_add(&budget->bytes, bytes) + bytes <= budget->max_bytes)
        return true;
    budget_give_back(budget, bytes);
    return false;
}

void budget_give_back(Budget *budget, size_t bytes) {
    AUDIT(budget->bytes >= bytes);
    atomic_fetch_sub(&budget->bytes, bytes);
}
