#include "report/json/subject.h"

static bool is_defined_again(Defines defines, size_t index) {
    for (size_t later = index + 1; later < defines.count; later++)
        if (string_equals(defines.items[later].name, defines.items[index].name))
            return true;
    return false;
}

static void add_defines(Json root, Defines defines) {
    const Json object = json_add_object(root, "defines");
    for (size_t i = 0; i < defines.count; i++)
        if (!is_defined_again(defines, i))
            json_add_string(object, defines.items[i].name, defines.items[i].value);
}

static void add_setting(Json object, const Option *option, const OptionValue *value) {
    if (option->kind == VALUE_NONE)
        json_add_bool(object, option->name, value->number);
    else if (option->kind == VALUE_NUMBER)
        json_add_integer(object, option->name, (int64_t)value->number);
    else if (option->kind == VALUE_WORD)
        json_add_string(object, option->name, option_word(object.arena, option, value->number));
    else
        json_add_string(object, option->name, value->text);
}

static void add_options(Json root, const Settings *settings) {
    const Json object = json_add_object(root, "options");
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (SETTINGS[id].stored & IN_TRACES)
            add_setting(object, &SETTINGS[id].option, &settings->values[id]);
}

void subject_add_json(Json root, const Subject *subject) {
    json_add_integer(root, "schema", JSON_SCHEMA);
    json_add_string(root, "program", subject->label);
    json_add_string(root, "dialect", subject->program ? subject->program->dialect : "c");
    add_defines(root, subject->settings.values[SETTING_DEFINE].defines);
    add_options(root, &subject->settings);
    const Json processes = json_add_array(root, "processes");
    for (size_t p = 0; p < subject->model->processes.count; p++)
        json_add_string(processes, NULL, subject->model->processes.items[p].name);
}
