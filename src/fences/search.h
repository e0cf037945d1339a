// Finds a smallest set of fences that makes safety properties hold with store buffers.
//
// Each round checks a smallest set that meets the constraints so far. If that fails, as many more
// fences are added as the counterexample survives, and one of the places left over becomes a new
// constraint. Taking a fence away only adds runs, so every repair meets every constraint, and the
// first set that passes is a smallest one.
#ifndef FENCES_SEARCH_H
#define FENCES_SEARCH_H

#include "cli/cli.h"
#include "explorer/explorer.h"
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
    FencePlaces fences; // in the order of the text
    Property property;
    const char *reason; // with REPAIR_UNKNOWN and REPAIR_INTERNAL_ERROR
    Strings notes;      // what qualifies a proof, such as a buffer that filled
    size_t searches;
} Repair;

// `cli` says how to build the program. The timeout of `options` is for all searches together.
Repair fences_search(const Cli *cli, const PatchTarget *target, const FencePlaces *candidates,
                     const SearchOptions *options);

#endif
