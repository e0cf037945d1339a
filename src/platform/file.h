// Whole files. Here as in all of this folder, a function that can fail returns 0 or an errno value.
#ifndef PLATFORM_FILE_H
#define PLATFORM_FILE_H

#include "base/text.h"

#include <stdint.h>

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

// Adds to the end of a file, which is created if need be.
int file_append(const char *path, const char *bytes, size_t length);

// A file that is not there is no error.
int file_remove(const char *path);

typedef enum { FILE_REGULAR, FILE_FOLDER, FILE_LINK, FILE_OTHER } FileKind;

typedef struct {
    FileKind kind;
    uint64_t bytes;
    uint64_t device, serial; // together, the same for every name of one file
} FileStatus;

// Of what the path leads to. On failure `status` is left alone.
int file_status(const char *path, FileStatus *status);

// The same, but a symbolic link is not followed.
int file_link_status(const char *path, FileStatus *status);

// What an errno value means, in words.
const char *file_error_text(Arena *arena, int error);

#endif
