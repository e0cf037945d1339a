#include "platform/folder.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

int folder_make(const char *path) {
    char prefix[PATH_MAX];
    const size_t length = strlen(path);
    if (length >= sizeof prefix)
        return ENAMETOOLONG;
    for (size_t end = 1; end <= length; end++) {
        if (end < length && path[end] != '/')
            continue;
        memcpy(prefix, path, end);
        prefix[end] = '\0';
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            return errno;
    }
    struct stat status;
    if (stat(path, &status) != 0)
        return errno;
    return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
}

typedef struct {
    Arena *arena;
    DIR *folder;
    Strings names;
} Listing;

static void read_entries(void *context) {
    Listing *listing = context;
    for (const struct dirent *entry; (entry = readdir(listing->folder));)
        if (entry->d_name[0] != '.')
            VEC_PUSH(listing->arena, &listing->names,
                     string_copy(listing->arena, entry->d_name, strlen(entry->d_name)));
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

int folder_list(Arena *arena, const char *path, Strings *names) {
    Listing listing = {.arena = arena, .folder = opendir(path)};
    if (!listing.folder && errno == ENOMEM)
        arena_fail(arena);
    if (!listing.folder)
        return errno;
    const bool enough_memory = arena_try(arena, read_entries, &listing);
    closedir(listing.folder);
    if (!enough_memory)
        arena_fail(arena);
    if (listing.names.count)
        qsort(listing.names.items, listing.names.count, sizeof(char *), compare_names);
    *names = listing.names;
    return 0;
}

const char *folder_join(Arena *arena, const char *folder, const char *name) {
    assert(*folder);
    return string_printf(arena, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                         name);
}
