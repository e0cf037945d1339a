#include "simulate/schedule.h"

#include "base/phrase.h"
#include "report/story/describe.h"

#include <stdlib.h>
#include <string.h>

Strings schedule_split(Arena *arena, const char *schedule) {
    return string_words(arena, schedule, " ,\t\r\n");
}

uint32_t schedule_number(const char *word) {
    if (!*word || word[strspn(word, "0123456789")])
        return NONE;
    const unsigned long long number = strtoull(word, NULL, 10);
    return number < NONE ? (uint32_t)number : NONE;
}

const char *schedule_actor_name(const Narrator *narrator, uint32_t actor) {
    const Model *model = narrator->model;
    const char *name = model->processes.items[vm_actor_process(model, actor)].name;
    return actor < model->processes.count ? name
                                          : string_printf(narrator->arena, "%s.buffer", name);
}

uint32_t schedule_find_actor(const Narrator *narrator, const char *word) {
    const uint32_t count = vm_actor_count(narrator->model);
    if (schedule_number(word) < count)
        return schedule_number(word);
    for (uint32_t actor = 0; actor < count; actor++)
        if (string_equals(word, schedule_actor_name(narrator, actor)))
            return actor;
    return NONE;
}

const char *schedule_obstacle(const Simulation *simulation, uint32_t actor) {
    const Narrator *narrator = &simulation->narrator;
    const Step *last = trace_last_step(&simulation->trace);
    if (last->error)
        return string_printf(narrator->arena, "the run has ended: %s", last->error);
    const char *obstacle = describe_obstacle(narrator, last->state, actor);
    return string_printf(narrator->arena, "%s %s", schedule_actor_name(narrator, actor),
                         obstacle ? obstacle : "has no step");
}

static Problem refuse_actor(const Narrator *narrator, const char *name) {
    Arena *arena = narrator->arena;
    Strings known = {0};
    for (uint32_t actor = 0; actor < vm_actor_count(narrator->model); actor++)
        VEC_PUSH(arena, &known,
                 string_printf(arena, "%u (%s)", actor, schedule_actor_name(narrator, actor)));
    return string_printf(arena, "there is no process '%s', only %s", name,
                         phrase_list(arena, known));
}

static Problem refuse_choice(Arena *arena, const char *name, size_t count) {
    if (count == 1)
        return string_printf(arena, "the only choice here is %s:0", name);
    return string_printf(arena, "the choices here are %s:0 to %s:%zu", name, name, count - 1);
}

static Problem follow_start(Simulation *simulation, uint32_t choice) {
    if (simulation->trace.steps.count)
        return "a start can be chosen only before the first step";
    if (choice >= simulation->starts.count)
        return refuse_choice(simulation->narrator.arena, "start", simulation->starts.count);
    simulation_restart(simulation, choice);
    return NULL;
}

Problem schedule_follow(Simulation *simulation, const char *word) {
    Arena *arena = simulation->narrator.arena;
    const char *colon = string_find_or_end(word, ':');
    const char *name = string_copy(arena, word, (size_t)(colon - word));
    const uint32_t choice = *colon ? schedule_number(colon + 1) : 0;
    if (*colon && string_equals(name, "start"))
        return follow_start(simulation, choice);
    const uint32_t actor = schedule_find_actor(&simulation->narrator, name);
    if (actor == NONE)
        return refuse_actor(&simulation->narrator, name);
    const Steps options = simulation_options(simulation, arena, actor);
    if (!options.count)
        return schedule_obstacle(simulation, actor);
    if (choice >= options.count)
        return refuse_choice(arena, name, options.count);
    simulation_take(simulation, options.items[choice].move);
    return NULL;
}

const char *schedule_word(Arena *arena, Move move) {
    if (move.actor == NONE)
        return string_printf(arena, "start:%u", move.choice);
    return move.choice ? string_printf(arena, "%u:%u", move.actor, move.choice)
                       : string_printf(arena, "%u", move.actor);
}

const char *schedule_of(Arena *arena, const Trace *trace) {
    Strings words = {0};
    if (trace->start.move.choice)
        VEC_PUSH(arena, &words, schedule_word(arena, trace->start.move));
    for (size_t i = 0; i < trace->steps.count; i++)
        VEC_PUSH(arena, &words, schedule_word(arena, trace->steps.items[i].move));
    return phrase_join(arena, words, " ");
}
