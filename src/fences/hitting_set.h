// Finds a smallest set of places that meets every constraint: a minimum hitting set.
#ifndef FENCES_HITTING_SET_H
#define FENCES_HITTING_SET_H

#include "base/vec.h"

// One of these places must be chosen. They are numbers in ascending order, and there is at least
// one.
typedef VEC(size_t) Constraint;
typedef VEC(Constraint) Constraints;

// Returns a flag for each of the `place_count` places. Low numbers are tried first.
bool *hitting_set_minimum(Arena *arena, const Constraints *constraints, size_t place_count);

#endif
