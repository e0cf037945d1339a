// What the parts of the growth analysis share. Nothing outside this folder includes it.
#ifndef MODELS_GROWTH_NODES_H
#define MODELS_GROWTH_NODES_H

#include "models/growth/growth.h"

typedef struct {
    const char *name; // NULL for a temporary
    uint32_t *growth; // the model's fields
    bool *bounded;
    bool narrow;   // a bool or a ranged int
    int64_t start; // the greatest magnitude that it starts with; if narrow, that it can have
    bool is_object;
    uint32_t parent; // in the partition; itself for the root of a class
    // Set by growth_find_ranges().
    bool accumulates;      // it is the result of adding to an earlier value of its own
    uint32_t safe_updates; // see Growth; 0 if that is below GROWTH_LEAST_SAFE_UPDATES
} GrowthNode;

// An instruction, with its registers and families as nodes; NONE where it has none.
typedef struct {
    const Instruction *instruction;
    uint32_t result, a, b, c, cell_a, cell_b;
    bool may_run_away; // it may write ever new values: see growth_find_repeats()
} GrowthUse;

typedef struct {
    Arena *arena; // the model's
    Arena *scratch;
    Model *model;
    VEC(GrowthNode) nodes; // the families first, by number
    VEC(GrowthUse) uses;
} GrowthNodes;

// Puts each node in a class of its own.
void nodes_separate(GrowthNodes *nodes);
uint32_t nodes_root(GrowthNodes *nodes, uint32_t node);
void nodes_unite(GrowthNodes *nodes, uint32_t first, uint32_t second);

// Makes a Growth of each class whose root is `chosen`. `floors`, by root, may be NULL.
void nodes_add_growths(GrowthNodes *nodes, GrowthKind kind, const bool *chosen,
                       const int32_t *floors);

// In this order: counters rest on the ranges, and nothing that flows into a counter is a ticket.
void growth_find_ranges(GrowthNodes *nodes);
void growth_find_counters(GrowthNodes *nodes);
void growth_find_tickets(GrowthNodes *nodes);

// Fills in Instruction.increment.
void growth_mark_increments(Arena *scratch, const Model *model, Code *code);

// For each instruction of each process, whether it may run any number of times, other than to step
// a counted loop towards its end. It needs the increments.
bool *const *growth_find_repeats(Arena *scratch, const Model *model);

#endif
