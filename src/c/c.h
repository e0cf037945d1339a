// Real C with POSIX threads, to a Model. docs/c.md says what is modelled.
//
// clang/ reads the files into one tree, together with library/, which is the C library as far as it
// is modelled. lower/ inlines that tree into code for each thread, relevance.c marks the values
// that nothing depends on, and sizing.c runs the result to see how much room each pool needs.
#ifndef C_C_H
#define C_C_H

#include "lang/lang.h"
#include "vm/model.h"

typedef VEC(const Source *) Sources;

// Some text makes libclang overflow its stack, or go on for hours. A caller that may start a child
// process can have each parse tried there first: see platform/trial.h.
typedef bool (*ParseTrial)(void (*parse)(void *context), void *context, unsigned seconds);

typedef struct {
    Sources files;   // each is compiled on its own
    Sources headers; // that are not read from the disk
    Strings include_folders;
    const Define *defines;
    size_t define_count;
    Strings arguments; // those after the program's name
    const char *input; // standard input; or NULL
    uint32_t pool;     // the least that each pool of threads, heap blocks or calls has; or 0
    bool is_sealed;    // no file may be included but the standard headers and those above
    bool has_harness;  // the first file has the `main` that counts, and calls the real library
    ParseTrial trial;  // or NULL
} CInput;

// Whether the text calls pthread_create(), or something named after it.
bool c_mentions_threads(const Source *source);

// Returns NULL after adding errors to `diagnostics`.
const Model *c_build(Arena *arena, const CInput *input, const ModelOptions *options,
                     Diagnostics *diagnostics);

#endif
