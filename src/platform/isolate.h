// Runs code that may not survive a failed allocation, such as cgraph, which goes on to use the null
// pointer. It runs in a child process, so whatever it breaks is thrown away.
#ifndef PLATFORM_ISOLATE_H
#define PLATFORM_ISOLATE_H

#include "base/arena.h"

// A copy in `arena` of the text that work(context) returns; its other effects on memory are lost.
// Fails the arena if memory ran out in the child. A crash with any other cause is a fault, and is
// raised again here. Where no child is allowed, or this is one already, the work runs in this
// process.
const char *isolate_text(Arena *arena, const char *(*work)(void *context), void *context);

#endif
