#include "report/story/processes.h"

const char *phrase_processes(Arena *arena, const Model *model, ActorSet processes) {
    Strings names = {0};
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (processes & ACTOR_BIT(p))
            VEC_PUSH(arena, &names, model->processes.items[p].name);
    return phrase_list(arena, names);
}

const char *phrase_agree(ActorSet processes, const char *one, const char *many) {
    return processes & (processes - 1) ? many : one;
}
