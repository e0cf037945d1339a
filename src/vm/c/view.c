#include "vm/c/view.h"

#include "vm/c/runtime.h"

#include <inttypes.h>

const MemoryBlock *c_block_of(const Model *model, uint32_t address) {
    const uint32_t block = model->cells.items[address].block;
    return model->c && block != NONE ? &model->c->blocks.items[block] : NULL;
}

bool c_cell_is_shown(const Model *model, const Word *state, uint32_t address) {
    const Cell *cell = &model->cells.items[address];
    const uint32_t with_bytes = address + (cell->bytes ? 0 : OBJECT_MODE);
    return !model->c || (!cell->is_hidden && state[with_bytes] != BLANK_UNSET);
}

bool c_may_call(const Model *model, const Instruction *call, const Object *object) {
    if (call->c_detail.field && !string_ends_any_case(object->name, call->c_detail.field))
        return false;
    return call->a.kind == OPERAND_WIDE
               ? objects_at(model, model->c->constants.items[call->a.value]) == object
               : call->c_detail.may_call[model->cells.items[object->address].block];
}

static const char *pointer_text(Arena *arena, const Model *model, CValue pointer) {
    const MemoryBlock *block = pointer_block(model->c, pointer);
    const int64_t offset = pointer_offset(pointer);
    if (!block)
        return pointer ? string_printf(arena, "%" PRId64, (int64_t)pointer) : "NULL";
    if (!offset)
        return string_printf(arena, "%s%s", block->cell_count ? "&" : "", block->name);
    const Cell *cell = block->cell_count && (uint64_t)offset < block->bytes
                           ? &model->cells.items[extent_first_cell(model, block, (uint32_t)offset)]
                           : NULL;
    return cell && cell->offset == offset && !cell->is_hidden
               ? string_printf(arena, "&%s", cell->name)
               : string_printf(arena, "%s%+" PRId64 " bytes", block->name, offset);
}

const char *c_value_text(Arena *arena, const Model *model, Scalar scalar, CValue value) {
    if (value_is_blank(value))
        return value == BLANK_UNSET ? "unset" : "?";
    if (scalar_is_floating(scalar))
        return string_printf(arena, scalar == SCALAR_FLOAT ? "%.9g" : "%.17g",
                             scalar_to_double(scalar, value));
    if (scalar == SCALAR_POINTER || pointer_block(model->c, value))
        return pointer_text(arena, model, value);
    return scalar_is_signed(scalar) ? string_printf(arena, "%" PRId64, (int64_t)value)
                                    : string_printf(arena, "%" PRIu64, value);
}

const char *view_value_text(Arena *arena, const Model *model, const Cell *cell, const Word *words) {
    return model->c ? c_value_text(arena, model, cell->scalar, scalar_read(cell->scalar, words))
                    : string_printf(arena, "%d", words[0]);
}

bool view_value_is_word(const Cell *cell, const Word *words) {
    if (cell->scalar == SCALAR_NONE)
        return true;
    const CValue value = scalar_read(cell->scalar, words);
    return !value_is_blank(value) && !scalar_is_floating(cell->scalar) &&
           cell->scalar != SCALAR_POINTER && value == (CValue)(int64_t)words[0] &&
           (scalar_is_signed(cell->scalar) || words[0] >= 0);
}
