// The front end: bytes to text, and text to a typed tree.
#ifndef LANG_LANG_H
#define LANG_LANG_H

#include "base/diagnostics.h"
#include "lang/tree.h"

// Past one of these, a program is refused with an error that names the limit.
enum {
    LANG_MAX_FILE_BYTES = 1 << 20,
    LANG_MAX_NAME_BYTES = 255,
    LANG_MAX_MACRO_TOKENS = 1 << 19, // handled while expanding the macros of one file
    LANG_MAX_NESTING = 500,          // brackets, statements, operators in a chain, types, macros
    LANG_MAX_INLINED_NESTING = 2000, // the same, added up along a chain of calls
    LANG_MAX_PROCESSES = 64,
    LANG_MAX_SECTIONS = 64,
    LANG_MAX_CLAIMS = 48,
    LANG_MAX_CLAIM_NAME_BYTES = 64, // it becomes a part of the names of files
    LANG_MAX_CELLS = 65536,         // leaves of all shared variables together, and of any one type
};

// `-D NAME=VALUE`: replaces the value of a top-level `const` or of a `#define`. One that names
// neither is an error, but for `n` and `N` where the processes are supplied. The last one wins.
typedef struct {
    const char *name;
    const char *value; // as typed: an integer, `true` or `false`; anything else is an error
} Define;

typedef enum {
    DIALECT_AUTO, // the core, or else what the words of the text suggest
    DIALECT_CORE,
#define DIALECT(id, ...) DIALECT_##id,
#include "lang/dialects/dialects.def"
#undef DIALECT
    DIALECT_COUNT,
    DIALECT_REAL_C = DIALECT_COUNT, // no dialect of pseudo-code: src/c reads it
} DialectId;

// For a student's text that is being graded; lang/submission.h says what changes.
typedef struct {
    Strings exposed; // variables, functions and monitors of the harness that it may use
    bool hides_constants;
    Strings constants; // with `hides_constants`, the only ones of the harness that it may read
} SubmissionOptions;

// A zeroed one gives the defaults.
typedef struct {
    const Define *defines;
    size_t define_count;
    bool strict;              // a call of an undefined function is an error, never a placeholder
    const char *entry, *exit; // the functions to supply the usual loop for, or NULL
    DialectId dialect;        // of the last source
    bool spurious_wakeups;    // the model will have them
    const SubmissionOptions *submission; // if the last source is one; otherwise NULL
} LangOptions;

// Decodes UTF-8 (with or without a mark), UTF-16, UTF-32 or Windows-1252, and turns every kind of
// line end into \n. It changes no other character: curly quotes and the like are left to the reader
// of the text. Copies `name` and `bytes`. Returns NULL after adding an error, for a file that is
// too large or is not text.
const Source *lang_decode(Arena *arena, const char *name, const char *bytes, size_t length,
                          Diagnostics *diagnostics);

// Reads one program from one or more sources. Returns NULL after adding errors to `diagnostics`.
//
// The last source may be in a dialect. It is read as one only if the core refuses it, or would run
// as one process what has several headings.
//
// Each source is lexed and parsed on its own, so no comment, brace or macro reaches back into an
// earlier one. A later source sees the macros of the earlier ones, and top-level names resolve in
// any order across them all. To redefine an earlier source's name or macro is an error, except
// in a submission. A built-in that an earlier source uses stays the built-in there, whatever a
// later one defines.
const Program *lang_read(Arena *arena, const Source *const *sources, size_t count,
                         const LangOptions *options, Diagnostics *diagnostics);

#endif
