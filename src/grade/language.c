#include "grade/language.h"

#include "grade/c/harness.h"
#include "grade/fields.h"

static const JsonNode *member(const JsonNode *object, const char *key) {
    return object && object->kind == JSON_OBJECT ? json_member(object, key) : NULL;
}

// The test's option, if it is a word other than `usual`.
static const JsonNode *unusual(const JsonNode *test, const char *key, const char *usual) {
    const JsonNode *node = member(member(test, "options"), key);
    return node && node->kind == JSON_STRING && !string_equals(node->string, usual) ? node : NULL;
}

static bool asks_for_c(const JsonNode *test) {
    const JsonNode *dialect = unusual(test, "dialect", "auto");
    return dialect && string_equals(dialect->string, "c");
}

// Each gives the first part of the test that only its language has, or NULL.
static const JsonNode *find_only_of_c(const JsonNode *test) {
    static const char *const KEYS[] = {"args", "stdin", "pool"};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (member(member(test, "options"), KEYS[i]))
            return member(member(test, "options"), KEYS[i]);
    return NULL;
}

static const JsonNode *find_only_of_pseudo_code(const JsonNode *test) {
    const JsonNode *property = member(test, "property");
    if (property && property->kind == JSON_STRING &&
        property_has(property_from_name(NULL, property->string), NEEDS_SECTION | IS_NON_BLOCKING))
        return property;
    if (unusual(test, "memory", "sc"))
        return unusual(test, "memory", "sc");
    if (unusual(test, "atomicity", "access"))
        return unusual(test, "atomicity", "access");
    return asks_for_c(test) ? NULL : unusual(test, "dialect", "auto");
}

RubricLanguage language_of_rubric(Arena *arena, const Source *harness, const JsonNode *tests) {
    bool is_c = harness && c_harness_is_c(arena, harness), needs_pseudo_code = harness != NULL;
    for (size_t i = 0; tests && tests->kind == JSON_ARRAY && i < tests->child_count; i++) {
        const JsonNode *test = &tests->children[i];
        is_c |= asks_for_c(test) || (!harness && find_only_of_c(test));
        needs_pseudo_code |= find_only_of_pseudo_code(test) != NULL;
    }
    if (is_c)
        return LANGUAGE_C;
    return needs_pseudo_code ? LANGUAGE_PSEUDO_CODE : LANGUAGE_EITHER;
}

void language_check_test(RubricLanguage language, const JsonNode *test, Diagnostics *errors) {
    const bool is_c = language == LANGUAGE_C;
    const JsonNode *node = is_c ? find_only_of_pseudo_code(test) : find_only_of_c(test);
    if (node && is_c)
        fields_error(errors, node, "\"%s\": \"%s\" is for pseudo-code, and this rubric is for C",
                     node->key, node->string);
    else if (node)
        fields_error(errors, node, "\"%s\" is for C, and the harness is pseudo-code", node->key);
}
