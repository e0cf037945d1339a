#include "grade/c/harness.h"

#include "c/clang/read.h"
#include "c/text.h"
#include "driver/language.h"
#include "driver/load.h"
#include "grade/c/includes.h"

#include <string.h>

// One in pseudo-code need not compile alone, so its name counts too.
bool c_harness_is_c(Arena *arena, const Source *harness) {
    return c_mentions_threads(harness) && !string_ends_any_case(harness->name, ".ilv") &&
           !driver_parse(arena, &harness, 1, &(Settings){0}, &(Diagnostics){.arena = arena});
}

typedef struct {
    Arena *arena;
    const char *harness_path;
    RubricFileReader read_file;
    void *context;
} HeaderReader;

// One that is missing may be a standard header, or under an `#if`.
static const Source *read_header(const char *name, const char *path, void *context) {
    (void)name;
    const HeaderReader *reader = context;
    return reader->read_file(
        includes_beside(reader->arena, reader->harness_path, path + strlen(INCLUDES_HERE)),
        (Location){0}, &(Diagnostics){.arena = reader->arena}, reader->context);
}

Sources c_harness_headers(Arena *arena, const Source *harness, const char *path,
                          RubricFileReader read_file, void *context) {
    const Source *bare =
        source_create(arena, includes_base_name(path), harness->text, harness->length);
    const Sources headers = includes_gather(arena, (Sources){&bare, 1, 1}, read_header,
                                            &(HeaderReader){arena, path, read_file, context});
    for (size_t i = 0; i < headers.count; i++) {
        const Source *header = headers.items[i];
        headers.items[i] = source_create(arena, header->name + strlen(INCLUDES_HERE), header->text,
                                         header->length);
    }
    return headers;
}

bool c_harness_mentions(const Rubric *rubric, const char *name) {
    return c_find_word(rubric->harness->text, name) || c_any_has_word(rubric->headers, name);
}

bool c_harness_sets_constant(Arena *arena, Sources sources, Define define) {
    bool is_constant = false;
    for (size_t i = 0; i < sources.count; i++)
        c_override(arena, sources.items[i]->text, define, &is_constant);
    return is_constant;
}

static Defines select_defines(Arena *arena, const Rubric *rubric, const Variant *variant,
                              bool wants_hidden) {
    const Defines all = variant->settings.values[SETTING_DEFINE].defines;
    Defines selected = {0};
    for (size_t i = 0; i < all.count; i++) {
        Define define = all.items[i];
        if (string_equals(define.value, "true") || string_equals(define.value, "false"))
            define.value = *define.value == 't' ? "1" : "0";
        if (wants_hidden ==
            (rubric->names.hides_constants && !strings_have(rubric->names.constants, define.name)))
            VEC_PUSH(arena, &selected, define);
    }
    return selected;
}

Settings c_harness_settings(Arena *arena, const Rubric *rubric, const Variant *variant) {
    Settings settings = variant->settings;
    settings.values[SETTING_DEFINE].defines = select_defines(arena, rubric, variant, false);
    return settings;
}

static const Source *source_of_text(Arena *arena, const char *name, const char *text) {
    return source_create(arena, name, text, strlen(text));
}

// A -D would reach every file. So the harness is included by one that has these defines.
static void define_privately(Arena *arena, CInput *input, Defines defines) {
    const char *harness = input->files.items[0]->name;
    Text wrapper = {.arena = arena};
    VEC_PUSH(arena, &input->headers, input->files.items[0]);
    for (size_t d = 0; d < defines.count; d++) {
        const Define define = defines.items[d];
        bool is_constant = false;
        for (size_t i = 0; i < input->headers.count; i++) {
            const Source *source = input->headers.items[i];
            input->headers.items[i] = source_of_text(
                arena, source->name, c_override(arena, source->text, define, &is_constant));
        }
        if (!is_constant)
            text_printf(&wrapper, "#define %s %s\n", define.name, define.value);
    }
    text_printf(&wrapper, "#include \"%s\"\n", includes_base_name(harness));
    input->files.items[0] =
        source_of_text(arena, string_printf(arena, "%s (defines)", harness), text_string(&wrapper));
}

static const Source *moved(Arena *arena, const Source *source, const char *name,
                           const char *beside) {
    return source_of_text(arena, includes_beside(arena, beside, name), source->text);
}

CInput c_harness_input(Arena *arena, const Rubric *rubric, const Variant *variant,
                       const char *beside) {
    CInput input = {.is_sealed = true, .has_harness = rubric->harness != NULL};
    if (!rubric->harness)
        return input;
    VEC_PUSH(arena, &input.files,
             moved(arena, rubric->harness, includes_base_name(rubric->harness->name), beside));
    for (size_t i = 0; i < rubric->headers.count; i++)
        VEC_PUSH(arena, &input.headers,
                 moved(arena, rubric->headers.items[i], rubric->headers.items[i]->name, beside));
    const Defines hidden = select_defines(arena, rubric, variant, true);
    if (hidden.count)
        define_privately(arena, &input, hidden);
    return input;
}

CProgram *c_harness_read_tree(CInput input, const Settings *settings, Diagnostics *diagnostics) {
    input.defines = settings->values[SETTING_DEFINE].defines.items;
    input.define_count = settings->values[SETTING_DEFINE].defines.count;
    return c_read(diagnostics->arena, &input, diagnostics);
}

static void add_name(Arena *arena, Strings *names, const char *name) {
    if (!strings_have(*names, name))
        VEC_PUSH(arena, names, string_copy(arena, name, strlen(name)));
}

// A function that a header defines is there for a submission to call.
static void note_linked_names(Arena *arena, Rubric *rubric, CProgram *tree) {
    for (size_t i = 0, count = tree->functions.count; i < count; i++) {
        const CFunction *function = tree->functions.items[i];
        if (function->body && c_function_named(tree, function->name, UNIT_EXTERNAL) == function &&
            string_equals(function->location.source->name, rubric->harness->name))
            add_name(arena, &rubric->linked_names, function->name);
    }
    for (size_t i = 0, count = tree->variables.count; i < count; i++) {
        const CVariable *variable = tree->variables.items[i];
        if (variable->is_defined && variable->name &&
            c_variable_named(tree, variable->name, UNIT_EXTERNAL) == variable)
            add_name(arena, &rubric->linked_names, variable->name);
    }
}

// What no file defines is left to the submission.
static void pass_on_errors(const Diagnostics *found, Diagnostics *errors) {
    for (size_t i = 0; i < found->list.count; i++) {
        const Diagnostic *error = &found->list.items[i];
        if (error->severity == SEVERITY_ERROR &&
            !strstr(error->message, "none of the files defines"))
            diagnostics_add(errors, SEVERITY_ERROR, error->location, "%s", error->message);
    }
}

void c_harness_check(Rubric *rubric, const Variant *variant, Diagnostics *errors) {
    Arena *arena = errors->arena, *scratch = arena_create_child(arena);
    const Settings settings = c_harness_settings(arena, rubric, variant);
    const CInput input = c_harness_input(arena, rubric, variant, rubric->harness->name);
    Diagnostics found = {.arena = scratch};
    CProgram *tree = c_harness_read_tree(input, &settings, &found);
    if (tree) {
        note_linked_names(arena, rubric, tree);
        driver_build_c(scratch, input, &settings, &found);
    }
    pass_on_errors(&found, errors);
    arena_destroy(scratch);
}
