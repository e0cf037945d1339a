#include "report/story/narrate_c.h"

#include "base/phrase.h"

enum { MOST_CLAUSES = 8 };

static const char *thread_name(const Narrator *narrator, uint32_t process) {
    return narrator->model->processes.items[process].name;
}

// The line beside it has the call in full.
static const char *call_name(const Instruction *call) {
    static const char PREFIX[] = "pthread_";
    return call->text + (string_starts_with(call->text, PREFIX) ? sizeof PREFIX - 1 : 0);
}

static const char *tell_access(const Narrator *narrator, const Event *event) {
    const char *cell = narrator->model->cells.items[event->subject].name;
    const Instruction *instruction = event->instruction;
    if (!event->text)
        return string_printf(narrator->arena, "%s(%s) → %d", instruction->text, cell, event->value);
    if (event->kind == EVENT_STORE)
        return string_printf(narrator->arena, "STORE %s ← %s", cell, event->text);
    const char *word = event->kind == EVENT_LOAD                        ? "LOAD"
                       : instruction->op == OP_C_COMPARE_SWAP           ? "CAS"
                       : instruction->c_detail.variant == OPERATOR_NONE ? "SWAP"
                                                                        : "UPDATE";
    return string_printf(narrator->arena, "%s %s → %s", word, cell, event->text);
}

static const char *tell_object_event(const Narrator *narrator, const Event *event) {
    Arena *arena = narrator->arena;
    const char *object = narrator->model->objects.items[event->subject].name;
    const char *call = string_printf(arena, "%s(%s)", call_name(event->instruction), object);
    const bool waits = event->instruction->op == OP_C_WAIT;
    switch (event->kind) {
    case EVENT_ACQUIRE:
        return waits ? string_printf(arena, "wakes, and takes %s again", object) : call;
    case EVENT_RELEASE:
        return waits ? string_printf(arena, "gives up %s", object) : call;
    case EVENT_REFUSED:
        return event->other == NONE ? string_printf(arena, "%s fails", call)
                                    : string_printf(arena, "%s fails: %s holds it", call,
                                                    thread_name(narrator, event->other));
    case EVENT_BLOCK:
        return string_printf(arena, "sleeps in %s", call);
    case EVENT_WAKE:
        return string_printf(arena, "%s wakes %s", call, thread_name(narrator, event->other));
    case EVENT_LOST:
        return string_printf(arena, "%s is lost: nobody waits", call);
    case EVENT_RESUME:
        return string_printf(arena, "passes %s", object);
    case EVENT_SPURIOUS:
        return string_printf(arena, "wakes from %s unprompted", object);
    case EVENT_GIVE_UP:
        return string_printf(arena, "stops waiting for %s", object);
    default:
        return call;
    }
}

// NULL for an event that is no part of the action.
static const char *tell_event(const Narrator *narrator, const Event *event) {
    switch (event->kind) {
    case EVENT_LOAD:
    case EVENT_STORE:
    case EVENT_UPDATE:
        return event->instruction->op == OP_C_CREATE ? NULL : tell_access(narrator, event);
    case EVENT_FREE:
        return string_printf(
            narrator->arena,
            event->instruction->op == OP_C_FREE ? "free(%s)" : "%s goes out of scope", event->text);
    case EVENT_CREATE:
    case EVENT_JOIN:
        return string_printf(narrator->arena, "%s %s",
                             event->kind == EVENT_JOIN ? "joins" : "creates",
                             thread_name(narrator, event->other));
    case EVENT_CALL_ON_THREAD:
        return string_printf(narrator->arena, "%s(%s)", call_name(event->instruction),
                             thread_name(narrator, event->other));
    case EVENT_ASSIGN:
    case EVENT_CHOOSE:
    case EVENT_PRINT:
    case EVENT_END:
        return NULL;
    default:
        return tell_object_event(narrator, event);
    }
}

static const char *tell_bare_action(const Narrator *narrator, const Step *step) {
    const Instruction *action = step->action;
    const char *printed = step_output(narrator->arena, step);
    if (action->op == OP_PRINT && *printed)
        return string_printf(narrator->arena, "prints \"%s\"", printed);
    if (action->op == OP_ASSERT)
        return string_printf(narrator->arena, "assert(%s)", action->text);
    if (action->text)
        return string_printf(narrator->arena, "%s()", action->text);
    switch (action->op) {
    case OP_START:
        return "starts";
    case OP_PRINT:
        return "prints";
    case OP_C_FINISH:
        return "returns";
    case OP_C_EXIT:
        return "returns, which ends all threads";
    case OP_C_PAUSE:
        return "idles";
    case OP_C_SCAN:
        return "reads input";
    case OP_C_FORMAT:
        return "formats a string";
    case OP_C_CHOOSE:
        return "tries a weak compare-and-swap";
    case OP_C_LOAD:
        return "LOAD";
    default:
        return "STORE";
    }
}

const char *narrate_c_action(const Narrator *narrator, const Step *step) {
    Strings clauses = {0};
    for (size_t i = 0; i < step->event_count; i++) {
        const Event *event = &step->events[i];
        if (clauses.count && event->kind == EVENT_WAKE && event[-1].kind == EVENT_WAKE) {
            VEC_LAST(&clauses) = string_printf(narrator->arena, "%s, %s", VEC_LAST(&clauses),
                                               thread_name(narrator, event->other));
            continue;
        }
        const char *clause = tell_event(narrator, event);
        if (clause && clauses.count < MOST_CLAUSES)
            VEC_PUSH(narrator->arena, &clauses,
                     clauses.count + 1 < MOST_CLAUSES ? clause : "and more");
    }
    const char *events = phrase_join(narrator->arena, clauses, "; ");
    if (step->action->op == OP_C_ATOMIC)
        return string_printf(narrator->arena, "atomic { %s }", events);
    return *events ? events : tell_bare_action(narrator, step);
}
