// Tries work that its input can make crash or go on for ever, in a child process.
#ifndef PLATFORM_TRIAL_H
#define PLATFORM_TRIAL_H

#include <stdbool.h>

// Whether work(context) returns within `seconds` of processor time. All its effects are lost. Where
// no child is allowed, nothing is tried, and the answer is yes.
bool trial_returns(void (*work)(void *context), void *context, unsigned seconds);

#endif
