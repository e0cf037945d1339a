#include "report/narrate_action.h"

#include "explorer/trace.h"
#include "report/phrase.h"

#include <string.h>

// An atomic block may touch a whole array.
enum { MOST_CLAUSES = 8 };

typedef struct {
    Arena *arena;
    const Model *model;
    const Step *step;
    Strings clauses;
    const Event *previous; // the event of the last clause
} Telling;

static const char *process_name(const Telling *telling, uint32_t process) {
    return telling->model->processes.items[process].name;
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

static const char *tell_access(const Telling *telling, const Event *event) {
    Arena *arena = telling->arena;
    const char *cell = telling->model->cells.items[event->subject].name;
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
static const char *tell_call(const Telling *telling, const Event *event) {
    Arena *arena = telling->arena;
    const Object *object = &telling->model->objects.items[event->subject];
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
static const char *tell_wake(Telling *telling, const Event *event) {
    const Event *previous = telling->previous;
    const bool continues = previous && previous->subject == event->subject &&
                           (previous->kind == EVENT_RELEASE || previous->kind == EVENT_WAKE);
    const char *head =
        continues ? telling->clauses.items[--telling->clauses.count] : tell_call(telling, event);
    const bool is_call = head[strlen(head) - 1] == ')';
    const char *verb = continues && previous->kind == EVENT_WAKE ? " and"
                       : is_call                                 ? " wakes"
                                                                 : ", which wakes";
    return string_printf(telling->arena, "%s%s %s", head, verb,
                         process_name(telling, event->other));
}

static const char *tell_queueing(const Telling *telling, const Event *event) {
    Arena *arena = telling->arena;
    const char *object = telling->model->objects.items[event->subject].name;
    switch (event->kind) {
    case EVENT_BLOCK:
        return string_printf(arena, "%s blocks on %s",
                             process_name(telling, telling->step->move.actor), object);
    case EVENT_SUSPEND:
        return string_printf(arena, "steps aside until %s is free", object);
    case EVENT_RESUME:
        return string_printf(arena, "resumes after waiting for %s", object);
    default:
        return string_printf(arena, "wakes from %s unprompted", object);
    }
}

// NULL for an event that is no part of the action.
static const char *tell_event(Telling *telling, const Event *event) {
    switch (event->kind) {
    case EVENT_LOAD:
    case EVENT_STORE:
    case EVENT_UPDATE:
    case EVENT_BUFFER:
    case EVENT_DRAIN:
        return tell_access(telling, event);
    case EVENT_ACQUIRE:
    case EVENT_RELEASE:
        return tell_call(telling, event);
    case EVENT_REFUSED:
        return string_printf(telling->arena, "%s: %s holds it", tell_call(telling, event),
                             process_name(telling, event->other));
    case EVENT_LOST:
        return string_printf(telling->arena, "%s is lost: nobody waits", tell_call(telling, event));
    case EVENT_WAKE:
        return tell_wake(telling, event);
    case EVENT_BLOCK:
    case EVENT_SUSPEND:
    case EVENT_RESUME:
    case EVENT_SPURIOUS:
        return tell_queueing(telling, event);
    case EVENT_LEAVE:
        return string_printf(telling->arena, "leaves %s",
                             telling->model->sections.items[event->subject].name);
    default:
        return NULL;
    }
}

static const char *tell_events(Telling *telling) {
    for (size_t i = 0; i < telling->step->event_count; i++) {
        const char *clause = tell_event(telling, &telling->step->events[i]);
        if (clause) {
            VEC_PUSH(telling->arena, &telling->clauses, clause);
            telling->previous = &telling->step->events[i];
        }
    }
    if (telling->clauses.count > MOST_CLAUSES) {
        telling->clauses.items[MOST_CLAUSES - 1] = string_printf(
            telling->arena, "and %zu more", telling->clauses.count - MOST_CLAUSES + 1);
        telling->clauses.count = MOST_CLAUSES;
    }
    return phrase_join(telling->arena, telling->clauses, "; ");
}

static const char *tell_children(const Telling *telling, const char *verb) {
    ActorSet children = 0;
    for (uint32_t p = 0; p < telling->model->processes.count; p++)
        if (telling->model->processes.items[p].fork == (uint32_t)telling->step->action->a.value)
            children |= ACTOR_BIT(p);
    return string_printf(telling->arena, "%s %s", verb,
                         phrase_processes(telling->arena, telling->model, children));
}

// An action that left no event: it has none to leave, or an error came first.
static const char *tell_bare_action(const Telling *telling) {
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
    const Opcode op = telling->step->action->op;
    if (op == OP_FORK || op == OP_JOIN)
        return tell_children(telling, op == OP_FORK ? "starts" : "goes on after");
    return op < COUNT_OF(words) && words[op] ? words[op] : mnemonic(op);
}

const char *narrate_printed(Arena *arena, const Step *step) {
    Text printed = {.arena = arena};
    trace_add_printed(&printed, step);
    return text_string(&printed);
}

const char *narrate_action(const Narrator *narrator, const Step *step) {
    Arena *arena = narrator->arena;
    if (step->move.actor == NONE)
        return "start";
    Telling telling = {.arena = arena, .model = narrator->model, .step = step};
    const char *events = tell_events(&telling);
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
        return string_printf(arena, "prints \"%s\"", narrate_printed(arena, step));
    default:
        return *events ? events : tell_bare_action(&telling);
    }
}
