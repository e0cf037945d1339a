// The fields of a rubric. Each function adds an error that says where, if the node is not what it
// should be. A NULL node is one that was left out: it gives the fallback, silently.
#ifndef GRADE_FIELDS_H
#define GRADE_FIELDS_H

#include "base/json/located.h"
#include "base/json/read.h"

// A list of words that ends with NULL.
typedef const char *const *Words;

Words fields_words(Arena *arena, Strings strings);

void fields_error(Diagnostics *errors, const JsonNode *node, const char *format, ...)
    PRINTF_LIKE(3, 4);

// For the plain types of base/json/read.h.
JsonReader fields_reader(Diagnostics *errors);

// Whether it is an object. Its keys must differ, and be among `keys` unless that is NULL.
bool fields_object(Diagnostics *errors, const JsonNode *node, Words keys);

// The child, which must be there.
const JsonNode *fields_required(Diagnostics *errors, const JsonNode *object, const char *key);

// One line that is not empty; or NULL.
const char *fields_text(Diagnostics *errors, const JsonNode *node);

// The index of the node's word; the fallback is 0.
uint32_t fields_word(Diagnostics *errors, const JsonNode *node, Words words);

// Bytes, from a string such as "512M".
size_t fields_size(Diagnostics *errors, const JsonNode *node, size_t fallback);

// `; did you mean 'name'?` for the nearest of `names`, or "" if none is near.
const char *fields_hint(Arena *arena, const char *word, Strings names);

#endif
