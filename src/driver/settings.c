#include "driver/settings.h"

#include "platform/resources.h"

static const char PROPERTY_WORDS[] =
#define PROPERTY(id, name, traits) name "|"
#include "explorer/properties.def"
#undef PROPERTY
    "non-blocking";

static const char DIALECT_WORDS[] = "auto|core"
#define DIALECT(id, name, ...) "|" name
#include "lang/dialects/dialects.def"
#undef DIALECT
                                    "|c";

const Setting SETTINGS[SETTING_COUNT] = {
#define SETTING(id, group, stored, ...) {group, stored, {__VA_ARGS__}},
#include "driver/settings.def"
#undef SETTING
};

_Static_assert(MEMORY_SC == 0 && MEMORY_TSO == 1 && MEMORY_PSO == 2, "the words of --memory");

void settings_set(Settings *settings, SettingId id, uint64_t number) {
    settings->values[id] = (OptionValue){.given = number != 0, .number = number};
}

Settings settings_copy(Arena *arena, const Settings *settings) {
    Settings copy = *settings;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        VEC_UNSHARE(arena, &copy.values[id].words);
        VEC_UNSHARE(arena, &copy.values[id].defines);
    }
    return copy;
}

Strings settings_spell_defines(Arena *arena, const Settings *settings) {
    const Defines defines = settings->values[SETTING_DEFINE].defines;
    Strings spelt = {0};
    for (size_t i = 0; i < defines.count; i++)
        VEC_PUSH(arena, &spelt,
                 string_printf(arena, "%s=%s", defines.items[i].name, defines.items[i].value));
    return spelt;
}

PropertySet settings_properties(const Settings *settings, const Model *model) {
    const Strings names = settings->values[SETTING_CHECK].words;
    PropertySet set = 0;
    for (size_t i = 0; i < names.count; i++)
        set |= properties_from_name(model, names.items[i]);
    return set;
}

LangOptions settings_lang_options(const Settings *settings) {
    const Defines defines = settings->values[SETTING_DEFINE].defines;
    return (LangOptions){
        .defines = defines.items,
        .define_count = defines.count,
        .strict = settings_get(settings, SETTING_STRICT),
        .entry = settings->values[SETTING_ENTRY].text,
        .exit = settings->values[SETTING_EXIT].text,
        .dialect = (DialectId)settings_get(settings, SETTING_DIALECT),
        .spurious_wakeups = settings_get(settings, SETTING_SPURIOUS),
        .submission = settings->submission,
    };
}

ModelOptions settings_model_options(const Settings *settings) {
    return (ModelOptions){
        .memory = (MemoryModel)settings_get(settings, SETTING_MEMORY),
        .buffer_size = (uint32_t)settings_get(settings, SETTING_BUFFER_SIZE),
        .statement_atomicity = settings_get(settings, SETTING_ATOMICITY),
        .spurious_wakeups = settings_get(settings, SETTING_SPURIOUS),
        .strong_fairness = settings_get(settings, SETTING_FAIRNESS),
        .keep_dead_values = settings_get(settings, SETTING_NO_REDUCE),
        .always_rests = settings->submission != NULL,
        .omits_output = settings->submission != NULL,
        .omits_assertions = settings->omits_assertions,
        .shows_values = settings->shows_values,
    };
}

SearchOptions settings_search_options(const Settings *settings, const Model *model) {
    return (SearchOptions){
        .properties = settings_properties(settings, model),
        .threads = (uint32_t)settings_get(settings, SETTING_THREADS),
        .max_memory = (size_t)settings_get(settings, SETTING_MAX_MEMORY),
        .timeout = settings->values[SETTING_TIMEOUT].seconds,
        .growth_limit = settings->growth_limit,
        .on_processor_time = settings->submission != NULL,
    };
}
