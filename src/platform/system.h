// What Linux does better than POSIX asks. linux/ and posix/ each define all of this, and of
// pages.h; the build takes one of the two. Only this folder includes it.
#ifndef PLATFORM_SYSTEM_H
#define PLATFORM_SYSTEM_H

#include "platform/terminal.h"

#include <sys/types.h>

// At least 1.
uint64_t system_cores(void);

// The bytes of the machine, or of the container if that has fewer.
uint64_t system_memory(void);

// An empty file with no name, which a program that is started does not inherit.
int system_scratch_file(int *descriptor);

// Of the terminal on standard output.
TerminalSize system_window_size(void);

// Called in a new child: it is not to outlive its parent, nor use more than `memory` bytes. Each
// system sees to what it can here, and leaves the rest to the child's timer and to the parent.
void system_confine_child(size_t memory);

// 0 where that cannot be seen from outside; system_confine_child() has then set a limit.
size_t system_resident_bytes(pid_t process);

#endif
