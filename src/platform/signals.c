#include "platform/signals.h"

#include <signal.h>

void signals_survive_failed_writes(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_catch_interrupt(void (*handler)(int signal_number)) {
    const struct sigaction action = {.sa_handler = handler,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    struct sigaction earlier;
    return sigaction(SIGINT, &action, &earlier) == 0 && earlier.sa_handler == SIG_IGN;
}

void signals_release_interrupt(bool was_ignored) {
    signal(SIGINT, was_ignored ? SIG_IGN : SIG_DFL);
}
