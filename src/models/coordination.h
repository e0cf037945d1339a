// Whether a program's processes wait for each other's work, and not only for a section.
//
// A semaphore is a signal if one process takes it and another gives to it without ever taking it. A
// program coordinates if it uses a cond, or a signal beside a lock: a mutex, a monitor, or a
// semaphore that is taken and is no signal. A consumer then waits for an item, and a producer that
// stayed in a `noncritical` which nobody wrote would make a right buffer look wrong.
#ifndef MODELS_COORDINATION_H
#define MODELS_COORDINATION_H

#include "vm/model.h"

// Fills in Process.noncritical_owed.
void coordination_mark(Arena *scratch, Model *model);

#endif
