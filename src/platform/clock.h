#ifndef PLATFORM_CLOCK_H
#define PLATFORM_CLOCK_H

#include <stdint.h>

// On a clock that never goes back. Only differences mean anything.
double clock_seconds(void);

// Microseconds since 1970.
uint64_t clock_wall_microseconds(void);

#endif
