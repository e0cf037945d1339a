#include "grade/rubric_file.h"

#include "base/printable.h"
#include "platform/file.h"

#include <string.h>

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

static const char *path_beside(Arena *arena, const char *rubric, const char *name) {
    const char *slash = *name == '/' ? NULL : strrchr(rubric, '/');
    return string_printf(arena, "%.*s%s", slash ? (int)(slash + 1 - rubric) : 0, rubric, name);
}

static const Source *read_beside(const char *name, Location named_at, Diagnostics *diagnostics,
                                 void *rubric_path) {
    return read_source(path_beside(diagnostics->arena, *(const char **)rubric_path, name), named_at,
                       diagnostics);
}

// The rubric does not name it, so nothing that is wrong with it is an error.
static const Source *find_starter(Arena *arena, const char *rubric_path, RubricLanguage language) {
    const char *path =
        path_beside(arena, rubric_path, language == LANGUAGE_C ? "starter.c" : "starter.ilv");
    FileStatus status;
    if (file_status(path, &status) != 0 || status.kind != FILE_REGULAR)
        return NULL;
    return read_source(path, (Location){0}, &(Diagnostics){.arena = arena});
}

const Rubric *rubric_file_read(const char *path, Diagnostics *diagnostics) {
    const Source *source = read_source(path, (Location){0}, diagnostics);
    Rubric *rubric = source ? rubric_parse(source, read_beside, &path, diagnostics) : NULL;
    if (rubric && !rubric->starter)
        rubric->starter = find_starter(diagnostics->arena, path, rubric->language);
    return rubric;
}
