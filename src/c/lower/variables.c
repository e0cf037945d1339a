// Where variables are: in registers, in blocks of their own, or in pools of blocks.
#include "base/printable.h"
#include "c/lower/lowering.h"

#include <assert.h>

enum { LONGEST_STRING_NAME = 24 };

static uint32_t add_block(Lowering *lowering, MemoryBlock block, BlockShape shape, uint64_t bytes) {
    const bool is_too_large = bytes > C_MAX_CELLS * sizeof(CValue) && block.region != REGION_TEXT;
    if (is_too_large)
        lower_refuse(
            lowering,
            "%s is too large: the variables may have %d words in all; lower its size with -D",
            shape.name ? shape.name : "this", C_MAX_CELLS);
    block.bytes = is_too_large ? 0 : (uint32_t)bytes;
    VEC_PUSH(lowering->arena, &lowering->layout->blocks, block);
    VEC_PUSH(lowering->scratch, &lowering->shapes, shape);
    return (uint32_t)lowering->layout->blocks.count - 1;
}

// The block for `key`, which is added if there is none.
static Operand find_static(Lowering *lowering, const void *key, MemoryBlock block, BlockShape shape,
                           uint64_t bytes) {
    const uint32_t number = intern_add(&lowering->statics, &key, sizeof key);
    block.status = block.pool = NONE;
    if (number == lowering->static_blocks.count)
        VEC_PUSH(lowering->scratch, &lowering->static_blocks,
                 add_block(lowering, block, shape, bytes));
    return lower_constant(lowering, SCALAR_POINTER,
                          pointer_into(lowering->static_blocks.items[number], 0))
        .operand;
}

Operand lower_static_block(Lowering *lowering, const void *key, BlockShape shape, uint64_t bytes) {
    return find_static(lowering, key, (MemoryBlock){.region = REGION_GLOBAL}, shape, bytes);
}

Operand lower_string(Lowering *lowering, const CNode *string) {
    const char *start = string_printf(lowering->scratch, "%.*s", LONGEST_STRING_NAME, string->text);
    const char *name =
        string_printf(lowering->arena, "\"%s%s\"", printable_utf8(lowering->scratch, start),
                      string->value > LONGEST_STRING_NAME ? "…" : "");
    return find_static(lowering, string, (MemoryBlock){name, string->text, .region = REGION_TEXT},
                       (BlockShape){0}, string->value + 1);
}

const char *lower_literal(const Lowering *lowering, Rvalue pointer) {
    CValue value;
    const MemoryBlock *block = lower_is_constant(lowering, pointer.operand, &value)
                                   ? pointer_block(lowering->layout, value)
                                   : NULL;
    return block && block->text && (uint64_t)pointer_offset(value) < block->bytes
               ? block->text + pointer_offset(value)
               : NULL;
}

Operand lower_function_pointer(Lowering *lowering, const CFunction *function) {
    return find_static(lowering, function, (MemoryBlock){function->name, .region = REGION_FUNCTION},
                       (BlockShape){.kin = function}, 0);
}

uint32_t lower_add_pool(Lowering *lowering, SlotPool pool) {
    pool.location = lowering->location;
    VEC_PUSH(lowering->arena, &lowering->layout->pools, pool);
    return (uint32_t)lowering->layout->pools.count - 1;
}

Rvalue lower_allocate(Lowering *lowering, MemoryRegion region, BlockShape shape, Operand bytes,
                      bool zeroes) {
    SiteSizes *sizes = lowering->request->sizes;
    const uint32_t site =
        sizes_site(sizes, shape.kin, region == REGION_HEAP ? lowering->frame->function : NULL);
    SiteSize *size = &sizes->list.items[site];
    const uint64_t element = shape.element->bytes ? shape.element->bytes : 1;
    const uint64_t least = region == REGION_HEAP ? lowering->request->input->pool : 0;
    CValue capacity;
    if (!lower_is_constant(lowering, bytes, &capacity) || (int64_t)capacity < 0)
        capacity = size->bytes > least * element ? size->bytes : least * element;
    size->is_heap = region == REGION_HEAP;
    shape.is_array |= capacity != shape.element->bytes;
    const SlotPool pool = {POOL_BLOCKS, (uint32_t)lowering->layout->blocks.count,
                           size->count > least ? size->count : (uint32_t)least, lowering->process,
                           .site = site};
    const uint32_t number = lower_add_pool(lowering, pool);
    for (uint32_t i = 0; i < pool.count; i++)
        add_block(lowering, (MemoryBlock){.region = region, .pool = number}, shape, capacity);
    return lower_result(
        lowering,
        lower_emit(lowering, OP_C_ALLOCATE, bytes, lower_number(number), lower_number(zeroes)),
        lower_type(lowering, SCALAR_POINTER));
}

// An array that is never given a length has one element.
static Lvalue static_variable(Lowering *lowering, const CVariable *variable) {
    const CType *type = variable->type;
    const bool lacks_length = type->kind == CTYPE_ARRAY && !type->bytes;
    const size_t known = lowering->static_blocks.count;
    if (!variable->is_defined)
        lower_refuse(lowering, "'%s' is declared, but none of the files defines it",
                     variable->link_name);
    const Operand address = lower_static_block(
        lowering, variable,
        (BlockShape){lacks_length ? type->target : type, variable, variable->name, lacks_length},
        lacks_length ? type->target->bytes : type->bytes);
    if (known < lowering->static_blocks.count)
        VEC_PUSH(lowering->scratch, &lowering->uninitialised, variable);
    return (Lvalue){address, type, 0, false};
}

Lvalue lower_variable(Lowering *lowering, const CVariable *variable) {
    if (variable->storage == STORAGE_STATIC)
        return static_variable(lowering, variable);
    if (lowering->bindings[variable->number].kind == OPERAND_ABSENT) {
        lower_refuse(lowering, "'%s' is not modelled here",
                     variable->link_name ? variable->link_name : "this");
        return (Lvalue){lower_register(lowering, SCALAR_POINTER, NULL), variable->type, 0, false};
    }
    return (Lvalue){lowering->bindings[variable->number], variable->type, 0,
                    !c_is_in_memory(variable)};
}

static void copy_string(Lowering *lowering, Lvalue array, const CNode *string) {
    for (uint32_t i = 0; i <= string->value && i < array.type->length; i++)
        lower_store(lowering,
                    lower_part(lowering, array.operand,
                               (CField){"", array.type->target, i, array.member, false}),
                    lower_constant(lowering, SCALAR_U8, (uint8_t)string->text[i]));
}

// Memory has been zeroed.
void lower_initialise(Lowering *lowering, const CVariable *variable) {
    const Lvalue whole = lower_variable(lowering, variable);
    for (size_t i = 0; i < variable->initialisers.count; i++) {
        const CInitialiser *initialiser = &variable->initialisers.items[i];
        const CNode *bare = c_node_without_casts(initialiser->value);
        if (initialiser->part.type->kind == CTYPE_ARRAY && bare->kind == CNODE_STRING) {
            copy_string(lowering, lower_part(lowering, whole.operand, initialiser->part), bare);
            continue;
        }
        const Rvalue value = lower_value(lowering, initialiser->value);
        if (!lowering->failed)
            lower_store(lowering,
                        whole.is_register ? whole
                                          : lower_part(lowering, whole.operand, initialiser->part),
                        value);
    }
}

static void give_memory(Lowering *lowering, const CVariable *variable) {
    BlockShape shape = {variable->type, variable, variable->name, false};
    for (; shape.element->kind == CTYPE_ARRAY && !shape.element->bytes; shape.is_array = true)
        shape.element = shape.element->target;
    const bool zeroes = variable->is_initialised || variable->storage == STORAGE_THREAD;
    lower_allocate(lowering, REGION_LOCAL, shape, lower_size(lowering, variable->type), zeroes);
    VEC_LAST(&lowering->code.instructions).result =
        (uint32_t)lowering->bindings[variable->number].value;
}

// So that a jump past its declaration finds it there.
static bool lives_from_scope_entry(const CVariable *variable) {
    return variable->name && !variable->lengths.count;
}

void lower_lengths(Lowering *lowering, const CVariable *variable) {
    for (size_t i = 0; i < variable->lengths.count; i++)
        lower_initialise(lowering, variable->lengths.items[i]);
}

void lower_declare(Lowering *lowering, const CVariable *variable) {
    const Operand binding = lowering->bindings[variable->number];
    lower_lengths(lowering, variable);
    if (!c_is_in_memory(variable)) {
        lower_move(
            lowering, binding,
            lower_blank(variable->type, variable->storage == STORAGE_THREAD ? 0 : BLANK_UNSET));
    } else if (!lives_from_scope_entry(variable)) {
        lower_emit(lowering, OP_C_END_SCOPE, binding, ABSENT, ABSENT); // of an earlier time round
        give_memory(lowering, variable);
    } else if (variable->is_initialised && lowering->frame && lowering->frame->function->has_goto) {
        const Rvalue arguments[] = {{binding, lower_type(lowering, SCALAR_POINTER)},
                                    lower_constant(lowering, SCALAR_U64, variable->type->bytes)};
        lower_library_call(lowering, "bzero", arguments, COUNT_OF(arguments),
                           NULL); // it may come here again
    }
    lower_initialise(lowering, variable);
}

void lower_open_scope(Lowering *lowering, CScope *scope, const CNode *block) {
    const CVariables locals = block->locals;
    *scope = (CScope){lowering->scope, block, ARENA_ARRAY(lowering->scratch, Operand, locals.count),
                      ARENA_ARRAY(lowering->scratch, Operand, locals.count)};
    lowering->scope = scope;
    for (size_t i = 0; i < locals.count; i++) {
        const CVariable *local = locals.items[i];
        const bool is_in_memory = c_is_in_memory(local);
        scope->shadowed[i] = lowering->bindings[local->number];
        scope->own[i] = lowering->bindings[local->number] =
            lower_register(lowering, is_in_memory ? SCALAR_POINTER : local->type->scalar,
                           is_in_memory ? NULL : local->name);
        if (is_in_memory && lives_from_scope_entry(local))
            give_memory(lowering, local);
        else if (is_in_memory)
            lower_move(lowering, scope->own[i], lower_constant(lowering, SCALAR_POINTER, 0));
    }
}

void lower_end_scopes(Lowering *lowering, const CScope *until) {
    for (const CScope *scope = lowering->scope; scope != until; scope = scope->outer) {
        assert(scope);
        for (size_t i = scope->block->locals.count; i-- > 0;)
            if (c_is_in_memory(scope->block->locals.items[i]))
                lower_emit(lowering, OP_C_END_SCOPE, scope->own[i], ABSENT, ABSENT);
    }
}

void lower_close_scope(Lowering *lowering) {
    const CScope *scope = lowering->scope;
    lower_end_scopes(lowering, scope->outer);
    for (size_t i = 0; i < scope->block->locals.count; i++)
        lowering->bindings[scope->block->locals.items[i]->number] = scope->shadowed[i];
    lowering->scope = scope->outer;
}
