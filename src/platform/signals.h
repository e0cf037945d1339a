// Signals. These change the whole process, so only the command calls them.
#ifndef PLATFORM_SIGNALS_H
#define PLATFORM_SIGNALS_H

#include <stdbool.h>

// Makes a closed pipe or a limit on file size fail the write, instead of ending the process.
void signals_survive_failed_writes(void);

// Calls `handler` on the next Ctrl-C; a second one ends the process. Returns whether Ctrl-C was
// being ignored, for signals_release_interrupt().
bool signals_catch_interrupt(void (*handler)(int signal_number));
void signals_release_interrupt(bool was_ignored);

#endif
