#include "compile.h"

#include "lang/lang.h"
#include "models/build.h"
#include "suite.h"

#include <string.h>

static const Model *load_text(const char *program, const ModelOptions *options, Text *messages) {
    Diagnostics diagnostics = {.arena = test_arena};
    const Source *source = source_create(test_arena, "test.ilv", program, strlen(program));
    const Program *tree = lang_read(test_arena, &source, 1, &(LangOptions){0}, &diagnostics);
    const Model *model = tree ? model_build(test_arena, tree, options, &diagnostics) : NULL;
    diagnostics_write(&diagnostics, messages);
    return model;
}

const Model *compile_text(const char *program, ModelOptions options) {
    Text messages = {.arena = test_arena};
    const Model *model = load_text(program, &options, &messages);
    ck_assert_msg(model != NULL, "%.1000s", text_string(&messages));
    return model;
}

const char *compile_errors(const char *program, ModelOptions options) {
    Text messages = {.arena = test_arena};
    ck_assert_msg(load_text(program, &options, &messages) == NULL, "accepted: %.1000s", program);
    return text_string(&messages);
}
