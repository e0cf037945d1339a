// Writes a model as Promela, for the model checker Spin, with one `atomic` block for each step.
#ifndef PROMELA_PROMELA_H
#define PROMELA_PROMELA_H

#include "base/diagnostics.h"
#include "vm/model.h"

// Returns NULL after adding an error that names what Promela cannot express.
const char *promela_export(Arena *arena, const Model *model, Diagnostics *diagnostics);

#endif
