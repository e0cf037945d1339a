#include "report/story/effects.h"

#include "base/printable.h"
#include "base/text.h"

typedef enum { NAMES_NOTHING, NAMES_CELL, NAMES_OBJECT, NAMES_SECTION } Naming;

// An event without a kind is private.
static const struct {
    const char *kind;
    Naming naming;
    bool has_value, has_process;
} EVENT_EFFECTS[] = {
    [EVENT_LOAD] = {"load", NAMES_CELL, true, false},
    [EVENT_STORE] = {"store", NAMES_CELL, true, false},
    [EVENT_UPDATE] = {"update", NAMES_CELL, true, false},
    [EVENT_BUFFER] = {"buffer", NAMES_CELL, true, false},
    [EVENT_DRAIN] = {"drain", NAMES_CELL, true, false},
    [EVENT_CHOOSE] = {"choose", NAMES_NOTHING, true, false},
    [EVENT_PRINT] = {"print", NAMES_NOTHING, false, false},
    [EVENT_ENTER] = {"enter", NAMES_SECTION, false, false},
    [EVENT_LEAVE] = {"leave", NAMES_SECTION, false, false},
    [EVENT_NONCRITICAL] = {"enter-noncritical", NAMES_NOTHING, false, false},
    [EVENT_REQUEST] = {"request", NAMES_NOTHING, false, false},
    [EVENT_END] = {"end", NAMES_NOTHING, false, false},
    [EVENT_ACQUIRE] = {"acquire", NAMES_OBJECT, false, false},
    [EVENT_RELEASE] = {"release", NAMES_OBJECT, false, false},
    [EVENT_REFUSED] = {"refused", NAMES_OBJECT, false, true},
    [EVENT_BLOCK] = {"block", NAMES_OBJECT, false, false},
    [EVENT_SUSPEND] = {"suspend", NAMES_OBJECT, false, false},
    [EVENT_WAKE] = {"wake", NAMES_OBJECT, false, true},
    [EVENT_LOST] = {"lost", NAMES_OBJECT, false, false},
    [EVENT_RESUME] = {"resume", NAMES_OBJECT, false, false},
    [EVENT_SPURIOUS] = {"spurious", NAMES_OBJECT, false, false},
    [EVENT_GIVE_UP] = {"give-up", NAMES_OBJECT, false, false},
    [EVENT_SET_UP] = {"set-up", NAMES_OBJECT, false, false},
    [EVENT_FREE] = {"free", NAMES_NOTHING, false, false},
    [EVENT_CREATE] = {"fork", NAMES_NOTHING, false, true},
    [EVENT_JOIN] = {"join", NAMES_NOTHING, false, true},
    [EVENT_CALL_ON_THREAD] = {"thread-call", NAMES_NOTHING, false, true},
};

// The actions that leave no event of their own.
static const char *action_kind(const Instruction *action) {
    static const char *const kinds[] = {
        [OP_FENCE] = "fence",
        [OP_ATOMIC] = "atomic",
        [OP_AWAIT] = "await",
        [OP_ASSERT] = "assert",
        [OP_NONCRITICAL] = "leave-noncritical",
        [OP_INTERRUPTS_OFF] = "interrupts-off",
        [OP_INTERRUPTS_ON] = "interrupts-on",
        [OP_FORK] = "fork",
        [OP_JOIN] = "join",
        [OP_START] = "start",
    };
    return action && action->op < COUNT_OF(kinds) ? kinds[action->op] : NULL;
}

static Effect effect_of_event(Arena *arena, const Model *model, const Event *event) {
    const Naming naming = EVENT_EFFECTS[event->kind].naming;
    Effect effect = {EVENT_EFFECTS[event->kind].kind,
                     .has_value = EVENT_EFFECTS[event->kind].has_value, .value = event->value};
    if (naming == NAMES_CELL)
        effect.name = model->cells.items[event->subject].name;
    if (naming == NAMES_SECTION)
        effect.name = model->sections.items[event->subject].name;
    if (naming == NAMES_OBJECT) {
        const Object *object = &model->objects.items[event->subject];
        effect.name = object->name;
        effect.has_value = object->kind == OBJECT_SEMAPHORE &&
                           (event->kind == EVENT_ACQUIRE || event->kind == EVENT_RELEASE);
    }
    if (event->kind == EVENT_PRINT) // as JSON has it
        effect.detail = printable_utf8(arena, event->text);
    if (event->kind == EVENT_FREE)
        effect.name = event->text;
    // The low word of a pointer or a wide number says nothing, so its text stands for it.
    if (naming == NAMES_CELL && event->text &&
        !string_equals(
            event->text,
            string_printf(arena, "%d", event->kind == EVENT_UPDATE ? event->old : event->value))) {
        effect.has_value = false;
        effect.detail = printable_utf8(arena, event->text);
    }
    if (EVENT_EFFECTS[event->kind].has_process && event->other != NONE)
        effect.detail = model->processes.items[event->other].name;
    return effect;
}

Effects effects_of_step(Arena *arena, const Model *model, const Step *step) {
    Effects effects = {0};
    if (action_kind(step->action))
        VEC_PUSH(arena, &effects, {.kind = action_kind(step->action)});
    for (size_t i = 0; i < step->event_count; i++)
        if (EVENT_EFFECTS[step->events[i].kind].kind)
            VEC_PUSH(arena, &effects, effect_of_event(arena, model, &step->events[i]));
    if (step->error)
        VEC_PUSH(arena, &effects, {.kind = "error"});
    return effects;
}

static bool text_matches(const char *wanted, const char *actual) {
    return !wanted || (actual && string_equals(wanted, actual));
}

bool effect_matches(const Effect *wanted, const Effect *actual) {
    return text_matches(wanted->kind, actual->kind) && text_matches(wanted->name, actual->name) &&
           text_matches(wanted->detail, actual->detail) &&
           (!wanted->has_value || (actual->has_value && wanted->value == actual->value));
}
