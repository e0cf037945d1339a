#ifndef PLATFORM_CLOCK_H
#define PLATFORM_CLOCK_H

// On a clock that never goes back. Only differences mean anything.
double clock_seconds(void);

#endif
