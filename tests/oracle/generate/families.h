// The kinds of generated program.
#ifndef ORACLE_FAMILIES_H
#define ORACLE_FAMILIES_H

#include "generate/grammar.h"

typedef struct {
    const char *name;
    const char *rule; // that writes one, or NULL for a program of the catalogue
    const char *flags_rule;
    size_t least_mutations, most_mutations;
    size_t max_states;        // of the plain checker
    bool endless;             // most have no last state, so a part of the graph has to do
    bool is_about_reductions; // see Trial
} ProgramFamily;

// Returns NULL if there is none of that name.
const ProgramFamily *family_find(const char *name);

const char *family_write(Arena *arena, const Grammar *grammar, const ProgramFamily *family,
                         Random *random);

#endif
