#include "grade/c/build.h"

#include "driver/language.h"
#include "grade/c/defines.h"
#include "grade/c/guards.h"
#include "grade/c/harness.h"
#include "grade/c/linkage.h"
#include "grade/c/primitives.h"

// A folder of its own, wherever the files are, so that the harness finds no student's header.
#define HARNESS_FOLDER "(rubric)/"

static void add_all(Arena *arena, Sources *sources, Sources more) {
    for (size_t i = 0; i < more.count; i++)
        VEC_PUSH(arena, sources, more.items[i]);
}

// A `const` in any file would keep the define from being a macro in all.
static void refuse_constants(Sources own, const CInput *harness, Define define,
                             Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    if (c_harness_sets_constant(arena, harness->files, define) ||
        c_harness_sets_constant(arena, harness->headers, define))
        return;
    for (size_t i = 0; i < own.count; i++)
        if (c_harness_sets_constant(arena, (Sources){&own.items[i], 1, 1}, define))
            diagnostics_add(diagnostics, SEVERITY_ERROR, (Location){.source = own.items[i]},
                            "%s is a macro that the tests set, so it cannot be a 'const'",
                            define.name);
}

static CInput input_for(const Rubric *rubric, const Variant *variant, const SubmittedC *submitted,
                        const Settings *settings, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const Defines defines = settings->values[SETTING_DEFINE].defines;
    CInput input = c_harness_input(arena, rubric, variant, HARNESS_FOLDER);
    for (size_t i = 0; rubric->harness && i < defines.count; i++) {
        refuse_constants(submitted->files, &input, defines.items[i], diagnostics);
        refuse_constants(submitted->headers, &input, defines.items[i], diagnostics);
    }
    add_all(arena, &input.files, submitted->files);
    add_all(arena, &input.headers, submitted->headers);
    return input;
}

static BuiltC build_whole(const CInput *input, Settings settings, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    BuiltC built = {.ignored_define = c_defines_drop_unused(arena, input, &settings)};
    built.model = driver_build_c(arena, *input, &settings, diagnostics);
    if (built.model && !built.ignored_define)
        built.ignored_define = c_defines_find_ignored(arena, input, &settings, built.model);
    return built;
}

static BuiltC build_with_harness(const Rubric *rubric, const SubmittedC *submitted,
                                 const CInput *input, const Settings *settings,
                                 Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    CProgram *tree = c_harness_read_tree(*input, settings, diagnostics);
    if (tree)
        c_linkage_check(rubric, submitted, tree, diagnostics);
    const Model *model =
        diagnostics->error_count ? NULL : driver_build_c(arena, *input, settings, diagnostics);
    return (BuiltC){model ? c_guards_add(arena, rubric, submitted, model) : NULL, .tree = tree};
}

BuiltC c_build_submission(const Rubric *rubric, const Variant *variant, const SubmittedC *submitted,
                          Diagnostics *diagnostics) {
    const Settings settings = c_harness_settings(diagnostics->arena, rubric, variant);
    const CInput input = input_for(rubric, variant, submitted, &settings, diagnostics);
    if (diagnostics->error_count)
        return (BuiltC){0};
    const BuiltC built = rubric->harness
                             ? build_with_harness(rubric, submitted, &input, &settings, diagnostics)
                             : build_whole(&input, settings, diagnostics);
    if (built.model)
        c_primitives_check(rubric, submitted, built.model, diagnostics);
    return built;
}
