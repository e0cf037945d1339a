// What the stepper shows after each command.
#ifndef SIMULATE_SCREEN_H
#define SIMULATE_SCREEN_H

#include "simulate/simulation.h"

// The last step, each process's source, the memory and the queues, then the possible moves. The
// source is cut round the current lines so that all fits in about `height` lines.
void screen_write(const Simulation *simulation, Style style, size_t height, Text *out);

#endif
