// Where variables live: cells, families and objects for the shared, registers for the private.
#include "models/generator.h"

#include <string.h>

int32_t layout_default(const Type *leaf) {
    return leaf->low > 0 || leaf->high < 0 ? leaf->low : 0;
}

const Expr *layout_initial(const Variable *variable, uint32_t leaf) {
    const uint32_t item = variable->fill ? 0 : leaf;
    return item < variable->initial.count ? variable->initial.items[item] : NULL;
}

Operand layout_stored_constant(const Cell *cell, Operand value) {
    if (value.kind != OPERAND_CONSTANT)
        return NO_OPERAND;
    if (cell->is_bool)
        return operand_constant(value.value != 0);
    return value.value >= cell->low && value.value <= cell->high ? value : NO_OPERAND;
}

const Cell *layout_slot(const Generator *gen, uint32_t register_number) {
    const Code *code = &gen->unit.code;
    return &code->slots.items[code->registers.items[register_number].first];
}

static Cell cell_of_type(const Type *type, const char *name) {
    return (Cell){.name = name,
                  .is_bool = type->kind == TYPE_BOOL,
                  .low = type->low,
                  .high = type->high,
                  .family = NONE,
                  .object = NONE};
}

static uint32_t add_register(Generator *gen, const Type *type, const char *name, uint32_t size) {
    Code *code = &gen->unit.code;
    VEC_PUSH(gen->arena, &code->registers,
             {name, (uint32_t)code->slots.count, size, .growth = NONE});
    for (uint32_t k = 0; k < size; k++)
        VEC_PUSH(gen->arena, &code->slots, cell_of_type(type, name));
    return (uint32_t)code->registers.count - 1;
}

uint32_t layout_temporary(Generator *gen, const Type *type) {
    return add_register(gen, type, NULL, 1);
}

static uint32_t add_family(Generator *gen, const char *name) {
    VEC_PUSH(gen->arena, &gen->model->families, {name, .growth = NONE});
    return (uint32_t)gen->model->families.count - 1;
}

// One variable on its way into memory.
typedef struct {
    Generator *gen;
    const Variable *variable;
    uint32_t leaf; // the next to be named
} VariableLayout;

// Long names of deep types could fill memory. Once past the limit, names no longer grow.
static const char *part_name(const VariableLayout *layout, const char *whole, const char *suffix) {
    Generator *gen = layout->gen;
    if (gen->failed)
        return whole;
    const char *name = string_printf(gen->arena, "%s%s", whole, suffix);
    generator_spend(gen, 1 + strlen(name) / TEXT_BYTES_PER_UNIT, layout->variable->location);
    return name;
}

static const char *field_name(const VariableLayout *layout, const char *whole, const Field *field) {
    return part_name(layout, whole, string_printf(layout->gen->scratch, ".%s", field->name));
}

// `copies` is how many of this shape the arrays round it make.
static Shape make_shape(const VariableLayout *layout, const Type *type, const char *name,
                        uint32_t copies) {
    Generator *gen = layout->gen;
    Shape shape = {
        .type = type, .name = name, .shared = layout->variable->storage == STORAGE_SHARED};
    if (type->kind == TYPE_ARRAY) {
        shape.parts = ARENA_NEW(gen->scratch, Shape);
        *shape.parts = make_shape(layout, type->element, name, copies * type->length);
        shape.cells = shape.parts->cells * type->length;
    } else if (type->kind == TYPE_STRUCT) {
        shape.parts = ARENA_ARRAY(gen->scratch, Shape, type->fields.count);
        for (size_t k = 0; k < type->fields.count; k++) {
            const Field *field = &type->fields.items[k];
            shape.parts[k] =
                make_shape(layout, field->type, field_name(layout, name, field), copies);
            shape.parts[k].offset = shape.cells;
            shape.cells += shape.parts[k].cells;
        }
    } else {
        shape.cells = type_is_object(type) ? OBJECT_CELLS : 1;
        shape.home = shape.shared ? add_family(gen, name) : add_register(gen, type, name, copies);
    }
    return shape;
}

static void add_object(Generator *gen, Object object, uint32_t family, int32_t tokens) {
    Model *model = gen->model;
    object.address = (uint32_t)model->cells.count;
    for (uint32_t k = 0; k < OBJECT_CELLS; k++) {
        Cell cell = cell_of_type(&type_int, object.name);
        cell.initial = k == 0 ? tokens : 0;
        cell.family = family;
        cell.object = (uint32_t)model->objects.count;
        VEC_PUSH(gen->arena, &model->cells, cell);
    }
    VEC_PUSH(gen->arena, &model->objects, object);
}

static Object object_of_type(const Type *type, const char *name, const Monitor *monitor) {
    static const ObjectKind kinds[] = {[TYPE_SEMAPHORE] = OBJECT_SEMAPHORE,
                                       [TYPE_MUTEX] = OBJECT_MUTEX,
                                       [TYPE_COND] = OBJECT_COND};
    static const WakePolicy policies[] = {
        [QUEUE_STRONG] = WAKE_STRONG, [QUEUE_WEAK] = WAKE_WEAK, [QUEUE_BUSY] = WAKE_BUSY};
    return (Object){.name = name,
                    .kind = kinds[type->kind],
                    .policy = policies[type->queue],
                    .binary = type->binary,
                    .recursive = type->recursive,
                    .inherit = type->inherit,
                    .hoare = type->kind == TYPE_COND && monitor && monitor->hoare};
}

static void add_shared_leaf(VariableLayout *layout, const Shape *shape, const char *name) {
    Generator *gen = layout->gen;
    const Expr *initial = layout_initial(layout->variable, layout->leaf++);
    const bool is_literal = initial && initial->kind == EXPR_LITERAL;
    if (type_is_object(shape->type)) {
        add_object(gen, object_of_type(shape->type, name, layout->variable->monitor), shape->home,
                   is_literal ? initial->value : 0);
        return;
    }
    Cell cell = cell_of_type(shape->type, name);
    cell.family = shape->home;
    cell.initial = is_literal
                       ? layout_stored_constant(&cell, operand_constant(initial->value)).value
                       : layout_default(shape->type);
    VEC_PUSH(gen->arena, &gen->model->cells, cell);
}

// Visits the leaves in the order of C. `element` is as Place.offset of a private variable.
static void name_leaves(VariableLayout *layout, const Shape *shape, const char *name,
                        uint32_t element) {
    Generator *gen = layout->gen;
    const Type *type = shape->type;
    if (type->kind == TYPE_ARRAY) {
        for (uint32_t k = 0; k < type->length && !gen->failed; k++)
            name_leaves(layout, shape->parts,
                        part_name(layout, name,
                                  string_printf(gen->scratch, "[%d]", type->first + (int32_t)k)),
                        element * type->length + k);
    } else if (type->kind == TYPE_STRUCT) {
        for (size_t k = 0; k < type->fields.count && !gen->failed; k++)
            name_leaves(layout, &shape->parts[k], field_name(layout, name, &type->fields.items[k]),
                        element);
    } else if (shape->shared) {
        add_shared_leaf(layout, shape, name);
    } else {
        Code *code = &gen->unit.code;
        code->slots.items[code->registers.items[shape->home].first + element].name = name;
    }
}

static const Shape *lay_out_variable(Generator *gen, const Variable *variable, const char *name) {
    VariableLayout layout = {.gen = gen, .variable = variable};
    Shape *shape = ARENA_NEW(gen->scratch, Shape);
    *shape = make_shape(&layout, variable->type, name, 1);
    name_leaves(&layout, shape, name, 0);
    return shape;
}

Place layout_private(Generator *gen, const Variable *variable) {
    return (Place){lay_out_variable(gen, variable, variable->name), operand_constant(0)};
}

static Operand next_address(const Generator *gen) {
    return operand_constant((int32_t)gen->model->cells.count);
}

static void lay_out_monitor(Generator *gen, const Monitor *monitor) {
    Shape *shape = ARENA_NEW(gen->scratch, Shape);
    *shape = (Shape){.name = monitor->name, .shared = true, .home = add_family(gen, monitor->name)};
    gen->monitors[monitor->id] = (Place){shape, next_address(gen)};
    const Object object = {.name = monitor->name,
                           .kind = OBJECT_MONITOR,
                           .policy = WAKE_STRONG,
                           .hoare = monitor->hoare};
    add_object(gen, object, shape->home, 0);
}

void layout_shared(Generator *gen) {
    const Program *program = gen->program;
    for (size_t k = 0; k < program->variables.count; k++) {
        const Variable *variable = program->variables.items[k];
        const char *name =
            variable->monitor
                ? string_printf(gen->arena, "%s.%s", variable->monitor->name, variable->name)
                : variable->name;
        Place *place = &gen->bindings[variable->id].place;
        place->offset = next_address(gen);
        place->shape = lay_out_variable(gen, variable, name);
    }
    for (size_t k = 0; k < program->monitors.count; k++)
        lay_out_monitor(gen, program->monitors.items[k]);
}
