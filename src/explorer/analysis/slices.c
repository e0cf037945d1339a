#include "explorer/analysis/slices.h"

#include "base/numbers.h"

enum { SLICE_STATES = 1 << 14 };

typedef struct {
    Budget *budget;
    size_t count;
    SliceWork work;
    void *context;
    atomic_size_t taken;
} Slices;

static void take_slices(void *context, uint32_t member) {
    (void)member;
    Slices *slices = context;
    for (size_t done;
         (done = atomic_fetch_add(&slices->taken, 1) * SLICE_STATES) < slices->count;) {
        if (done && budget_is_spent(slices->budget))
            return;
        slices->work(slices->context, done, least(slices->count, done + SLICE_STATES));
    }
}

void slices_visit(const Analysis *analysis, size_t count, SliceWork work, void *context) {
    Slices slices = {analysis->budget, count, work, .context = context};
    if (count > 2 * SLICE_STATES)
        team_run(analysis->team, take_slices, &slices);
    else
        take_slices(&slices, 0);
}
