// What the parts of the growth analysis share. Nothing outside this folder includes it.
#ifndef MODELS_GROWTH_NODES_H
#define MODELS_GROWTH_NODES_H

#include "models/growth/growth.h"

typedef struct {
    const char *name; // NULL for a temporary
    uint32_t *growth; // the model's fields
    int32_t *drop;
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

// Makes a Growth of each class whose root is `chosen`. `floors` and `moduli`, by root, may be NULL.
void nodes_add_growths(GrowthNodes *nodes, GrowthKind kind, const bool *chosen,
                       const int32_t *floors, const int32_t *moduli);

// In this order: counters rest on the ranges, and nothing that flows into a counter is a ticket.
// The modular kinds take what is left.
void growth_find_ranges(GrowthNodes *nodes);
void growth_find_counters(GrowthNodes *nodes);
void growth_find_tickets(GrowthNodes *nodes);
void growth_find_modular(GrowthNodes *nodes);

enum { GROWTH_MAX_MODULUS = 1 << 16 };

// The least common multiple; 0 if either is, or if it is above GROWTH_MAX_MODULUS.
int32_t growth_common_multiple(int32_t one, int32_t other);

// By node: a multiple of each value other than 0 that it can have; or 0 if it is computed.
const int32_t *growth_find_divisors(const GrowthNodes *nodes);

// Fills in the drops of residues and positions, and raises their floors by as much.
void growth_find_drops(GrowthNodes *nodes, const int32_t *divisors);

// Fills in Instruction.increment.
void growth_mark_increments(Arena *scratch, const Model *model, Code *code);

// For each instruction of each process, whether it may run any number of times, other than to step
// a counted loop towards its end. It needs the increments.
bool *const *growth_find_repeats(Arena *scratch, const Model *model);

#endif
