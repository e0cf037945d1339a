#include "grade/rubric.h"

#include "grade/c/harness.h"
#include "grade/fields.h"
#include "grade/harness.h"
#include "grade/language.h"
#include "grade/variant.h"

#include <inttypes.h>
#include <string.h>

enum { DEFAULT_SECONDS = 10, MOST_SECONDS = 86400 };
enum { DEFAULT_MEMORY = 1 << 30 };
enum { LEAST_GROWTH = 40 }; // any less, and tickets would be given up before they are abstracted

#define X(name, spelling) spelling,
const char *const PRIMITIVE_NAMES[] = {PRIMITIVES(X) NULL};
#undef X
const char *const VISIBILITY_NAMES[] = {"visible", "hidden", "after_due_date", "after_published",
                                        NULL};

static const char *const RUBRIC_KEYS[] = {"schema",    "name",    "harness", "allow", "expose",
                                          "constants", "starter", "limits",  "tests", NULL};
static const char *const LIMIT_KEYS[] = {"seconds", "memory", "growth", NULL};
static const char *const TEST_KEYS[] = {"name",      "property",   "points",
                                        "max_bound", "requires",   "defines",
                                        "options",   "visibility", NULL};

typedef struct {
    Arena *arena;
    Diagnostics *errors;
    Rubric *rubric;
    RubricFileReader read_file;
    void *context;
    Strings test_names;
} RubricReader;

const char *points_text(Arena *arena, Points points) {
    const char *text =
        string_printf(arena, "%" PRId64 ".%06" PRId64, points / POINT, points % POINT);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    return string_copy(arena, text, length - (text[length - 1] == '.'));
}

bool rubric_has_same_tests(const Rubric *rubric, const Rubric *other) {
    bool same =
        string_equals(rubric->name, other->name) && rubric->tests.count == other->tests.count;
    for (size_t i = 0; same && i < rubric->tests.count; i++) {
        const Test *a = &rubric->tests.items[i], *b = &other->tests.items[i];
        same = string_equals(a->name, b->name) && string_equals(a->property, b->property) &&
               a->points == b->points;
    }
    return same;
}

static size_t list_length(const RubricReader *reader, const JsonNode *list) {
    return json_read_count(fields_reader(reader->errors), list, JSON_ARRAY);
}

static size_t read_variant(const RubricReader *reader, const JsonNode *test) {
    Rubric *rubric = reader->rubric;
    const Variant variant = variant_read(reader->errors, rubric, test);
    for (size_t i = 0; i < rubric->variants.count; i++)
        if (string_equals(rubric->variants.items[i].flags, variant.flags))
            return i;
    VEC_PUSH(reader->arena, &rubric->variants, variant);
    return rubric->variants.count - 1;
}

static size_t find_test(const RubricReader *reader, const char *name) {
    size_t index = 0;
    while (index < reader->test_names.count &&
           !string_equals(reader->test_names.items[index], name))
        index++;
    return index;
}

static const char *read_test_name(const RubricReader *reader, const JsonNode *test) {
    const JsonNode *node = fields_required(reader->errors, test, "name");
    const char *name = fields_text(reader->errors, node);
    if (name && find_test(reader, name) < reader->test_names.count)
        fields_error(reader->errors, node, "another test is named \"%s\"", name);
    return name ? name : "";
}

// A claim has to be the harness's: a whole program could make its own say anything.
static const char *read_property(const RubricReader *reader, const JsonNode *node) {
    Strings names = properties_names(reader->arena, NULL, properties_all(NULL));
    if (reader->rubric->harness && reader->rubric->language != LANGUAGE_C)
        harness_add_claims(reader->arena, reader->rubric->harness, &names);
    return names.items[fields_word(reader->errors, node, fields_words(reader->arena, names))];
}

static Test read_test(const RubricReader *reader, const JsonNode *node) {
    Diagnostics *errors = reader->errors;
    Test test = {.name = ""};
    if (!fields_object(errors, node, TEST_KEYS))
        return test;
    test.name = read_test_name(reader, node);
    const size_t errors_before = errors->error_count;
    test.property = read_property(reader, fields_required(errors, node, "property"));
    const JsonNode *bound = json_member(node, "max_bound");
    if (bound && property_from_name(NULL, test.property) != PROPERTY_BOUNDED_WAITING &&
        errors->error_count == errors_before)
        fields_error(errors, bound, "\"max_bound\" goes only with bounded-waiting");
    test.max_bound = (uint32_t)json_read_integer(fields_reader(errors), bound, 0, INT32_MAX, -1);
    const double points = json_read_number(
        fields_reader(errors), fields_required(errors, node, "points"), 0, RUBRIC_MAX_POINTS, 0);
    test.points = points_nearest(points);
    test.visibility = fields_word(errors, json_member(node, "visibility"), VISIBILITY_NAMES);
    language_check_test(reader->rubric->language, node, errors);
    test.variant = read_variant(reader, node);
    VEC_PUSH(reader->arena, &reader->rubric->variants.items[test.variant].properties,
             test.property);
    return test;
}

static bool leads_to(const Rubric *rubric, size_t from, size_t to, bool *visited) {
    if (from == to || visited[from])
        return from == to;
    visited[from] = true;
    const Test *test = &rubric->tests.items[from];
    for (size_t i = 0; i < test->prerequisites.count; i++)
        if (leads_to(rubric, test->prerequisites.items[i], to, visited))
            return true;
    return false;
}

static void read_prerequisites(const RubricReader *reader, const JsonNode *list, size_t index) {
    Test *test = &reader->rubric->tests.items[index];
    bool listed[RUBRIC_MAX_TESTS] = {false};
    bool visited[RUBRIC_MAX_TESTS] = {false};
    for (size_t i = 0, count = list_length(reader, list); i < count; i++) {
        const JsonNode *item = &list->children[i];
        const char *name = fields_text(reader->errors, item);
        if (!name || reader->errors->error_count >= DIAGNOSTICS_MAX_PER_SEVERITY)
            continue;
        const size_t other = find_test(reader, name);
        if (other == reader->test_names.count) {
            fields_error(reader->errors, item, "\"requires\" names \"%s\", which is no test%s",
                         name, fields_hint(reader->arena, name, reader->test_names));
        } else if (leads_to(reader->rubric, other, index, visited)) {
            fields_error(reader->errors, item, "\"%s\" would require itself", test->name);
        } else if (!listed[other]) {
            listed[other] = true;
            VEC_PUSH(reader->arena, &test->prerequisites, other);
        }
    }
}

static void read_tests(RubricReader *reader, const JsonNode *list) {
    Rubric *rubric = reader->rubric;
    const size_t count = list_length(reader, list);
    if (!count || count > RUBRIC_MAX_TESTS) {
        if (list && list->kind == JSON_ARRAY)
            fields_error(reader->errors, list, "a rubric has 1 to %d tests", RUBRIC_MAX_TESTS);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const Test test = read_test(reader, &list->children[i]);
        VEC_PUSH(reader->arena, &rubric->tests, test);
        VEC_PUSH(reader->arena, &reader->test_names, test.name);
        rubric->max_score += test.points;
    }
    for (size_t i = 0; i < count; i++)
        if (list->children[i].kind == JSON_OBJECT)
            read_prerequisites(reader, json_member(&list->children[i], "requires"), i);
}

static void read_limits(const RubricReader *reader, const JsonNode *node) {
    if (!fields_object(reader->errors, node, LIMIT_KEYS))
        return;
    reader->rubric->seconds =
        json_read_number(fields_reader(reader->errors), json_member(node, "seconds"), 0.001,
                         MOST_SECONDS, DEFAULT_SECONDS);
    reader->rubric->memory =
        fields_size(reader->errors, json_member(node, "memory"), DEFAULT_MEMORY);
    reader->rubric->growth = (uint32_t)json_read_integer(
        fields_reader(reader->errors), json_member(node, "growth"), LEAST_GROWTH, INT32_MAX, 0);
}

static Strings read_harness_names(const RubricReader *reader, const JsonNode *root,
                                  const char *key) {
    const JsonNode *list = json_member(root, key);
    const size_t count = list_length(reader, list);
    if (count && !json_member(root, "harness"))
        fields_error(reader->errors, list, "\"%s\" needs a \"harness\"", key);
    Strings names = {0};
    for (size_t i = 0; i < count; i++) {
        const char *name = fields_text(reader->errors, &list->children[i]);
        if (!name)
            continue;
        harness_check_name(reader->rubric, name, &list->children[i], reader->errors);
        VEC_PUSH(reader->arena, &names, name);
    }
    return names;
}

static void read_permissions(const RubricReader *reader, const JsonNode *root) {
    Rubric *rubric = reader->rubric;
    const JsonNode *allow = json_member(root, "allow");
    for (size_t i = 0, count = list_length(reader, allow); i < count; i++)
        rubric->allowed[fields_word(reader->errors, &allow->children[i], PRIMITIVE_NAMES)] = true;
    rubric->names.exposed = read_harness_names(reader, root, "expose");
    rubric->names.constants = read_harness_names(reader, root, "constants");
    rubric->names.hides_constants = rubric->harness && json_member(root, "constants");
}

static const Source *read_named_file(const RubricReader *reader, const JsonNode *node) {
    const char *path = fields_text(reader->errors, node);
    return path ? reader->read_file(path, node->location, reader->errors, reader->context) : NULL;
}

static void read_harness(const RubricReader *reader, const JsonNode *root) {
    Rubric *rubric = reader->rubric;
    const JsonNode *path = json_member(root, "harness");
    rubric->harness = read_named_file(reader, path);
    rubric->language =
        language_of_rubric(reader->arena, rubric->harness, json_member(root, "tests"));
    if (rubric->harness && rubric->language == LANGUAGE_C)
        rubric->headers = c_harness_headers(reader->arena, rubric->harness, path->string,
                                            reader->read_file, reader->context);
}

static void check_harness(Rubric *rubric, Diagnostics *errors) {
    for (size_t i = 0; rubric->harness && !errors->error_count && i < rubric->variants.count; i++) {
        if (rubric->language == LANGUAGE_C)
            c_harness_check(rubric, &rubric->variants.items[i], errors);
        else
            harness_check(rubric->harness, &rubric->variants.items[i], errors);
    }
}

// Nothing else is read from another version, whose keys would only bury this message.
static bool has_known_schema(Diagnostics *errors, const JsonNode *root) {
    const JsonNode *schema = json_member(root, "schema");
    if (!schema || (schema->kind == JSON_NUMBER && schema->number == RUBRIC_SCHEMA))
        return true;
    fields_error(errors, schema, "\"schema\" must be %d, the only format that this version reads",
                 RUBRIC_SCHEMA);
    return false;
}

Rubric *rubric_parse(const Source *source, RubricFileReader read_file, void *context,
                     Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const JsonNode *root = located_json_parse(arena, source, diagnostics);
    if (!root || !has_known_schema(diagnostics, root) ||
        !fields_object(diagnostics, root, RUBRIC_KEYS))
        return NULL;
    fields_required(diagnostics, root, "schema");
    Rubric *rubric = ARENA_NEW(arena, Rubric);
    RubricReader reader = {arena, diagnostics, rubric, read_file, .context = context};
    const char *name = fields_text(diagnostics, json_member(root, "name"));
    rubric->name = name ? name : "Assignment";
    rubric->seconds = DEFAULT_SECONDS;
    rubric->memory = DEFAULT_MEMORY;
    read_harness(&reader, root);
    rubric->starter = read_named_file(&reader, json_member(root, "starter"));
    read_permissions(&reader, root);
    read_limits(&reader, json_member(root, "limits"));
    read_tests(&reader, fields_required(diagnostics, root, "tests"));
    check_harness(rubric, diagnostics);
    return diagnostics->error_count ? NULL : rubric;
}
