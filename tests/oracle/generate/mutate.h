// Makes the slips that a student would.
#ifndef ORACLE_MUTATE_H
#define ORACLE_MUTATE_H

#include "generate/grammar.h"

// Drops, moves or adds a statement, or swaps a token for another. The result may not compile.
const char *mutate(Arena *arena, const Grammar *grammar, const char *program, Random *random);

#endif
