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

static void note_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupted, true);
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
    output_aside(line);
    progress_shown = true;
}

SearchControl searching_begin(void) {
    atomic_store(&interrupted, false);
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
