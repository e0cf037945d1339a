// Writes JSON through cJSON. Each item belongs to the document from the moment it is made, so
// running out of memory anywhere frees it all and then fails the arena.
#ifndef BASE_JSON_JSON_H
#define BASE_JSON_JSON_H

#include "base/vec.h"

#include <cjson/cJSON.h>
#include <stdint.h>

enum { JSON_SCHEMA = 1 };

// An object or an array under construction.
typedef struct {
    Arena *arena;
    cJSON *item;
} Json;

// The text of the object that fill() fills in, ending with a newline.
const char *json_document(Arena *arena, void (*fill)(Json root, const void *context),
                          const void *context);

// Reads a whole text; the caller deletes the result. Returns NULL, with `*stop` at the fault, if it
// is not JSON. Running out of memory, which cJSON would report the same way, fails the arena.
cJSON *json_parse(Arena *arena, const char *text, const char **stop);

// `key` is NULL where the parent is an array. Bytes that are not UTF-8 become U+FFFD.
Json json_add_object(Json parent, const char *key);
Json json_add_array(Json parent, const char *key);
void json_add_string(Json parent, const char *key, const char *value); // NULL gives null
void json_add_strings(Json parent, const char *key, Strings values);
void json_add_integer(Json parent, const char *key, int64_t value);
void json_add_number(Json parent, const char *key, const char *digits); // as written; or null
void json_add_bool(Json parent, const char *key, bool value);

#endif
