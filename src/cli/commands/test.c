#include "base/printable.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "expect/judge.h"
#include "lang/lang.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    Cli *cli;
    size_t passed, failed;
    bool unreadable;
} Tally;

// `line` is 0 for the file as a whole.
static void fail(Tally *tally, const char *path, uint32_t line, const char *problem) {
    Arena *arena = tally->cli->arena;
    const char *place = line ? string_printf(arena, "%s:%u", path, line) : path;
    output_print(tally->cli, string_printf(arena, "%s: %s\n", printable(arena, place),
                                           printable(arena, problem)));
    tally->failed++;
}

static void count_unreadable(Tally *tally) {
    tally->unreadable = true;
    tally->failed++;
}

static void test_expectation(Tally *tally, const char *path, const Text *program,
                             const Expectation *expectation) {
    Cli scratch = *tally->cli;
    scratch.arena = arena_create_child(tally->cli->arena);
    const char *problem = test_judge(&scratch, program, expectation);
    if (problem)
        fail(tally, path, expectation->line, problem);
    else
        tally->passed++;
    arena_destroy(scratch.arena);
}

static void test_file(Tally *tally, const char *path) {
    Arena *arena = tally->cli->arena;
    ProgramText file;
    if (!loading_read(tally->cli, path, &file)) {
        count_unreadable(tally);
        return;
    }
    Diagnostics diagnostics = {.arena = arena};
    const Source *source = lang_decode(arena, file.label, file.bytes, file.length, &diagnostics);
    if (!source) {
        loading_print_diagnostics(tally->cli, &diagnostics);
        count_unreadable(tally);
        return;
    }
    const Expectations expectations = expectations_read(arena, source);
    if (expectations.list.count == 0)
        fail(tally, file.label, 0, "no '// expect', '// outcomes' or '// rejected' line");
    for (size_t k = 0; k < expectations.list.count; k++)
        test_expectation(tally, file.label, &expectations.program, &expectations.list.items[k]);
}

typedef struct {
    Arena *arena;
    const char *folder;
    struct dirent **entries;
    int count;
    Strings paths;
} Scan;

static void copy_paths(void *context) {
    Scan *scan = context;
    const char *separator = scan->folder[strlen(scan->folder) - 1] == '/' ? "" : "/";
    for (int k = 0; k < scan->count; k++) {
        const char *name = scan->entries[k]->d_name;
        if (name[0] != '.')
            VEC_PUSH(scan->arena, &scan->paths,
                     string_printf(scan->arena, "%s%s%s", scan->folder, separator, name));
    }
}

// What is in a folder and not hidden, in order of name. Returns 0, or an errno value.
static int list_folder(Arena *arena, const char *folder, Strings *paths) {
    Scan scan = {.arena = arena, .folder = folder};
    scan.count = scandir(folder, &scan.entries, NULL, alphasort);
    if (scan.count < 0)
        return errno;
    const bool copied = arena_try(arena, copy_paths, &scan);
    for (int k = 0; k < scan.count; k++)
        free(scan.entries[k]);
    free(scan.entries);
    *paths = scan.paths;
    return copied ? 0 : ENOMEM;
}

// It follows no link to a folder, so it cannot go round in circles.
static void test_folder(Tally *tally, const char *folder) {
    Strings paths = {0};
    const int error = list_folder(tally->cli->arena, folder, &paths);
    if (error == ENOMEM)
        arena_fail(tally->cli->arena);
    if (error) {
        output_error(tally->cli, "cannot read %s: %s", folder, strerror(error));
        count_unreadable(tally);
        return;
    }
    for (size_t k = 0; k < paths.count; k++) {
        const char *path = paths.items[k], *extension = strrchr(path, '.');
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            test_folder(tally, path);
        else if (extension && string_equals(extension, ".ilv"))
            test_file(tally, path);
    }
}

ExitStatus command_test(Cli *cli) {
    Tally tally = {.cli = cli};
    for (size_t k = 0; k < cli->operands.count; k++) {
        const char *operand = cli->operands.items[k];
        struct stat status;
        if (stat(operand, &status) == 0 && S_ISDIR(status.st_mode))
            test_folder(&tally, operand);
        else
            test_file(&tally, operand);
    }
    const bool nothing_ran = tally.passed + tally.failed == 0;
    if (nothing_ran)
        output_error(cli, "nothing was tested: there is no .ilv file in the folders given");
    output_print(cli,
                 string_printf(cli->arena, "%zu passed, %zu failed\n", tally.passed, tally.failed));
    if (tally.unreadable)
        return STATUS_BAD_INPUT;
    return tally.failed > 0 || nothing_ran ? STATUS_VIOLATED : STATUS_OK;
}
