#include "explorer/engine/survey.h"

#include "vm/layout.h"

#include <string.h>

enum {
    RUNAWAY_EXTENSIONS = 12,
    ABSTRACT_EXTENSIONS = 33,
    MAX_ABSTRACT_VALUE = 1 << 20,
    // A variable is abstracted once it has grown in ABSTRACT_EXTENSIONS levels. If the search
    // already has this many states, it would be huge by then, so fewer levels will do.
    EARLY_EXTENSIONS = 5,
    EARLY_TICKET_STATES = 4000,
    EARLY_COUNTER_STATES = 100000,
};

static const Cell OUTPUT = {.name = "output", .low = INT32_MIN, .high = INT32_MAX};

void survey_init(Survey *survey, Arena *arena, const Packing *packing) {
    *survey = (Survey){.arena = arena,
                       .packing = packing,
                       .surveyed = ARENA_ARRAY(arena, size_t, packing->fields.count),
                       .variables = {.arena = arena},
                       .state = ARENA_ARRAY(arena, Word, vm_state_size(packing->model))};
}

// `owner` is NULL for a shared cell and for the output.
static ValueRange first_range(const Model *model, const Cell *cell, const Register *owner) {
    if (cell == &OUTPUT)
        return (ValueRange){cell->name, .is_output = true, .growth = NONE,
                            .bounded = model->output_bounded};
    const Family *family = owner ? NULL : &model->families.items[cell->family];
    return (ValueRange){cell->name, .growth = owner ? owner->growth : family->growth,
                        .bounded = owner ? owner->bounded : family->bounded};
}

static void note_value(Survey *survey, const Cell *cell, const Register *owner, Word value,
                       uint32_t depth) {
    if (!cell->name || cell->is_hidden || (cell->scalar && value_is_blank((uint32_t)value)) ||
        cell->is_bool || cell->low != INT32_MIN || cell->high != INT32_MAX)
        return;
    const uintptr_t identity = (uintptr_t)cell;
    const uint32_t number = intern_add(&survey->variables, &identity, sizeof identity);
    if (number == survey->ranges.count) {
        ValueRange first = first_range(survey->packing->model, cell, owner);
        first.low = first.high = value;
        first.last_extended = depth;
        VEC_PUSH(survey->arena, &survey->ranges, first);
    }
    ValueRange *range = &survey->ranges.items[number];
    if (value >= range->low && value <= range->high)
        return;
    range->low = value < range->low ? value : range->low;
    range->high = value > range->high ? value : range->high;
    range->extensions += range->last_extended != depth;
    range->last_extended = depth;
}

static void survey_process(Survey *survey, uint32_t process, uint32_t depth) {
    const Model *model = survey->packing->model;
    VEC_PUSH(survey->arena, &survey->places[process],
             view_process(model, survey->state, process).flags);
    survey->held.count = 0;
    view_held_values(model, survey->state, process, survey->arena, &survey->held);
    for (size_t i = 0; i < survey->held.count; i++) {
        const HeldValue *held = &survey->held.items[i];
        note_value(survey, held->cell, held->owner, survey->state[held->word], depth);
    }
}

static void survey_content(Survey *survey, uint32_t field, uint32_t number, uint32_t depth) {
    const Model *model = survey->packing->model;
    const WordList *words = &survey->packing->fields.items[field].words;
    packing_unpack_field(survey->packing, field, number, survey->state);
    if (field < model->processes.count)
        survey_process(survey, field, depth);
    for (size_t i = 0; i < words->count; i++) {
        const uint32_t word = words->items[i];
        if (word < model->cells.count)
            note_value(survey, &model->cells.items[word], NULL, survey->state[word], depth);
        else if (word == layout_output(model))
            note_value(survey, &OUTPUT, NULL, (Word)number, depth);
    }
}

void survey_update(Survey *survey, uint32_t depth) {
    const Packing *packing = survey->packing;
    if (survey->contents_numbered == packing->contents_numbered)
        return;
    survey->contents_numbered = packing->contents_numbered;
    for (uint32_t field = 0; field < packing->fields.count; field++)
        while (survey->surveyed[field] < packing->fields.items[field].contents->entries.count)
            survey_content(survey, field, (uint32_t)survey->surveyed[field]++, depth);
}

// Ties are broken by what a user sees, since the order of the ranges depends on timing.
static bool has_grown_more(const ValueRange *one, const ValueRange *other) {
    if (one->extensions != other->extensions)
        return one->extensions > other->extensions;
    const int order = strcmp(one->name, other->name);
    if (order)
        return order < 0;
    return one->high != other->high ? one->high > other->high : one->low < other->low;
}

const ValueRange *survey_runaway(const Survey *survey, uint32_t depth) {
    const size_t processes = survey->packing->model->processes.count;
    const ValueRange *worst = NULL;
    for (size_t i = 0; i < survey->ranges.count; i++) {
        const ValueRange *range = &survey->ranges.items[i];
        if (!range->bounded && range->extensions >= RUNAWAY_EXTENSIONS &&
            range->extensions > processes && range->last_extended >= depth - depth / 4 &&
            (!worst || has_grown_more(range, worst)))
            worst = range;
    }
    return worst;
}

static bool is_worth_abstracting(const Growth *growth, const ValueRange *range, uint64_t states) {
    const uint64_t wide =
        growth->kind == GROWTH_COUNTER ? EARLY_COUNTER_STATES : EARLY_TICKET_STATES;
    const int32_t needed = states < wide ? ABSTRACT_EXTENSIONS : EARLY_EXTENSIONS;
    if (range->extensions < (uint32_t)needed || range->high >= MAX_ABSTRACT_VALUE ||
        range->low <= -MAX_ABSTRACT_VALUE)
        return false;
    const int64_t height = (int64_t)range->high - growth->floor;
    if (growth->kind == GROWTH_COUNTER)
        return true;
    if (growth->kind == GROWTH_TICKETS)
        return height >= needed;
    // These keep every value of their first round, so nothing is gained until that is over.
    return !growth->bounded && height > growth->modulus + EARLY_EXTENSIONS;
}

bool survey_pick_abstractions(const Survey *survey, uint64_t states, bool *abstracted) {
    bool picked = false;
    for (size_t i = 0; i < survey->ranges.count; i++) {
        const ValueRange *range = &survey->ranges.items[i];
        if (range->growth != NONE && !abstracted[range->growth] &&
            is_worth_abstracting(&survey->packing->model->growths.items[range->growth], range,
                                 states))
            picked = abstracted[range->growth] = true;
    }
    return picked;
}
