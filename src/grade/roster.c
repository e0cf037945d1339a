#include "grade/roster.h"

#include "grade/slug.h"
#include "lang/lang.h"
#include "platform/file.h"
#include "platform/folder.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

#define EXTENSION ".ilv"

typedef struct {
    Arena *arena;
    Roster roster;
    Interner paths;
    FileStatus harness; // zeroed if there is none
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

static Strings list_folder(Gathering *gathering, const char *path) {
    Arena *arena = gathering->arena;
    Strings paths = {0};
    const int error = folder_list(arena, path, &paths);
    if (error)
        warn(gathering, path, file_error_text(arena, error));
    for (size_t i = 0; !string_equals(path, ".") && i < paths.count; i++)
        paths.items[i] = folder_join(arena, path, paths.items[i]);
    return paths;
}

static bool is_harness(const Gathering *gathering, const FileStatus *status) {
    return status->device == gathering->harness.device &&
           status->serial == gathering->harness.serial;
}

// Returns whether it holds a submission. An empty folder near the top is likely to be a student.
static bool add_folder(Gathering *gathering, const char *folder, size_t depth) {
    const Strings paths = list_folder(gathering, folder);
    bool found = false;
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        FileStatus status;
        const int error = file_link_status(path, &status);
        if (error) {
            warn(gathering, path, file_error_text(gathering->arena, error));
        } else if (status.kind == FILE_FOLDER) {
            found |= add_folder(gathering, path, depth + 1);
        } else if (path[length_without_extension(path)] && !is_harness(gathering, &status)) {
            add_submission(gathering, path);
            found = true;
        } else if (!depth && status.kind == FILE_LINK) {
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

Problem roster_gather(Arena *arena, Strings paths, const char *harness, Roster *roster) {
    Gathering gathering = {.arena = arena, .paths = {.arena = arena}};
    if (harness)
        file_status(harness, &gathering.harness);
    for (size_t i = 0; i < paths.count; i++) {
        const char *path = paths.items[i];
        FileStatus status = {0};
        const int error = string_equals(path, "-") ? 0 : file_link_status(path, &status);
        if (error)
            return string_printf(arena, "cannot read %s: %s", path, file_error_text(arena, error));
        if (status.kind == FILE_FOLDER)
            add_folder(&gathering, path, 0);
        else
            add_submission(&gathering, path);
    }
    *roster = gathering.roster;
    if (!roster->submissions.count)
        return "there is no submission to grade";
    name_submissions(arena, roster);
    return NULL;
}

Problem roster_read(const Submission *submission, Text *content) {
    FileStatus status;
    if (!string_equals(submission->path, "-") && file_link_status(submission->path, &status) == 0) {
        if (status.kind == FILE_LINK)
            return "it is a symbolic link, and a submission may not read another file";
        if (status.kind != FILE_REGULAR)
            return "it is not a regular file";
    }
    const int error = file_read(submission->path, LANG_MAX_FILE_BYTES, content);
    if (error == EFBIG)
        return string_printf(content->arena, "it is larger than the limit of %d bytes",
                             LANG_MAX_FILE_BYTES);
    return error ? string_printf(content->arena, "it cannot be read: %s",
                                 file_error_text(content->arena, error))
                 : NULL;
}
