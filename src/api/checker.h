// What the handle of include/interleave.h holds, and how a public call runs.
#ifndef API_CHECKER_H
#define API_CHECKER_H

#include "driver/load.h"
#include "interleave.h"

// Each arena is a child of the one before, so dropping a program drops its result too.
struct Interleave {
    Arena *arena;
    Settings settings;
    atomic_bool interrupted;

    Arena *program_arena; // or NULL
    Subject subject;      // its model is NULL unless the last load succeeded

    Arena *result_arena;  // or NULL
    const Result *result; // NULL unless the last check succeeded

    const char *message;
};

typedef InterleaveStatus CheckerWork(Interleave *checker, void *arguments);

// Runs the body of a public call, and turns a shortage of memory into a status.
InterleaveStatus checker_run(Interleave *checker, CheckerWork *work, void *arguments);

// Sets the message and returns `status`.
InterleaveStatus checker_fail(Interleave *checker, InterleaveStatus status, const char *format, ...)
    PRINTF_LIKE(3, 4);

// These also clear the message, which may live in what they free.
void checker_drop_program(Interleave *checker);
void checker_drop_result(Interleave *checker);

#endif
