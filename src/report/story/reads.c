#include "report/story/reads.h"

#include "base/phrase.h"

void reads_add(Reads *reads, uint32_t address, int32_t value) {
    for (uint32_t i = 0; i < reads->count; i++)
        if (reads->items[i].address == address && reads->items[i].value == value)
            return;
    if (reads->count == READS_MOST) {
        reads->more = true;
        return;
    }
    reads->items[reads->count].address = address;
    reads->items[reads->count++].value = value;
}

void reads_add_step(Reads *reads, const Step *step) {
    for (size_t i = 0; i < step->event_count; i++) {
        const Event *event = &step->events[i];
        if (event->kind == EVENT_LOAD || event->kind == EVENT_UPDATE)
            reads_add(reads, event->subject, event->kind == EVENT_LOAD ? event->value : event->old);
    }
}

const char *reads_tell(Arena *arena, const Model *model, const Reads *reads) {
    Strings items = {0};
    for (uint32_t i = 0; i < reads->count; i++)
        VEC_PUSH(arena, &items,
                 string_printf(arena, "%s = %d", model->cells.items[reads->items[i].address].name,
                               reads->items[i].value));
    if (reads->more)
        VEC_PUSH(arena, &items, "more");
    return phrase_list(arena, items);
}
