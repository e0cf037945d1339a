// Whole files. Each function returns 0, or an errno value.
#ifndef PLATFORM_FILE_H
#define PLATFORM_FILE_H

#include "base/text.h"

// Appends the file to `content`; "-" is standard input. EFBIG past `max_bytes`. Running out of
// memory fails the arena, so that it is never taken for a fault of the file.
int file_read(const char *path, size_t max_bytes, Text *content);

// The same, for what is left of an open descriptor; but running out of memory gives ENOMEM.
int file_read_descriptor(int descriptor, size_t max_bytes, Text *content);

// Replaces the file in one move, so that it is never seen half written. A symbolic link stays, and
// what it leads to is replaced. A device or a pipe is written in place.
int file_write(const char *path, const char *bytes, size_t length);

// Writes all of `bytes` to an open descriptor.
int file_write_descriptor(int descriptor, const char *bytes, size_t length);

// Creates a folder and its missing parents.
int file_make_folder(const char *path);

#endif
