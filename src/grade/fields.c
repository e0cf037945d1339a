#include "grade/fields.h"

#include "base/intern.h"
#include "base/phrase.h"
#include "base/printable.h"
#include "base/quantity.h"
#include "base/suggest.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TEXT_BYTES = 1024 };

static void add_error(Diagnostics *errors, Location location, const char *message) {
    diagnostics_add(errors, SEVERITY_ERROR, location, "%s", printable(errors->arena, message));
}

void fields_error(Diagnostics *errors, const JsonNode *node, const char *format, ...) {
    Text message = {.arena = errors->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    add_error(errors, node->location, text_string(&message));
}

static void refuse(Diagnostics *errors, const JsonNode *node, const char *wanted) {
    if (node->key)
        fields_error(errors, node, "\"%s\" must be %s", node->key, wanted);
    else
        fields_error(errors, node, "this must be %s", wanted);
}

bool fields_is(Diagnostics *errors, const JsonNode *node, NodeKind kind, const char *wanted) {
    if (node && node->kind != kind)
        refuse(errors, node, wanted);
    return node && node->kind == kind;
}

const char *fields_hint(Arena *arena, const char *word, Strings names) {
    Suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < names.count; i++)
        suggest_offer(&suggestion, names.items[i]);
    return suggest_phrase(arena, &suggestion);
}

// The index of `word`; or -1, after an error that calls it an unknown `noun`.
static int find_word(Diagnostics *errors, Location location, const char *noun, const char *word,
                     Words words) {
    Arena *arena = errors->arena;
    for (int i = 0; words[i]; i++)
        if (string_equals(word, words[i]))
            return i;
    Strings all = {0};
    for (; *words; words++)
        VEC_PUSH(arena, &all, *words);
    const char *hint = fields_hint(arena, word, all);
    if (!*hint)
        hint = string_printf(arena, "; the choices are %s", phrase_list(arena, all));
    add_error(errors, location, string_printf(arena, "unknown %s \"%s\"%s", noun, word, hint));
    return -1;
}

bool fields_object(Diagnostics *errors, const JsonNode *node, Words keys) {
    if (!fields_is(errors, node, NODE_OBJECT, "an object, in { }"))
        return false;
    Interner seen = {.arena = errors->arena};
    for (size_t i = 0; i < node->children.count; i++) {
        const JsonNode *child = node->children.items[i];
        const size_t known = seen.entries.count;
        if (intern_add(&seen, child->key, strlen(child->key)) < known)
            add_error(errors, child->key_location,
                      string_printf(errors->arena, "\"%s\" is given twice", child->key));
        else if (keys)
            find_word(errors, child->key_location, "key", child->key, keys);
    }
    return true;
}

const JsonNode *fields_required(Diagnostics *errors, const JsonNode *object, const char *key) {
    const JsonNode *child = located_json_find(object, key);
    if (!child)
        fields_error(errors, object, "\"%s\" is missing from this object", key);
    return child;
}

const char *fields_text(Diagnostics *errors, const JsonNode *node) {
    if (!fields_is(errors, node, NODE_STRING, "a string, in quotes"))
        return NULL;
    const char *text = node->string;
    if (*text && strlen(text) <= MOST_TEXT_BYTES &&
        string_equals(text, printable(errors->arena, text)))
        return text;
    refuse(errors, node,
           string_printf(errors->arena, "one line of 1 to %d bytes, with no control characters",
                         MOST_TEXT_BYTES));
    return NULL;
}

uint32_t fields_word(Diagnostics *errors, const JsonNode *node, Words words) {
    const char *text = fields_text(errors, node);
    if (!text)
        return 0;
    const int index = find_word(errors, node->location, node->key ? node->key : "word",
                                located_json_plain_dashes(errors->arena, text), words);
    return index < 0 ? 0 : (uint32_t)index;
}

static bool is_between(const JsonNode *node, double least, double greatest) {
    return node->kind == NODE_NUMBER && node->number >= least && node->number <= greatest;
}

double fields_number(Diagnostics *errors, const JsonNode *node, double least, double greatest,
                     double fallback) {
    if (node && is_between(node, least, greatest))
        return node->number;
    if (node)
        refuse(errors, node,
               string_printf(errors->arena, "a number from %.10g to %.10g", least, greatest));
    return fallback;
}

int32_t fields_integer(Diagnostics *errors, const JsonNode *node, int32_t least, int32_t greatest,
                       int32_t fallback) {
    if (node && is_between(node, least, greatest) && node->number == (int32_t)node->number)
        return (int32_t)node->number;
    if (node)
        refuse(errors, node,
               string_printf(errors->arena, "a whole number from %d to %d", least, greatest));
    return fallback;
}

size_t fields_size(Diagnostics *errors, const JsonNode *node, size_t fallback) {
    const double bytes = node && node->kind == NODE_STRING ? quantity_bytes(node->string) : 0;
    if (bytes >= 1 << 20 && bytes <= 1e15)
        return (size_t)bytes;
    if (node)
        refuse(errors, node, "a size of 1M or more, such as \"512M\" or \"4G\"");
    return fallback;
}
