// Tickets without bound, kept as their order and the gaps between neighbours.
//
// A gap of `gap` stands for that or more; smaller ones are exact, as are values up to the floor of
// the class. docs/unbounded.md shows that every real run then has an abstract one.
#ifndef EXPLORER_REDUCTIONS_TICKETS_H
#define EXPLORER_REDUCTIONS_TICKETS_H

#include "vm/view.h"

typedef struct Tickets Tickets;

// Returns NULL if no tickets are among the `abstracted` growths.
Tickets *tickets_create(Arena *arena, const Model *model, const bool *abstracted, uint32_t gap);

// Enumerates the abstract states that `after` may stand for. It must have been reached from the
// abstract state `before` by adding less than `gap` to tickets, or be exact, with no `before`.
void tickets_begin(Tickets *tickets, const Word *before, const Word *after);
const Word *tickets_next(Tickets *tickets); // NULL after the last

#endif
