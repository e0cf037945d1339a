#include "explorer/reductions/tickets.h"

#include "vm/layout.h"

#include <assert.h>
#include <string.h>

typedef struct {
    uint32_t growth;
    Word value;
    uint32_t word;
    bool is_high;
} Ticket;

typedef VEC(Ticket) TicketList; // by class, then value

// The distance from a ticket down to the one before it, or to the floor. It may be any of
// least..most, and is `now` in the state being enumerated.
typedef struct {
    int64_t least, most, now;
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
            abstracted[growth] && (model->growths.items[growth].kind == GROWTH_TICKETS ||
                                   model->growths.items[growth].kind == GROWTH_POSITIONS);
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

static bool is_position(const Tickets *tickets, uint32_t growth) {
    return model_growth_is(tickets->model, growth, GROWTH_POSITIONS);
}

static bool precedes(Ticket left, Ticket right) {
    return left.growth != right.growth ? left.growth < right.growth : left.value < right.value;
}

static void insert(Tickets *tickets, TicketList *list, GrowthMember member, const Word *state,
                   uint32_t word) {
    if (member.growth == NONE || !tickets->is_ticket[member.growth])
        return;
    const Ticket ticket = {member.growth, state[word], word,
                           model_is_high(tickets->model, member, state[word])};
    if (!ticket.is_high && !is_position(tickets, ticket.growth))
        return;
    VEC_PUSH(tickets->arena, list, ticket);
    size_t at = list->count - 1;
    for (; at && precedes(ticket, list->items[at - 1]); at--)
        list->items[at] = list->items[at - 1];
    list->items[at] = ticket;
}

// Lists the positions of a state, and its tickets that are above their floor, in sorted order.
static void gather(Tickets *tickets, const Word *state, TicketList *list) {
    const Model *model = tickets->model;
    for (size_t i = 0; i < tickets->cells.count; i++) {
        const uint32_t address = tickets->cells.items[i];
        insert(tickets, list, layout_cell_member(model, address), state, address);
    }
    tickets->held.count = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        view_held_values(model, state, p, tickets->arena, &tickets->held);
    for (size_t i = 0; i < tickets->held.count; i++) {
        const HeldValue *held = &tickets->held.items[i];
        insert(tickets, list, view_held_member(model, held), state, held->word);
    }
}

void tickets_group(Tickets *tickets, const Word *state, const uint32_t *group_of, TicketSet *sets) {
    const uint32_t width = (uint32_t)__builtin_ctzll(TICKETS_TOO_MANY) / tickets->class_count;
    tickets->before.count = 0;
    gather(tickets, state, &tickets->before);
    for (size_t i = 0; i < tickets->before.count; i++) {
        const Ticket ticket = tickets->before.items[i];
        const Word floor = floor_of(tickets, ticket.growth);
        const int64_t offset = ticket.value > floor ? (int64_t)ticket.value - floor : 0;
        sets[group_of[ticket.word]] |=
            offset < width ? UINT64_C(1) << (tickets->rank[ticket.growth] * width + offset)
                           : TICKETS_TOO_MANY;
    }
}

static bool is_first_of_class(const TicketList *list, size_t index) {
    return !index || list->items[index - 1].growth != list->items[index].growth;
}

static size_t count_values(const TicketList *list, uint32_t growth, bool high) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->items[i].growth == growth && list->items[i].is_high == high;
    return count;
}

static bool may_be_moved(const TicketList *list, uint32_t growth) {
    return count_values(list, growth, true) && !count_values(list, growth, false);
}

bool tickets_reach_floor(Tickets *tickets, const Machine *machine, const Word *before,
                         const Word *after) {
    if (!vm_met_floor(machine))
        return false;
    tickets->before.count = tickets->after.count = 0;
    gather(tickets, before, &tickets->before);
    if (after)
        gather(tickets, after, &tickets->after);
    for (uint32_t growth = 0; growth < tickets->model->growths.count; growth++) {
        const bool ends_low = count_values(&tickets->after, growth, false);
        if (may_be_moved(&tickets->before, growth) && (vm_used_floor(machine)[growth] || ends_low))
            return true;
    }
    return false;
}

bool tickets_may_all_be_moved(Tickets *tickets, const Word *state) {
    tickets->before.count = 0;
    gather(tickets, state, &tickets->before);
    for (uint32_t growth = 0; growth < tickets->model->growths.count; growth++)
        if (tickets->is_ticket[growth] && is_position(tickets, growth) &&
            !may_be_moved(&tickets->before, growth))
            return false;
    return true;
}

static Word value_below(const Tickets *tickets, const TicketList *list, size_t index) {
    return is_first_of_class(list, index) ? floor_of(tickets, list->items[index].growth)
                                          : list->items[index - 1].value;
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

// Positions keep their distances, but for that of the first from the floor.
static Gap gap_below(const Tickets *tickets, size_t index) {
    const Ticket ticket = tickets->after.items[index];
    const Word low = value_below(tickets, &tickets->after, index);
    const int64_t distance = (int64_t)ticket.value - low;
    if (is_position(tickets, ticket.growth)) {
        const Growth *growth = &tickets->model->growths.items[ticket.growth];
        const int64_t exact =
            is_first_of_class(&tickets->after, index)
                ? distance - growth_excess(growth, (uint32_t)tickets->gap, ticket.value)
                : distance;
        return (Gap){exact, exact, exact};
    }
    const int64_t least = distance < tickets->gap ? distance : tickets->gap;
    const int64_t most = spans_open_gap(tickets, low, ticket) ? tickets->gap : least;
    // Renumbering keeps the order: equal tickets stay equal, and others stay apart.
    assert(least >= 0 && (distance == 0) == (most == 0));
    return (Gap){least, most, least};
}

void tickets_begin(Tickets *tickets, const Word *before, const Word *after) {
    tickets->before.count = tickets->after.count = tickets->gaps.count = 0;
    if (before)
        gather(tickets, before, &tickets->before);
    gather(tickets, after, &tickets->after);
    for (size_t i = 0; i < tickets->after.count; i++)
        VEC_PUSH(tickets->arena, &tickets->gaps, gap_below(tickets, i));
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
    int64_t value = 0;
    for (size_t i = 0; i < tickets->after.count; i++) {
        const Ticket ticket = tickets->after.items[i];
        if (is_first_of_class(&tickets->after, i))
            value = floor_of(tickets, ticket.growth);
        value += tickets->gaps.items[i].now;
        tickets->state[ticket.word] = (Word)value;
    }
    tickets->exhausted = !advance(tickets);
    return tickets->state;
}
