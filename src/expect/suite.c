#include "expect/suite.h"

#include "driver/program.h"
#include "platform/file.h"
#include "platform/folder.h"

#include <string.h>

static void fail(TestSuite *suite, const char *path, uint32_t line, Problem problem) {
    suite->on_failure(suite->context, path, line, problem);
    suite->failed++;
}

static void count_unreadable(TestSuite *suite) {
    suite->unreadable = true;
    suite->failed++;
}

static void run_expectation(TestSuite *suite, const char *path, const Text *program,
                            const Expectation *expectation) {
    Arena *scratch = arena_create_child(suite->arena);
    const Problem problem =
        expectation_judge(scratch, expectation, path, program, suite->settings, suite->read_flags);
    if (problem)
        fail(suite, path, expectation->line, problem);
    else
        suite->passed++;
    arena_destroy(scratch);
}

// NULL after reporting why not.
static const Source *read_source(const TestSuite *suite, const char *operand) {
    ProgramText file;
    const Problem problem = program_find(suite->arena, operand, &file);
    if (problem) {
        suite->on_unreadable(suite->context, problem);
        return NULL;
    }
    Diagnostics diagnostics = {.arena = suite->arena};
    const Source *source =
        lang_decode(suite->arena, file.label, file.bytes, file.length, &diagnostics);
    if (!source)
        suite->on_undecodable(suite->context, &diagnostics);
    return source;
}

// A folder may hold C that is no test, such as a part of a larger program.
static void run_file(TestSuite *suite, const char *operand, bool is_optional) {
    const Source *source = read_source(suite, operand);
    if (!source) {
        count_unreadable(suite);
        return;
    }
    const Expectations expectations = expectations_read(suite->arena, source);
    if (expectations.list.count == 0 && !is_optional)
        fail(suite, source->name, 0, "no '// expect', '// outcomes' or '// rejected' line");
    for (size_t k = 0; k < expectations.list.count; k++)
        run_expectation(suite, source->name, &expectations.program, &expectations.list.items[k]);
}

// It follows no link to a folder, so it cannot go round in circles.
static void run_folder(TestSuite *suite, const char *folder) {
    Arena *arena = suite->arena;
    Strings names = {0};
    const int error = folder_list(arena, folder, &names);
    if (error) {
        suite->on_unreadable(suite->context, string_printf(arena, "cannot read %s: %s", folder,
                                                           file_error_text(arena, error)));
        count_unreadable(suite);
    }
    for (size_t k = 0; k < names.count; k++) {
        const char *path = folder_join(arena, folder, names.items[k]);
        const char *extension = strrchr(path, '.');
        FileStatus status;
        if (file_link_status(path, &status) == 0 && status.kind == FILE_FOLDER)
            run_folder(suite, path);
        else if (extension && (string_equals(extension, ".ilv") || string_equals(extension, ".c")))
            run_file(suite, path, string_equals(extension, ".c"));
    }
}

void suite_run(TestSuite *suite, const char *operand) {
    FileStatus status;
    if (file_status(operand, &status) == 0 && status.kind == FILE_FOLDER)
        run_folder(suite, operand);
    else
        run_file(suite, operand, false);
}
