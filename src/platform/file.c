#include "platform/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    int descriptor;
    size_t max_bytes;
    Text *content;
    int error;
} FileReading;

static void read_to_end(void *context) {
    FileReading *reading = context;
    char block[16384];
    for (size_t total = 0; !reading->error;) {
        const ssize_t count = read(reading->descriptor, block, sizeof block);
        if (count == 0)
            return;
        if (count < 0) {
            reading->error = errno;
            return;
        }
        total += (size_t)count;
        if (total > reading->max_bytes)
            reading->error = EFBIG;
        else
            text_add_bytes(reading->content, block, (size_t)count);
    }
}

int file_read_descriptor(int descriptor, size_t max_bytes, Text *content) {
    FileReading reading = {descriptor, max_bytes, content, 0};
    return arena_try(content->arena, read_to_end, &reading) ? reading.error : ENOMEM;
}

int file_read(const char *path, size_t max_bytes, Text *content) {
    const bool standard_input = string_equals(path, "-");
    const int descriptor = standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    const int error = file_read_descriptor(descriptor, max_bytes, content);
    if (!standard_input)
        close(descriptor);
    if (error == ENOMEM)
        arena_fail(content->arena);
    return error;
}

int file_write_descriptor(int descriptor, const char *bytes, size_t length) {
    while (length) {
        const ssize_t count = write(descriptor, bytes, length);
        if (count < 0 && errno != EINTR)
            return errno;
        if (count > 0) {
            bytes += count;
            length -= (size_t)count;
        }
    }
    return 0;
}

static int open_and_write(const char *path, int flags, const char *bytes, size_t length) {
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC | flags, 0666);
    if (descriptor < 0)
        return errno;
    const int error = file_write_descriptor(descriptor, bytes, length);
    return close(descriptor) != 0 && !error ? errno : error;
}

// Where a chain of symbolic links ends, whether or not a file is there yet.
static int follow_links(const char *path, char end[PATH_MAX]) {
    enum { MAX_LINKS = 40 };
    if (snprintf(end, PATH_MAX, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (int links = 0; links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(end, target, sizeof target);
        if (length <= 0)
            return 0; // no link; any other trouble shows when it is written
        const char *slash = strrchr(end, '/');
        const size_t folder = target[0] == '/' || !slash ? 0 : (size_t)(slash - end) + 1;
        if (folder + (size_t)length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(end + folder, target, (size_t)length);
        end[folder + (size_t)length] = '\0';
    }
    return ELOOP;
}

static int replace_file(const char *path, const char *bytes, size_t length) {
    char draft[PATH_MAX];
    if (snprintf(draft, sizeof draft, "%s.%ld.tmp", path, (long)getpid()) >= (int)sizeof draft)
        return ENAMETOOLONG;
    int error = open_and_write(draft, O_CREAT | O_TRUNC | O_NOFOLLOW, bytes, length);
    if (!error && rename(draft, path) != 0)
        error = errno;
    if (error)
        unlink(draft);
    return error;
}

static bool is_open_as(const struct stat *file, int descriptor) {
    struct stat open_file;
    return fstat(descriptor, &open_file) == 0 && open_file.st_dev == file->st_dev &&
           open_file.st_ino == file->st_ino;
}

int file_write(const char *path, const char *bytes, size_t length) {
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && !S_ISREG(status.st_mode))
        return open_and_write(path, 0, bytes, length);
    char end[PATH_MAX];
    const int error = follow_links(path, end);
    if (error)
        return error;
    // /dev/stdout may lead to a file. Replacing that would lose all else that is printed.
    for (int stream = STDOUT_FILENO; exists && stream <= STDERR_FILENO; stream++)
        if (!string_equals(path, end) && is_open_as(&status, stream))
            return file_write_descriptor(stream, bytes, length);
    return replace_file(end, bytes, length);
}

int file_append(const char *path, const char *bytes, size_t length) {
    return open_and_write(path, O_APPEND | O_CREAT, bytes, length);
}

int file_remove(const char *path) {
    return access(path, F_OK) != 0 || unlink(path) == 0 || errno == ENOENT ? 0 : errno;
}

static int describe(int (*ask)(const char *, struct stat *), const char *path, FileStatus *status) {
    struct stat found;
    if (ask(path, &found) != 0)
        return errno;
    const FileKind kind = S_ISREG(found.st_mode)   ? FILE_REGULAR
                          : S_ISDIR(found.st_mode) ? FILE_FOLDER
                          : S_ISLNK(found.st_mode) ? FILE_LINK
                                                   : FILE_OTHER;
    *status = (FileStatus){kind, (uint64_t)found.st_size, found.st_dev, found.st_ino};
    return 0;
}

int file_status(const char *path, FileStatus *status) {
    return describe(stat, path, status);
}

int file_link_status(const char *path, FileStatus *status) {
    return describe(lstat, path, status);
}

// strerror() may not be called from several threads, as the library's functions may.
const char *file_error_text(Arena *arena, int error) {
    char text[256];
    if (strerror_r(error, text, sizeof text) != 0)
        return string_printf(arena, "Unknown error %d", error);
    return string_copy(arena, text, strlen(text));
}
