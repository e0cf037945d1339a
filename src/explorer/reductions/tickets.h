// An abstraction for tickets that grow without bound, as in the bakery: only their order matters,
// and the distances between neighbours while those are small.
//
// After each step the tickets of a class are sorted and renumbered, so that no distance is more
// than `gap`. A distance of exactly `gap` then stands for that or any more. Smaller ones are exact,
// as are values up to the class's floor. With a gap of 2 and a floor of 0, the tickets 7, 8, 20
// become 2, 3, 5. docs/unbounded.md shows that every real run has an abstract one.
//
// Positions are renumbered here too, and count as tickets below. Once all of a class are above its
// floor, they are moved down together by a multiple of its modulus, to no less than `gap` above it.
// That loses nothing, as long as no step from a state in which each is above its own floor (see
// GrowthMember) comes down to one.
#ifndef EXPLORER_REDUCTIONS_TICKETS_H
#define EXPLORER_REDUCTIONS_TICKETS_H

#include "vm/raw.h"

typedef struct Tickets Tickets;

// Returns NULL if no tickets are among the `abstracted` growths.
Tickets *tickets_create(Arena *arena, const Model *model, const bool *abstracted, uint32_t gap);

// After the machine has taken a step from `before`: whether that came down to the floor of
// positions that may have been moved, so that its result is not to be trusted. `after` is the
// result; or NULL at the end of an enumeration or a test.
bool tickets_reach_floor(Tickets *tickets, const Machine *machine, const Word *before,
                         const Word *after);

// Whether every class of positions may have been moved in the state.
bool tickets_may_all_be_moved(Tickets *tickets, const Word *state);

// Which values some words hold: a bit for each value of each class, in the order of both. Two
// states with the same set are renumbered alike, by the one map between sets that keeps their
// order.
typedef uint64_t TicketSet;
#define TICKETS_TOO_MANY (UINT64_C(1) << 63) // a value has no bit, so the set says nothing

// Adds each ticket of the state to `sets[group_of[word]]`, where `word` is the one that holds it.
void tickets_group(Tickets *tickets, const Word *state, const uint32_t *group_of, TicketSet *sets);

// Whether the shared cell holds one.
bool tickets_are_in(const Tickets *tickets, uint32_t address);

// Enumerates the abstract states that `after` may stand for. There can be several: a ticket that
// moves into a distance of unknown size may end up near its upper end or far from it. `after` must
// have been reached from the abstract state `before` by adding less than `gap` to tickets; or else
// be a real state, with `before` NULL.
void tickets_begin(Tickets *tickets, const Word *before, const Word *after);
const Word *tickets_next(Tickets *tickets); // NULL after the last

#endif
