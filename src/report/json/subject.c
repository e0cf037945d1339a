#include "report/json/subject.h"

#include <string.h>

static void add_defines(Json root, Strings defines) {
    const Json object = json_add_object(root, "defines");
    for (size_t i = 0; i < defines.count; i++) {
        const char *define = defines.items[i];
        const char *equals = string_find_or_end(define, '=');
        const char *name = string_copy(root.arena, define, (size_t)(equals - define));
        cJSON_DeleteItemFromObjectCaseSensitive(object.item, name); // the last one counts
        json_add_string(object, name, *equals ? equals + 1 : "");
    }
}

static void add_options(Json root, const Subject *subject) {
    static const char *const memory_names[] = {"sc", "tso", "pso"};
    const ModelOptions *options = &subject->model->options;
    const Json object = json_add_object(root, "options");
    json_add_string(object, "memory", memory_names[options->memory]);
    json_add_integer(object, "buffer-size", options->buffer_size);
    json_add_string(object, "atomicity", options->statement_atomicity ? "statement" : "access");
    json_add_bool(object, "spurious", options->spurious_wakeups);
    json_add_bool(object, "no-reduce", options->keep_dead_values);
    json_add_bool(object, "strict", subject->strict);
    json_add_string(object, "entry", subject->entry);
    json_add_string(object, "exit", subject->exit);
}

void subject_add_json(Json root, const Subject *subject) {
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "program", subject->label);
    add_defines(root, subject->defines);
    add_options(root, subject);
    const Json processes = json_add_array(root, "processes");
    for (size_t p = 0; p < subject->model->processes.count; p++)
        json_add_string(processes, NULL, subject->model->processes.items[p].name);
}
