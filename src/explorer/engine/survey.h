// Reads each content of each field once, after the level in which it turned up. From a process's
// field it notes where the process stands, for the analyses. From every field it notes the range of
// each `int`, to see which ones keep growing. It runs between levels, so what it learns does not
// depend on the timing of threads.
#ifndef EXPLORER_ENGINE_SURVEY_H
#define EXPLORER_ENGINE_SURVEY_H

#include "explorer/engine/graph.h"

// The values that one variable has had.
typedef struct {
    const char *name;
    bool is_output;  // then its values only number the texts printed
    uint32_t growth; // or NONE
    bool bounded;    // see Register
    Word low, high;
    uint32_t extensions;    // levels at which that range grew
    uint32_t last_extended; // the last such level
} ValueRange;

typedef struct {
    Arena *arena;
    const Packing *packing;
    PlaceTable places[MODEL_MAX_PROCESSES];
    size_t *surveyed; // by field: how many of its contents have been read
    uint64_t contents_numbered;
    Interner variables; // from the address of a Cell to its index in `ranges`
    VEC(ValueRange) ranges;
    Word *state;
    HeldValues held;
} Survey;

void survey_init(Survey *survey, Arena *arena, const Packing *packing);
void survey_update(Survey *survey, uint32_t depth);

// The variable that has grown most, of those that have grown in at least 12 levels, in more than a
// count of processes could, and in the last quarter of the search; or NULL. It is likely never to
// stop.
const ValueRange *survey_runaway(const Survey *survey, uint32_t depth);

// Flags each growth that has grown enough to be worth abstracting. Returns whether any is new.
bool survey_pick_abstractions(const Survey *survey, uint64_t states, bool *abstracted);

#endif
