#include "grade/variant.h"

#include "grade/harness.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *key_of(Arena *arena, SettingId id) {
    const char *name = SETTINGS[id].option.name;
    char *key = arena_copy(arena, name, strlen(name) + 1, 1);
    for (char *dash = key; (dash = strchr(dash, '-'));)
        *dash = '_';
    return key;
}

static Words option_keys(Arena *arena) {
    Strings keys = {0};
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (SETTINGS[id].stored & IN_RUBRICS)
            VEC_PUSH(arena, &keys, key_of(arena, id));
    return fields_words(arena, keys);
}

static uint64_t read_value(Diagnostics *errors, const Option *option, const JsonNode *node) {
    Arena *arena = errors->arena;
    if (option->kind == VALUE_NONE)
        return json_read_bool(fields_reader(errors), node);
    if (option->kind == VALUE_WORD)
        return fields_word(errors, node, fields_words(arena, option_words(arena, option)));
    assert(option->kind == VALUE_NUMBER && option->greatest <= INT32_MAX);
    return (uint64_t)json_read_integer(fields_reader(errors), node, (int32_t)option->least,
                                       (int32_t)option->greatest, 0);
}

// Standard input is kept as --stdin takes it, with escapes for line ends.
static void read_text(Diagnostics *errors, SettingId id, const JsonNode *node, OptionValue *value) {
    const char *given = json_read_string(fields_reader(errors), node, "");
    Text text = {.arena = errors->arena};
    for (const char *at = given; *at; at++) {
        if (id == SETTING_STDIN && (*at == '\n' || *at == '\\'))
            text_add(&text, *at == '\n' ? "\\n" : "\\\\");
        else
            text_add_char(&text, *at);
    }
    if (*given)
        *value = (OptionValue){.given = true, .text = text_string(&text)};
}

static void read_option(Diagnostics *errors, SettingId id, const JsonNode *node,
                        Settings *settings) {
    if (SETTINGS[id].option.kind == VALUE_TEXT)
        read_text(errors, id, node, &settings->values[id]);
    else
        settings_set(settings, id, read_value(errors, &SETTINGS[id].option, node));
}

static void read_options(Diagnostics *errors, const JsonNode *node, Settings *settings) {
    Arena *arena = errors->arena;
    if (!fields_object(errors, node, option_keys(arena)))
        return;
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (SETTINGS[id].stored & IN_RUBRICS)
            read_option(errors, id, json_member(node, key_of(arena, id)), settings);
    const JsonNode *size = json_member(node, "buffer_size");
    if (size && settings_get(settings, SETTING_MEMORY) == MEMORY_SC)
        fields_error(errors, size, "\"buffer_size\" needs \"memory\": \"tso\" or \"pso\"");
}

static int compare_defines(const void *left, const void *right) {
    return strcmp(((const Define *)left)->name, ((const Define *)right)->name);
}

static Defines read_defines(Diagnostics *errors, const Rubric *rubric, const JsonNode *node) {
    Defines defines = {0};
    if (!fields_object(errors, node, NULL) || !node->child_count)
        return defines;
    if (node->child_count > RUBRIC_MAX_DEFINES) {
        fields_error(errors, node, "a test has at most %d defines", RUBRIC_MAX_DEFINES);
        return defines;
    }
    for (size_t i = 0; i < node->child_count; i++) {
        const JsonNode *child = &node->children[i];
        harness_check_name(rubric, child->key, child, errors);
        const char *value = child->number != 0 ? "true" : "false";
        if (child->kind != JSON_BOOL)
            value = string_printf(
                errors->arena, "%d",
                json_read_integer(fields_reader(errors), child, INT32_MIN, INT32_MAX, 0));
        VEC_PUSH(errors->arena, &defines, {child->key, value});
    }
    qsort(defines.items, defines.count, sizeof(Define), compare_defines);
    return defines;
}

// As one word of a shell.
static void add_quoted(Text *out, const char *text) {
    const bool is_plain = !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789")];
    text_add(out, is_plain ? " " : " '");
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            text_add(out, "'\\''");
        else
            text_add_char(out, *at);
    }
    text_add(out, is_plain ? "" : "'");
}

// Only what a rubric can set, and that only where it is not the default. If one test asks for C,
// all are for it, so that tells none apart.
static const char *spell_flags(Arena *arena, const Settings *settings) {
    const Strings defines = settings_spell_defines(arena, settings);
    Text flags = {.arena = arena};
    for (size_t i = 0; i < defines.count; i++)
        text_printf(&flags, " -D %s", defines.items[i]);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Option *option = &SETTINGS[id].option;
        const uint64_t number = settings_get(settings, id);
        const char *text = option->kind == VALUE_TEXT ? settings->values[id].text : NULL;
        if ((!number && !text) || !(SETTINGS[id].stored & IN_RUBRICS) ||
            (id == SETTING_DIALECT && number == DIALECT_REAL_C))
            continue;
        text_printf(&flags, " --%s", option->name);
        if (option->kind == VALUE_WORD)
            text_printf(&flags, " %s", option_word(arena, option, number));
        else if (option->kind == VALUE_NUMBER)
            text_printf(&flags, " %" PRIu64, number);
        else if (text)
            add_quoted(&flags, text);
    }
    return text_string(&flags) + (flags.length > 0);
}

Variant variant_read(Diagnostics *errors, const Rubric *rubric, const JsonNode *test) {
    Settings settings = {
        .submission = &rubric->names, .omits_assertions = true, .growth_limit = rubric->growth};
    settings_set(&settings, SETTING_STRICT, true);
    settings_set(&settings, SETTING_MAX_MEMORY, rubric->memory);
    // So that a mark does not depend on how many others are being graded.
    settings_set(&settings, SETTING_THREADS, 1);
    read_options(errors, json_member(test, "options"), &settings);
    settings.values[SETTING_DEFINE].defines =
        read_defines(errors, rubric, json_member(test, "defines"));
    return (Variant){.settings = settings, .flags = spell_flags(errors->arena, &settings)};
}
