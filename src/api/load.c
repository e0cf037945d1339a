#include "models/load.h"
#include "api/checker.h"
#include "models/catalogue.h"
#include "platform/file.h"

#include <string.h>

typedef struct Input {
    InterleaveStatus (*fetch)(Interleave *checker, struct Input *input); // NULL for given text
    const char *name;
    const char *bytes;
    size_t length;
} Input;

static InterleaveStatus fetch_file(Interleave *checker, Input *input) {
    Text content = {.arena = checker->program_arena};
    // A library leaves its host's standard input alone.
    const char *path = string_equals(input->name, "-") ? "./-" : input->name;
    const int error = file_read(path, LANG_MAX_FILE_BYTES, &content);
    if (error) {
        char cause[128];
        return checker_fail(checker, INTERLEAVE_BAD_PROGRAM, "cannot read %s: %s", input->name,
                            strerror_r(error, cause, sizeof cause));
    }
    input->bytes = text_string(&content);
    input->length = content.length;
    return INTERLEAVE_OK;
}

static InterleaveStatus fetch_builtin(Interleave *checker, Input *input) {
    const CatalogueEntry *entry = catalogue_find(checker->program_arena, input->name);
    if (!entry)
        return checker_fail(checker, INTERLEAVE_BAD_PROGRAM, "'%s' is not a built-in program",
                            input->name);
    input->bytes = entry->text;
    input->length = entry->length;
    return INTERLEAVE_OK;
}

static const Model *build_model(const Interleave *checker, const Source *source,
                                Diagnostics *diagnostics) {
    static const MemoryModel memory_models[] = {
        [INTERLEAVE_SC] = MEMORY_SC, [INTERLEAVE_TSO] = MEMORY_TSO, [INTERLEAVE_PSO] = MEMORY_PSO};
    const uint64_t *options = checker->options;
    const LangOptions reading = {
        .defines = checker->defines.items,
        .define_count = checker->defines.count,
        .strict = options[INTERLEAVE_STRICT],
        .entry = checker->entry,
        .exit = checker->exit,
    };
    const ModelOptions building = {
        .memory = memory_models[options[INTERLEAVE_MEMORY]],
        .buffer_size = (uint32_t)options[INTERLEAVE_BUFFER_SIZE],
        .statement_atomicity = options[INTERLEAVE_STATEMENT_ATOMICITY],
        .spurious_wakeups = options[INTERLEAVE_SPURIOUS],
        .keep_dead_values = options[INTERLEAVE_NO_REDUCE],
    };
    return model_load(checker->program_arena, &source, 1, &reading, &building, diagnostics);
}

static Strings spell_defines(const Interleave *checker) {
    Arena *arena = checker->program_arena;
    Strings spelt = {0};
    for (size_t i = 0; i < checker->defines.count; i++) {
        const Define *define = &checker->defines.items[i];
        VEC_PUSH(arena, &spelt, string_printf(arena, "%s=%s", define->name, define->value));
    }
    return spelt;
}

static InterleaveStatus compile(Interleave *checker, const Input *input) {
    Arena *arena = checker->program_arena;
    Diagnostics *diagnostics = ARENA_NEW(arena, Diagnostics);
    diagnostics->arena = arena;
    const Source *source =
        lang_decode(arena, input->name, input->bytes, input->length, diagnostics);
    const Model *model = source ? build_model(checker, source, diagnostics) : NULL;
    Text message = {.arena = arena};
    diagnostics_write(diagnostics, &message);
    checker->message = text_string(&message);
    if (!model)
        return INTERLEAVE_BAD_PROGRAM;
    const Strings defines = spell_defines(checker);
    checker->subject = (Subject){
        .label = source->name,
        .name = source->name,
        .model = model,
        .diagnostics = diagnostics,
        .defines = defines,
        .entry = checker->entry,
        .exit = checker->exit,
        .strict = checker->options[INTERLEAVE_STRICT],
    };
    return INTERLEAVE_OK;
}

static InterleaveStatus load(Interleave *checker, void *arguments) {
    Input *input = arguments;
    checker_drop_program(checker);
    checker->program_arena = arena_create_child(checker->arena);
    if (!input->name || (!input->fetch && !input->bytes))
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "the program's %s is NULL",
                            input->name ? "text" : "name");
    const InterleaveStatus fetched = input->fetch ? input->fetch(checker, input) : INTERLEAVE_OK;
    return fetched == INTERLEAVE_OK ? compile(checker, input) : fetched;
}

InterleaveStatus interleave_load_file(Interleave *checker, const char *path) {
    return checker_run(checker, load, &(Input){.fetch = fetch_file, .name = path});
}

InterleaveStatus interleave_load_text(Interleave *checker, const char *name, const char *text,
                                      size_t length) {
    return checker_run(checker, load, &(Input){.name = name, .bytes = text, .length = length});
}

InterleaveStatus interleave_load_builtin(Interleave *checker, const char *name) {
    return checker_run(checker, load, &(Input){.fetch = fetch_builtin, .name = name});
}
