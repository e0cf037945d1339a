// Decides whether a program meets one expectation.
#ifndef EXPECT_JUDGE_H
#define EXPECT_JUDGE_H

#include "cli/cli.h"
#include "expect/expectation.h"

// Returns NULL if it does, or else what falls short. The flags of the expectation are added to
// those of `cli`. Prints nothing.
const char *test_judge(const Cli *cli, const Text *program, const Expectation *expectation);

#endif
