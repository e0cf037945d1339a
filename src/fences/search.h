// Finds a smallest set of fences that makes safety properties hold with store buffers.
//
// Each round checks a smallest set that meets the constraints so far. If that fails, as many more
// fences are added as the counterexample survives, and one of the places left over becomes a new
// constraint. Taking a fence away only adds runs, so every repair meets every constraint, and the
// first set that passes is a smallest one.
#ifndef FENCES_SEARCH_H
#define FENCES_SEARCH_H

#include "driver/check.h"
#include "driver/load.h"
#include "fences/patch.h"

typedef enum {
    REPAIR_VERIFIED,       // `fences`, perhaps none, make every property hold
    REPAIR_UNKNOWN,        // no fewer than `fences` will do, but those were not proved to
    REPAIR_WRONG_ANYWAY,   // `property` is violated without store buffers too
    REPAIR_IMPOSSIBLE,     // `property` is violated even with a fence in every place
    REPAIR_INTERNAL_ERROR, // see `reason`
} RepairKind;

typedef struct {
    RepairKind kind;
    PropertySet checked;
    PatchTarget target; // the text that the fences are for
    FencePlaces fences; // in the order of the text
    Property property;
    const char *reason; // with REPAIR_UNKNOWN and REPAIR_INTERNAL_ERROR
    Strings notes;      // what qualifies a proof, such as a buffer that filled
    size_t searches;
} Repair;

// Whether the settings ask for something that fences cannot give.
Problem fences_vet_settings(Arena *arena, const Settings *settings);

// `subject` was loaded from `text`, with settings that passed that. Their timeout is for all the
// searches together.
Repair fences_search(Arena *arena, const ProgramText *text, const Subject *subject,
                     SearchControl control);

#endif
