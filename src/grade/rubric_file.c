#include "grade/rubric_file.h"

#include "base/printable.h"
#include "platform/file.h"

#include <string.h>

typedef struct {
    const char *rubric, *harness;
} RubricPaths;

// Nothing says which one, and a wrong guess would garble the names that students see.
static bool is_in_code_page(const Text *content) {
    const char *bytes = text_string(content);
    return strlen(bytes) == content->length &&
           !string_equals(bytes, printable_utf8(content->arena, bytes));
}

static const Source *read_source(const char *path, Location named_at, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    const char *name = printable(arena, path);
    Text content = {.arena = arena};
    const int error = file_read(path, LANG_MAX_FILE_BYTES, &content);
    if (error) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, named_at, "cannot read %s: %s", name,
                        file_error_text(arena, error));
        return NULL;
    }
    const Source *source =
        lang_decode(arena, name, text_string(&content), content.length, diagnostics);
    if (source && is_in_code_page(&content))
        diagnostics_add(diagnostics, SEVERITY_WARNING, (Location){source, 0, 0},
                        "this is not UTF-8, so it is read as Windows-1252; if names come out "
                        "garbled, save it as UTF-8");
    return source;
}

static const Source *read_harness(const char *path, Location named_at, Diagnostics *diagnostics,
                                  void *context) {
    RubricPaths *paths = context;
    const char *slash = *path == '/' ? NULL : strrchr(paths->rubric, '/');
    const int folder_length = slash ? (int)(slash + 1 - paths->rubric) : 0;
    paths->harness =
        string_printf(diagnostics->arena, "%.*s%s", folder_length, paths->rubric, path);
    return read_source(paths->harness, named_at, diagnostics);
}

const Rubric *rubric_file_read(const char *path, Diagnostics *diagnostics,
                               const char **harness_path) {
    RubricPaths paths = {.rubric = path};
    const Source *source = read_source(path, (Location){0}, diagnostics);
    const Rubric *rubric = source ? rubric_parse(source, read_harness, &paths, diagnostics) : NULL;
    *harness_path = paths.harness;
    return rubric;
}
