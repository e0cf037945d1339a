#include "cli/loading.h"

#include "base/printable.h"
#include "base/utf8.h"
#include "cli/option_value.h"
#include "cli/output.h"
#include "models/catalogue.h"
#include "platform/file.h"

#include <errno.h>
#include <stdio.h>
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

static void refuse_name(const Cli *cli, const char *operand) {
    Strings names = {0};
    for (size_t i = 0; i < catalogue_count(); i++)
        VEC_PUSH(cli->arena, &names, catalogue_at(cli->arena, i)->name);
    const char *hint = option_value_hint(cli->arena, name_of_path(cli->arena, operand), names, "");
    output_error(cli, "'%s' is neither a file nor a built-in program%s", operand,
                 *hint ? hint : "; 'interleave list' shows those");
}

bool loading_read(const Cli *cli, const char *operand, ProgramText *program) {
    const bool piped = string_equals(operand, "-");
    Text content = {.arena = cli->arena};
    const int error = file_read(operand, LANG_MAX_FILE_BYTES, &content);
    if (!error) {
        *program = (ProgramText){piped ? "<stdin>" : operand,
                                 piped ? "stdin" : name_of_path(cli->arena, operand),
                                 text_string(&content), content.length};
        return true;
    }
    const CatalogueEntry *entry =
        error == ENOENT || error == EISDIR ? catalogue_find(cli->arena, operand) : NULL;
    if (entry)
        *program = (ProgramText){entry->name, entry->name, entry->text, entry->length};
    else if (error == EFBIG)
        output_error(cli, "%s: the file is too large; the limit is %d bytes", operand,
                     LANG_MAX_FILE_BYTES);
    else if (error == ENOENT && !strchr(operand, '/'))
        refuse_name(cli, operand);
    else
        output_error(cli, "cannot read %s: %s", operand, strerror(error));
    return entry != NULL;
}

LangOptions loading_lang_options(const Cli *cli) {
    const Strings typed = cli->options[OPTION_DEFINE].all;
    Define *defines = ARENA_ARRAY(cli->arena, Define, typed.count);
    for (size_t i = 0; i < typed.count; i++) {
        const size_t length = strcspn(typed.items[i], "=");
        defines[i] =
            (Define){string_copy(cli->arena, typed.items[i], length), typed.items[i] + length + 1};
    }
    return (LangOptions){
        .defines = defines,
        .define_count = typed.count,
        .strict = cli->options[OPTION_STRICT].given,
        .entry = cli->options[OPTION_ENTRY].text,
        .exit = cli->options[OPTION_EXIT].text,
    };
}

static ModelOptions model_options(const Cli *cli) {
    const char *atomicity = cli->options[OPTION_ATOMICITY].text;
    return (ModelOptions){
        .memory = (MemoryModel)cli->options[OPTION_MEMORY].number, // its words are in that order
        .buffer_size = (uint32_t)cli->options[OPTION_BUFFER_SIZE].number,
        .statement_atomicity = atomicity && string_equals(atomicity, "statement"),
        .spurious_wakeups = cli->options[OPTION_SPURIOUS].given,
        .keep_dead_values = cli->options[OPTION_NO_REDUCE].given,
    };
}

Subject loading_build(const Cli *cli, const ProgramText *program) {
    Diagnostics *diagnostics = ARENA_NEW(cli->arena, Diagnostics);
    diagnostics->arena = cli->arena;
    const LangOptions reading = loading_lang_options(cli);
    const ModelOptions building = model_options(cli);
    const Source *source =
        lang_decode(cli->arena, program->label, program->bytes, program->length, diagnostics);
    return (Subject){
        .label = program->label,
        .name = program->name,
        .model =
            source ? model_load(cli->arena, &source, 1, &reading, &building, diagnostics) : NULL,
        .diagnostics = diagnostics,
        .defines = cli->options[OPTION_DEFINE].all,
        .entry = reading.entry,
        .exit = reading.exit,
        .strict = reading.strict,
    };
}

void loading_print_diagnostics(const Cli *cli, const Diagnostics *diagnostics) {
    Text text = {.arena = cli->arena};
    diagnostics_write(diagnostics, &text);
    const Strings lines = string_split(cli->arena, text_string(&text), '\n');
    for (size_t i = 0; i + 1 < lines.count; i++)
        fprintf(stderr, "%s\n", printable(cli->arena, lines.items[i]));
}

bool loading_load(const Cli *cli, const char *operand, Subject *subject) {
    ProgramText program;
    if (!loading_read(cli, operand, &program))
        return false;
    *subject = loading_build(cli, &program);
    loading_print_diagnostics(cli, subject->diagnostics);
    return subject->model != NULL;
}
