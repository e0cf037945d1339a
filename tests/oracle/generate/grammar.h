// Writes random text from the rules in tests/oracle/grammars.
//
// A rule is a line `name:`, then an indented line for each alternative: a weight, a space, and its
// text. A line that is indented further goes on with the alternative. In the text,
//
//   $name    is one of that rule's alternatives, drawn afresh;
//   $=name   is the same text wherever it appears in one program;
//   $!name   is the same alternative wherever it appears, but filled in afresh;
//   $+name   is nothing, but puts the rule at the top of the program, once.
//
// Deep down, only a rule's first alternative is drawn, so that one must not recur.
#ifndef ORACLE_GRAMMAR_H
#define ORACLE_GRAMMAR_H

#include "base/arena.h"
#include "base/random.h"

typedef struct Grammar Grammar;

const Grammar *grammar_load(Arena *arena);

// Aborts on a name that has no rule.
const char *grammar_write(Arena *arena, const Grammar *grammar, const char *rule, Random *random);

#endif
