#include "explorer/reductions/symmetry.h"

#include "vm/layout.h"

#include <string.h>

static bool same_operand(Operand left, Operand right) {
    return left.kind == right.kind && (left.kind == OPERAND_ABSENT || left.value == right.value);
}

// The live registers decide which words of a block mean what.
static bool same_live(const Instruction *left, const Instruction *right) {
    return left->live_count == right->live_count &&
           (!left->live_count ||
            !memcmp(left->live, right->live, left->live_count * sizeof *left->live));
}

static bool same_instruction(const Instruction *left, const Instruction *right) {
    return left->op == right->op && left->result == right->result &&
           same_operand(left->a, right->a) && same_operand(left->b, right->b) &&
           same_operand(left->c, right->c) && left->target == right->target &&
           left->family_a == right->family_a && left->family_b == right->family_b &&
           left->group == right->group && left->awaits == right->awaits &&
           left->increment == right->increment && same_live(left, right) &&
           (left->op != OP_PRINT_TEXT || !strcmp(left->text, right->text));
}

// A busy semaphore has no queue, so P on one records nobody.
static bool records_process_id(const Model *model, const Instruction *instruction) {
    if (instruction->op == OP_P && instruction->a.kind == OPERAND_CONSTANT &&
        (uint32_t)instruction->a.value < model->cells.count)
        return layout_object_at(model, instruction->a.value)->policy != WAKE_BUSY;
    return opcode_has(instruction->op, TRAIT_WHO);
}

static bool same_storage(const Model *model, const Code *left, const Code *right) {
    if (left->registers.count != right->registers.count || left->slots.count != right->slots.count)
        return false;
    for (size_t i = 0; i < left->registers.count; i++) {
        const Register *one = &left->registers.items[i], *other = &right->registers.items[i];
        if (one->first != other->first || one->size != other->size ||
            model_growth_is(model, one->growth, GROWTH_COUNTER) !=
                model_growth_is(model, other->growth, GROWTH_COUNTER))
            return false;
    }
    for (size_t slot = 0; slot < left->slots.count; slot++) {
        const Cell *one = &left->slots.items[slot], *other = &right->slots.items[slot];
        if (one->is_bool != other->is_bool || one->low != other->low || one->high != other->high)
            return false;
    }
    return true;
}

static bool same_attributes(const Process *left, const Process *right) {
    return left->daemon == right->daemon && left->fork == right->fork && left->cpu == right->cpu &&
           left->priority == right->priority && left->sections == right->sections &&
           left->has_request == right->has_request &&
           left->has_noncritical == right->has_noncritical &&
           left->noncritical_owed == right->noncritical_owed;
}

static bool are_symmetric(const Model *model, const Process *left, const Process *right) {
    const size_t count = left->code.instructions.count;
    if (!same_attributes(left, right) || !same_storage(model, &left->code, &right->code) ||
        count != right->code.instructions.count)
        return false;
    for (size_t pc = 0; pc < count; pc++) {
        const Instruction *one = &left->code.instructions.items[pc];
        if (!same_instruction(one, &right->code.instructions.items[pc]) ||
            records_process_id(model, one))
            return false;
    }
    return true;
}

static bool observers_name_processes(const Model *model) {
    for (size_t i = 0; i < model->observers.count; i++) {
        const Code *code = &model->observers.items[i].code;
        for (size_t pc = 0; pc < code->instructions.count; pc++)
            if (code->instructions.items[pc].op == OP_IS_AT)
                return true;
    }
    return false;
}

void symmetry_find_classes(const Model *model, uint32_t classes[MODEL_MAX_PROCESSES]) {
    const bool named = observers_name_processes(model);
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const bool like_previous =
            p && !named &&
            are_symmetric(model, &model->processes.items[p - 1], &model->processes.items[p]);
        classes[p] = like_previous ? classes[p - 1] : p;
    }
}
