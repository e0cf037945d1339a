// Who races in a state, from the events of the steps that can be taken there.
#ifndef ORACLE_RACES_H
#define ORACLE_RACES_H

#include "vm/view.h"

typedef struct {
    uint32_t process, cell;
    bool writes, is_atomic;
} Touch;

typedef VEC(Touch) Touches;

// Adds what `process` is about to do to shared cells. `steps` are its own, and the last thing that
// `machine` has worked out.
void races_add_touches(const Machine *machine, Arena *arena, const Word *state, uint32_t process,
                       Steps steps, Touches *touches);

// The processes that race with another.
ActorSet races_among(Touches touches);

#endif
