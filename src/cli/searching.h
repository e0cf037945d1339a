// Ctrl-C and the progress line of a search.
#ifndef CLI_SEARCHING_H
#define CLI_SEARCHING_H

#include "driver/check.h"

// Between these two, Ctrl-C ends a search made with the control rather than the process, and a long
// one shows its progress if standard error is a terminal.
SearchControl searching_begin(void);
void searching_end(void);

#endif
