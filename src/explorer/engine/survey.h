// Looks once at each new content of a field: where its process stands, and which values it holds.
// It runs between levels, so what it learns does not depend on the timing of threads.
#ifndef EXPLORER_ENGINE_SURVEY_H
#define EXPLORER_ENGINE_SURVEY_H

#include "explorer/engine/graph.h"

// The values that one variable has had.
typedef struct {
    const char *name;
    bool is_output;  // then its values mean nothing
    uint32_t growth; // or NONE
    bool bounded;    // see Register
    Word low, high;
    uint32_t extensions; // levels at which that range grew
    uint32_t last_extended;
} ValueRange;

typedef struct {
    Arena *arena;
    const Packing *packing;
    PlaceTable places[MODEL_MAX_PROCESSES];
    size_t *surveyed; // by field
    uint64_t contents_numbered;
    Interner variables; // of Cell addresses; numbers the ranges
    VEC(ValueRange) ranges;
    Word *state;
    HeldValues held;
} Survey;

void survey_init(Survey *survey, Arena *arena, const Packing *packing);
void survey_update(Survey *survey, uint32_t depth);

// The variable that has grown most and still does, if it looks as if it never stops; or NULL.
const ValueRange *survey_runaway(const Survey *survey, uint32_t depth);

// Flags each growth that has grown enough to be worth abstracting. Returns whether any is new.
bool survey_pick_abstractions(const Survey *survey, uint64_t states, bool *abstracted);

#endif
