#include "explorer/runs/repeat.h"

#include "vm/layout.h"

#include <stdlib.h>
#include <string.h>

// The far round is at most FAR_ROUND, and low enough that no value rises by more than FAR_RISE.
// Values and floors must be below a part of it, so that it is more than any two of them differ by.
enum { FAR_ROUND = 1 << 22, FAR_RISE = 1 << 30, ROUNDS_PER_VALUE = 4 };

static bool is_counter(const Model *model, uint32_t growth) {
    return model_growth_is(model, growth, GROWTH_COUNTER);
}

// 0 if a word has moved that may not, or not so.
static int64_t far_round(const Model *model, const uint32_t *growths, const Word *before,
                         const Word *after) {
    int64_t round = FAR_ROUND, greatest = 0;
    for (size_t word = 0; word < vm_state_size(model); word++) {
        const int64_t shift = (int64_t)after[word] - before[word];
        if (growths[word] == NONE && shift)
            return 0;
        if (growths[word] == NONE || is_counter(model, growths[word]))
            continue;
        const Growth *growth = &model->growths.items[growths[word]];
        if (shift < 0 || shift % growth->modulus)
            return 0;
        round = shift && FAR_RISE / shift < round ? FAR_RISE / shift : round;
        greatest = llabs(before[word]) > greatest ? llabs(before[word]) : greatest;
        greatest = shift && growth->floor > greatest ? growth->floor : greatest;
    }
    return greatest * ROUNDS_PER_VALUE <= round ? round : 0;
}

// The state after the far round, if each moved the values as the first does.
static const Word *far_state(const Model *model, const uint32_t *growths, Arena *arena,
                             const Word *before, const Word *after) {
    const int64_t round = far_round(model, growths, before, after);
    if (!round)
        return NULL;
    Word *far = arena_copy(arena, before, vm_state_size(model), sizeof *far);
    for (size_t word = 0; word < vm_state_size(model); word++)
        if (!is_counter(model, growths[word]))
            far[word] += (Word)(((int64_t)after[word] - before[word]) * round);
    return far;
}

static size_t next_comparison(EventList list, size_t from) {
    while (from < list.count && list.events[from].kind != EVENT_COMPARE)
        from++;
    return from;
}

bool repeat_compares_alike(EventList near, EventList far) {
    size_t i = next_comparison(near, 0), j = next_comparison(far, 0);
    while (i < near.count && j < far.count &&
           near.events[i].instruction == far.events[j].instruction &&
           near.events[i].value == far.events[j].value) {
        i = next_comparison(near, i + 1);
        j = next_comparison(far, j + 1);
    }
    return i == near.count && j == far.count;
}

static bool decide_alike(const Step *near, const Step *far) {
    return near->action == far->action && !(far->flags & STEP_ERROR) &&
           repeat_compares_alike((EventList){near->events, near->event_count},
                                 (EventList){far->events, far->event_count});
}

const Trace *repeat_late_round(Machine *machine, Arena *arena, const Trace *trace) {
    const Model *model = vm_model(machine);
    const size_t words = vm_state_size(model);
    const Word *before = trace_state(trace, trace->loop_start);
    const Word *after = trace_last_step(trace)->state;
    if (!memcmp(before, after, words * sizeof *before))
        return trace;
    const uint32_t *growths = view_word_growths(model, arena, before);
    Trace *late = ARENA_NEW(arena, Trace);
    late->start.state = far_state(model, growths, arena, before, after);
    if (!late->start.state)
        return NULL;
    for (size_t i = trace->loop_start; i < trace->steps.count; i++)
        if (!trace_extend(machine, arena, late, trace->steps.items[i].move) ||
            !decide_alike(&trace->steps.items[i], trace_last_step(late)))
            return NULL;
    const Word *late_after = trace_last_step(late)->state;
    for (size_t word = 0; word < words; word++)
        if (!is_counter(model, growths[word]) &&
            (int64_t)late_after[word] - late->start.state[word] !=
                (int64_t)after[word] - before[word])
            return NULL;
    return late;
}
