#include "api/checker.h"

#include "base/printable.h"

#include <stdlib.h>

static const char OUT_OF_MEMORY[] = "out of memory";

const char *interleave_version(void) {
    return INTERLEAVE_VERSION;
}

Interleave *interleave_create(void) {
    Interleave *checker = malloc(sizeof *checker);
    Arena *arena = arena_create();
    if (!checker || !arena) {
        free(checker);
        arena_destroy(arena);
        return NULL;
    }
    *checker = (Interleave){.arena = arena, .message = ""};
    return checker;
}

void interleave_free(Interleave *checker) {
    if (checker)
        arena_destroy(checker->arena);
    free(checker);
}

const char *interleave_message(const Interleave *checker) {
    return checker ? checker->message : OUT_OF_MEMORY;
}

typedef struct {
    Interleave *checker;
    CheckerWork *work;
    void *arguments;
    InterleaveStatus status;
} ApiCall;

static void make_call(void *context) {
    ApiCall *call = context;
    call->status = call->work(call->checker, call->arguments);
}

InterleaveStatus checker_run(Interleave *checker, CheckerWork *work, void *arguments) {
    ApiCall call = {checker, work, arguments, INTERLEAVE_OUT_OF_MEMORY};
    if (checker && !arena_try(checker->arena, make_call, &call))
        checker->message = OUT_OF_MEMORY;
    return call.status;
}

// The one that is freed soonest, so that a long-lived checker does not pile up messages.
static Arena *youngest_arena(const Interleave *checker) {
    if (checker->result_arena)
        return checker->result_arena;
    return checker->program_arena ? checker->program_arena : checker->arena;
}

InterleaveStatus checker_fail(Interleave *checker, InterleaveStatus status, const char *format,
                              ...) {
    Text message = {.arena = youngest_arena(checker)};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    checker->message = printable(message.arena, text_string(&message));
    return status;
}

void checker_drop_result(Interleave *checker) {
    arena_destroy(checker->result_arena);
    checker->result_arena = NULL;
    checker->result = NULL;
    checker->message = "";
}

void checker_drop_program(Interleave *checker) {
    checker_drop_result(checker);
    arena_destroy(checker->program_arena);
    checker->program_arena = NULL;
    checker->subject = (Subject){0};
}
