#include "report/story/waits.h"

#include "report/story/describe.h"
#include "report/story/processes.h"
#include "vm/view.h"

static bool all_ended(const Model *model, const Word *state, ActorSet processes) {
    for (uint32_t p = 0; p < model->processes.count; p++)
        if (processes & ACTOR_BIT(p) && view_is_running(model, state, p))
            return false;
    return true;
}

static void add_blame(const Narrator *narrator, const Waits *waits, uint32_t process, Text *text) {
    const Wait *wait = &waits->of[process];
    const char *names = phrase_processes(narrator->arena, narrator->model, wait->blamed);
    const bool ended = all_ended(narrator->model, waits->state, wait->blamed);
    if (wait->lost_signal)
        text_printf(text, ", whose last signal (step %zu) came too early and was lost",
                    wait->lost_signal);
    else if (!wait->blamed)
        text_add(text, wait->blame == BLAME_SIGNALS ? ", which nobody else can signal" : "");
    else if (wait->blame == BLAME_SIGNALS && ended)
        text_printf(text, ", which %s ended without signalling", names);
    else if (wait->blame == BLAME_SIGNALS)
        text_printf(text, ", which only %s can signal", names);
    else if (wait->blamed == ACTOR_BIT(process))
        text_add(text, ", which it holds itself");
    else if (ended)
        text_printf(text, ", which %s took and ended without giving back", names);
    else
        text_printf(text, ", which %s %s", names, phrase_agree(wait->blamed, "holds", "hold"));
}

const char *waits_resource(const Narrator *narrator, const Waits *waits, uint32_t process) {
    const Model *model = narrator->model;
    const Wait *wait = &waits->of[process];
    switch (wait->kind) {
    case WAIT_OBJECT:
        return model->objects.items[wait->object].name;
    case WAIT_SPIN:
        return describe_reads(narrator->arena, model, &wait->reads);
    case WAIT_AWAIT:
        return wait->obstacle.text;
    case WAIT_CPU:
        return string_printf(narrator->arena, "cpu %u", model->processes.items[process].cpu);
    case WAIT_OTHER:
        if (wait->obstacle.kind == OBSTACLE_JOIN)
            return model->processes.items[wait->obstacle.thread].name;
        return wait->obstacle.kind == OBSTACLE_CHILDREN ? "cobegin" : "store buffer";
    case WAIT_NOTHING:
        break;
    }
    return "";
}

const char *waits_tell(const Narrator *narrator, const Waits *waits, uint32_t process) {
    const Wait *wait = &waits->of[process];
    if (wait->kind == WAIT_NOTHING)
        return NULL;
    const char *resource = waits_resource(narrator, waits, process);
    Text text = {.arena = narrator->arena};
    text_printf(&text, "%s ", narrator->model->processes.items[process].name);
    if (wait->in_future)
        text_add(&text, "is still in noncritical, but once it leaves it ");
    if (wait->kind == WAIT_OBJECT) {
        text_printf(&text, "waits at %s for %s", describe_line(narrator, wait->location), resource);
        add_blame(narrator, waits, process, &text);
    } else if (wait->kind == WAIT_AWAIT) {
        text_printf(&text, "waits at line %u until (%s)", wait->location.line, resource);
    } else if (wait->kind == WAIT_SPIN) {
        text_printf(&text, "spins at %s%s%s", describe_line(narrator, wait->location),
                    *resource ? ", reading " : "", resource);
    } else {
        text_add(&text, describe_obstacle(narrator, wait->state, process));
    }
    if (wait->blame == BLAME_WROTE && wait->blamed)
        text_printf(&text, ", last written by %s",
                    phrase_processes(narrator->arena, narrator->model, wait->blamed));
    return text_string(&text);
}

static const char *tell_inversion(const Narrator *narrator, const Waits *waits, uint32_t high,
                                  uint32_t low, uint32_t running) {
    const Model *model = narrator->model;
    const Process *processes = model->processes.items;
    const Wait *wait = &waits->of[high];
    Text text = {.arena = narrator->arena};
    text_printf(&text,
                "This is a priority inversion: %s (priority %d) waits for %s (priority %d), ",
                processes[high].name, processes[high].priority, processes[low].name,
                processes[low].priority);
    if (running == high)
        text_printf(&text, "which cannot run while %s spins.", processes[high].name);
    else
        text_printf(&text, "which %s (priority %d) keeps from running.", processes[running].name,
                    processes[running].priority);
    if (wait->kind == WAIT_OBJECT && model->objects.items[wait->object].kind == OBJECT_MUTEX &&
        !model->objects.items[wait->object].inherit)
        text_printf(&text, " An 'inherit mutex' would lend %s the priority of %s.",
                    processes[low].name, processes[high].name);
    return text_string(&text);
}

const char *waits_tell_inversion(const Narrator *narrator, const Waits *waits) {
    const Model *model = narrator->model;
    for (uint32_t low = 0; low < model->processes.count; low++) {
        const Obstacle obstacle = vm_obstacle(narrator->machine, waits->state, low);
        if (obstacle.kind != OBSTACLE_PRIORITY)
            continue;
        const int32_t running = model->processes.items[obstacle.process].priority;
        for (uint32_t high = 0; high < model->processes.count; high++)
            if (waits->of[high].blamed & ACTOR_BIT(low) &&
                model->processes.items[high].priority >= running)
                return tell_inversion(narrator, waits, high, low, obstacle.process);
    }
    return NULL;
}
