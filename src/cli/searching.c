#include "cli/searching.h"

#include "cli/output.h"
#include "platform/signals.h"
#include "platform/terminal.h"

#include <stdio.h>

#define ERASE_LINE "\r\033[K"

static const double QUIET_SECONDS = 1;
static const double MILLION = 1e6;

// A signal handler can reach nothing else.
static atomic_bool interrupted;
static bool interrupt_was_ignored, progress_shown;
static size_t violations_shown;

static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupted, true);
}

// The search for the other properties may go on for long after these are known.
static void show_violations(const Strings *violated) {
    for (; violations_shown < violated->count; violations_shown++) {
        output_aside(ERASE_LINE);
        output_aside(violated->items[violations_shown]);
        output_aside(" is violated. Ctrl-C stops the search and shows why.\n");
    }
}

static void show_progress(const Progress *progress, void *context) {
    (void)context;
    if (progress->seconds < QUIET_SECONDS)
        return;
    const double millions = (double)progress->states / MILLION;
    char line[128];
    snprintf(line, sizeof line, ERASE_LINE "%.1f M states, %.2f M/s, depth %u, %zu MB, %.0f s",
             millions, millions / progress->seconds, progress->depth, progress->bytes >> 20,
             progress->seconds);
    show_violations(progress->violated);
    output_aside(line);
    progress_shown = true;
}

SearchControl searching_begin(void) {
    atomic_store(&interrupted, false);
    violations_shown = 0;
    interrupt_was_ignored = signals_catch_interrupt(note_interrupt);
    return (SearchControl){.interrupted = &interrupted,
                           .on_progress = terminal_is_on(STREAM_ERROR) ? show_progress : NULL};
}

void searching_end(void) {
    signals_release_interrupt(interrupt_was_ignored);
    if (progress_shown)
        output_aside(ERASE_LINE);
    progress_shown = false;
}
