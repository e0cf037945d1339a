#include "simulate/saved_run.h"

#include "base/json/read.h"
#include "platform/file.h"
#include "report/json/subject.h"
#include "simulate/saved_effects.h"

enum { MAX_FILE_BYTES = 1 << 28 };

// After the first problem, reading goes on harmlessly with empty values.
typedef struct {
    Arena *arena;
    JsonReader json;
    Settings *settings;
    SavedFile *file;
    const char *where; // the part being read
    Problem problem;
    bool is_c;
} TraceReader;

static void complain(TraceReader *reader, const char *key, const char *expected) {
    if (!reader->problem)
        reader->problem =
            string_printf(reader->arena, "the trace is damaged: '%s' of %s must be %s", key,
                          reader->where, expected);
}

static void refuse_type(void *reader, const JsonNode *node, JsonType wanted) {
    static const char *const kinds[] = {[JSON_BOOL] = "true or false",
                                        [JSON_NUMBER] = "a whole number",
                                        [JSON_STRING] = "text",
                                        [JSON_ARRAY] = "an array",
                                        [JSON_OBJECT] = "an object"};
    const bool is_index = wanted.kind == JSON_NUMBER && wanted.least == 0;
    complain(reader, node->key, is_index ? "a whole number, 0 or more" : kinds[wanted.kind]);
}

// NULL for a key that is missing or null.
static const JsonNode *optional(const JsonNode *parent, const char *key) {
    const JsonNode *node = json_member(parent, key);
    return node && node->kind != JSON_NULL ? node : NULL;
}

// A key that is missing is refused as a null would be.
static const JsonNode *required(const TraceReader *reader, const JsonNode *parent,
                                const char *key) {
    const JsonNode *node = json_member(parent, key);
    return node ? node : arena_copy(reader->arena, &(JsonNode){.key = key}, 1, sizeof *node);
}

static const JsonNode *read_object(const TraceReader *reader, const JsonNode *node) {
    return json_read_is(reader->json, node, JSON_OBJECT) ? node : NULL;
}

static const char *read_string(const TraceReader *reader, const JsonNode *parent, const char *key) {
    return json_read_string(reader->json, required(reader, parent, key), "");
}

static const char *read_optional_string(const TraceReader *reader, const JsonNode *parent,
                                        const char *key) {
    return json_read_string(reader->json, optional(parent, key), NULL);
}

static uint32_t read_index(const TraceReader *reader, const JsonNode *node) {
    return (uint32_t)json_read_integer(reader->json, node, 0, INT32_MAX, 0);
}

static int32_t read_value(const TraceReader *reader, const JsonNode *node) {
    return json_read_integer(reader->json, node, INT32_MIN, INT32_MAX, 0);
}

static Strings read_strings(const TraceReader *reader, const JsonNode *parent, const char *key) {
    const JsonNode *array = optional(parent, key);
    Strings strings = {0};
    for (size_t i = 0; i < json_read_count(reader->json, array, JSON_ARRAY); i++) {
        JsonNode item = array->children[i];
        item.key = key; // for the message
        VEC_PUSH(reader->arena, &strings, json_read_string(reader->json, &item, ""));
    }
    return strings;
}

static Change read_change(const TraceReader *reader, const JsonNode *item) {
    Change change = {.name = read_string(reader, item, "name"), .shared = true};
    change.old = read_optional_string(reader, item, "old");
    change.value = read_string(reader, item, "value");
    return change;
}

static StepStory read_story(const TraceReader *reader, const JsonNode *item) {
    StepStory story = {.action = read_optional_string(reader, item, "action")};
    story.location.line = read_index(reader, optional(item, "line"));
    story.remarks = read_strings(reader, item, "remarks");
    story.error = read_optional_string(reader, item, "error");
    const JsonNode *changes = optional(item, "changes");
    for (size_t i = 0; i < json_read_count(reader->json, changes, JSON_ARRAY); i++) {
        const JsonNode *shared = json_member(&changes->children[i], "shared");
        if (shared && shared->kind == JSON_BOOL && shared->number != 0)
            VEC_PUSH(reader->arena, &story.changes, read_change(reader, &changes->children[i]));
    }
    return story;
}

static Effects read_effects(const TraceReader *reader, const JsonNode *array) {
    Effects effects = {0};
    for (size_t i = 0; i < json_read_count(reader->json, array, JSON_ARRAY); i++) {
        const JsonNode *item = &array->children[i];
        Effect effect = {.kind = read_string(reader, item, "kind")};
        effect.name = read_optional_string(reader, item, "name");
        effect.detail = read_optional_string(reader, item, "detail");
        effect.has_value = optional(item, "value") != NULL;
        effect.value = read_value(reader, optional(item, "value"));
        VEC_PUSH(reader->arena, &effects, effect);
    }
    return effects;
}

static SavedStep read_step(TraceReader *reader, const JsonNode *item) {
    const Strings processes = reader->file->processes;
    SavedStep step = {.actor = read_index(reader, required(reader, item, "actor"))};
    step.choice = read_index(reader, required(reader, item, "choice"));
    if (processes.count && step.actor >= 2 * processes.count)
        complain(reader, "actor", "the number of a process, or of its store buffer");
    if (processes.count) {
        step.process = json_read_string(reader->json, optional(item, "process"),
                                        processes.items[step.actor % processes.count]);
        step.drains = step.actor >= processes.count;
    }
    step.story = read_story(reader, item);
    const JsonNode *effects = optional(item, "effects");
    step.has_all_effects = effects != NULL;
    step.effects =
        effects ? read_effects(reader, effects) : saved_effects_recover(reader->arena, &step.story);
    return step;
}

// The other values of C, such as pointers, are not compared at the start.
static bool is_word(const JsonNode *value) {
    return value->kind == JSON_NUMBER && value->number >= INT32_MIN && value->number <= INT32_MAX &&
           value->number == (int32_t)value->number;
}

static void read_start(const TraceReader *reader, const JsonNode *start, SavedRun *run) {
    run->start_choice = read_index(reader, required(reader, start, "choice"));
    const JsonNode *values = optional(start, "values");
    for (size_t i = 0; i < json_read_count(reader->json, values, JSON_OBJECT); i++)
        if (!reader->is_c || is_word(&values->children[i]))
            VEC_PUSH(reader->arena, &run->start_values,
                     {values->children[i].key, read_value(reader, &values->children[i])});
}

static void read_run(TraceReader *reader, const JsonNode *holder, const char *property) {
    SavedRun run = {.property = property, .loop_start = NO_LOOP};
    const char *name = property ? string_printf(reader->arena, "the %s run", property) : "the run";
    reader->where = name;
    const JsonNode *trace = read_object(reader, required(reader, holder, "trace"));
    read_start(reader, read_object(reader, required(reader, trace, "start")), &run);
    run.victim = read_optional_string(reader, trace, "victim");
    const JsonNode *steps = required(reader, trace, "steps");
    const size_t count = json_read_count(reader->json, steps, JSON_ARRAY);
    if (optional(trace, "loop_start")) {
        run.loop_start = read_index(reader, optional(trace, "loop_start"));
        if (run.loop_start >= count)
            complain(reader, "loop_start", "the index of a step");
    }
    for (size_t i = 0; i < count; i++) {
        reader->where = string_printf(reader->arena, "step %zu of %s", i + 1, name);
        VEC_PUSH(reader->arena, &run.steps, read_step(reader, &steps->children[i]));
    }
    VEC_PUSH(reader->arena, &reader->file->runs, run);
}

// A stored setting is checked just as its flag would be.
static void apply(TraceReader *reader, SettingId id, const char *text) {
    const Problem problem =
        option_read(reader->arena, &SETTINGS[id].option, text, &reader->settings->values[id]);
    if (problem && !reader->problem)
        reader->problem = string_printf(reader->arena, "the trace is damaged: %s", problem);
}

static void restore_setting(TraceReader *reader, SettingId id, const JsonNode *node) {
    const ValueKind kind = SETTINGS[id].option.kind;
    if (kind == VALUE_NONE)
        settings_set(reader->settings, id, json_read_bool(reader->json, node));
    else if (kind == VALUE_NUMBER)
        apply(reader, id, string_printf(reader->arena, "%u", read_index(reader, node)));
    else
        apply(reader, id, json_read_string(reader->json, node, ""));
}

// The last definition of a name counts, so those that are given go last.
static void restore_defines(TraceReader *reader, const JsonNode *saved) {
    Defines *defines = &reader->settings->values[SETTING_DEFINE].defines;
    const Defines given = *defines;
    *defines = (Defines){0};
    for (size_t i = 0; i < json_read_count(reader->json, saved, JSON_OBJECT); i++) {
        const JsonNode *define = &saved->children[i];
        apply(reader, SETTING_DEFINE,
              string_printf(reader->arena, "%s=%s", define->key,
                            json_read_string(reader->json, define, "")));
    }
    for (size_t i = 0; i < given.count; i++)
        VEC_PUSH(reader->arena, defines, given.items[i]);
}

static void restore_settings(TraceReader *reader, const JsonNode *root) {
    const JsonNode *options = read_object(reader, optional(root, "options"));
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const JsonNode *node = optional(options, SETTINGS[id].option.name);
        if (node && SETTINGS[id].stored & IN_TRACES && !reader->settings->values[id].given)
            restore_setting(reader, id, node);
    }
    restore_defines(reader, optional(root, "defines"));
}

static Problem check_kind(Arena *arena, const JsonNode *root) {
    const JsonNode *schema = json_member(root, "schema");
    const bool has_schema = schema && schema->kind == JSON_NUMBER;
    if (has_schema && schema->number != JSON_SCHEMA)
        return string_printf(arena, "it has schema %g, and this version reads schema %d",
                             schema->number, JSON_SCHEMA);
    if (!has_schema || (!optional(root, "trace") && !optional(root, "properties")))
        return "it is not a trace; 'check --json', 'run --json' and 'save' in 'step' write those";
    return NULL;
}

static void read_finding(TraceReader *reader, const JsonNode *finding) {
    if (optional(finding, "trace"))
        read_run(reader, finding, finding->key);
    const JsonNode *further = optional(finding, "further");
    for (size_t i = 0; i < json_read_count(reader->json, further, JSON_ARRAY); i++)
        read_run(reader, &further->children[i], finding->key);
}

static void read_document(TraceReader *reader, const JsonNode *root) {
    reader->file->program = read_optional_string(reader, root, "program");
    reader->file->processes = read_strings(reader, root, "processes");
    const char *dialect = read_optional_string(reader, root, "dialect");
    reader->is_c = dialect && string_equals(dialect, "c");
    restore_settings(reader, root);
    if (optional(root, "trace")) {
        read_run(reader, root, read_optional_string(reader, root, "violates"));
        return;
    }
    const JsonNode *findings = required(reader, root, "properties");
    for (size_t i = 0; i < json_read_count(reader->json, findings, JSON_OBJECT); i++)
        read_finding(reader, &findings->children[i]);
    if (!reader->problem && !reader->file->runs.count)
        reader->problem = "it has no counterexample: that check found no violation";
}

static Problem refuse_syntax(Arena *arena, const char *text, const char *fault) {
    size_t line = 1;
    for (; text < fault; text++)
        line += *text == '\n';
    return string_printf(arena, "it is not valid JSON, at line %zu", line);
}

Problem saved_file_read(Arena *arena, const char *path, Settings *settings, SavedFile *file) {
    *file = (SavedFile){0};
    Text content = {.arena = arena};
    const int error = file_read(path, MAX_FILE_BYTES, &content);
    if (error)
        return file_error_text(arena, error);
    const char *text = text_string(&content), *fault = text;
    const JsonNode *root = json_parse(arena, text, &fault);
    if (!root)
        return refuse_syntax(arena, text, fault);
    TraceReader reader = {arena,      {refuse_type, &reader},  settings, file,
                          "the file", check_kind(arena, root), false};
    if (!reader.problem)
        read_document(&reader, root);
    return reader.problem;
}
