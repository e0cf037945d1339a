// Queues of sleepers, linked through one word for each process. A step so reads only the words of
// those who sleep on its own object, which keeps memoised steps few.
#include "vm/machine.h"

#include <assert.h>

// A link is the head of a queue, or a sleeper's word. It leads to a process, or to NONE.
typedef struct {
    uint32_t word;
    Word bias;
} Link;

static Link head_link(uint32_t queue) {
    return (Link){queue, 1};
}

static Link link_after(const Machine *machine, uint32_t process) {
    return (Link){layout_link(machine->model, process), 2};
}

static uint32_t follow(Machine *machine, Link link) {
    return (uint32_t)(machine_read(machine, link.word) - link.bias);
}

static void point(Machine *machine, Link link, uint32_t process) {
    machine_write(machine, link.word, (Word)process + link.bias);
}

// The link that leads to `process`, or else the last one.
static Link find_link(Machine *machine, uint32_t queue, uint32_t process) {
    Link link = head_link(queue);
    for (uint32_t next; (next = follow(machine, link)) != process && next != NONE;)
        link = link_after(machine, next);
    return link;
}

void queue_join(Machine *machine, uint32_t queue, QueuePosition position) {
    const uint32_t self = machine->thread.process;
    Link link = position == QUEUE_BACK ? find_link(machine, queue, NONE) : head_link(queue);
    while (position == QUEUE_SORTED && follow(machine, link) < self)
        link = link_after(machine, follow(machine, link));
    point(machine, link_after(machine, self), follow(machine, link));
    point(machine, link, self);
}

void queue_remove(Machine *machine, uint32_t queue, uint32_t process) {
    const Link own = link_after(machine, process);
    const Link from = find_link(machine, queue, process);
    assert(follow(machine, from) == process);
    point(machine, from, follow(machine, own));
    machine_write(machine, own.word, 0);
}

uint32_t queue_pick(Machine *machine, uint32_t queue, bool any) {
    const uint32_t first = follow(machine, head_link(queue));
    if (first == NONE || !any)
        return first;
    uint32_t sleepers[MODEL_MAX_PROCESSES] = {first}, last = 0;
    for (uint32_t next; (next = follow(machine, link_after(machine, sleepers[last]))) != NONE;)
        sleepers[++last] = next;
    return sleepers[choice_take(machine, last)];
}
