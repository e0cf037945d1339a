// What is done on the text of C, before or without libclang.
#ifndef C_TEXT_H
#define C_TEXT_H

#include "c/c.h"

// The first place at which `word` stands whole, outside comments and literals; or NULL.
const char *c_find_word(const char *text, const char *word);

// Whether it does so in any of the sources.
bool c_any_has_word(Sources sources, const char *word);

// Whether the standard headers may read a macro of that name.
bool c_is_library_macro(const char *name);

// The text without its own `#define` of that name; or with the new value for its `const` of that
// name, which sets `is_constant`. Every line stays where it is.
const char *c_override(Arena *arena, const char *text, Define define, bool *is_constant);

// Adds an error for each directive that clang would pass over though it matters; and if the program
// `is_sealed`, for each that could name a file in another way than by a plain relative path.
void c_refuse_directives(const Source *source, bool is_sealed, Diagnostics *diagnostics);

// The name or number that starts at a place; "" if none does.
const char *c_word_at(Arena *arena, Location location);

#endif
