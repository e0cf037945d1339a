#include "explorer/runs/reads.h"

void reads_add(Reads *reads, uint32_t address, int32_t value, const char *text) {
    for (uint32_t i = 0; i < reads->count; i++)
        if (reads->items[i].address == address && reads->items[i].value == value)
            return;
    if (reads->count == READS_MOST) {
        reads->more = true;
        return;
    }
    reads->items[reads->count].address = address;
    reads->items[reads->count].text = text;
    reads->items[reads->count++].value = value;
}

void reads_add_step(Reads *reads, const Step *step) {
    for (size_t i = 0; i < step->event_count; i++) {
        const Event *event = &step->events[i];
        if (event->kind == EVENT_LOAD || event->kind == EVENT_UPDATE)
            reads_add(reads, event->subject, event->kind == EVENT_LOAD ? event->value : event->old,
                      event->text);
    }
}
