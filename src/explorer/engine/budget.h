// The time and memory that a search may use. Any thread may ask.
#ifndef EXPLORER_ENGINE_BUDGET_H
#define EXPLORER_ENGINE_BUDGET_H

#include "explorer/explorer.h"

typedef struct {
    size_t max_bytes;
    atomic_size_t bytes;
    double started, deadline; // seconds on a monotonic clock; a deadline of 0 is none
    double timeout;
    const atomic_bool *interrupted;
    bool in_grace;        // the deadline has been put off once, by budget_clear_limit()
    _Atomic(Limit) limit; // the first one reached
} Budget;

void budget_init(Budget *budget, const SearchOptions *options);
double budget_elapsed(const Budget *budget);

// Looks at the clock and the interrupt flag.
bool budget_is_spent(Budget *budget);
bool budget_must_stop(void *budget); // the same, as a callback
void budget_reach(Budget *budget, Limit limit);

// For a loop over states, whose rounds are too short to look at the clock in each. A loop of few
// rounds never looks, so a short counterexample is still found once the time is up.
static inline bool budget_is_spent_at(Budget *budget, size_t round) {
    enum { ROUNDS_PER_LOOK = 1 << 14 };
    return round % ROUNDS_PER_LOOK == ROUNDS_PER_LOOK - 1 && budget_is_spent(budget);
}

// Brings the deadline a little forward, so that budget_clear_limit() has more time to give. While
// no other thread runs.
void budget_keep_reserve(Budget *budget);

// Forgets the limit, to make what can be made of a search cut short. The first time that the clock
// or an interrupt was the cause, all that follows has until half a second past that.
void budget_clear_limit(Budget *budget);

// Takes nothing, and returns false, if the bytes are not there.
bool budget_take(Budget *budget, size_t bytes);
void budget_give_back(Budget *budget, size_t bytes);

#endif
