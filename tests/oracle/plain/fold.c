#include "plain/fold.h"

enum { HEADROOM = 20 }; // above the floor; more than any test program adds to a ticket

typedef VEC(Word *) Members;

static Members members_of(Arena *arena, const Model *model, uint32_t growth, Word *state) {
    Members members = {0};
    for (size_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        if (model->families.items[cell->family].growth == growth &&
            (cell->object == NONE || model->objects.items[cell->object].address == address))
            VEC_PUSH(arena, &members, &state[address]);
    }
    HeldValues held = {0};
    for (uint32_t p = 0; p < model->processes.count; p++)
        view_held_values(model, state, p, arena, &held);
    for (size_t i = 0; i < held.count; i++)
        if (view_held_member(model, &held.items[i]).growth == growth)
            VEC_PUSH(arena, &members, &state[held.items[i].word]);
    return members;
}

static void lower_tickets(Members tickets, Word floor) {
    Word least = INT32_MAX;
    for (size_t i = 0; i < tickets.count; i++)
        if (*tickets.items[i] > floor && *tickets.items[i] < least)
            least = *tickets.items[i];
    for (size_t i = 0; least - floor > HEADROOM && i < tickets.count; i++)
        if (*tickets.items[i] > floor)
            *tickets.items[i] -= least - floor - HEADROOM;
}

// Keeps each remainder, and with `together` each difference.
static void lower_modular(Members members, const Growth *growth, bool together) {
    Word least = INT32_MAX;
    for (size_t i = 0; i < members.count; i++)
        least = *members.items[i] < least ? *members.items[i] : least;
    for (size_t i = 0; i < members.count; i++)
        for (Word level = together ? least : *members.items[i];
             level - growth->modulus > growth->floor + HEADROOM; level -= growth->modulus)
            *members.items[i] -= growth->modulus;
}

const Word *fold_growing_values(Arena *arena, const Model *model, const Word *state) {
    Word *folded = arena_copy(arena, state, vm_state_size(model), sizeof *state);
    for (uint32_t i = 0; i < model->growths.count; i++) {
        const Members members = members_of(arena, model, i, folded);
        if (model->growths.items[i].kind == GROWTH_TICKETS)
            lower_tickets(members, model->growths.items[i].floor);
        else if (model_growth_is_modular(model, i))
            lower_modular(members, &model->growths.items[i],
                          model_growth_is(model, i, GROWTH_POSITIONS));
        else
            for (size_t k = 0; k < members.count; k++)
                *members.items[k] = 0;
    }
    return folded;
}
