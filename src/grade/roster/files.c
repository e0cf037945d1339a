#include "grade/roster/files.h"

#include "base/intern.h"
#include "lang/lang.h"
#include "platform/archive.h"
#include "platform/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MEBIBYTE = 1 << 20,
    MOST_NESTED_ARCHIVES = 3, // within the one that is named
    MOST_NESTED_FOLDERS = 40, // within one archive
    MOST_INNER_ARCHIVE_BYTES = 64 * MEBIBYTE,
    MOST_METADATA_BYTES = 256 * MEBIBYTE,
};

// What may come out of an archive and of all those within it.
typedef struct {
    uint64_t entries, unpacked_bytes, kept_bytes;
} Quota;

static const Quota EXPORT_QUOTA = {200000, UINT64_C(4096) * MEBIBYTE, UINT64_C(1024) * MEBIBYTE};
static const Quota STUDENT_QUOTA = {10000, UINT64_C(256) * MEBIBYTE, UINT64_C(8) * MEBIBYTE};

typedef struct {
    const Quota *quota;
    Quota used;
    bool with_headers;
} QuotaUse;

static size_t stem_before(const char *name, const char *const *endings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (string_ends_any_case(name, endings[i]))
            return strlen(name) - strlen(endings[i]);
    return strlen(name);
}

size_t files_program_stem(const char *name) {
    static const char *const endings[] = {
        ".ilv.txt", ".ilv", ".txt",  ".c",  ".cc",  ".cpp",  ".cm",  ".pm",  ".pas",   ".pfc",
        ".p",       ".py",  ".java", ".sr", ".mpd", ".algo", ".alg", ".psc", ".pseudo"};
    return stem_before(name, endings, COUNT_OF(endings));
}

bool files_is_customary(const HandedFile *file) {
    static const char *const stems[] = {"readme",     "license",  "licence",     "copying",
                                        "cmakelists", "makefile", "requirements"};
    const size_t length = strcspn(file->name, ".");
    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (length == strlen(stems[i]) && strncasecmp(file->name, stems[i], length) == 0)
            return !string_ends_any_case(file->name, ".ilv");
    return false;
}

bool files_is_program(const HandedFile *file) {
    return file->kind != FILE_FOLDER && file->name[files_program_stem(file->name)] &&
           !files_is_customary(file);
}

bool files_is_header(const HandedFile *file) {
    return file->kind != FILE_FOLDER && string_ends_any_case(file->name, ".h");
}

bool files_is_document(const HandedFile *file) {
    static const char *const endings[] = {".pdf",   ".doc", ".docx", ".odt",  ".rtf",
                                          ".pages", ".png", ".jpg",  ".jpeg", ".heic"};
    return file->kind != FILE_FOLDER &&
           file->name[stem_before(file->name, endings, COUNT_OF(endings))] &&
           !files_is_customary(file);
}

static size_t most_bytes(const HandedFile *file) {
    if (file->is_archive)
        return MOST_INNER_ARCHIVE_BYTES;
    return string_equals(file->name, GRADESCOPE_METADATA) ? MOST_METADATA_BYTES
                                                          : LANG_MAX_FILE_BYTES;
}

static Problem too_large(Arena *arena, const HandedFile *file) {
    return string_printf(arena, "it is larger than the limit of %zu bytes", most_bytes(file));
}

static Problem cannot_read(Arena *arena, int error) {
    return string_printf(arena, "it cannot be read: %s", file_error_text(arena, error));
}

Problem files_read(const HandedFile *file, Text *content) {
    if (file->problem)
        return file->problem;
    if (file->kind == FILE_LINK)
        return "it is a symbolic link, and a submission may not read another file";
    if (file->kind != FILE_REGULAR)
        return "it is not a regular file";
    if (file->bytes) {
        text_add_bytes(content, file->bytes, file->length);
        return NULL;
    }
    const int error = file_read(file->path, most_bytes(file), content);
    if (error == EFBIG)
        return too_large(content->arena, file);
    return error ? cannot_read(content->arena, error) : NULL;
}

static HandedFile *new_file(Arena *arena, const char *name, const char *path, FileKind kind) {
    HandedFile *file = ARENA_NEW(arena, HandedFile);
    const bool is_archive = kind == FILE_REGULAR && archive_is_named(name);
    *file = (HandedFile){name, path, is_archive ? FILE_FOLDER : kind, .is_archive = is_archive};
    return file;
}

static int compare_files(const void *left, const void *right) {
    return strcmp((*(HandedFile *const *)left)->name, (*(HandedFile *const *)right)->name);
}

static void sort_children(HandedFile *folder) {
    if (folder->children.count)
        qsort(folder->children.items, folder->children.count, sizeof(HandedFile *), compare_files);
}

typedef struct {
    Arena *arena;
    QuotaUse *use;
    size_t depth; // of archives
    Interner paths;
    HandedFiles folders; // by the number of their path; the archive is the first
} Unpacking;

static void unpack(Arena *arena, HandedFile *archive, ArchiveWalk from, QuotaUse *use,
                   size_t depth);

static Problem exceeds(Arena *arena, const QuotaUse *use) {
    const Quota *quota = use->quota;
    if (use->used.entries > quota->entries)
        return string_printf(arena, "it holds more than the limit of %u files",
                             (unsigned)quota->entries);
    if (use->used.unpacked_bytes > quota->unpacked_bytes)
        return string_printf(arena, "it unpacks to more than the limit of %u MiB",
                             (unsigned)(quota->unpacked_bytes / MEBIBYTE));
    if (use->used.kept_bytes > quota->kept_bytes)
        return string_printf(arena, "it holds more than the limit of %u MiB of programs",
                             (unsigned)(quota->kept_bytes / MEBIBYTE));
    return NULL;
}

// A student's archive has a quota of its own, so that it costs nobody else their mark.
static void unpack_students(Arena *arena, HandedFile *archive, ArchiveWalk from, bool with_headers,
                            QuotaUse *export) {
    QuotaUse use = {&STUDENT_QUOTA, .with_headers = with_headers};
    Arena *own = arena_create_child(arena);
    unpack(own, archive, from, &use, 1);
    if (archive->problem) {
        archive->problem = string_printf(arena, "%s", archive->problem);
        arena_destroy(own);
    } else if (export) {
        export->used.kept_bytes += use.used.kept_bytes;
        export->used.entries += use.used.entries;
    }
}

static void take_content(Unpacking *unpacking, HandedFile *file, const Text *content) {
    const ArchiveWalk from = {.bytes = text_string(content), .length = content->length};
    if (content->length > most_bytes(file)) {
        file->problem = too_large(unpacking->arena, file);
    } else if (!file->is_archive) {
        file->bytes = string_copy(unpacking->arena, from.bytes, from.length);
        file->length = from.length;
        unpacking->use->used.kept_bytes += from.length;
    } else if (!unpacking->depth) {
        unpack_students(unpacking->arena, file, from, unpacking->use->with_headers, unpacking->use);
    } else if (unpacking->depth < MOST_NESTED_ARCHIVES) {
        unpack(unpacking->arena, file, from, unpacking->use, unpacking->depth + 1);
    } else {
        file->problem = string_printf(unpacking->arena, "archives nest deeper than the limit of %d",
                                      MOST_NESTED_ARCHIVES);
    }
}

static void read_entry(Unpacking *unpacking, ArchiveReader *reader, HandedFile *file) {
    Text content = {.arena = arena_create_child(unpacking->arena)};
    file->problem = archive_read(reader, most_bytes(file), &content);
    unpacking->use->used.unpacked_bytes += content.length;
    if (!file->problem)
        take_content(unpacking, file, &content);
    arena_destroy(content.arena);
}

static HandedFile *add_child(Unpacking *unpacking, HandedFile *folder, const char *name,
                             FileKind kind) {
    Arena *arena = unpacking->arena;
    HandedFile *file = new_file(arena, string_printf(arena, "%s", name),
                                folder_join(arena, folder->path, name), kind);
    file->in_archive = true;
    unpacking->use->used.entries++;
    VEC_PUSH(arena, &folder->children, file);
    return file;
}

static HandedFile *subfolder(Unpacking *unpacking, HandedFile *folder, const char *name,
                             Arena *scratch) {
    const char *path = folder_join(scratch, folder->path, name);
    const uint32_t number = intern_add(&unpacking->paths, path, strlen(path));
    if (number == unpacking->folders.count)
        VEC_PUSH(unpacking->arena, &unpacking->folders,
                 add_child(unpacking, folder, name, FILE_FOLDER));
    return unpacking->folders.items[number];
}

// `.` and `..` lead nowhere. There are no names at all for what is hidden.
static Strings names_along(Arena *arena, const char *path) {
    const Strings words = string_words(arena, path, "/\\");
    Strings names = {0};
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (string_equals(word, ".") || string_equals(word, ".."))
            continue;
        if (*word == '.' || string_equals(word, "__MACOSX"))
            return (Strings){0};
        VEC_PUSH(arena, &names, word);
    }
    return names;
}

// Folders past the limit are taken for one. Returns NULL for a folder, and for what is hidden.
static HandedFile *place_entry(Unpacking *unpacking, const ArchiveEntry *entry) {
    Arena *scratch = arena_create_child(unpacking->arena);
    const Strings names = names_along(scratch, entry->path);
    const bool is_file = names.count && entry->kind != FILE_FOLDER;
    HandedFile *folder = unpacking->folders.items[0];
    for (size_t i = 0; i + is_file < names.count && i < MOST_NESTED_FOLDERS; i++)
        folder = subfolder(unpacking, folder, names.items[i], scratch);
    HandedFile *file = is_file ? add_child(unpacking, folder, VEC_LAST(&names), entry->kind) : NULL;
    unpacking->use->used.entries += !names.count;
    arena_destroy(scratch);
    return file;
}

// To pass over an entry of a compressed tar is to unpack it, so a student's count too.
static Problem visit_entry(void *context, ArchiveReader *reader, const ArchiveEntry *entry) {
    Unpacking *unpacking = context;
    Quota *used = &unpacking->use->used;
    HandedFile *file = place_entry(unpacking, entry);
    const bool is_wanted = file && entry->kind == FILE_REGULAR &&
                           (file->is_archive || files_is_program(file) ||
                            (unpacking->use->with_headers && files_is_header(file)) ||
                            string_equals(file->name, GRADESCOPE_METADATA));
    if (is_wanted && entry->bytes <= most_bytes(file)) {
        read_entry(unpacking, reader, file);
        return exceeds(unpacking->arena, unpacking->use);
    }
    if (is_wanted)
        file->problem = too_large(unpacking->arena, file);
    used->unpacked_bytes += unpacking->depth ? entry->bytes : 0;
    return exceeds(unpacking->arena, unpacking->use);
}

static void unpack(Arena *arena, HandedFile *archive, ArchiveWalk from, QuotaUse *use,
                   size_t depth) {
    Unpacking unpacking = {arena, use, depth, .paths = {.arena = arena}};
    intern_add(&unpacking.paths, archive->path, strlen(archive->path));
    VEC_PUSH(arena, &unpacking.folders, archive);
    from.visit = visit_entry;
    from.context = &unpacking;
    archive->problem = archive_walk(arena, &from);
    for (size_t i = 0; i < unpacking.folders.count; i++)
        sort_children(unpacking.folders.items[i]);
    if (archive->problem)
        archive->children = (HandedFiles){0};
}

static HandedFile *file_on_disk(Arena *arena, const char *path, FileStatus *status) {
    const char *slash = strrchr(path, '/');
    *status = (FileStatus){.kind = FILE_REGULAR};
    const int error = string_equals(path, "-") ? 0 : file_link_status(path, status);
    HandedFile *file = new_file(arena, slash ? slash + 1 : path, path, status->kind);
    file->problem = error ? cannot_read(arena, error) : NULL;
    return file;
}

HandedFile *files_single(Arena *arena, const char *path) {
    return file_on_disk(arena, path, &(FileStatus){0});
}

static void list_folder(Arena *arena, HandedFile *folder, const FileStatus *skipped,
                        bool with_headers) {
    Strings names = {0};
    const int error = folder_list(arena, folder->path, &names);
    folder->problem = error ? cannot_read(arena, error) : NULL;
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        FileStatus status;
        HandedFile *file = file_on_disk(
            arena, string_equals(folder->path, ".") ? name : folder_join(arena, folder->path, name),
            &status);
        if (string_equals(name, "__MACOSX") ||
            (skipped && status.device == skipped->device && status.serial == skipped->serial))
            continue;
        VEC_PUSH(arena, &folder->children, file);
        if (file->is_archive)
            unpack_students(arena, file, (ArchiveWalk){.path = file->path}, with_headers, NULL);
        else if (file->kind == FILE_FOLDER)
            list_folder(arena, file, skipped, with_headers);
    }
}

HandedFile *files_gather(Arena *arena, const char *path, const char *skipped, bool with_headers) {
    HandedFile *root = files_single(arena, path);
    FileStatus status;
    if (root->is_archive && !root->problem)
        unpack(arena, root, (ArchiveWalk){.path = path},
               &(QuotaUse){&EXPORT_QUOTA, .with_headers = with_headers}, 0);
    else if (root->kind == FILE_FOLDER && !root->problem)
        list_folder(arena, root, skipped && file_status(skipped, &status) == 0 ? &status : NULL,
                    with_headers);
    return root;
}
