// The standard streams, and the terminal that may be behind them.
#ifndef PLATFORM_TERMINAL_H
#define PLATFORM_TERMINAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { STREAM_INPUT, STREAM_OUTPUT, STREAM_ERROR } Stream;

bool terminal_is_on(Stream stream);

// Each is 0 where it is not known.
typedef struct {
    size_t columns, rows;
} TerminalSize;

// These two are about standard output. Colour takes a terminal that is not dumb, and no NO_COLOR.
TerminalSize terminal_size(void);
bool terminal_takes_colour(void);

// Writes all of `bytes`, unbuffered.
int terminal_write(Stream stream, const char *bytes, size_t length);

#endif
