#include "simulate/saved_run.h"

#include "base/json/json.h"
#include "cli/option_value.h"
#include "cli/output.h"
#include "platform/file.h"
#include "simulate/saved_effects.h"

#include <string.h>

enum { MAX_FILE_BYTES = 1 << 28 };

// After the first problem, reading goes on harmlessly with empty values.
typedef struct {
    Cli *cli;
    Arena *arena;
    const cJSON *root;
    SavedFile *file;
    const char *where; // the part being read
    const char *problem;
} Reader;

static void complain(Reader *reader, const char *key, const char *expected) {
    if (!reader->problem)
        reader->problem =
            string_printf(reader->arena, "the trace is damaged: '%s' of %s must be %s", key,
                          reader->where, expected);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

static bool has(const cJSON *object, const char *key) {
    return member(object, key) && !cJSON_IsNull(member(object, key));
}

static const cJSON *read_object(Reader *reader, const cJSON *parent, const char *key) {
    if (cJSON_IsObject(member(parent, key)))
        return member(parent, key);
    complain(reader, key, "an object");
    return NULL;
}

static const cJSON *read_array(Reader *reader, const cJSON *parent, const char *key) {
    if (cJSON_IsArray(member(parent, key)))
        return member(parent, key);
    complain(reader, key, "an array");
    return NULL;
}

// A key that is missing or null reads as empty.
static const cJSON *read_optional(Reader *reader, const cJSON *parent, const char *key,
                                  const cJSON *(*read)(Reader *, const cJSON *, const char *)) {
    return has(parent, key) ? read(reader, parent, key) : NULL;
}

static const char *as_string(Reader *reader, const cJSON *item, const char *key) {
    const char *text = cJSON_GetStringValue(item);
    if (text)
        return string_copy(reader->arena, text, strlen(text));
    complain(reader, key, "text");
    return "";
}

static int32_t as_integer(Reader *reader, const cJSON *item, const char *key, int32_t least) {
    if (item && cJSON_IsNumber(item) && item->valuedouble == item->valueint &&
        item->valueint >= least)
        return item->valueint;
    complain(reader, key, least ? "a whole number" : "a whole number, 0 or more");
    return 0;
}

static const char *read_string(Reader *reader, const cJSON *parent, const char *key) {
    return as_string(reader, member(parent, key), key);
}

static const char *read_optional_string(Reader *reader, const cJSON *parent, const char *key) {
    return has(parent, key) ? read_string(reader, parent, key) : NULL;
}

static uint32_t read_index(Reader *reader, const cJSON *parent, const char *key) {
    return (uint32_t)as_integer(reader, member(parent, key), key, 0);
}

static Strings read_strings(Reader *reader, const cJSON *parent, const char *key) {
    Strings strings = {0};
    const cJSON *array = read_optional(reader, parent, key, read_array), *item;
    cJSON_ArrayForEach(item, array) {
        VEC_PUSH(reader->arena, &strings, as_string(reader, item, key));
    }
    return strings;
}

static StepStory read_story(Reader *reader, const cJSON *item) {
    StepStory story = {.action = read_optional_string(reader, item, "action")};
    story.location.line = has(item, "line") ? read_index(reader, item, "line") : 0;
    story.remarks = read_strings(reader, item, "remarks");
    story.error = read_optional_string(reader, item, "error");
    const cJSON *changes = read_optional(reader, item, "changes", read_array), *change;
    cJSON_ArrayForEach(change, changes) {
        if (cJSON_IsTrue(member(change, "shared")))
            VEC_PUSH(reader->arena, &story.changes,
                     (Change){read_string(reader, change, "name"),
                              read_optional_string(reader, change, "old"),
                              read_string(reader, change, "value"), true});
    }
    return story;
}

static Effects read_effects(Reader *reader, const cJSON *step) {
    Effects effects = {0};
    const cJSON *array = read_array(reader, step, "effects"), *item;
    cJSON_ArrayForEach(item, array) {
        Effect effect = {.kind = read_string(reader, item, "kind")};
        effect.name = read_optional_string(reader, item, "name");
        effect.detail = read_optional_string(reader, item, "detail");
        effect.has_value = has(item, "value");
        if (effect.has_value)
            effect.value = as_integer(reader, member(item, "value"), "value", INT32_MIN);
        VEC_PUSH(reader->arena, &effects, effect);
    }
    return effects;
}

static SavedStep read_step(Reader *reader, const cJSON *item) {
    const Strings processes = reader->file->processes;
    SavedStep step = {.actor = read_index(reader, item, "actor")};
    step.choice = read_index(reader, item, "choice");
    if (processes.count && step.actor >= 2 * processes.count)
        complain(reader, "actor", "the number of a process, or of its store buffer");
    if (processes.count) {
        step.process = processes.items[step.actor % processes.count];
        step.drains = step.actor >= processes.count;
    }
    if (step.process && has(item, "process"))
        step.process = read_string(reader, item, "process");
    step.story = read_story(reader, item);
    step.has_all_effects = has(item, "effects");
    step.effects = step.has_all_effects ? read_effects(reader, item)
                                        : replay_recover_effects(reader->arena, &step.story);
    return step;
}

static void read_start(Reader *reader, const cJSON *start, SavedRun *run) {
    run->start_choice = read_index(reader, start, "choice");
    const cJSON *values = read_optional(reader, start, "values", read_object), *value;
    cJSON_ArrayForEach(value, values) {
        VEC_PUSH(reader->arena, &run->start_values,
                 (SavedValue){string_copy(reader->arena, value->string, strlen(value->string)),
                              as_integer(reader, value, value->string, INT32_MIN)});
    }
}

static void read_run(Reader *reader, const cJSON *holder, const char *property) {
    SavedRun run = {.property = property ? property_from_name(property) : PROPERTY_COUNT,
                    .loop_start = NO_LOOP};
    if (property && run.property == PROPERTY_COUNT && !reader->problem)
        reader->problem = string_printf(reader->arena, "there is no property '%s'", property);
    const char *name = property ? string_printf(reader->arena, "the %s run", property) : "the run";
    reader->where = name;
    const cJSON *trace = read_object(reader, holder, "trace");
    read_start(reader, read_object(reader, trace, "start"), &run);
    run.victim = read_optional_string(reader, trace, "victim");
    const cJSON *steps = read_array(reader, trace, "steps"), *step;
    if (has(trace, "loop_start")) {
        run.loop_start = read_index(reader, trace, "loop_start");
        if (run.loop_start >= (size_t)cJSON_GetArraySize(steps))
            complain(reader, "loop_start", "the index of a step");
    }
    cJSON_ArrayForEach(step, steps) {
        reader->where = string_printf(reader->arena, "step %zu of %s", run.steps.count + 1, name);
        VEC_PUSH(reader->arena, &run.steps, read_step(reader, step));
    }
    VEC_PUSH(reader->arena, &reader->file->runs, run);
}

static void set_option(Reader *reader, OptionId id, const char *text) {
    reader->cli->options[id].given = true;
    const char *problem =
        option_value_read(reader->arena, &OPTIONS[id], text, &reader->cli->options[id]);
    if (problem && !reader->problem)
        reader->problem = string_printf(reader->arena, "the trace is damaged: %s", problem);
}

static void restore_option(Reader *reader, const cJSON *options, OptionId id) {
    const char *name = OPTIONS[id].name;
    if (reader->cli->options[id].given || !has(options, name))
        return;
    if (OPTIONS[id].kind == VALUE_NUMBER)
        set_option(reader, id,
                   string_printf(reader->arena, "%u", read_index(reader, options, name)));
    else if (OPTIONS[id].kind != VALUE_NONE)
        set_option(reader, id, read_string(reader, options, name));
    else if (cJSON_IsBool(member(options, name)))
        reader->cli->options[id].given = cJSON_IsTrue(member(options, name));
    else
        complain(reader, name, "true or false");
}

static void restore_settings(Reader *reader) {
    static const OptionId restored[] = {OPTION_MEMORY,   OPTION_BUFFER_SIZE, OPTION_ATOMICITY,
                                        OPTION_SPURIOUS, OPTION_NO_REDUCE,   OPTION_STRICT,
                                        OPTION_ENTRY,    OPTION_EXIT};
    const cJSON *options = read_optional(reader, reader->root, "options", read_object);
    for (size_t i = 0; i < COUNT_OF(restored); i++)
        restore_option(reader, options, restored[i]);
    // The last definition of a name counts, so the user's own go last.
    const Strings own = reader->cli->options[OPTION_DEFINE].all;
    reader->cli->options[OPTION_DEFINE].all = (Strings){0};
    const cJSON *defines = read_optional(reader, reader->root, "defines", read_object), *define;
    cJSON_ArrayForEach(define, defines) {
        set_option(reader, OPTION_DEFINE,
                   string_printf(reader->arena, "%s=%s", define->string,
                                 as_string(reader, define, define->string)));
    }
    for (size_t i = 0; i < own.count; i++)
        set_option(reader, OPTION_DEFINE, own.items[i]);
}

static const char *check_kind(Arena *arena, const cJSON *root) {
    const cJSON *schema = member(root, "schema");
    if (cJSON_IsNumber(schema) && cJSON_GetNumberValue(schema) != JSON_SCHEMA)
        return string_printf(arena, "it has schema %g, and this version reads schema %d",
                             cJSON_GetNumberValue(schema), JSON_SCHEMA);
    if (!cJSON_IsNumber(schema) || (!has(root, "trace") && !has(root, "properties")))
        return "it is not a trace; 'check --json', 'run --json' and 'save' in 'step' write those";
    return NULL;
}

static void read_document(void *context) {
    Reader *reader = context;
    const cJSON *root = reader->root;
    if ((reader->problem = check_kind(reader->arena, root)))
        return;
    reader->file->program = read_optional_string(reader, root, "program");
    reader->file->processes = read_strings(reader, root, "processes");
    restore_settings(reader);
    if (has(root, "trace")) {
        read_run(reader, root, read_optional_string(reader, root, "violates"));
        return;
    }
    const cJSON *properties = read_object(reader, root, "properties"), *finding;
    cJSON_ArrayForEach(finding, properties) {
        if (has(finding, "trace"))
            read_run(reader, finding, finding->string);
    }
    if (!reader->problem && !reader->file->runs.count)
        reader->problem = "it has no counterexample: that check found no violation";
}

static const char *parse(Reader *reader, const Text *content) {
    const char *text = text_string(content), *end = text;
    cJSON *root = json_parse(reader->arena, text, &end);
    if (!root) {
        size_t line = 1;
        for (const char *at = text; at < end; at++)
            line += *at == '\n';
        return string_printf(reader->arena, "it is not valid JSON, at line %zu", line);
    }
    reader->root = root;
    const bool read = arena_try(reader->arena, read_document, reader);
    cJSON_Delete(root);
    if (!read)
        arena_fail(reader->arena);
    return reader->problem;
}

bool replay_file_read(Cli *cli, const char *path, SavedFile *file) {
    *file = (SavedFile){0};
    Reader reader = {.cli = cli, .arena = cli->arena, .file = file, .where = "the file"};
    Text content = {.arena = cli->arena};
    const int error = file_read(path, MAX_FILE_BYTES, &content);
    const char *problem = error ? strerror(error) : parse(&reader, &content);
    if (problem)
        output_error(cli, "cannot replay %s: %s", path, problem);
    return !problem;
}
