#include "explorer/trace.h"

#include "base/text.h"
#include "vm/view.h"

const Word *trace_state(const Trace *trace, size_t steps) {
    return steps ? trace->steps.items[steps - 1].state : trace->start.state;
}

const Step *trace_last_step(const Trace *trace) {
    return trace->steps.count ? &VEC_LAST(&trace->steps) : &trace->start;
}

uint32_t trace_overtakings(const Model *model, const Trace *trace) {
    uint32_t entries = 0, most = 0;
    for (size_t i = 0; i < trace->steps.count; i++) {
        const Step *step = &trace->steps.items[i];
        const bool waiting = view_process(model, step->state, trace->victim).flags & PLACE_WAITING;
        entries =
            waiting ? entries + ((step->flags & (STEP_ENTERS | STEP_ERROR)) == STEP_ENTERS) : 0;
        most = entries > most ? entries : most;
    }
    return most;
}

bool trace_extend(Machine *machine, Arena *arena, Trace *trace, Move move) {
    const Step *last = trace_last_step(trace);
    if (last->flags & (STEP_ERROR | STEP_GAVE_UP) ||
        move.actor >= vm_actor_count(vm_model(machine)))
        return false;
    Step step;
    if (!vm_take(machine, arena, last->state, move, &step))
        return false;
    VEC_PUSH(arena, &trace->steps, step);
    return true;
}

const char *trace_output(Arena *arena, const Trace *trace) {
    Text output = {.arena = arena};
    for (size_t i = 0; i <= trace->steps.count; i++) {
        const Step *step = i ? &trace->steps.items[i - 1] : &trace->start;
        for (size_t e = 0; e < step->event_count; e++)
            if (step->events[e].kind == EVENT_PRINT)
                text_add(&output, step->events[e].text);
    }
    return text_string(&output);
}
