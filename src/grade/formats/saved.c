#include "grade/formats/saved.h"

#include "base/json/read.h"
#include "base/printable.h"
#include "report/json/subject.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Problem problem; // the first
    Rubric *rubric;
} MarksReader;

static void refuse(MarksReader *reader, const char *key, const char *fault) {
    if (!reader->problem)
        reader->problem = string_printf(reader->arena, "\"%s\" %s", key ? key : "an item", fault);
}

static void refuse_type(void *reader, const JsonNode *node, JsonType wanted) {
    (void)wanted;
    refuse(reader, node->key, "has a value that 'interleave grade' never writes");
}

static JsonReader typed(MarksReader *reader) {
    return (JsonReader){refuse_type, reader};
}

// NULL for a null too.
static const JsonNode *optional(const JsonNode *object, const char *key) {
    const JsonNode *node = json_member(object, key);
    return node && node->kind != JSON_NULL ? node : NULL;
}

static const JsonNode *required(MarksReader *reader, const JsonNode *object, const char *key) {
    if (!optional(object, key))
        refuse(reader, key, "is missing");
    return optional(object, key);
}

static const char *raw_text(MarksReader *reader, const JsonNode *object, const char *key) {
    return json_read_string(typed(reader), required(reader, object, key), "");
}

static const char *line_of_text(MarksReader *reader, const JsonNode *object, const char *key) {
    return printable(reader->arena, raw_text(reader, object, key));
}

static const char *optional_text(MarksReader *reader, const JsonNode *object, const char *key) {
    return json_read_string(typed(reader), optional(object, key), NULL);
}

static const char *optional_lines(MarksReader *reader, const JsonNode *object, const char *key) {
    const char *text = optional_text(reader, object, key);
    return text ? printable_listing(reader->arena, text) : NULL;
}

static uint32_t number(MarksReader *reader, const JsonNode *node, int32_t least, int32_t fallback) {
    return (uint32_t)json_read_integer(typed(reader), node, least, INT32_MAX, fallback);
}

static uint32_t word(MarksReader *reader, const JsonNode *object, const char *key,
                     const char *const *words) {
    const char *text = raw_text(reader, object, key);
    for (uint32_t i = 0; words[i]; i++)
        if (string_equals(text, words[i]))
            return i;
    refuse_type(reader, &(JsonNode){.key = key}, (JsonType){0});
    return 0;
}

static Test read_test(MarksReader *reader, const JsonNode *node) {
    const double points = json_read_number(typed(reader), required(reader, node, "max_score"), 0,
                                           RUBRIC_MAX_POINTS, 0);
    return (Test){line_of_text(reader, node, "name"), line_of_text(reader, node, "property"),
                  points_nearest(points),
                  .visibility = word(reader, node, "visibility", VISIBILITY_NAMES)};
}

typedef struct {
    const JsonNode *trace;
    const char **line;
} TraceCopy;

static void fill_trace(Json root, const void *context) {
    const TraceCopy *copy = context;
    for (size_t i = 0; i < copy->trace->child_count; i++)
        json_add_node(root, copy->trace->children[i].key, &copy->trace->children[i]);
    *copy->line = json_line(root, MARK_MAX_JSON_BYTES);
}

static const char *read_trace(MarksReader *reader, const JsonNode *trace) {
    if (!json_read_is(typed(reader), trace, JSON_OBJECT))
        return NULL;
    Arena *scratch = arena_create_child(reader->arena);
    const char *line = NULL;
    json_document(scratch, fill_trace, &(TraceCopy){trace, &line});
    line = line ? string_copy(reader->arena, line, strlen(line)) : NULL;
    arena_destroy(scratch);
    return line;
}

static Mark read_mark(MarksReader *reader, const JsonNode *node) {
    return (Mark){word(reader, node, "status", MARK_STATUS_NAMES),
                  number(reader, optional(node, "line"), 0, 1),
                  number(reader, optional(node, "bound"), 0, -1),
                  line_of_text(reader, node, "explanation"),
                  optional_lines(reader, node, "trace_text"),
                  read_trace(reader, optional(node, "trace")),
                  optional(node, "cause") ? line_of_text(reader, node, "cause") : NULL,
                  optional_text(reader, node, "line_file")};
}

// A file from before there were students' names has only that of the submission.
static const Submission *read_submission(MarksReader *reader, const JsonNode *node) {
    Submission *submission = ARENA_NEW(reader->arena, Submission);
    submission->path = raw_text(reader, node, "file");
    submission->name = submission->student.name = line_of_text(reader, node, "name");
    const JsonNode *student = optional(node, "student");
    if (json_read_is(typed(reader), student, JSON_OBJECT))
        submission->student = (Student){
            word(reader, student, "export", EXPORT_NAMES), raw_text(reader, student, "name"),
            optional_text(reader, student, "id"), optional_text(reader, student, "email"),
            json_read_bool(typed(reader), optional(student, "late"))};
    return submission;
}

static void read_rubric(MarksReader *reader, const JsonNode *tests, Rubric *rubric) {
    for (size_t i = 0, count = json_read_count(typed(reader), tests, JSON_ARRAY); i < count; i++) {
        VEC_PUSH(reader->arena, &rubric->tests, read_test(reader, &tests->children[i]));
        rubric->max_score += i < RUBRIC_MAX_TESTS ? VEC_LAST(&rubric->tests).points : 0;
    }
    if (!rubric->tests.count || rubric->tests.count > RUBRIC_MAX_TESTS)
        refuse(reader, "tests", "has too few or too many items");
}

static Sheet read_sheet(MarksReader *reader, const JsonNode *node) {
    const JsonNode *tests = required(reader, node, "tests");
    Rubric own = {.name = reader->rubric->name};
    read_rubric(reader, tests, &own);
    if (!reader->rubric->tests.count)
        *reader->rubric = own;
    if (!rubric_has_same_tests(reader->rubric, &own))
        refuse(reader, "tests", "is not the same in every submission");
    Sheet sheet = sheet_create(reader->arena, &own, read_submission(reader, node));
    for (size_t i = 0; i < own.tests.count; i++)
        sheet.marks[i] = read_mark(reader, &tests->children[i]);
    if (optional(node, "reason")) {
        sheet.reason = line_of_text(reader, node, "reason");
        sheet.errors = printable_listing(reader->arena, raw_text(reader, node, "errors"));
        sheet.line = number(reader, optional(node, "line"), 0, 1);
        sheet.file = optional_text(reader, node, "line_file");
    }
    return sheet;
}

static Shard read_shard(MarksReader *reader, const JsonNode *node) {
    if (!json_read_is(typed(reader), node, JSON_OBJECT))
        return (Shard){0};
    const Shard shard = {number(reader, required(reader, node, "index"), 1, 1),
                         number(reader, required(reader, node, "count"), 1, 1),
                         number(reader, required(reader, node, "class_size"), 1, 1)};
    if (shard.index > shard.count)
        refuse(reader, "index", "is past the number of shards");
    return shard;
}

Problem saved_marks_read(Arena *arena, const char *text, Gradebook *book) {
    const char *stop;
    const JsonNode *root = json_parse(arena, text, &stop);
    if (!root)
        return string_printf(
            arena, "it stops being JSON on line %zu",
            string_split(arena, string_copy(arena, text, (size_t)(stop - text)), '\n').count);
    MarksReader reader = {arena, .rubric = ARENA_NEW(arena, Rubric)};
    json_read_integer(typed(&reader), required(&reader, root, "schema"), JSON_SCHEMA, JSON_SCHEMA,
                      0);
    reader.rubric->name = line_of_text(&reader, root, "rubric");
    *book = (Gradebook){reader.rubric, .shard = read_shard(&reader, optional(root, "shard"))};
    const JsonNode *sheets = required(&reader, root, "submissions");
    for (size_t i = 0, count = json_read_count(typed(&reader), sheets, JSON_ARRAY);
         i < count && !reader.problem; i++)
        VEC_PUSH(arena, &book->sheets, read_sheet(&reader, &sheets->children[i]));
    return reader.problem;
}
