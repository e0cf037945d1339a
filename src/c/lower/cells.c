// Divides each block into cells by its type, and names them as C would.
#include "c/lower/lowering.h"
#include "vm/vm.h"

#include <string.h>

typedef struct {
    Lowering *lowering;
    MemoryBlock *block;
    const BlockShape *shape;
    Text name;     // of the part that is being laid out
    Text path;     // the same, without the block's name and without indices
    uint32_t laid; // bytes of the block that have cells
    Interner families, names;
} CellLayout;

typedef enum { PART_VALUE, PART_HIGH_WORD, PART_PADDING } CellPart;

static bool is_full(const CellLayout *cells) {
    return cells->lowering->model->cells.count > C_MAX_CELLS;
}

static uint32_t family_of(CellLayout *cells, CellPart part) {
    Model *model = cells->lowering->model;
    const BlockShape *shape = cells->shape;
    char key[LANG_MAX_NAME_BYTES] = {0};
    memcpy(key, &shape->kin, sizeof shape->kin);
    key[sizeof shape->kin] = (char)part;
    strncat(key + sizeof shape->kin + 1, text_string(&cells->path),
            sizeof key - sizeof shape->kin - 2);
    const uint32_t family = intern_add(&cells->families, key,
                                       sizeof shape->kin + 1 + strlen(key + sizeof shape->kin + 1));
    if (family == model->families.count)
        VEC_PUSH(cells->lowering->arena, &model->families,
                 {string_printf(cells->lowering->arena, "%s%s", shape->name ? shape->name : "",
                                text_string(&cells->path)),
                  .growth = NONE});
    return family;
}

static Cell *add_cell(CellLayout *cells, Scalar scalar, uint32_t bytes, CellPart part) {
    Lowering *lowering = cells->lowering;
    const MemoryBlock *block = cells->block;
    const bool is_named = lowering->request->names_cells && block;
    const char *name = !is_named ? ""
                       : part == PART_HIGH_WORD
                           ? VEC_LAST(&lowering->model->cells).name
                           : string_copy(lowering->arena, cells->name.bytes, cells->name.length);
    VEC_PUSH(lowering->arena, &lowering->model->cells,
             {name, .low = INT32_MIN, .high = INT32_MAX,
              .initial = block && block->status != NONE && bytes ? BLANK_UNSET : 0,
              .family = family_of(cells, part), .object = NONE, .scalar = scalar,
              .block = block ? (uint32_t)(block - lowering->layout->blocks.items) : NONE,
              .offset = cells->laid, .bytes = (uint8_t)bytes,
              .is_high_word = part == PART_HIGH_WORD,
              .is_hidden = part != PART_VALUE || !block || !cells->shape->name});
    cells->laid += bytes;
    return &VEC_LAST(&lowering->model->cells);
}

static void cut(Text *text, size_t length) {
    text->length = length;
    if (text->bytes)
        text->bytes[length] = '\0';
}

// Bytes with no type of their own: padding, a union, or memory that was never cast.
static void add_raw(CellLayout *cells, uint32_t end, CellPart part) {
    const size_t length = cells->name.length;
    for (const uint32_t start = cells->laid; cells->laid < end && !is_full(cells);
         cut(&cells->name, length)) {
        const bool is_word = cells->laid % sizeof(Word) == 0 && end - cells->laid >= sizeof(Word);
        if (cells->laid > start && part == PART_VALUE)
            text_printf(&cells->name, "+%u", cells->laid - start);
        add_cell(cells, is_word ? SCALAR_I32 : SCALAR_U8, is_word ? sizeof(Word) : 1, part);
    }
}

static void add_object(CellLayout *cells, ObjectKind kind) {
    Model *model = cells->lowering->model;
    const uint32_t count = kind == OBJECT_SEMAPHORE ? OBJECT_CELLS
                           : kind == OBJECT_RWLOCK  ? RWLOCK_CELLS
                                                    : OBJECT_MODE + 1;
    const uint32_t address = (uint32_t)model->cells.count, offset = cells->laid;
    for (uint32_t i = 0; i < count; i++) {
        Cell *cell = add_cell(cells, SCALAR_I32,
                              i == (kind == OBJECT_SEMAPHORE ? 0 : OBJECT_MODE) ? sizeof(Word) : 0,
                              PART_VALUE);
        cell->object = (uint32_t)model->objects.count;
        cell->offset = offset;
        cell->is_hidden |= i > 0;
    }
    VEC_PUSH(cells->lowering->arena, &model->objects,
             {model->cells.items[address].name, kind,
              kind == OBJECT_COND || kind == OBJECT_BARRIER ? WAKE_WEAK : WAKE_BUSY,
              .address = address});
    cells->block->has_objects = true;
}

static void add_part(CellLayout *cells, const CType *type);

// As many as fit before `end`.
static void add_elements(CellLayout *cells, const CType *element, uint32_t end) {
    const size_t length = cells->name.length;
    for (uint32_t i = 0; element->bytes && cells->laid + element->bytes <= end && !is_full(cells);
         i++) {
        if (cells->lowering->request->names_cells)
            text_printf(&cells->name, "[%u]", i);
        add_part(cells, element);
        cut(&cells->name, length);
    }
}

// A last member with no length, or a length of one, may go on to `end`.
static void add_fields(CellLayout *cells, const CType *record, uint32_t end) {
    const size_t name = cells->name.length, path = cells->path.length;
    const uint32_t start = cells->laid;
    for (size_t i = 0; i < record->fields.count; i++) {
        const CField *field = &record->fields.items[i];
        if (field->is_bit_field)
            continue;
        add_raw(cells, start + field->offset, PART_PADDING);
        text_printf(&cells->name, "%s%s", *field->name ? "." : "", field->name);
        text_printf(&cells->path, "%s%s", *field->name ? "." : "", field->name);
        if (field->type->kind == CTYPE_ARRAY && field->type->length <= 1 &&
            i + 1 == record->fields.count)
            add_elements(cells, field->type->target, end);
        else
            add_part(cells, field->type);
        cut(&cells->name, name);
        cut(&cells->path, path);
    }
    add_raw(cells, end, PART_PADDING);
}

static void add_part(CellLayout *cells, const CType *type) {
    const uint32_t end = cells->laid + (uint32_t)type->bytes;
    if (type->is_object) {
        add_object(cells, type->object);
    } else if (type->kind == CTYPE_SCALAR) {
        add_cell(cells, type->scalar,
                 type->bytes < sizeof(Word) ? (uint32_t)type->bytes : sizeof(Word), PART_VALUE);
        if (scalar_words(type->scalar) == 2)
            add_cell(cells, SCALAR_I32, sizeof(Word), PART_HIGH_WORD);
    } else if (type->kind == CTYPE_ARRAY) {
        add_elements(cells, type->target, end);
    } else if (type->kind == CTYPE_RECORD && !type->is_union) {
        add_fields(cells, type, end);
    }
    add_raw(cells, end, PART_VALUE);
}

static bool is_flexible(const CType *type) {
    return type->kind == CTYPE_RECORD && !type->is_union && type->fields.count &&
           VEC_LAST(&type->fields).type->kind == CTYPE_ARRAY &&
           !VEC_LAST(&type->fields).type->length;
}

// A local is named after its thread too, if its own name is taken; and then numbered.
static const char *unique_name(CellLayout *cells, const MemoryBlock *block,
                               const BlockShape *shape) {
    const Lowering *lowering = cells->lowering;
    const char *base = shape->name ? shape->name : "(unnamed)";
    const uint32_t owner =
        block->region == REGION_LOCAL ? lowering->layout->pools.items[block->pool].owner : 0;
    if (owner || (block->region == REGION_LOCAL &&
                  intern_find(&cells->names, base, strlen(base)) != INTERN_ABSENT))
        base = string_printf(lowering->arena, "%s:%s", lowering->model->processes.items[owner].name,
                             base);
    const char *name = base;
    for (uint32_t number = 2; shape->name && lowering->request->names_cells &&
                              !intern_add_if_new(&cells->names, name, strlen(name));
         number++)
        name = string_printf(lowering->arena, "%s#%u", base, number);
    return name;
}

static void lay_out_block(CellLayout *cells, MemoryBlock *block, const BlockShape *shape) {
    Model *model = cells->lowering->model;
    cells->shape = shape;
    cells->block = NULL;
    if (block->pool != NONE) {
        block->status = (uint32_t)model->cells.count;
        add_cell(cells, SCALAR_I32, 0, PART_PADDING);
    }
    cells->block = block;
    cells->laid = 0;
    block->name = unique_name(cells, block, shape);
    block->first_cell = (uint32_t)model->cells.count;
    cut(&cells->name, 0);
    text_add(&cells->name, block->name);
    if (is_flexible(shape->element) && block->bytes >= shape->element->bytes)
        add_fields(cells, shape->element, block->bytes);
    else if (shape->is_array)
        add_elements(cells, shape->element, block->bytes);
    else
        add_part(cells, shape->element);
    add_raw(cells, block->bytes, cells->laid ? PART_PADDING : PART_VALUE);
    block->cell_count = (uint32_t)model->cells.count - block->first_cell;
}

static void add_own_cells(CellLayout *cells) {
    Lowering *lowering = cells->lowering;
    const size_t threads = lowering->model->processes.count;
    const char *kinds = ARENA_ARRAY(lowering->scratch, char, PROGRAM_CELLS + THREAD_CELLS);
    for (size_t i = 0; i < PROGRAM_CELLS + threads * THREAD_CELLS; i++) {
        const BlockShape shape = {
            .kin = kinds +
                   (i < PROGRAM_CELLS ? i : PROGRAM_CELLS + (i - PROGRAM_CELLS) % THREAD_CELLS)};
        cells->shape = &shape;
        add_cell(cells, SCALAR_I32, 0, PART_PADDING);
    }
    cells->shape = NULL;
    lowering->model->cells.items[thread_cell(0, THREAD_CELL_STATUS)].initial = THREAD_JOINABLE;
}

void lower_lay_out(Lowering *lowering) {
    Arena *scratch = lowering->scratch;
    CellLayout cells = {lowering, .name = {.arena = scratch}, .path = {.arena = scratch},
                        .families = {.arena = scratch}, .names = {.arena = scratch}};
    CLayout *layout = lowering->layout;
    const char *largest = NULL;
    uint32_t base = 0, most = 0;
    add_own_cells(&cells);
    for (size_t i = 0; i < layout->blocks.count; i++) {
        MemoryBlock *block = &layout->blocks.items[i];
        if (block->region == REGION_TEXT || block->region == REGION_FUNCTION)
            continue;
        block->base = base;
        base += block->bytes;
        largest = block->bytes >= most ? lowering->shapes.items[i].name : largest;
        most = block->bytes >= most ? block->bytes : most;
        if (!is_full(&cells))
            lay_out_block(&cells, block, &lowering->shapes.items[i]);
    }
    lowering->location = (Location){0};
    if (is_full(&cells) || layout->blocks.count >= POINTER_BLOCKS)
        lower_refuse(
            lowering,
            "the variables of all threads have more than %d words, and the largest is %s; lower "
            "a size with -D",
            C_MAX_CELLS, largest ? largest : "a temporary");
}
