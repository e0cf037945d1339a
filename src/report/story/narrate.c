#include "report/story/narrate.h"

#include "base/phrase.h"
#include "report/story/describe.h"
#include "report/story/narrate_action.h"
#include "vm/c/view.h"

#include <string.h>

typedef struct {
    const Narrator *narrator;
    const Word *before;
    const Step *step;
    StepStory *story;
} StepDescription;

Narrator narrator_create(Arena *arena, const Model *model) {
    return (Narrator){arena, model, vm_create(arena, model)};
}

static const char *comment_start(const char *line) {
    bool quoted = false;
    for (; *line; line++) {
        if (quoted && *line == '\\' && line[1])
            line++;
        else if (*line == '"')
            quoted = !quoted;
        else if (!quoted && line[0] == '/' && line[1] == '/')
            break;
    }
    return line;
}

const char *narrate_source(Arena *arena, Location location) {
    if (!location.source || !location.line)
        return "";
    const char *line = source_line(arena, location.source, location.line);
    line += strspn(line, " \t");
    // A comment that is the whole line marks a section.
    size_t length =
        comment_start(line) == line ? strlen(line) : (size_t)(comment_start(line) - line);
    while (length && (line[length - 1] == ' ' || line[length - 1] == '\t'))
        length--;
    Text text = {.arena = arena};
    for (size_t i = 0; i < length; i++)
        text_add_bytes(&text, line[i] == '\t' ? " " : &line[i], 1);
    return text_string(&text);
}

static const char *decimal(const StepDescription *description, int32_t value) {
    return string_printf(description->narrator->arena, "%d", value);
}

static void add_change(const StepDescription *description, Change change) {
    VEC_PUSH(description->narrator->arena, &description->story->changes, change);
}

static void add_remark(const StepDescription *description, const char *remark) {
    if (remark)
        VEC_PUSH(description->narrator->arena, &description->story->remarks, remark);
}

static const char *owner_name(const Model *model, uint32_t owner) {
    return owner == NONE ? "free" : model->processes.items[owner].name;
}

static void add_object_changes(const StepDescription *description, uint32_t object) {
    const Model *model = description->narrator->model;
    Arena *arena = description->narrator->arena;
    const char *name = model->objects.items[object].name;
    const uint32_t address = model->objects.items[object].address;
    if (!c_cell_is_shown(model, description->before, address) ||
        !c_cell_is_shown(model, description->step->state, address))
        return;
    const ObjectView old = view_object(model, description->before, object);
    const ObjectView new = view_object(model, description->step->state, object);
    if (model->objects.items[object].kind == OBJECT_SEMAPHORE && old.tokens != new.tokens)
        add_change(description, (Change){name, decimal(description, old.tokens),
                                         decimal(description, new.tokens), true});
    if (old.owner != new.owner)
        add_change(description, (Change){name, owner_name(model, old.owner),
                                         owner_name(model, new.owner), true});
    if (old.sleepers.count != new.sleepers.count) {
        const char *queue = describe_queue(arena, model, &new.sleepers);
        add_change(description, (Change){string_printf(arena, "queue of %s", name), NULL,
                                         string_printf(arena, "{%s}", queue), true});
    }
}

// The private work of C may fill a whole array.
static void add_shared_changes(const StepDescription *description) {
    enum { MOST_CHANGES_OF_C = 8 };
    const Model *model = description->narrator->model;
    Arena *arena = description->narrator->arena;
    const Word *before = description->before;
    const Word *after = description->step->state;
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        if (cell->object != NONE || !c_cell_is_shown(model, after, address) ||
            !memcmp(before + address, after + address, scalar_words(cell->scalar) * sizeof(Word)) ||
            (model->c && description->story->changes.count == MOST_CHANGES_OF_C))
            continue;
        const char *old = c_cell_is_shown(model, before, address)
                              ? view_value_text(arena, model, cell, before + address)
                              : NULL;
        add_change(
            description,
            (Change){cell->name, old, view_value_text(arena, model, cell, after + address), true});
    }
    for (uint32_t object = 0; object < model->objects.count; object++)
        add_object_changes(description, object);
}

// Only the last value of each variable: private work may run a whole loop.
static void add_private_changes(const StepDescription *description) {
    enum { MOST_PRIVATE_CHANGES = 8 };
    StepStory *story = description->story;
    const size_t first = story->changes.count;
    for (size_t i = 0; i < description->step->event_count; i++) {
        const Event *event = &description->step->events[i];
        if (event->kind != EVENT_ASSIGN)
            continue;
        size_t at = first;
        while (at < story->changes.count &&
               !string_equals(story->changes.items[at].name, event->cell->name))
            at++;
        if (at == first + MOST_PRIVATE_CHANGES)
            continue;
        if (at == story->changes.count)
            add_change(description, (Change){.name = event->cell->name});
        story->changes.items[at].value =
            event->cell->scalar
                ? c_value_text(description->narrator->arena, description->narrator->model,
                               event->cell->scalar, event->wide)
                : decimal(description, event->value);
    }
}

static void add_buffer_change(const StepDescription *description) {
    const Narrator *narrator = description->narrator;
    const uint32_t process = description->story->process;
    if (narrator->model->options.memory == MEMORY_SC ||
        view_buffer(narrator->model, description->before, process).count ==
            view_buffer(narrator->model, description->step->state, process).count)
        return;
    const char *buffer = describe_buffer(narrator, description->step->state, process);
    add_change(description,
               (Change){.name = "buffer",
                        .value = string_printf(narrator->arena, "{%s}", buffer ? buffer : "")});
}

static const char *remark_on(const Narrator *narrator, const Event *event) {
    switch (event->kind) {
    case EVENT_CHOOSE:
        return string_printf(narrator->arena, "chooses %lld",
                             narrator->model->c ? (long long)event->wide : event->value);
    case EVENT_ENTER:
        return string_printf(narrator->arena, "enters %s",
                             narrator->model->sections.items[event->subject].name);
    case EVENT_NONCRITICAL:
        return "back in noncritical";
    case EVENT_REQUEST:
        return "passes request";
    case EVENT_END:
        return narrator->model->c ? NULL : "ends";
    default:
        return NULL;
    }
}

static void add_event_remarks(const StepDescription *description) {
    const Step *step = description->step;
    const char *printed = step_output(description->narrator->arena, step);
    if (*printed && !(step->action && step->action->op == OP_PRINT))
        add_remark(description,
                   string_printf(description->narrator->arena, "prints \"%s\"", printed));
    for (size_t i = 0; description->before && i < step->event_count; i++)
        add_remark(description, remark_on(description->narrator, &step->events[i]));
}

static bool is_kept_off(Obstacle obstacle) {
    return obstacle.kind == OBSTACLE_PRIORITY || obstacle.kind == OBSTACLE_INTERRUPTS;
}

static void add_scheduling(const StepDescription *description, uint32_t process) {
    const Narrator *narrator = description->narrator;
    const Word *after = description->step->state;
    const char *name = narrator->model->processes.items[process].name;
    const int32_t old_priority = view_priority(narrator->model, description->before, process);
    const int32_t priority = view_priority(narrator->model, after, process);
    if (priority != old_priority)
        add_change(description, (Change){string_printf(narrator->arena, "priority of %s", name),
                                         decimal(description, old_priority),
                                         decimal(description, priority), false});
    const Obstacle old = vm_obstacle(narrator->machine, description->before, process);
    const Obstacle new = vm_obstacle(narrator->machine, after, process);
    if (is_kept_off(new) && (old.kind != new.kind || old.process != new.process))
        add_remark(description, string_printf(narrator->arena, "%s %s", name,
                                              describe_obstacle(narrator, after, process)));
}

StepStory narrate_step(const Narrator *narrator, const Word *before, const Step *step) {
    const Model *model = narrator->model;
    StepStory story = {.process = NONE, .actor = "start", .error = step->error};
    const StepDescription description = {narrator, before, step, &story};
    story.action = narrate_action(narrator, step);
    if (step->action)
        story.location = step->action->location;
    story.source = narrate_source(narrator->arena, story.location);
    add_event_remarks(&description);
    if (!before)
        return story;

    story.process = vm_actor_process(model, step->move.actor);
    story.actor = describe_actor(narrator, step->move.actor);
    add_shared_changes(&description);
    add_private_changes(&description);
    add_buffer_change(&description);
    for (uint32_t p = 0; !step->error && p < model->processes.count; p++)
        if (model->processes.items[p].cpu != NONE)
            add_scheduling(&description, p);
    return story;
}

const char *narrate_change(Arena *arena, const Change *change) {
    if (change->old)
        return string_printf(arena, "%s: %s → %s", change->name, change->old, change->value);
    return string_printf(arena, "%s = %s", change->name, change->value);
}

const char *narrate_summary(Arena *arena, const StepStory *story) {
    Text text = {.arena = arena};
    text_add(&text, story->action);
    if (story->remarks.count)
        text_printf(&text, ", %s", phrase_join(arena, story->remarks, ", "));
    if (story->error)
        text_printf(&text, ", error: %s", story->error);
    return text_string(&text);
}

// As `run --schedule` takes it. A drain goes by its number, as does a name that would not be one
// word.
static const char *tell_move(Arena *arena, const Model *model, Move move) {
    const char *name = move.actor == NONE ? "start" : NULL;
    if (move.actor < model->processes.count)
        name = model->processes.items[move.actor].name;
    if (!name || strpbrk(name, " ,:"))
        name = string_printf(arena, "%u", move.actor);
    return move.choice ? string_printf(arena, "%s:%u", name, move.choice) : name;
}

const char *narrate_schedule(Arena *arena, const Model *model, const Trace *trace, size_t most) {
    Strings turns = {0};
    if (trace->start.move.choice)
        VEC_PUSH(arena, &turns, tell_move(arena, model, trace->start.move));
    for (size_t i = 0; i < trace->steps.count && i <= most; i++)
        VEC_PUSH(arena, &turns,
                 i == most ? "…" : tell_move(arena, model, trace->steps.items[i].move));
    return phrase_join(arena, turns, " ");
}
