#include "base/json/json.h"

#include "base/printable.h"

#include <errno.h>
#include <inttypes.h>

typedef struct {
    Json root;
    void (*fill)(Json root, const void *context);
    const void *context;
    char *printed;
    const char *text;
} JsonDocument;

static void build_document(void *context) {
    JsonDocument *document = context;
    document->fill(document->root, document->context);
    document->printed = cJSON_Print(document->root.item);
    if (document->printed)
        document->text = string_printf(document->root.arena, "%s\n", document->printed);
}

const char *json_document(Arena *arena, void (*fill)(Json root, const void *context),
                          const void *context) {
    JsonDocument document = {
        .root = {arena, cJSON_CreateObject()}, .fill = fill, .context = context};
    const bool built = document.root.item && arena_try(arena, build_document, &document);
    cJSON_free(document.printed);
    cJSON_Delete(document.root.item);
    if (!built || !document.text)
        arena_fail(arena);
    return document.text;
}

cJSON *json_parse(Arena *arena, const char *text, const char **stop) {
    errno = 0;
    cJSON *root = cJSON_ParseWithOpts(text, stop, true);
    if (!root && errno == ENOMEM)
        arena_fail(arena);
    return root;
}

// Everything that can fail the arena happens before the item exists or after it is attached.
static Json add(Json parent, const char *key, cJSON *(*create)(const char *), const char *text) {
    const char *valid_key = key ? printable_utf8(parent.arena, key) : NULL;
    cJSON *item = create(text);
    const bool attached = valid_key ? cJSON_AddItemToObject(parent.item, valid_key, item)
                                    : cJSON_AddItemToArray(parent.item, item);
    if (!attached) {
        cJSON_Delete(item);
        arena_fail(parent.arena);
    }
    return (Json){parent.arena, item};
}

static cJSON *create_container(const char *bracket) {
    return *bracket == '{' ? cJSON_CreateObject() : cJSON_CreateArray();
}

Json json_add_object(Json parent, const char *key) {
    return add(parent, key, create_container, "{");
}

Json json_add_array(Json parent, const char *key) {
    return add(parent, key, create_container, "[");
}

void json_add_string(Json parent, const char *key, const char *value) {
    if (value)
        add(parent, key, cJSON_CreateString, printable_utf8(parent.arena, value));
    else
        json_add_number(parent, key, NULL);
}

void json_add_strings(Json parent, const char *key, Strings values) {
    const Json array = json_add_array(parent, key);
    for (size_t i = 0; i < values.count; i++)
        json_add_string(array, NULL, values.items[i]);
}

// Raw, because cJSON would round a large integer to a double.
void json_add_number(Json parent, const char *key, const char *digits) {
    add(parent, key, cJSON_CreateRaw, digits ? digits : "null");
}

void json_add_integer(Json parent, const char *key, int64_t value) {
    json_add_number(parent, key, string_printf(parent.arena, "%" PRId64, value));
}

void json_add_bool(Json parent, const char *key, bool value) {
    add(parent, key, cJSON_CreateRaw, value ? "true" : "false");
}
