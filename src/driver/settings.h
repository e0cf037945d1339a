// The table of settings.def, and a value for each of its rows.
#ifndef DRIVER_SETTINGS_H
#define DRIVER_SETTINGS_H

#include "driver/option.h"
#include "explorer/explorer.h"

typedef enum {
#define SETTING(id, ...) SETTING_##id,
#include "driver/settings.def"
#undef SETTING
    SETTING_COUNT
} SettingId;

// A command takes all the settings of a group, or none.
typedef enum { SETTINGS_OF_PROPERTIES, SETTINGS_OF_PROGRAM, SETTINGS_OF_SEARCH } SettingGroup;

enum {
    IN_TRACES = 1 << 0,  // in the `options` of a JSON report, from where a replay restores it
    IN_RUBRICS = 1 << 1, // in the `options` of a test, with `_` for each `-` of its name
};

typedef struct {
    SettingGroup group;
    unsigned stored;
    Option option;
} Setting;

extern const Setting SETTINGS[SETTING_COUNT];

// A zeroed one gives the defaults.
typedef struct {
    OptionValue values[SETTING_COUNT];
    bool shows_values; // for `outcomes`: see ModelOptions
    // Grading sets these, and no user can. See LangOptions, ModelOptions and SearchOptions.
    const SubmissionOptions *submission;
    bool omits_assertions;
    uint32_t growth_limit;
} Settings;

// Sets a number, a size, a switch, or a word by its index. 0 is the default.
void settings_set(Settings *settings, SettingId id, uint64_t number);

static inline uint64_t settings_get(const Settings *settings, SettingId id) {
    return settings->values[id].number;
}

// One whose lists can be changed without changing those of the original.
Settings settings_copy(Arena *arena, const Settings *settings);

// Each as `NAME=VALUE`.
Strings settings_spell_defines(Arena *arena, const Settings *settings);

// The properties that are asked for; the empty set asks for the defaults. A name that the model
// has no property for is left out: see driver_vet_names().
PropertySet settings_properties(const Settings *settings, const Model *model);

// What they mean to the front end, the compiler and the explorer.
LangOptions settings_lang_options(const Settings *settings);
ModelOptions settings_model_options(const Settings *settings);
SearchOptions settings_search_options(const Settings *settings, const Model *model);

#endif
