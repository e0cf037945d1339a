// The places in a program's text where `fence()` could be written.
#ifndef FENCES_PLACES_H
#define FENCES_PLACES_H

#include "lang/tree.h"

typedef enum {
    FENCE_AFTER,  // a statement
    FENCE_BEFORE, // a statement, where there is no place after the one before it
    FENCE_WITHIN, // an expression, before an operand that follows a store: `(fence(), operand)`
} FenceSide;

typedef struct {
    FenceSide side;
    Location location; // of the statement or operand
    Extent extent;
    bool needs_braces; // the statement is the whole body of another
    bool follows_store;
} FencePlace;

typedef VEC(FencePlace) FencePlaces;

// Every gap between the statements of processes and functions, since one fence where branches meet
// can do for a store in each. Those that a reader would think of first come first. A few may not
// compile, such as those in a function that an invariant calls.
FencePlaces fences_find_places(Arena *arena, const Program *program);

#endif
