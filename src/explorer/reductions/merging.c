#include "explorer/reductions/merging.h"

#include <assert.h>

// No other process writes the cell, nor reads it if it is changed; or else a lock keeps them all
// away from it meanwhile. And no invariant, final or claim sees the change.
static bool is_invisible_access(const CellSharing *cell, uint32_t process, bool changed) {
    const ActorSet others = (cell->writers | (changed ? cell->readers : 0)) & ~ACTOR_BIT(process);
    return (!others || cell->guarded) && !(changed && cell->observed);
}

static bool touches_nothing_visible(const Machine *machine, const Sharing *sharing,
                                    uint32_t process, const Word *before, RawStep step) {
    const Model *model = vm_model(machine);
    const WordList *touched = vm_touched(machine);
    for (size_t i = 0; i < touched->count; i++) {
        const uint32_t word = touched->items[i];
        // The words after the cells are queue links and the like, which others do see.
        if (word >= model->cells.count)
            return false;
        const CellSharing *cell = &sharing->cells[word];
        const bool changed = before[word] != step.state[word];
        // The static analysis must have foreseen every access that really happens.
        assert((changed ? cell->writers : cell->readers) & ACTOR_BIT(process));
        if (!is_invisible_access(cell, process, changed))
            return false;
    }
    return true;
}

// The state does not show what a step does to an abstracted value, so such a step stays apart.
bool merging_applies(Merging merging, const Machine *machine, const Sharing *sharing,
                     uint32_t process, const Word *before, RawStep step) {
    const Model *model = vm_model(machine);
    if (step.flags & (STEP_ERROR | STEP_GAVE_UP | STEP_ENTERS | STEP_GROWS) ||
        vm_wrote_counter(machine) || vm_met_floor(machine) || !vm_exhausted(machine))
        return false;
    const ProcessView from = view_process(model, before, process);
    const ProcessView to = view_process(model, step.state, process);
    if (to.flags & PLACE_ENDED || (from.section != to.section && sharing->sections_observed))
        return false;
    if (merging < MERGE_FOR_SAFETY && !vm_never_blocks(model, step.state, process))
        return false;
    if (merging < MERGE_FOR_DEADLOCK &&
        (to.flags & PLACE_NONCRITICAL || (from.flags ^ to.flags) & PLACE_WAITING))
        return false;
    return touches_nothing_visible(machine, sharing, process, before, step);
}
