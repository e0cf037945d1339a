#include "explorer/reductions/tickets.h"

#include "vm/layout.h"

#include <assert.h>
#include <string.h>

typedef struct {
    uint32_t growth;
    Word value;
    uint32_t word;
} Ticket;

typedef VEC(Ticket) TicketList; // by class, then value

// The distance from a ticket down to the one before it, or to the floor. It may be any of
// least..most, and is `now` in the state being enumerated.
typedef struct {
    Word least, most, now;
} Gap;

struct Tickets {
    Arena *arena;
    const Model *model;
    bool *is_ticket; // by growth
    uint32_t *rank;  // by growth: how many classes come before it
    uint32_t class_count;
    Word gap;
    VEC(uint32_t) cells;
    HeldValues held;
    TicketList before, after;
    VEC(Gap) gaps; // one for each of `after`
    Word *state;
    bool exhausted;
};

Tickets *tickets_create(Arena *arena, const Model *model, const bool *abstracted, uint32_t gap) {
    Tickets *tickets = ARENA_NEW(arena, Tickets);
    *tickets = (Tickets){.arena = arena,
                         .model = model,
                         .is_ticket = ARENA_ARRAY(arena, bool, model->growths.count),
                         .rank = ARENA_ARRAY(arena, uint32_t, model->growths.count),
                         .gap = (Word)gap,
                         .state = ARENA_ARRAY(arena, Word, vm_state_size(model))};
    for (size_t growth = 0; abstracted && growth < model->growths.count; growth++) {
        tickets->is_ticket[growth] =
            abstracted[growth] && model->growths.items[growth].kind == GROWTH_TICKETS;
        tickets->rank[growth] = tickets->class_count;
        tickets->class_count += tickets->is_ticket[growth];
    }
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (tickets_are_in(tickets, address))
            VEC_PUSH(arena, &tickets->cells, address);
    assert(!tickets->class_count || gap >= 2); // or `+ 1` would cross a whole gap
    return tickets->class_count ? tickets : NULL;
}

bool tickets_are_in(const Tickets *tickets, uint32_t address) {
    const uint32_t growth = layout_cell_growth(tickets->model, address);
    return growth != NONE && tickets->is_ticket[growth];
}

static Word floor_of(const Tickets *tickets, uint32_t growth) {
    return tickets->model->growths.items[growth].floor;
}

static bool precedes(Ticket left, Ticket right) {
    return left.growth != right.growth ? left.growth < right.growth : left.value < right.value;
}

static void insert(Tickets *tickets, TicketList *list, Ticket ticket) {
    if (ticket.growth == NONE || !tickets->is_ticket[ticket.growth] ||
        ticket.value <= floor_of(tickets, ticket.growth))
        return;
    VEC_PUSH(tickets->arena, list, ticket);
    size_t at = list->count - 1;
    for (; at && precedes(ticket, list->items[at - 1]); at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = ticket;
}

// Lists the tickets of a state that are above their floor, shared or private, in sorted order.
static void gather(Tickets *tickets, const Word *state, TicketList *list) {
    const Model *model = tickets->model;
    for (size_t i = 0; i < tickets->cells.count; i++) {
        const uint32_t address = tickets->cells.items[i];
        insert(tickets, list,
               (Ticket){layout_cell_growth(model, address), state[address], address});
    }
    tickets->held.count = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        view_held_values(model, state, p, tickets->arena, &tickets->held);
    for (size_t i = 0; i < tickets->held.count; i++) {
        const HeldValue *held = &tickets->held.items[i];
        insert(tickets, list,
               (Ticket){view_held_growth(model, held), state[held->word], held->word});
    }
}

void tickets_group(Tickets *tickets, const Word *state, const uint32_t *group_of, TicketSet *sets) {
    const uint32_t width = (uint32_t)__builtin_ctzll(TICKETS_TOO_MANY) / tickets->class_count;
    tickets->before.count = 0;
    gather(tickets, state, &tickets->before);
    for (size_t i = 0; i < tickets->before.count; i++) {
        const Ticket ticket = tickets->before.items[i];
        const int64_t offset = (int64_t)ticket.value - floor_of(tickets, ticket.growth);
        sets[group_of[ticket.word]] |=
            offset < width ? UINT64_C(1) << (tickets->rank[ticket.growth] * width + offset)
                           : TICKETS_TOO_MANY;
    }
}

static Word value_below(const Tickets *tickets, const TicketList *list, size_t index) {
    const uint32_t growth = list->items[index].growth;
    return index && list->items[index - 1].growth == growth ? list->items[index - 1].value
                                                            : floor_of(tickets, growth);
}

// Whether, before the step, a distance of unknown size ended between `low` and `high`. Their own
// distance is then known only from below.
static bool spans_open_gap(const Tickets *tickets, Word low, Ticket high) {
    for (size_t i = 0; i < tickets->before.count; i++) {
        const Ticket top = tickets->before.items[i];
        if (top.growth == high.growth && low < top.value && top.value <= high.value &&
            top.value - value_below(tickets, &tickets->before, i) >= tickets->gap)
            return true;
    }
    return false;
}

void tickets_begin(Tickets *tickets, const Word *before, const Word *after) {
    tickets->before.count = tickets->after.count = tickets->gaps.count = 0;
    if (before)
        gather(tickets, before, &tickets->before);
    gather(tickets, after, &tickets->after);
    for (size_t i = 0; i < tickets->after.count; i++) {
        const Ticket ticket = tickets->after.items[i];
        const Word low = value_below(tickets, &tickets->after, i);
        const Word least = ticket.value - low < tickets->gap ? ticket.value - low : tickets->gap;
        const Word most = spans_open_gap(tickets, low, ticket) ? tickets->gap : least;
        // Renumbering keeps the order: equal tickets stay equal, and others stay apart.
        assert(least >= 0 && (ticket.value == low) == (most == 0));
        VEC_PUSH(tickets->arena, &tickets->gaps, {least, most, least});
    }
    memcpy(tickets->state, after, vm_state_size(tickets->model) * sizeof *after);
    tickets->exhausted = false;
}

// Counts through every combination of distances, like an odometer. False after the last.
static bool advance(Tickets *tickets) {
    for (size_t i = 0; i < tickets->gaps.count; i++) {
        Gap *gap = &tickets->gaps.items[i];
        if (gap->now++ < gap->most)
            return true;
        gap->now = gap->least;
    }
    return false;
}

const Word *tickets_next(Tickets *tickets) {
    if (tickets->exhausted)
        return NULL;
    Word value = 0;
    for (size_t i = 0; i < tickets->after.count; i++) {
        const Ticket ticket = tickets->after.items[i];
        if (!i || tickets->after.items[i - 1].growth != ticket.growth)
            value = floor_of(tickets, ticket.growth);
        value += tickets->gaps.items[i].now;
        tickets->state[ticket.word] = value;
    }
    tickets->exhausted = !advance(tickets);
    return tickets->state;
}
