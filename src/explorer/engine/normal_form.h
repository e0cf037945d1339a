// The states that the result of a step is stored as, where that is not the result itself: with its
// abstract tickets renumbered, and with symmetric processes sorted.
#ifndef EXPLORER_ENGINE_NORMAL_FORM_H
#define EXPLORER_ENGINE_NORMAL_FORM_H

#include "explorer/engine/canonical.h"
#include "explorer/engine/renumbering.h"

// One for each thread.
typedef struct {
    Arena *arena;
    const Packing *packing;
    Renumberer *renumberer; // or NULL
    Sorter *sorter;         // or NULL
    PackedStates forms;
    bool needs_order; // a step has depended on an order that was forgotten
} Normaliser;

// Leaves one state in `forms` for each variant of the step. Returns false if the search must pause.
bool normal_forms_find(Normaliser *normaliser, const Lane *before, const Lane *after);

#endif
