// libarchive is loaded when the first archive is read. It brings a dozen libraries with it, and
// loading those at the start would take longer than checking a small program does.
#include "platform/archive.h"

#include "base/printable.h"
#include "platform/library.h"

#include <archive.h>
#include <archive_entry.h>
#include <iconv.h>
#include <locale.h>
#include <string.h>

#define LIBRARY "libarchive.so.13"

// A zip is read from its directory only, so that one which was cut short is an error.
#define READERS(X)                                                                                 \
    X(read_support_format_zip_seekable)                                                            \
    X(read_support_format_tar)                                                                     \
    X(read_support_format_7zip)                                                                    \
    X(read_support_format_rar)                                                                     \
    X(read_support_format_rar5)                                                                    \
    X(read_support_filter_gzip)                                                                    \
    X(read_support_filter_bzip2)                                                                   \
    X(read_support_filter_xz)

#define FUNCTIONS(X)                                                                               \
    READERS(X)                                                                                     \
    X(read_new)                                                                                    \
    X(read_free)                                                                                   \
    X(read_open_filename)                                                                          \
    X(read_open_memory)                                                                            \
    X(read_next_header)                                                                            \
    X(read_data)                                                                                   \
    X(error_string)                                                                                \
    X(entry_pathname)                                                                              \
    X(entry_filetype)                                                                              \
    X(entry_hardlink)                                                                              \
    X(entry_size)                                                                                  \
    X(entry_is_encrypted)

enum { BLOCK_BYTES = 1 << 16, UTF8_BYTES_PER_CODE_PAGE_BYTE = 3 };

struct ArchiveReader {
#define X(name) __typeof__(archive_##name) *(name);
    FUNCTIONS(X)
#undef X
    Arena *arena;
    const ArchiveWalk *walk;
    struct archive *archive;
    struct archive_entry *entry;
    Problem problem;
};

bool archive_is_named(const char *name) {
    static const char *const endings[] = {".zip",     ".tar",    ".tar.gz", ".tgz",
                                          ".tar.bz2", ".tar.xz", ".7z",     ".rar"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (string_ends_any_case(name, endings[i]))
            return true;
    // Canvas numbered a second `a.tar.gz` as `a.tar-1.gz`.
    return string_ends_any_case(name, ".gz") && string_contains_any_case(name, ".tar-");
}

static bool load_library(ArchiveReader *reader) {
    void *library = library_open(LIBRARY);
    bool complete = library != NULL;
#define X(name) complete = complete && library_find(library, "archive_" #name, &reader->name);
    FUNCTIONS(X)
#undef X
    return complete;
}

static Problem last_error(const ArchiveReader *reader) {
    const char *cause = reader->error_string(reader->archive);
    return string_printf(reader->arena, "it is damaged, or not an archive (%s)",
                         cause ? cause : "no cause is given");
}

// A zip's names are in code page 437 unless it says UTF-8, though many tools write that unsaid.
static const char *name_in_utf8(Arena *arena, const char *name) {
    const char *replaced = printable_utf8(arena, name);
    if (string_equals(name, replaced))
        return name;
    size_t left = strlen(name), room = left * UTF8_BYTES_PER_CODE_PAGE_BYTE;
    char *from = arena_copy(arena, name, left, 1);
    char *converted = arena_alloc(arena, room + 1, 1), *to = converted;
    iconv_t converter = iconv_open("UTF-8", "CP437");
    if ((intptr_t)converter == -1)
        return replaced;
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    return left ? replaced : converted;
}

static FileKind kind_of_entry(const ArchiveReader *reader) {
    const mode_t type = reader->entry_filetype(reader->entry);
    if (type == AE_IFLNK || reader->entry_hardlink(reader->entry))
        return FILE_LINK;
    return type == AE_IFREG ? FILE_REGULAR : type == AE_IFDIR ? FILE_FOLDER : FILE_OTHER;
}

static Problem visit_entry(ArchiveReader *reader) {
    const char *name = reader->entry_pathname(reader->entry);
    if (!name)
        return "a name in it is not in the encoding that it claims";
    const la_int64_t bytes = reader->entry_size(reader->entry);
    Arena *scratch = arena_create_child(reader->arena);
    const ArchiveEntry entry = {name_in_utf8(scratch, name), kind_of_entry(reader),
                                bytes > 0 ? (uint64_t)bytes : 0};
    Problem problem = reader->walk->visit(reader->walk->context, reader, &entry);
    arena_destroy(scratch);
    return problem;
}

static void visit_entries(void *context) {
    ArchiveReader *reader = context;
    const ArchiveWalk *walk = reader->walk;
#define X(name) reader->name(reader->archive);
    READERS(X)
#undef X
    int status = walk->path ? reader->read_open_filename(reader->archive, walk->path, BLOCK_BYTES)
                            : reader->read_open_memory(reader->archive, walk->bytes, walk->length);
    while (!reader->problem && (status == ARCHIVE_OK || status == ARCHIVE_WARN)) {
        status = reader->read_next_header(reader->archive, &reader->entry);
        if (status == ARCHIVE_OK || status == ARCHIVE_WARN)
            reader->problem = visit_entry(reader);
    }
    if (!reader->problem && status != ARCHIVE_EOF)
        reader->problem = last_error(reader);
}

// libarchive gives names in the locale's encoding, and none at all that the locale cannot spell.
Problem archive_walk(Arena *arena, const ArchiveWalk *walk) {
    ArchiveReader reader = {.arena = arena, .walk = walk};
    if (!load_library(&reader))
        return "reading an archive needs " LIBRARY "; install libarchive, or unpack it first";
    reader.archive = reader.read_new();
    if (!reader.archive)
        arena_fail(arena);
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t outer = uselocale(utf8);
    const bool enough_memory = arena_try(arena, visit_entries, &reader);
    uselocale(outer);
    if (utf8)
        freelocale(utf8);
    reader.read_free(reader.archive);
    if (!enough_memory)
        arena_fail(arena);
    return reader.problem;
}

Problem archive_read(ArchiveReader *reader, size_t max_bytes, Text *content) {
    if (reader->entry_is_encrypted(reader->entry))
        return "it is encrypted";
    char block[BLOCK_BYTES];
    while (content->length <= max_bytes) {
        const la_ssize_t count = reader->read_data(reader->archive, block, sizeof block);
        if (count <= 0)
            return count ? last_error(reader) : NULL;
        text_add_bytes(content, block, (size_t)count);
    }
    return NULL;
}
