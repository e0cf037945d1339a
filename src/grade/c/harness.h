// A harness in C, with the headers that lie beside it.
#ifndef GRADE_C_HARNESS_H
#define GRADE_C_HARNESS_H

#include "c/tree.h"
#include "grade/rubric.h"

// Whether it creates threads, and is no pseudo-code.
bool c_harness_is_c(Arena *arena, const Source *harness);

// For Rubric.headers. `path` is that of the harness, as the rubric gives it.
Sources c_harness_headers(Arena *arena, const Source *harness, const char *path,
                          RubricFileReader read_file, void *context);

// Whether the name is a word of the harness or of its headers.
bool c_harness_mentions(const Rubric *rubric, const char *name);

// Whether the define replaces the value of a `const` in any of the sources.
bool c_harness_sets_constant(Arena *arena, Sources sources, Define define);

// The variant's, with only the defines that a submission may read, and those as C spells them.
Settings c_harness_settings(Arena *arena, const Rubric *rubric, const Variant *variant);

// A sealed input for those settings, with the harness if there is one. Its files are named as if
// they lay beside the path `beside`.
CInput c_harness_input(Arena *arena, const Rubric *rubric, const Variant *variant,
                       const char *beside);

// The tree of what driver_build_c() would build. Returns NULL after adding errors.
CProgram *c_harness_read_tree(CInput input, const Settings *settings, Diagnostics *diagnostics);

// Adds an error for all that is wrong whatever the submission is, and adds to Rubric.linked_names.
void c_harness_check(Rubric *rubric, const Variant *variant, Diagnostics *errors);

#endif
