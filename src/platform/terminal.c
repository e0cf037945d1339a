#include "platform/terminal.h"

#include "platform/file.h"
#include "platform/system.h"

#include <stdlib.h>
#include <unistd.h>

static const int DESCRIPTORS[] = {
    [STREAM_INPUT] = STDIN_FILENO, [STREAM_OUTPUT] = STDOUT_FILENO, [STREAM_ERROR] = STDERR_FILENO};

bool terminal_is_on(Stream stream) {
    return isatty(DESCRIPTORS[stream]);
}

TerminalSize terminal_size(void) {
    return system_window_size();
}

bool terminal_takes_colour(void) {
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return terminal_is_on(STREAM_OUTPUT) && !(no_colour && *no_colour) &&
           !(terminal && string_equals(terminal, "dumb"));
}

int terminal_write(Stream stream, const char *bytes, size_t length) {
    return file_write_descriptor(DESCRIPTORS[stream], bytes, length);
}
