// A process is not trying while it runs its exit code, so progress and starvation-freedom hold for
// a lock that keeps each process there for ever. This builds the model in which they do not.
#ifndef MODELS_EXIT_CODE_H
#define MODELS_EXIT_CODE_H

#include "vm/model.h"

#define EXIT_CODE_SECTION "done"

// Whether code that is not the harness's can loop or block on the way from a section back to
// `noncritical`.
bool exit_code_can_wait(Arena *arena, const Model *model, const Source *harness);

// The same program without its sections and invariants. A process that had a section passes through
// EXIT_CODE_SECTION just before each `noncritical`, so it is trying for the whole of its round.
const Model *exit_code_model(Arena *arena, const Model *model);

#endif
