#include "explorer/reductions/sharing.h"

#include "explorer/reductions/locksets.h"
#include "vm/layout.h"

typedef struct {
    ActorSet readers, writers;
    bool observed;
    uint64_t missing_locks; // those not held at some access
} CellUse;

// An access with a computed address counts for its whole family.
typedef struct {
    CellUse *by_cell, *by_family;
} CellUses;

static void add_use(CellUse *total, CellUse use) {
    total->readers |= use.readers;
    total->writers |= use.writers;
    total->observed |= use.observed;
    total->missing_locks |= use.missing_locks;
}

static void add_access(const Model *model, const CellUses *uses, Operand address, uint32_t family,
                       CellUse use) {
    if (family == NONE || address.kind == OPERAND_ABSENT)
        return;
    if (address.kind == OPERAND_REGISTER) {
        add_use(&uses->by_family[family], use);
        return;
    }
    // A constant index that is out of range fails before its access.
    if ((uint32_t)address.value >= model->cells.count)
        return;
    const uint32_t object = model->cells.items[address.value].object;
    const uint32_t first =
        object == NONE ? (uint32_t)address.value : model->objects.items[object].address;
    for (uint32_t i = 0; i < (object == NONE ? 1 : OBJECT_CELLS); i++)
        add_use(&uses->by_cell[first + i], use);
}

static void add_process(Arena *arena, const Model *model, const CellUses *uses, uint32_t process) {
    const Code *code = &model->processes.items[process].code;
    const uint64_t *held = locksets_find(arena, model, code);
    for (size_t pc = 0; pc < code->instructions.count; pc++) {
        const Instruction *instruction = &code->instructions.items[pc];
        const CellUse use = {.readers = ACTOR_BIT(process),
                             .writers = instruction->op == OP_LOAD ? 0 : ACTOR_BIT(process),
                             .missing_locks = ~held[pc]};
        add_access(model, uses, instruction->a, instruction->family_a, use);
        add_access(model, uses, instruction->b, instruction->family_b, use);
    }
}

// A constant that is no process fails whatever the state is.
static ActorSet processes_meant(Operand process) {
    if (process.kind != OPERAND_CONSTANT)
        return ~(ActorSet)0;
    return (uint32_t)process.value < MODEL_MAX_PROCESSES ? ACTOR_BIT(process.value) : 0;
}

static void add_observer(const Model *model, const CellUses *uses, const Code *code,
                         Sharing *sharing) {
    for (size_t pc = 0; pc < code->instructions.count; pc++) {
        const Instruction *instruction = &code->instructions.items[pc];
        add_access(model, uses, instruction->a, instruction->family_a, (CellUse){.observed = true});
        sharing->sections_observed |= instruction->op == OP_INSIDE || instruction->op == OP_IS_AT;
        sharing->named |= instruction->op == OP_IS_AT ? processes_meant(instruction->a) : 0;
    }
}

static void add_claim(const Model *model, const CellUses *uses, const Claim *claim,
                      Sharing *sharing) {
    for (size_t k = 0; k < claim->parts.count; k++) {
        const ClaimPart *part = &claim->parts.items[k];
        for (uint32_t i = 0; i < part->condition_count; i++)
            add_observer(model, uses, &model_conditions_of(model, part)[i].code, sharing);
    }
}

const Sharing *sharing_find(Arena *arena, const Model *model, PropertySet claims) {
    Sharing *sharing = ARENA_NEW(arena, Sharing);
    sharing->cells = ARENA_ARRAY(arena, CellSharing, model->cells.count);
    Arena *scratch = arena_create_child(arena);
    const CellUses uses = {ARENA_ARRAY(scratch, CellUse, model->cells.count),
                           ARENA_ARRAY(scratch, CellUse, model->families.count)};
    for (uint32_t p = 0; p < model->processes.count; p++)
        add_process(scratch, model, &uses, p);
    for (size_t i = 0; i < model->observers.count; i++)
        add_observer(model, &uses, &model->observers.items[i].code, sharing);
    FOR_EACH_PROPERTY(property, claims)
        add_claim(model, &uses, property_claim(model, property), sharing);
    for (size_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        CellUse use = uses.by_cell[address];
        add_use(&use, uses.by_family[cell->family]);
        sharing->cells[address] = (CellSharing){use.readers, use.writers, use.observed,
                                                ~use.missing_locks && cell->object == NONE};
    }
    arena_destroy(scratch);
    return sharing;
}
