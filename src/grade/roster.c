#include "grade/roster.h"

#include "grade/slug.h"
#include "lang/lang.h"
#include "platform/file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define EXTENSION ".ilv"

typedef struct {
    Arena *arena;
    Roster roster;
    Interner paths;
    struct stat harness; // zeroed if there is none
} Gathering;

static size_t length_without_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, EXTENSION) == 0 ? (size_t)(dot - path) : strlen(path);
}

static void add_submission(Gathering *gathering, const char *path) {
    const size_t known = gathering->paths.entries.count;
    if (intern_add(&gathering->paths, path, strlen(path)) == known)
        VEC_PUSH(gathering->arena, &gathering->roster.submissions, (Submission){path, NULL});
}

static void warn(Gathering *gathering, const char *path, const char *cause) {
    VEC_PUSH(gathering->arena, &gathering->roster.warnings,
             string_printf(gathering->arena, "%s is not graded: %s", path, cause));
}

typedef struct {
    Arena *arena;
    DIR *folder;
    const char *prefix;
    Strings paths;
} Listing;

static void read_entries(void *context) {
    Listing *listing = context;
    for (const struct dirent *entry; (entry = readdir(listing->folder));)
        if (entry->d_name[0] != '.')
            VEC_PUSH(listing->arena, &listing->paths,
                     string_printf(listing->arena, "%s%s", listing->prefix, entry->d_name));
}

static int compare_paths(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static Strings list_folder(Gathering *gathering, const char *path) {
    Arena *arena = gathering->arena;
    Listing listing = {.arena = arena, .prefix = ""};
    if (!string_equals(path, "."))
        listing.prefix =
            string_printf(arena, "%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/");
    listing.folder = opendir(path);
    if (!listing.folder) {
        warn(gathering, path, strerror(errno));
        return listing.paths;
    }
    const bool enough_memory = arena_try(arena, read_entries, &listing);
    closedir(listing.folder);
    if (!enough_memory)
        arena_fail(arena);
    if (listing.paths.count)
        qsort(listing.paths.items, listing.paths.count, sizeof(char *), compare_paths);
    return listing.paths;
}

static bool is_harness(const Gathering *gathering, const struct stat *status) {
    return status->st_dev == gathering->harness.st_dev &&
           status->st_ino == gathering->harness.st_ino;
}

// Returns whether it holds a submission. An empty folder near the top is likely to be a student.
static bool add_folder(Gathering *gathering, const char *folder, size_t depth) {
    const Strings paths = list_folder(gathering, folder);
    bool found = false;
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        struct stat status;
        if (lstat(path, &status) != 0) {
            warn(gathering, path, strerror(errno));
        } else if (S_ISDIR(status.st_mode)) {
            found |= add_folder(gathering, path, depth + 1);
        } else if (path[length_without_extension(path)] && !is_harness(gathering, &status)) {
            add_submission(gathering, path);
            found = true;
        } else if (!depth && S_ISLNK(status.st_mode)) {
            warn(gathering, path, "it is a symbolic link");
        }
    }
    if (!found && depth <= 1)
        warn(gathering, folder, "it holds no " EXTENSION " file");
    return found;
}

// The bytes of the folders that every path starts with.
static size_t shared_prefix(const Roster *roster) {
    const char *first = roster->submissions.items[0].path;
    size_t length = strlen(first);
    for (size_t i = 1; i < roster->submissions.count; i++) {
        size_t same = 0;
        while (same < length && roster->submissions.items[i].path[same] == first[same])
            same++;
        length = same;
    }
    while (length && first[length - 1] != '/')
        length--;
    return length;
}

static void name_submissions(Arena *arena, Roster *roster) {
    const size_t prefix = shared_prefix(roster);
    Interner taken = {.arena = arena};
    for (size_t i = 0; i < roster->submissions.count; i++) {
        const char *rest = roster->submissions.items[i].path + prefix;
        roster->submissions.items[i].name =
            slug_claim(&taken, string_copy(arena, rest, length_without_extension(rest)));
    }
}

Roster roster_gather(Arena *arena, Strings paths, const char *harness) {
    Gathering gathering = {.arena = arena, .paths = {.arena = arena}};
    if (harness && stat(harness, &gathering.harness) != 0)
        gathering.harness = (struct stat){0};
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        struct stat status = {0};
        if (!string_equals(path, "-") && lstat(path, &status) != 0)
            return (Roster){.problem =
                                string_printf(arena, "cannot read %s: %s", path, strerror(errno))};
        if (S_ISDIR(status.st_mode))
            add_folder(&gathering, path, 0);
        else
            add_submission(&gathering, path);
    }
    if (gathering.roster.submissions.count)
        name_submissions(arena, &gathering.roster);
    else
        gathering.roster.problem = "there is no submission to grade";
    return gathering.roster;
}

const char *roster_read(const Submission *submission, Text *content) {
    struct stat status;
    if (!string_equals(submission->path, "-") && lstat(submission->path, &status) == 0) {
        if (S_ISLNK(status.st_mode))
            return "it is a symbolic link, and a submission may not read another file";
        if (!S_ISREG(status.st_mode))
            return "it is not a regular file";
    }
    const int error = file_read(submission->path, LANG_MAX_FILE_BYTES, content);
    if (error == EFBIG)
        return string_printf(content->arena, "it is larger than the limit of %d bytes",
                             LANG_MAX_FILE_BYTES);
    return error ? string_printf(content->arena, "it cannot be read: %s", strerror(error)) : NULL;
}
