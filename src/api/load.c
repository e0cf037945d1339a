#include "api/checker.h"

#include <string.h>

typedef struct {
    Problem (*find)(Arena *arena, const char *name, ProgramText *text); // NULL for given text
    const char *name;
    const char *bytes;
    size_t length;
} LoadArguments;

static InterleaveStatus compile(Interleave *checker, const ProgramText *text) {
    const Subject subject = driver_load(checker->program_arena, text, &checker->settings);
    Text message = {.arena = checker->program_arena};
    diagnostics_write(subject.diagnostics, &message);
    checker->message = text_string(&message);
    checker->subject = subject; // last, so that a load that runs out of memory leaves no program
    return subject.model ? INTERLEAVE_OK : INTERLEAVE_BAD_PROGRAM;
}

static InterleaveStatus load(Interleave *checker, void *arguments) {
    const LoadArguments *given = arguments;
    checker_drop_program(checker);
    Arena *arena = checker->program_arena = arena_create_child(checker->arena);
    if (!given->name || (!given->find && !given->bytes))
        return checker_fail(checker, INTERLEAVE_BAD_CALL, "the program's %s is NULL",
                            given->name ? "text" : "name");
    const char *name = string_copy(arena, given->name, strlen(given->name));
    ProgramText text = {name, name, given->bytes, given->length, NULL};
    const Problem problem = given->find ? given->find(arena, name, &text) : NULL;
    return problem ? checker_fail(checker, INTERLEAVE_BAD_PROGRAM, "%s", problem)
                   : compile(checker, &text);
}

InterleaveStatus interleave_load_file(Interleave *checker, const char *path) {
    return checker_run(checker, load, &(LoadArguments){.find = program_read_file, .name = path});
}

InterleaveStatus interleave_load_text(Interleave *checker, const char *name, const char *text,
                                      size_t length) {
    return checker_run(checker, load,
                       &(LoadArguments){.name = name, .bytes = text, .length = length});
}

InterleaveStatus interleave_load_builtin(Interleave *checker, const char *name) {
    return checker_run(checker, load, &(LoadArguments){.find = program_find_builtin, .name = name});
}
