// Parses the files with libclang, which is loaded here, and links them with the library.
#ifndef C_CLANG_READ_H
#define C_CLANG_READ_H

#include "c/tree.h"

// Returns NULL after adding errors.
CProgram *c_read(Arena *arena, const CInput *input, Diagnostics *diagnostics);

#endif
