// Takes typed values out of parsed JSON, for every format that is read.
//
// A node of the wrong type is passed to the reader's refuse(), which words the error as its format
// does, and the fallback is returned so that reading can go on. A NULL node is one that was left
// out: it gives the fallback silently.
#ifndef BASE_JSON_READ_H
#define BASE_JSON_READ_H

#include "base/json/json.h"

typedef struct {
    JsonKind kind;
    bool whole;             // of a number
    double least, greatest; // likewise
} JsonType;

typedef struct {
    void (*refuse)(void *context, const JsonNode *node, JsonType wanted);
    void *context;
} JsonReader;

// The first child with that key; NULL if there is none, or `object` is NULL or no object.
const JsonNode *json_member(const JsonNode *object, const char *key);

// Whether it is there and of that kind.
bool json_read_is(JsonReader reader, const JsonNode *node, JsonKind kind);

// How many children it has, if it is of that kind; otherwise 0.
size_t json_read_count(JsonReader reader, const JsonNode *node, JsonKind kind);

const char *json_read_string(JsonReader reader, const JsonNode *node, const char *fallback);
bool json_read_bool(JsonReader reader, const JsonNode *node); // the fallback is false
double json_read_number(JsonReader reader, const JsonNode *node, double least, double greatest,
                        double fallback);
int32_t json_read_integer(JsonReader reader, const JsonNode *node, int32_t least, int32_t greatest,
                          int32_t fallback);

#endif
