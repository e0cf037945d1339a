#include "report/story/narrate_action.h"

#include "base/phrase.h"
#include "explorer/runs/trace.h"
#include "report/story/narrate_c.h"
#include "report/story/processes.h"

#include <string.h>

// An atomic block may touch a whole array.
enum { MOST_CLAUSES = 8 };

typedef struct {
    Arena *arena;
    const Model *model;
    const Step *step;
    Strings clauses;
    const Event *previous; // the event of the last clause
} ActionDescription;

static const char *process_name(const ActionDescription *description, uint32_t process) {
    return description->model->processes.items[process].name;
}

static const char *mnemonic(Opcode op) {
    switch (op) {
    case OP_TAS:
        return "TAS";
    case OP_CAS:
        return "CAS";
    case OP_FAA:
        return "FAA";
    case OP_EXCHANGE:
    case OP_SWAP:
    case OP_SWAP_CELLS:
        return "SWAP";
    case OP_STORE:
        return "STORE";
    default:
        return "LOAD";
    }
}

static const char *tell_access(const ActionDescription *description, const Event *event) {
    Arena *arena = description->arena;
    const char *cell = description->model->cells.items[event->subject].name;
    switch (event->kind) {
    case EVENT_LOAD:
        return string_printf(arena, "LOAD %s → %d%s", cell, event->value,
                             event->other == 1 ? " (from its buffer)" : "");
    case EVENT_STORE:
        return string_printf(arena, "STORE %s ← %d", cell, event->value);
    case EVENT_BUFFER:
        return string_printf(arena, "STORE %s ← %d (buffered)", cell, event->value);
    case EVENT_DRAIN:
        return string_printf(arena, "DRAIN %s ← %d", cell, event->value);
    default:
        return string_printf(
            arena, "%s %s → %d%s", mnemonic(event->instruction->op), cell, event->old,
            event->instruction->op == OP_CAS && event->old == event->value ? " (no change)" : "");
    }
}

// The call that an event on an object belongs to.
static const char *tell_call(const ActionDescription *description, const Event *event) {
    Arena *arena = description->arena;
    const Object *object = &description->model->objects.items[event->subject];
    const Opcode op = event->instruction->op;
    const bool takes = event->kind == EVENT_ACQUIRE;
    if (op == OP_SEM_INIT)
        return string_printf(arena, "sem_init(%s, %d)", object->name, event->value);
    if (object->kind == OBJECT_SEMAPHORE)
        return string_printf(arena, "%s(%s)", takes ? "P" : "V", object->name);
    if (object->kind == OBJECT_COND)
        return string_printf(arena, "%s(%s)", op == OP_BROADCAST ? "broadcast" : "signal",
                             object->name);
    if (op == OP_WAIT || op == OP_SIGNAL)
        return string_printf(arena, takes ? "takes %s again" : "gives up %s", object->name);
    if (object->kind == OBJECT_MONITOR)
        return string_printf(arena, "%s monitor %s", takes ? "enters" : "leaves", object->name);
    if (op == OP_TRYLOCK)
        return string_printf(arena, "trylock(%s) %s", object->name, takes ? "succeeds" : "fails");
    return string_printf(arena, "%s(%s)", takes ? "lock" : "unlock", object->name);
}

// Joins the clause before it where that is about the same object: `V(full) wakes Consumer`.
static const char *tell_wake(ActionDescription *description, const Event *event) {
    const Event *previous = description->previous;
    const bool continues = previous && previous->subject == event->subject &&
                           (previous->kind == EVENT_RELEASE || previous->kind == EVENT_WAKE);
    const char *head = continues ? description->clauses.items[--description->clauses.count]
                                 : tell_call(description, event);
    const bool is_call = head[strlen(head) - 1] == ')';
    const char *verb = continues && previous->kind == EVENT_WAKE ? " and"
                       : is_call                                 ? " wakes"
                                                                 : ", which wakes";
    return string_printf(description->arena, "%s%s %s", head, verb,
                         process_name(description, event->other));
}

static const char *tell_queueing(const ActionDescription *description, const Event *event) {
    Arena *arena = description->arena;
    const char *object = description->model->objects.items[event->subject].name;
    switch (event->kind) {
    case EVENT_BLOCK:
        return string_printf(arena, "%s blocks on %s",
                             process_name(description, description->step->move.actor), object);
    case EVENT_SUSPEND:
        return string_printf(arena, "steps aside until %s is free", object);
    case EVENT_RESUME:
        return string_printf(arena, "resumes after waiting for %s", object);
    default:
        return string_printf(arena, "wakes from %s unprompted", object);
    }
}

// NULL for an event that is no part of the action.
static const char *tell_event(ActionDescription *description, const Event *event) {
    switch (event->kind) {
    case EVENT_LOAD:
    case EVENT_STORE:
    case EVENT_UPDATE:
    case EVENT_BUFFER:
    case EVENT_DRAIN:
        return tell_access(description, event);
    case EVENT_ACQUIRE:
    case EVENT_RELEASE:
        return tell_call(description, event);
    case EVENT_REFUSED:
        return string_printf(description->arena, "%s: %s holds it", tell_call(description, event),
                             process_name(description, event->other));
    case EVENT_LOST:
        return string_printf(description->arena, "%s is lost: nobody waits",
                             tell_call(description, event));
    case EVENT_WAKE:
        return tell_wake(description, event);
    case EVENT_BLOCK:
    case EVENT_SUSPEND:
    case EVENT_RESUME:
    case EVENT_SPURIOUS:
        return tell_queueing(description, event);
    case EVENT_LEAVE:
        return string_printf(description->arena, "leaves %s",
                             description->model->sections.items[event->subject].name);
    default:
        return NULL;
    }
}

static const char *tell_events(ActionDescription *description) {
    for (size_t i = 0; i < description->step->event_count; i++) {
        const char *clause = tell_event(description, &description->step->events[i]);
        if (clause) {
            VEC_PUSH(description->arena, &description->clauses, clause);
            description->previous = &description->step->events[i];
        }
    }
    if (description->clauses.count > MOST_CLAUSES) {
        description->clauses.items[MOST_CLAUSES - 1] = string_printf(
            description->arena, "and %zu more", description->clauses.count - MOST_CLAUSES + 1);
        description->clauses.count = MOST_CLAUSES;
    }
    return phrase_join(description->arena, description->clauses, "; ");
}

static const char *tell_children(const ActionDescription *description, const char *verb) {
    ActorSet children = 0;
    for (uint32_t p = 0; p < description->model->processes.count; p++)
        if (description->model->processes.items[p].fork ==
            (uint32_t)description->step->action->a.value)
            children |= ACTOR_BIT(p);
    return string_printf(description->arena, "%s %s", verb,
                         phrase_processes(description->arena, description->model, children));
}

// An action that left no event: it has none to leave, or an error came first.
static const char *tell_bare_action(const ActionDescription *description) {
    static const char *const words[] = {
        [OP_FENCE] = "fence",
        [OP_NONCRITICAL] = "leaves noncritical",
        [OP_INTERRUPTS_OFF] = "disables interrupts",
        [OP_INTERRUPTS_ON] = "enables interrupts",
        [OP_SEM_INIT] = "sem_init",
        [OP_P] = "P",
        [OP_V] = "V",
        [OP_LOCK] = "lock",
        [OP_TRYLOCK] = "trylock",
        [OP_UNLOCK] = "unlock",
        [OP_WAIT] = "wait",
        [OP_SIGNAL] = "signal",
        [OP_BROADCAST] = "broadcast",
        [OP_START] = "starts",
    };
    const Opcode op = description->step->action->op;
    if (op == OP_FORK || op == OP_JOIN)
        return tell_children(description, op == OP_FORK ? "starts" : "goes on after");
    return op < COUNT_OF(words) && words[op] ? words[op] : mnemonic(op);
}

const char *narrate_action(const Narrator *narrator, const Step *step) {
    Arena *arena = narrator->arena;
    if (step->move.actor == NONE)
        return "start";
    if (narrator->model->c)
        return narrate_c_action(narrator, step);
    ActionDescription description = {.arena = arena, .model = narrator->model, .step = step};
    const char *events = tell_events(&description);
    if (!step->action)
        return events;
    switch (step->action->op) {
    case OP_ATOMIC:
        return string_printf(arena, "atomic { %s }", events);
    case OP_AWAIT:
        return string_printf(arena, "await (%s)", step->action->text);
    case OP_ASSERT:
        return string_printf(arena, "assert(%s)", step->action->text);
    case OP_PRINT:
        return string_printf(arena, "prints \"%s\"", step_output(arena, step));
    default:
        return *events ? events : tell_bare_action(&description);
    }
}
