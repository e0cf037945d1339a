#include "driver/language.h"

#include <string.h>

bool driver_asks_for_c(const Settings *settings) {
    return settings_get(settings, SETTING_DIALECT) == DIALECT_REAL_C;
}

// Its threads may be created in a header of its own.
bool driver_may_be_c(const Source *source, const Settings *settings) {
    return settings_get(settings, SETTING_DIALECT) == DIALECT_AUTO &&
           (c_mentions_threads(source) ||
            (string_ends_any_case(source->name, ".c") && strstr(source->text, "#include \"")));
}

// As a shell splits them, with quotes but nothing else.
static Strings split_arguments(Arena *arena, const char *line) {
    Strings words = {0};
    for (const char *at = line + strspn(line, " \t"); *at; at += strspn(at, " \t")) {
        Text word = {.arena = arena};
        for (char quote = 0; *at && (quote || (*at != ' ' && *at != '\t')); at++) {
            if (*at == quote || (!quote && (*at == '"' || *at == '\'')))
                quote = (char)(quote ^ *at);
            else
                text_add_char(&word, *at);
        }
        VEC_PUSH(arena, &words, text_string(&word));
    }
    return words;
}

static const char *read_line_ends(Arena *arena, const char *typed) {
    Text text = {.arena = arena};
    for (const char *at = typed; *at; at++) {
        const bool is_escaped = *at == '\\' && (at[1] == 'n' || at[1] == '\\');
        at += is_escaped;
        text_add_bytes(&text, is_escaped && *at == 'n' ? "\n" : at, 1);
    }
    return text_string(&text);
}

const Model *driver_build_c(Arena *arena, CInput input, const Settings *settings,
                            Diagnostics *diagnostics) {
    const OptionValue *values = settings->values;
    const ModelOptions options = settings_model_options(settings);
    input.defines = values[SETTING_DEFINE].defines.items;
    input.define_count = values[SETTING_DEFINE].defines.count;
    input.include_folders = values[SETTING_INCLUDE].words;
    input.arguments =
        split_arguments(arena, values[SETTING_ARGS].text ? values[SETTING_ARGS].text : "");
    input.input =
        read_line_ends(arena, values[SETTING_STDIN].text ? values[SETTING_STDIN].text : "");
    input.pool = (uint32_t)settings_get(settings, SETTING_POOL);
    return c_build(arena, &input, &options, diagnostics);
}
