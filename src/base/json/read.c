#include "base/json/read.h"

#include "base/text.h"

#include <assert.h>

const JsonNode *json_member(const JsonNode *object, const char *key) {
    for (size_t i = 0; object && object->kind == JSON_OBJECT && i < object->child_count; i++)
        if (string_equals(object->children[i].key, key))
            return &object->children[i];
    return NULL;
}

static bool has_type(JsonReader reader, const JsonNode *node, JsonType type) {
    if (!node)
        return false;
    bool fits = node->kind == type.kind;
    if (fits && type.kind == JSON_NUMBER)
        fits = node->number >= type.least && node->number <= type.greatest &&
               (!type.whole || node->number == (int32_t)node->number);
    if (!fits)
        reader.refuse(reader.context, node, type);
    return fits;
}

bool json_read_is(JsonReader reader, const JsonNode *node, JsonKind kind) {
    assert(kind != JSON_NUMBER); // that needs a range
    return has_type(reader, node, (JsonType){.kind = kind});
}

size_t json_read_count(JsonReader reader, const JsonNode *node, JsonKind kind) {
    return json_read_is(reader, node, kind) ? node->child_count : 0;
}

const char *json_read_string(JsonReader reader, const JsonNode *node, const char *fallback) {
    return json_read_is(reader, node, JSON_STRING) ? node->string : fallback;
}

bool json_read_bool(JsonReader reader, const JsonNode *node) {
    return json_read_is(reader, node, JSON_BOOL) && node->number != 0;
}

double json_read_number(JsonReader reader, const JsonNode *node, double least, double greatest,
                        double fallback) {
    const JsonType type = {JSON_NUMBER, false, least, greatest};
    return has_type(reader, node, type) ? node->number : fallback;
}

int32_t json_read_integer(JsonReader reader, const JsonNode *node, int32_t least, int32_t greatest,
                          int32_t fallback) {
    const JsonType type = {JSON_NUMBER, true, least, greatest};
    return has_type(reader, node, type) ? (int32_t)node->number : fallback;
}
