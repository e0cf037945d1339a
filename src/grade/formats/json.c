// The grader's own JSON, Gradescope's results.json and Classroom 50's result.json.
#include "grade/formats/formats.h"
#include "platform/clock.h"
#include "report/json/subject.h"

static void add_scores(Json object, Points score, Points most) {
    json_add_number(object, "score", points_text(object.arena, score));
    json_add_number(object, "max_score", points_text(object.arena, most));
}

static Json add_test(Json tests, const Rubric *rubric, const Sheet *sheet, size_t index) {
    const Test *test = &rubric->tests.items[index];
    const Json object = json_add_object(tests, NULL);
    json_add_string(object, "name", test->name);
    add_scores(object, sheet_test_score(rubric, sheet, index), test->points);
    json_add_string(object, "visibility", VISIBILITY_NAMES[test->visibility]);
    return object;
}

static void add_mark(Json test, const Mark *mark) {
    json_add_string(test, "status", sheet_status_name(mark->status));
    json_add_string(test, "explanation", mark->explanation);
    json_add_integer(test, "line", mark->line);
    if (mark->file)
        json_add_string(test, "line_file", mark->file);
    if (mark->bound != NONE)
        json_add_integer(test, "bound", mark->bound);
    json_add_string(test, "cause", mark->cause);
    json_add_number(test, "trace", mark->trace_json);
    json_add_string(test, "trace_text", mark->trace_text);
}

static void add_student(Json sheet, Student student) {
    const Json object = json_add_object(sheet, "student");
    json_add_string(object, "export", EXPORT_NAMES[student.export]);
    json_add_string(object, "name", student.name);
    json_add_string(object, "id", student.id);
    json_add_string(object, "email", student.email);
    json_add_bool(object, "late", student.late);
}

static void add_sheet(Json submissions, const Rubric *rubric, const Sheet *sheet) {
    const Json object = json_add_object(submissions, NULL);
    json_add_string(object, "file", sheet->submission->path);
    json_add_string(object, "name", sheet->submission->name);
    add_student(object, sheet->submission->student);
    add_scores(object, sheet_score(rubric, sheet), rubric->max_score);
    json_add_string(object, "reason", sheet->reason);
    if (sheet->reason) {
        json_add_integer(object, "line", sheet->line);
        if (sheet->file)
            json_add_string(object, "line_file", sheet->file);
        json_add_string(object, "errors", sheet->errors);
    }
    const Json tests = json_add_array(object, "tests");
    for (size_t i = 0; i < rubric->tests.count; i++) {
        const Json test = add_test(tests, rubric, sheet, i);
        json_add_string(test, "property", rubric->tests.items[i].property);
        add_mark(test, &sheet->marks[i]);
    }
}

static void fill_class(Json root, const void *context) {
    const Gradebook *book = context;
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "rubric", book->rubric->name);
    if (book->shard.count) {
        const Json shard = json_add_object(root, "shard");
        json_add_integer(shard, "index", (int64_t)book->shard.index);
        json_add_integer(shard, "count", (int64_t)book->shard.count);
        json_add_integer(shard, "class_size", (int64_t)book->shard.class_size);
    }
    const Json submissions = json_add_array(root, "submissions");
    for (size_t i = 0; i < book->sheets.count; i++)
        add_sheet(submissions, book->rubric, &book->sheets.items[i]);
}

const char *format_json(Arena *arena, const Gradebook *book) {
    return json_document(arena, fill_class, book);
}

// The top-level output is shown whatever the tests' visibility, so it never gives the score.
static void fill_gradescope(Json root, const void *context) {
    const Gradebook *book = context;
    const Rubric *rubric = book->rubric;
    const Sheet *sheet = &book->sheets.items[0];
    json_add_number(root, "score", points_text(root.arena, sheet_score(rubric, sheet)));
    json_add_string(
        root, "output",
        sheet->reason ? string_printf(root.arena, "The submission is rejected.\n%s", sheet->errors)
                      : rubric->name);
    json_add_string(root, "output_format", "text");
    json_add_string(root, "test_output_format", "text");
    json_add_string(root, "test_name_format", "text");
    const Json tests = json_add_array(root, "tests");
    for (size_t i = 0; i < rubric->tests.count; i++) {
        const Mark *mark = &sheet->marks[i];
        const Json test = add_test(tests, rubric, sheet, i);
        json_add_string(test, "status", mark->status == MARK_PASSED ? "passed" : "failed");
        json_add_string(test, "output", mark_feedback(root.arena, mark));
        json_add_string(test, "output_format", "text");
        json_add_string(test, "name_format", "text");
    }
}

const char *format_gradescope(Arena *arena, const Gradebook *book) {
    return json_document(arena, fill_gradescope, book);
}

typedef struct {
    const char *key, *variable;
    const char *fallback; // a variable for where that one is not set; NULL if it has to be
} ClassroomField;

static const ClassroomField CLASSROOM_FIELDS[] = {
    {"classroom", "CLASSROOM", NULL},
    {"assignment", "ASSIGNMENT", NULL},
    {"assignment_type", "ASSIGNMENT_TYPE", NULL},
    {"owner", "OWNER", "USERNAME"},
    {"submission", "SUBMISSION_TAG", NULL},
    {"commit", "COMMIT_URL", NULL},
    {"release", "RELEASE_URL", NULL},
    {"review", "REVIEW_URL", "COMMIT_URL"},
};

static const char *field_value(const FormatContext *context, ClassroomField field) {
    const char *value = context->variable(field.variable);
    if ((!value || !*value) && field.fallback)
        value = context->variable(field.fallback);
    return value ? value : "";
}

Strings format_classroom50_unset(Arena *arena, const FormatContext *context) {
    Strings names = {0};
    for (size_t i = 0; i < COUNT_OF(CLASSROOM_FIELDS); i++)
        if (!*field_value(context, CLASSROOM_FIELDS[i]))
            VEC_PUSH(arena, &names, CLASSROOM_FIELDS[i].variable);
    return names;
}

typedef struct {
    const Gradebook *book;
    const FormatContext *context;
} ClassroomResult;

static void add_whole_scores(Json object, Points score, Points most) {
    json_add_integer(object, "score", score / POINT);
    json_add_integer(object, "max-score", most / POINT);
}

static void fill_classroom50(Json root, const void *context) {
    const ClassroomResult *result = context;
    const Rubric *rubric = result->book->rubric;
    const Sheet *sheet = &result->book->sheets.items[0];
    json_add_string(root, "schema", "classroom50/result/v1");
    for (size_t i = 0; i < COUNT_OF(CLASSROOM_FIELDS); i++)
        json_add_string(root, CLASSROOM_FIELDS[i].key,
                        field_value(result->context, CLASSROOM_FIELDS[i]));
    json_add_string(root, "datetime", clock_utc_now(root.arena));
    add_whole_scores(root, sheet_score(rubric, sheet), rubric->max_score);
    const Json tests = json_add_array(root, "tests");
    for (size_t i = 0; i < rubric->tests.count; i++) {
        const Json test = json_add_object(tests, NULL);
        json_add_string(test, "test-name", rubric->tests.items[i].name);
        json_add_bool(test, "passed", sheet->marks[i].status == MARK_PASSED);
        add_whole_scores(test, sheet_test_score(rubric, sheet, i), rubric->tests.items[i].points);
    }
}

const char *format_classroom50(Arena *arena, const Gradebook *book, const FormatContext *context) {
    return json_document(arena, fill_classroom50, &(ClassroomResult){book, context});
}
