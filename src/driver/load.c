#include "driver/load.h"

#include "models/build.h"

const Program *driver_parse(Arena *arena, const Source *const *sources, size_t count,
                            const Settings *settings, Diagnostics *diagnostics) {
    const LangOptions options = settings_lang_options(settings);
    return lang_read(arena, sources, count, &options, diagnostics);
}

const Model *driver_build(Arena *arena, const Program *program, const Settings *settings,
                          Diagnostics *diagnostics) {
    const ModelOptions options = settings_model_options(settings);
    return model_build(arena, program, &options, diagnostics);
}

Subject driver_load(Arena *arena, const ProgramText *text, const Settings *settings) {
    Diagnostics *diagnostics = ARENA_NEW(arena, Diagnostics);
    diagnostics->arena = arena;
    Subject subject = {.label = text->label,
                       .name = text->name,
                       .diagnostics = diagnostics,
                       .settings = settings_copy(arena, settings)};
    const Source *source = lang_decode(arena, text->label, text->bytes, text->length, diagnostics);
    if (source)
        subject.program = driver_parse(arena, &source, 1, settings, diagnostics);
    if (subject.program)
        subject.model = driver_build(arena, subject.program, settings, diagnostics);
    if (subject.model)
        subject.settings.values[SETTING_BUFFER_SIZE].number = subject.model->options.buffer_size;
    return subject;
}
