#include "report/story/describe.h"

#include "base/phrase.h"
#include "vm/c/view.h"

#include <string.h>

enum { MOST_ARRAY_ITEMS = 32 };

static const char *process_name(const Model *model, uint32_t process) {
    return model->processes.items[process].name;
}

const char *describe_actor(const Narrator *narrator, uint32_t actor) {
    const uint32_t process = vm_actor_process(narrator->model, actor);
    const char *name = process_name(narrator->model, process);
    return process == actor ? name : string_printf(narrator->arena, "%s's buffer", name);
}

const char *describe_line(const Narrator *narrator, Location location) {
    const Model *model = narrator->model;
    return model->c && model->sources.count > 1 && location.source
               ? string_printf(narrator->arena, "line %u of %s", location.line,
                               location.source->name)
               : string_printf(narrator->arena, "line %u", location.line);
}

const char *describe_queue(Arena *arena, const Model *model, const ProcessList *queue) {
    Strings names = {0};
    for (uint32_t i = 0; i < queue->count; i++)
        VEC_PUSH(arena, &names, process_name(model, queue->items[i]));
    return phrase_join(arena, names, ", ");
}

const char *describe_buffer(const Narrator *narrator, const Word *state, uint32_t process) {
    if (narrator->model->options.memory == MEMORY_SC)
        return NULL;
    const BufferView buffer = view_buffer(narrator->model, state, process);
    Strings entries = {0};
    for (uint32_t i = 0; i < buffer.count; i++)
        VEC_PUSH(narrator->arena, &entries,
                 string_printf(narrator->arena, "%s=%d",
                               narrator->model->cells.items[buffer.entries[i].address].name,
                               buffer.entries[i].value));
    return buffer.count ? phrase_join(narrator->arena, entries, ", ") : NULL;
}

static const char *describe_object(const Narrator *narrator, const Word *state, uint32_t object) {
    const Model *model = narrator->model;
    Arena *arena = narrator->arena;
    const ObjectView view = view_object(model, state, object);
    const char *queue = describe_queue(arena, model, &view.sleepers);
    const ObjectKind kind = model->objects.items[object].kind;
    if (view.readers.count)
        return string_printf(arena, "read by %s", describe_queue(arena, model, &view.readers));
    if (kind == OBJECT_COND || kind == OBJECT_BARRIER)
        return *queue ? string_printf(arena, "queue: %s", queue) : "no queue";
    Text text = {.arena = arena};
    if (kind == OBJECT_SEMAPHORE)
        text_printf(&text, "%d", view.tokens);
    else if (view.owner == NONE)
        text_add(&text, "free");
    else
        text_printf(&text, "held by %s", process_name(model, view.owner));
    if (kind != OBJECT_SEMAPHORE && kind != OBJECT_RWLOCK && view.holds > 1)
        text_printf(&text, " %d times", view.holds);
    if (*queue)
        text_printf(&text, " (queue: %s)", queue);
    if (view.suspended.count)
        text_printf(&text, " (signallers: %s)", describe_queue(arena, model, &view.suspended));
    return text_string(&text);
}

static ValueStories describe_shared(const Narrator *narrator, const Word *state) {
    const Model *model = narrator->model;
    ValueStories values = {0};
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        if (cell->is_hidden ||
            (cell->object != NONE && model->objects.items[cell->object].address != address))
            continue;
        const char *value = !c_cell_is_shown(model, state, address) ? NO_VALUE
                            : cell->object == NONE
                                ? view_value_text(narrator->arena, model, cell, state + address)
                                : describe_object(narrator, state, cell->object);
        VEC_PUSH(narrator->arena, &values, (ValueStory){cell->name, value, address, cell->object});
    }
    return values;
}

static const char *describe_wait(const Narrator *narrator, const Word *state, uint32_t actor,
                                 uint32_t object) {
    const Model *model = narrator->model;
    const Object *awaited = &model->objects.items[object];
    const uint32_t owner = view_object(model, state, object).owner;
    if (awaited->kind == OBJECT_COND)
        return string_printf(narrator->arena, "waits for a signal on %s", awaited->name);
    if (owner == NONE)
        return string_printf(narrator->arena, "waits for %s", awaited->name);
    return string_printf(narrator->arena, "waits for %s, which %s holds", awaited->name,
                         owner == actor ? "it already" : process_name(model, owner));
}

static bool is_unstarted(const Model *model, const Word *state, uint32_t process) {
    return model->c ? state[thread_cell(process, THREAD_CELL_STATUS)] == THREAD_UNUSED
                    : view_process(model, state, process).next->op == OP_START;
}

const char *describe_obstacle(const Narrator *narrator, const Word *state, uint32_t actor) {
    const Model *model = narrator->model;
    Arena *arena = narrator->arena;
    const Obstacle obstacle = vm_obstacle(narrator->machine, state, actor);
    switch (obstacle.kind) {
    case OBSTACLE_NONE:
        return NULL;
    case OBSTACLE_ENDED:
        return is_unstarted(model, state, actor) ? "has not been started" : "has ended";
    case OBSTACLE_QUEUED:
    case OBSTACLE_BUSY:
        return describe_wait(narrator, state, actor, obstacle.object);
    case OBSTACLE_SUSPENDED:
        return string_printf(arena, "has signalled, and %s",
                             describe_wait(narrator, state, actor, obstacle.object));
    case OBSTACLE_AWAIT:
        return string_printf(arena, "waits until (%s)", obstacle.text);
    case OBSTACLE_CHILDREN:
        return "waits for the processes that it started";
    case OBSTACLE_JOIN:
        return string_printf(arena, "waits for %s to end", process_name(model, obstacle.thread));
    case OBSTACLE_BUFFER_FULL:
        return "waits for room in its store buffer";
    case OBSTACLE_BUFFER_FENCE:
        return "waits for its store buffer to drain";
    case OBSTACLE_BUFFER_EMPTY:
        return "is empty";
    case OBSTACLE_INTERRUPTS:
    case OBSTACLE_PRIORITY:
        break;
    }
    return string_printf(arena, "is kept off cpu %u by %s, which has %s",
                         model->processes.items[actor].cpu, process_name(model, obstacle.process),
                         obstacle.kind == OBSTACLE_PRIORITY ? "a higher priority"
                                                            : "interrupts off");
}

static const char *describe_position(const Narrator *narrator, const Word *state,
                                     uint32_t process) {
    const Model *model = narrator->model;
    const ProcessView view = view_process(model, state, process);
    const Obstacle obstacle = vm_obstacle(narrator->machine, state, process);
    if (!view_is_running(model, state, process))
        return is_unstarted(model, state, process) ? "not running" : "ended";
    if (view.flags & PLACE_NONCRITICAL)
        return "noncritical";
    if (view.section != NONE)
        return string_printf(narrator->arena, "in %s", model->sections.items[view.section].name);
    if (obstacle.object != NONE && obstacle.kind != OBSTACLE_NONE)
        return string_printf(narrator->arena, "blocked on %s",
                             model->objects.items[obstacle.object].name);
    return describe_line(narrator, view.next->location);
}

static const char *describe_processor(const Narrator *narrator, const Word *state, uint32_t p,
                                      PlaceFlags flags) {
    const Process *process = &narrator->model->processes.items[p];
    Arena *arena = narrator->arena;
    const int32_t priority = view_priority(narrator->model, state, p);
    Strings parts = {0};
    if (process->cpu != NONE)
        VEC_PUSH(arena, &parts, string_printf(arena, "cpu %u", process->cpu));
    if (priority || process->priority)
        VEC_PUSH(arena, &parts,
                 string_printf(arena, "priority %d%s", priority,
                               priority == process->priority ? "" : " (inherited)"));
    if (flags & PLACE_MASKED)
        VEC_PUSH(arena, &parts, "interrupts off");
    return parts.count ? phrase_join(arena, parts, ", ") : NULL;
}

static ValueStories describe_locals(const Narrator *narrator, const Word *state, uint32_t process) {
    HeldValues held = {0};
    view_held_values(narrator->model, state, process, narrator->arena, &held);
    ValueStories locals = {0};
    for (size_t i = 0; i < held.count; i++) {
        const HeldValue *value = &held.items[i];
        if (value->owner && value->cell->name)
            VEC_PUSH(narrator->arena, &locals,
                     (ValueStory){value->cell->name,
                                  view_value_text(narrator->arena, narrator->model, value->cell,
                                                  state + value->word),
                                  NONE, NONE});
    }
    return locals;
}

static ProcessStory describe_process(const Narrator *narrator, const Word *state, uint32_t p) {
    const ProcessView view = view_process(narrator->model, state, p);
    ProcessStory story = {
        .name = process_name(narrator->model, p),
        .view = view,
        .position = describe_position(narrator, state, p),
        .buffer = describe_buffer(narrator, state, p),
        .processor = describe_processor(narrator, state, p, view.flags),
    };
    if (view_is_running(narrator->model, state, p)) {
        story.location = view.next->location;
        story.obstacle = describe_obstacle(narrator, state, p);
        story.locals = describe_locals(narrator, state, p);
    }
    return story;
}

StateStory describe_state(const Narrator *narrator, const Word *state) {
    const size_t count = narrator->model->processes.count;
    const StateStory story = {describe_shared(narrator, state),
                              ARENA_ARRAY(narrator->arena, ProcessStory, count)};
    for (uint32_t p = 0; p < count; p++)
        story.processes[p] = describe_process(narrator, state, p);
    return story;
}

// The length of `flag` in `flag[1]`; 0 for a name that does not end in an index.
static size_t array_name_length(const char *name) {
    const char *bracket = strrchr(name, '[');
    return bracket && name[strlen(name) - 1] == ']' ? (size_t)(bracket - name) : 0;
}

size_t describe_array_length(ValueStories values, size_t first) {
    const char *name = values.items[first].name;
    const size_t prefix = array_name_length(name);
    if (!prefix || !string_equals(name + prefix, "[0]"))
        return 1;
    size_t end = first + 1;
    while (end < values.count && array_name_length(values.items[end].name) == prefix &&
           strncmp(values.items[end].name, name, prefix) == 0 &&
           !string_equals(values.items[end].name, name))
        end++;
    return end - first;
}

const char *describe_array_name(Arena *arena, const ValueStory *first, size_t length) {
    return length == 1 ? first->name
                       : string_copy(arena, first->name, array_name_length(first->name));
}

Strings describe_values(Arena *arena, ValueStories values) {
    Strings items = {0};
    for (size_t first = 0, length; first < values.count; first += length) {
        length = describe_array_length(values, first);
        size_t shown = length;
        while (shown && string_equals(values.items[first + shown - 1].value, NO_VALUE))
            shown--;
        if (!shown)
            continue;
        Strings cells = {0};
        for (size_t i = 0; i < shown && i <= MOST_ARRAY_ITEMS; i++)
            VEC_PUSH(arena, &cells, i < MOST_ARRAY_ITEMS ? values.items[first + i].value : "…");
        VEC_PUSH(arena, &items,
                 string_printf(arena, length == 1 ? "%s = %s" : "%s = [%s]",
                               describe_array_name(arena, &values.items[first], length),
                               phrase_join(arena, cells, ", ")));
    }
    return items;
}

const char *describe_reads(Arena *arena, const Model *model, const Reads *reads) {
    Strings items = {0};
    for (uint32_t i = 0; i < reads->count; i++)
        VEC_PUSH(
            arena, &items,
            reads->items[i].text
                ? string_printf(arena, "%s = %s", model->cells.items[reads->items[i].address].name,
                                reads->items[i].text)
                : string_printf(arena, "%s = %d", model->cells.items[reads->items[i].address].name,
                                reads->items[i].value));
    if (reads->more)
        VEC_PUSH(arena, &items, "more");
    return phrase_list(arena, items);
}

// The shared variables that an observer can read, as they are in `state`.
static Strings observed_values(const Narrator *narrator, const Observer *observer,
                               const Word *state) {
    const ValueStories shared = describe_state(narrator, state).shared;
    ValueStories read = {0};
    for (size_t v = 0; v < shared.count; v++) {
        const uint32_t family = narrator->model->cells.items[shared.items[v].address].family;
        bool is_read = false;
        for (size_t i = 0; i < observer->code.instructions.count; i++)
            is_read |= observer->code.instructions.items[i].family_a == family;
        if (is_read)
            VEC_PUSH(narrator->arena, &read, shared.items[v]);
    }
    return describe_values(narrator->arena, read);
}

const char *describe_observed(const Narrator *narrator, const Observer *observer,
                              const Word *state) {
    const Model *model = narrator->model;
    Strings facts = observed_values(narrator, observer, state);
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const uint32_t section = view_process(model, state, p).section;
        if (section != NONE)
            VEC_PUSH(narrator->arena, &facts,
                     string_printf(narrator->arena, "%s is in %s", model->processes.items[p].name,
                                   model->sections.items[section].name));
    }
    return facts.count ? string_printf(narrator->arena, ": %s", phrase_list(narrator->arena, facts))
                       : "";
}
