// Judges every expectation in files and folders, and reports each failure as it is found.
#ifndef EXPECT_SUITE_H
#define EXPECT_SUITE_H

#include "expect/judge.h"

typedef struct {
    Arena *arena;
    const Settings *settings;
    FlagReader *read_flags;
    // `line` is 0 for the file as a whole.
    void (*on_failure)(void *context, const char *path, uint32_t line, Problem problem);
    // A file or a folder cannot be read; a file is no text.
    void (*on_unreadable)(void *context, Problem problem);
    void (*on_undecodable)(void *context, const Diagnostics *diagnostics);
    void *context;

    size_t passed, failed;
    bool unreadable; // one of the last two was called, which counts as a failure too
} TestSuite;

// `operand` is a program, as program_find() takes it, or a folder of .ilv files at any depth.
void suite_run(TestSuite *suite, const char *operand);

#endif
