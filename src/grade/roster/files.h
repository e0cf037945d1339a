// What was handed in, as one tree in which an archive is a folder. Names that start with a dot are
// left out, and no link is followed.
#ifndef GRADE_ROSTER_FILES_H
#define GRADE_ROSTER_FILES_H

#include "base/problem.h"
#include "platform/file.h"

#define GRADESCOPE_METADATA "submission_metadata.yml"

typedef struct HandedFile HandedFile;
typedef VEC(HandedFile *) HandedFiles;

struct HandedFile {
    const char *name;
    const char *path; // within an archive: the archive's path, a slash, and the path in it
    FileKind kind;    // FILE_FOLDER for an archive too
    bool is_archive, in_archive;
    Problem problem;   // why it cannot be read
    const char *bytes; // of a program, a header or metadata that is in an archive
    size_t length;
    HandedFiles children; // in the order of their names' bytes
};

// A folder or an archive. The folder `skipped`, which may be NULL, is left out wherever it is.
// A header in an archive can be read only `with_headers`.
HandedFile *files_gather(Arena *arena, const char *path, const char *skipped, bool with_headers);

// One file of the file system, whatever its name.
HandedFile *files_single(Arena *arena, const char *path);

// Appends its content, if it is a regular file of a size that a program or metadata may have.
Problem files_read(const HandedFile *file, Text *content);

// How many bytes of the name come before the ending of a program; all, if it has none.
size_t files_program_stem(const char *name);

bool files_is_program(const HandedFile *file);

bool files_is_header(const HandedFile *file);

// A report, a scan or the like.
bool files_is_document(const HandedFile *file);

// A README or the like, which is nobody's answer.
bool files_is_customary(const HandedFile *file);

#endif
