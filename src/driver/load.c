#include "driver/load.h"

#include "driver/language.h"
#include "models/build.h"

// Stored programs may have a claim named race-freedom.
static bool has_free_claim_names(const Program *program, Diagnostics *diagnostics) {
    const size_t errors = diagnostics->error_count;
    for (size_t i = 0; i < program->claims.count; i++) {
        const ClaimDecl *claim = &program->claims.items[i];
        if (properties_from_name(NULL, claim->name) & ~PROPERTY_BIT(PROPERTY_RACE_FREEDOM))
            diagnostics_add(diagnostics, SEVERITY_ERROR, claim->location,
                            "'%s' is the name of a built-in property; give the claim another",
                            claim->name);
    }
    return diagnostics->error_count == errors;
}

const Program *driver_parse(Arena *arena, const Source *const *sources, size_t count,
                            const Settings *settings, Diagnostics *diagnostics) {
    const LangOptions options = settings_lang_options(settings);
    const Program *program = lang_read(arena, sources, count, &options, diagnostics);
    return program && has_free_claim_names(program, diagnostics) ? program : NULL;
}

const Model *driver_build(Arena *arena, const Program *program, const Settings *settings,
                          Diagnostics *diagnostics) {
    const ModelOptions options = settings_model_options(settings);
    return model_build(arena, program, &options, diagnostics);
}

// Those that only C has, and that would otherwise be passed over in silence.
static bool accept_settings(const Source *source, const Settings *settings,
                            Diagnostics *diagnostics) {
    static const SettingId OF_C[] = {SETTING_INCLUDE, SETTING_ARGS, SETTING_STDIN, SETTING_POOL};
    const char *bare = settings->values[SETTING_DEFINE].bare_define;
    const size_t errors = diagnostics->error_count;
    if (bare)
        diagnostics_add(diagnostics, SEVERITY_ERROR, (Location){.source = source}, "%s",
                        option_refuse_define(diagnostics->arena, bare));
    for (size_t i = 0; i < COUNT_OF(OF_C); i++)
        if (settings->values[OF_C[i]].number ||
            (settings->values[OF_C[i]].text && OF_C[i] != SETTING_POOL))
            diagnostics_add(diagnostics, SEVERITY_ERROR, (Location){.source = source},
                            "--%s is for C, and this is read as pseudo-code",
                            SETTINGS[OF_C[i]].option.name);
    return diagnostics->error_count == errors;
}

static Diagnostics *create_diagnostics(Arena *arena) {
    return arena_copy(arena, &(Diagnostics){.arena = arena}, 1, sizeof(Diagnostics));
}

// One that only may be C stays refused pseudo-code if it turns out to create no thread.
static void load_c(Arena *arena, CInput input, bool is_sure, Subject *subject) {
    Diagnostics *diagnostics = create_diagnostics(arena);
    const Model *model = driver_build_c(arena, input, &subject->settings, diagnostics);
    if (!is_sure && model && model->processes.count == 1)
        return;
    subject->program = NULL;
    subject->model = model;
    subject->diagnostics = diagnostics;
}

Subject driver_load_with_trial(Arena *arena, const ProgramText *text, const Settings *settings,
                               ParseTrial trial) {
    Diagnostics *diagnostics = create_diagnostics(arena);
    Subject subject = {.label = text->label,
                       .name = text->name,
                       .diagnostics = diagnostics,
                       .settings = settings_copy(arena, settings)};
    Sources files = {0};
    for (const ProgramText *file = text; file; file = file->next)
        VEC_PUSH(arena, &files,
                 lang_decode(arena, file->label, file->bytes, file->length, diagnostics));
    if (diagnostics->error_count)
        return subject;
    const bool is_c = text->next || driver_asks_for_c(settings);
    if (!is_c)
        subject.program = driver_parse(arena, files.items, 1, settings, diagnostics);
    if (is_c || (!subject.program && driver_may_be_c(files.items[0], settings)))
        load_c(arena, (CInput){.files = files, .trial = trial},
               is_c || c_mentions_threads(files.items[0]), &subject);
    else if (accept_settings(files.items[0], settings, diagnostics) && subject.program)
        subject.model = driver_build(arena, subject.program, settings, diagnostics);
    if (subject.model)
        subject.settings.values[SETTING_BUFFER_SIZE].number = subject.model->options.buffer_size;
    return subject;
}

Subject driver_load(Arena *arena, const ProgramText *text, const Settings *settings) {
    return driver_load_with_trial(arena, text, settings, NULL);
}
