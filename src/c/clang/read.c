// No header of the system is read. Those in library/ stand in for them, from memory, so a program
// means the same on every computer.
#include "c/clang/read.h"

#include "base/embedded.h"
#include "base/phrase.h"
#include "c/clang/unit.h"
#include "c/text.h"
#include "platform/library.h"

#include <string.h>

#define LIBRARY_FOLDER "/interleave-library/"
#define PROTOTYPES LIBRARY_FOLDER "prototypes.h"
#define HEADER_FOLDER LIBRARY_FOLDER "headers"

enum { MOST_REPAIRS = 40, MOST_SECONDS_TO_PARSE = 5 };

extern const EmbeddedFolder embedded_c_library;

typedef struct {
    Arena *arena;
    const CInput *input;
    Diagnostics *diagnostics;
    CProgram *program;
    Clang clang;
    CXIndex index;
    VEC(struct CXUnsavedFile) files;
    bool *is_constant;     // by define: it replaces the value of a `const`, and is no macro
    const char *file_name; // of the unit
    ClangUnit unit;
    Strings own_names;  // built-in functions of clang that the file uses for something else
    Strings prototypes; // that go before it
    bool parses_again;
} ClangReader;

static bool load_clang(Clang *clang) {
    static const char *const NAMES[] = {"libclang-19.so.19", "libclang.so.19.1"};
    void *library = NULL;
    for (size_t i = 0; i < COUNT_OF(NAMES) && !library; i++)
        library = library_open(NAMES[i]);
    bool complete = library != NULL;
#define X(name) complete = complete && library_find(library, "clang_" #name, &clang->name);
    CLANG_FUNCTIONS(X)
#undef X
    return complete;
}

static void add_file(ClangReader *reader, const char *name, const char *text) {
    VEC_PUSH(reader->arena, &reader->files, {name, text, strlen(text)});
}

// Headers are kept as NAME.inc, so that no tool takes them for the project's own.
static void add_library(ClangReader *reader) {
    Text library = {.arena = reader->arena};
    for (size_t i = 0; i < embedded_c_library.count; i++) {
        const EmbeddedFile *file = &embedded_c_library.files[i];
        const int stem = (int)strcspn(file->path, ".");
        const Strings others = string_equals(file->path, "headers/others.txt")
                                   ? string_words(reader->arena, strchr(file->text, '\n'), " \n")
                                   : (Strings){0};
        for (size_t k = 0; k < others.count; k++)
            add_file(reader, string_printf(reader->arena, HEADER_FOLDER "/%s", others.items[k]),
                     "#include <sys/types.h>\n");
        if (!string_starts_with(file->path, "headers/"))
            text_add(&library, file->text);
        else if (!others.count)
            add_file(reader,
                     string_printf(reader->arena, LIBRARY_FOLDER "%.*s.h", stem, file->path),
                     file->text);
    }
    add_file(reader, LIBRARY_FOLDER "library.c", text_string(&library));
}

static void add_source(ClangReader *reader, const Source *source) {
    const char *text = source->text;
    c_refuse_directives(source, reader->input->is_sealed, reader->diagnostics);
    for (size_t i = 0; i < reader->input->define_count; i++)
        text = c_override(reader->arena, text, reader->input->defines[i], &reader->is_constant[i]);
    VEC_PUSH(reader->arena, &reader->program->sources, source);
    add_file(reader, source->name, text);
}

static Strings arguments_for(const ClangReader *reader, uint32_t number) {
    static const char *const FIXED[] = {"-xc",
                                        "-std=gnu17",
                                        "--target=x86_64-linux-gnu",
                                        "-nostdinc",
                                        "-Wno-everything",
                                        "-isystem",
                                        HEADER_FOLDER,
                                        "-include",
                                        "builtins.h",
                                        "-include",
                                        PROTOTYPES,
                                        "-ferror-limit=20",
                                        "-Dmain=" RENAMED_MAIN};
    const CInput *input = reader->input;
    Strings arguments = {0};
    for (size_t i = 0; i < COUNT_OF(FIXED); i++)
        VEC_PUSH(reader->arena, &arguments, FIXED[i]);
    for (size_t i = 0; i < reader->own_names.count; i++)
        VEC_PUSH(reader->arena, &arguments,
                 string_printf(reader->arena, "-fno-builtin-%s", reader->own_names.items[i]));
    if (number == UNIT_LIBRARY)
        VEC_PUSH(reader->arena, &arguments, "-fno-builtin");
    for (size_t i = 0; number != UNIT_LIBRARY && i < input->include_folders.count; i++)
        VEC_PUSH(reader->arena, &arguments,
                 string_printf(reader->arena, "-I%s", input->include_folders.items[i]));
    for (size_t i = 0; number != UNIT_LIBRARY && i < input->define_count; i++)
        if (!reader->is_constant[i])
            VEC_PUSH(reader->arena, &arguments,
                     string_printf(reader->arena, "-D%s=%s", input->defines[i].name,
                                   input->defines[i].value));
    return arguments;
}

static void close_unit(ClangReader *reader) {
    if (reader->unit.parsed)
        reader->clang.disposeTranslationUnit(reader->unit.parsed);
    reader->unit.parsed = NULL;
}

static bool is_known_file(const ClangReader *reader, const char *name) {
    for (size_t i = 0; i < reader->files.count; i++)
        if (string_equals(reader->files.items[i].Filename, name) ||
            (string_starts_with(name, "./") &&
             string_equals(reader->files.items[i].Filename, name + 2)))
            return true;
    return false;
}

static void visit_inclusion(CXFile file, CXSourceLocation *stack, unsigned depth,
                            CXClientData context) {
    ClangReader *reader = context;
    const char *name = unit_string(&reader->unit, reader->clang.getFileName(file));
    if (!depth || is_known_file(reader, name))
        return;
    if (reader->input->is_sealed) {
        diagnostics_add(reader->diagnostics, SEVERITY_ERROR, unit_place(&reader->unit, stack[0]),
                        "a submission may include only standard headers and its own files");
        return;
    }
    size_t length = 0;
    const char *bytes = reader->clang.getFileContents(reader->unit.parsed, file, &length);
    const Source *source =
        lang_decode(reader->arena, name + (string_starts_with(name, "./") ? 2 : 0),
                    bytes ? bytes : "", length, reader->diagnostics);
    if (source)
        add_source(reader, source);
    reader->parses_again = true;
}

// Where gcc only warns about a variable named `index` or `round`, clang has to be told.
static bool learn_own_name(ClangReader *reader, const char *message) {
    const Strings parts = string_split(reader->arena, message, '\'');
    if (parts.count != 3 || !string_equals(parts.items[0], "redefinition of ") ||
        strings_have(reader->own_names, parts.items[1]))
        return false;
    VEC_PUSH(reader->arena, &reader->own_names, parts.items[1]);
    return true;
}

// gcc only warns where a `void` function is called before it is declared. So it is declared
// beforehand.
static bool learn_prototype(ClangReader *reader, const char *message, Location place) {
    const Strings parts = string_split(reader->arena, message, '\'');
    const char *line = place.source ? source_line(reader->arena, place.source, place.line) : "";
    if (parts.count != 3 || !string_equals(parts.items[0], "conflicting types for ") ||
        !c_find_word(line, parts.items[1]))
        return false;
    const int length = (int)(c_find_word(line, parts.items[1]) - line);
    const Strings words =
        string_words(reader->arena, string_copy(reader->arena, line, (size_t)length), " \t*");
    const char *prototype = string_printf(reader->arena, "%.*s%s();", length, line, parts.items[1]);
    if (words.count != 1 || !string_equals(words.items[0], "void") ||
        strings_have(reader->prototypes, prototype))
        return false;
    VEC_PUSH(reader->arena, &reader->prototypes, prototype);
    return true;
}

static void report_errors(ClangReader *reader, Location whole) {
    const Clang *clang = &reader->clang;
    Diagnostics errors = {.arena = reader->arena};
    for (unsigned i = 0; i < clang->getNumDiagnostics(reader->unit.parsed); i++) {
        CXDiagnostic diagnostic = clang->getDiagnostic(reader->unit.parsed, i);
        const Location place = unit_place(&reader->unit, clang->getDiagnosticLocation(diagnostic));
        const char *message = unit_string(&reader->unit, clang->getDiagnosticSpelling(diagnostic));
        if (clang->getDiagnosticSeverity(diagnostic) >= CXDiagnostic_Error) {
            diagnostics_add(&errors, SEVERITY_ERROR, place.source ? place : whole, "%s", message);
            reader->parses_again |=
                reader->own_names.count + reader->prototypes.count < MOST_REPAIRS &&
                (learn_own_name(reader, message) || learn_prototype(reader, message, place));
        }
        clang->disposeDiagnostic(diagnostic);
    }
    if (!reader->parses_again)
        diagnostics_add_all(reader->diagnostics, &errors);
}

static void parse(void *context) {
    ClangReader *reader = context;
    const Strings arguments = arguments_for(reader, reader->unit.number);
    const char *name = reader->file_name;
    if (reader->clang.parseTranslationUnit2(
            reader->index, *name == '-' ? string_printf(reader->arena, "./%s", name) : name,
            arguments.items, (int)arguments.count, reader->files.items,
            (unsigned)reader->files.count, CXTranslationUnit_None,
            &reader->unit.parsed) != CXError_Success)
        reader->unit.parsed = NULL;
}

// A header on the disk is known only after a first parse. It is then decoded as any other file is,
// has its constants overridden, and is handed to a second.
static void read_unit(ClangReader *reader, const char *name, uint32_t number) {
    const Location whole = {
        .source = reader->input->files.items[number > UNIT_LIBRARY ? number - UNIT_FIRST_FILE : 0]};
    ParseTrial trial = number == UNIT_LIBRARY ? NULL : reader->input->trial;
    reader->file_name = name;
    reader->prototypes.count = reader->own_names.count = 0;
    do {
        reader->files.items[0].Contents = phrase_join(reader->arena, reader->prototypes, "\n");
        reader->files.items[0].Length = strlen(reader->files.items[0].Contents);
        close_unit(reader);
        reader->parses_again = false;
        reader->unit = (ClangUnit){reader->arena,       &reader->clang, reader->program,
                                   reader->diagnostics, reader->input,  .number = number};
        if (!trial || trial(parse, reader, MOST_SECONDS_TO_PARSE))
            parse(reader);
        trial = NULL;
        if (!reader->unit.parsed)
            diagnostics_add(reader->diagnostics, SEVERITY_ERROR, whole,
                            "libclang could not parse this file: something in it is too large, or "
                            "is nested too deeply");
        else
            reader->clang.getInclusions(reader->unit.parsed, visit_inclusion, reader);
        if (!reader->parses_again && !reader->diagnostics->error_count)
            report_errors(reader, whole);
    } while (reader->parses_again && !reader->diagnostics->error_count);
    if (!reader->diagnostics->error_count)
        unit_read(&reader->unit);
}

static void refuse_unused_defines(const ClangReader *reader) {
    const Sources sources = reader->program->sources;
    for (size_t i = 0; i < reader->input->define_count; i++) {
        const char *name = reader->input->defines[i].name;
        if (!c_is_library_macro(name) && !c_any_has_word(sources, name))
            diagnostics_add(reader->diagnostics, SEVERITY_ERROR,
                            (Location){.source = sources.items[0]},
                            "-D %s: the program has nothing of that name", name);
    }
}

static void read_all(void *context) {
    ClangReader *reader = context;
    const CInput *input = reader->input;
    add_file(reader, PROTOTYPES, ""); // which is set for each parse
    add_library(reader);
    for (size_t i = 0; i < input->files.count; i++)
        add_source(reader, input->files.items[i]);
    for (size_t i = 0; i < input->headers.count; i++)
        add_source(reader, input->headers.items[i]);
    if (!reader->diagnostics->error_count)
        read_unit(reader, LIBRARY_FOLDER "library.c", UNIT_LIBRARY);
    for (uint32_t i = 0; i < input->files.count && !reader->diagnostics->error_count; i++)
        read_unit(reader, input->files.items[i]->name, UNIT_FIRST_FILE + i);
    if (!reader->diagnostics->error_count)
        refuse_unused_defines(reader);
}

CProgram *c_read(Arena *arena, const CInput *input, Diagnostics *diagnostics) {
    ClangReader reader = {arena, input, diagnostics, c_program_create(arena),
                          .is_constant = ARENA_ARRAY(arena, bool, input->define_count)};
    if (!load_clang(&reader.clang)) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, (Location){.source = input->files.items[0]},
                        "this is C, and to read C takes libclang 19, which is not installed; on "
                        "Debian it is the package libclang1-19");
        return NULL;
    }
    reader.index = reader.clang.createIndex(0, 0);
    reader.clang.toggleCrashRecovery(0); // which has just taken over the caller's signals
    const bool survived = arena_try(arena, read_all, &reader);
    close_unit(&reader);
    reader.clang.disposeIndex(reader.index);
    if (!survived)
        arena_fail(arena);
    return diagnostics->error_count ? NULL : reader.program;
}
