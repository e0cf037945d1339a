#include "driver/program.h"

#include "base/utf8.h"
#include "driver/option.h"
#include "models/catalogue.h"
#include "platform/file.h"

#include <errno.h>
#include <string.h>

// Leaves room in a file name for the property and the extension.
enum { LONGEST_NAME_BYTES = 180 };

static const char *name_of_path(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    while (length > LONGEST_NAME_BYTES || (length && !utf8_starts_character(name[length])))
        length--;
    return string_copy(arena, name, length);
}

static int read_text(Arena *arena, const char *path, const char *label, ProgramText *program) {
    Text content = {.arena = arena};
    const int error = file_read(path, LANG_MAX_FILE_BYTES, &content);
    *program = (ProgramText){label, name_of_path(arena, label), text_string(&content),
                             content.length, NULL};
    return error;
}

static Problem refuse_file(Arena *arena, const char *path, int error) {
    return string_printf(arena, "cannot read %s: %s", path, file_error_text(arena, error));
}

Problem program_read_file(Arena *arena, const char *path, ProgramText *program) {
    const int error = read_text(arena, string_equals(path, "-") ? "./-" : path, path, program);
    return error ? refuse_file(arena, path, error) : NULL;
}

Problem program_find_builtin(Arena *arena, const char *name, ProgramText *program) {
    const CatalogueEntry *entry = catalogue_find(arena, name);
    if (!entry)
        return string_printf(arena, "'%s' is not a built-in program", name);
    *program = (ProgramText){entry->name, entry->name, entry->text, entry->length, NULL};
    return NULL;
}

static Problem refuse_name(Arena *arena, const char *operand) {
    Strings names = {0};
    for (size_t i = 0; i < catalogue_count(); i++)
        VEC_PUSH(arena, &names, catalogue_at(arena, i)->name);
    const char *hint = option_hint(arena, name_of_path(arena, operand), names, "");
    return string_printf(arena, "'%s' is neither a file nor a built-in program%s", operand,
                         *hint ? hint : "; 'interleave list' shows those");
}

Problem program_find(Arena *arena, const char *operand, ProgramText *program) {
    const int error = read_text(arena, operand, operand, program);
    if (string_equals(operand, "-")) {
        program->label = "<stdin>";
        program->name = "stdin";
    }
    const bool is_no_file = error == ENOENT || error == EISDIR;
    if (!error || (is_no_file && !program_find_builtin(arena, operand, program)))
        return NULL;
    if (error == EFBIG)
        return string_printf(arena, "%s: the file is too large; the limit is %d bytes", operand,
                             LANG_MAX_FILE_BYTES);
    if (error == ENOENT && !strchr(operand, '/'))
        return refuse_name(arena, operand);
    return refuse_file(arena, operand, error);
}
