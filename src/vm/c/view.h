// Reads the values of a state of C.
#ifndef VM_C_VIEW_H
#define VM_C_VIEW_H

#include "vm/vm.h"

// As C would write it: `7`, `2.5`, `NULL`, `&box.count`. A blank is `?`, or `unset`.
const char *c_value_text(Arena *arena, const Model *model, Scalar scalar, CValue value);

// The same for a cell or a private slot, of pseudo-code too, whose words start at `words`.
const char *view_value_text(Arena *arena, const Model *model, const Cell *cell, const Word *words);

// Whether that is a whole number that fits in a Word, and so is `words[0]`.
bool view_value_is_word(const Cell *cell, const Word *words);

// Whether a C_POST or a C_SIGNAL may be on that object, as far as the code shows.
bool c_may_call(const Model *model, const Instruction *call, const Object *object);

// The block that a cell of C is in; NULL for one of the VM's own.
const MemoryBlock *c_block_of(const Model *model, uint32_t address);

// False for a cell of C that is hidden, or has no value: it is dead, or was never set.
bool c_cell_is_shown(const Model *model, const Word *state, uint32_t address);

#endif
