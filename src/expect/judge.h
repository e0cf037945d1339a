// Decides whether a program meets one expectation.
#ifndef EXPECT_JUDGE_H
#define EXPECT_JUDGE_H

#include "driver/settings.h"
#include "expect/expectation.h"

// Adds the flags of an expectation to `settings`. They are those of the command that would show the
// same thing, so whoever owns the command line reads them.
typedef Problem FlagReader(Arena *arena, const Expectation *expectation, Settings *settings);

// The problem is what falls short. The flags of the expectation are added to `settings`.
Problem expectation_judge(Arena *arena, const Expectation *expectation, const char *path,
                          const Text *program, const Settings *settings, FlagReader *read_flags);

#endif
