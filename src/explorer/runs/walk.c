#include "explorer/runs/walk.h"

const Step *walk_pick_step(Machine *machine, Arena *arena, Random *random, const Word *state) {
    VEC(Steps) ready = {0};
    for (uint32_t actor = 0; actor < vm_actor_count(vm_model(machine)); actor++) {
        const Steps options = vm_steps(machine, arena, state, actor);
        if (options.count)
            VEC_PUSH(arena, &ready, options);
    }
    if (!ready.count)
        return NULL;
    const Steps options = ready.items[random_below(random, ready.count)];
    return &options.items[random_below(random, options.count)];
}

const Step *walk_pick_start(Machine *machine, Arena *arena, Random *random) {
    const Steps starts = vm_starts(machine, arena);
    return &starts.items[random_below(random, starts.count)];
}
