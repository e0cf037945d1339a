// JSON that people typed, with the place of every key and value, which cJSON does not keep.
#ifndef BASE_JSON_LOCATED_H
#define BASE_JSON_LOCATED_H

#include "base/diagnostics.h"

typedef enum { NODE_NULL, NODE_BOOL, NODE_NUMBER, NODE_STRING, NODE_ARRAY, NODE_OBJECT } NodeKind;

typedef struct JsonNode JsonNode;

struct JsonNode {
    NodeKind kind;
    const char *key; // NULL outside an object
    Location key_location, location;
    double number; // a bool is 0 or 1
    const char *string;
    VEC(const JsonNode *) children; // in the order of the text; keys may repeat
};

// Takes no-break spaces, and curly quotes round a string, as their plain forms. Returns NULL after
// adding an error.
const JsonNode *located_json_parse(Arena *arena, const Source *source, Diagnostics *diagnostics);

// The first child with that key, or NULL.
const JsonNode *located_json_find(const JsonNode *object, const char *key);

// The text with a hyphen for each dash that a word processor may have put in its place.
const char *located_json_plain_dashes(Arena *arena, const char *text);

#endif
