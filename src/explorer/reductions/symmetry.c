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

// A check keeps no output, only whether a step has any.
static bool print_alike(const Instruction *left, const Instruction *right) {
    if (left->op == OP_PRINT_TEXT)
        return !*left->text == !*right->text;
    return left->op == OP_PRINT_VALUE && left->a.kind == OPERAND_CONSTANT &&
           right->a.kind == OPERAND_CONSTANT;
}

static bool same_instruction(const Instruction *left, const Instruction *right) {
    return left->op == right->op && left->result == right->result &&
           (print_alike(left, right) ||
            (left->op != OP_PRINT_TEXT && same_operand(left->a, right->a))) &&
           same_operand(left->b, right->b) && same_operand(left->c, right->c) &&
           left->target == right->target && left->family_a == right->family_a &&
           left->family_b == right->family_b && left->group == right->group &&
           left->awaits == right->awaits && left->increment == right->increment &&
           same_live(left, right);
}

// Private variables of two processes may be different growths, of which only one is abstracted.
static bool grow_alike(const Model *model, const bool *abstracted, uint32_t one, uint32_t other) {
    const bool is_counter = model_growth_is(model, one, GROWTH_COUNTER);
    const bool is_abstracted = abstracted && one != NONE && abstracted[one];
    if (is_counter != model_growth_is(model, other, GROWTH_COUNTER) ||
        is_abstracted != (abstracted && other != NONE && abstracted[other]))
        return false;
    if (!is_abstracted || is_counter || one == other)
        return true;
    const Growth *left = &model->growths.items[one], *right = &model->growths.items[other];
    return left->kind == GROWTH_RESIDUES && right->kind == GROWTH_RESIDUES &&
           left->floor == right->floor && left->modulus == right->modulus;
}

static bool same_storage(const Model *model, const bool *abstracted, const Code *left,
                         const Code *right) {
    if (left->registers.count != right->registers.count || left->slots.count != right->slots.count)
        return false;
    for (size_t i = 0; i < left->registers.count; i++) {
        const Register *one = &left->registers.items[i], *other = &right->registers.items[i];
        if (one->first != other->first || one->size != other->size || one->drop != other->drop ||
            !grow_alike(model, abstracted, one->growth, other->growth))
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

static bool are_symmetric(const Model *model, const bool *abstracted, const Process *left,
                          const Process *right) {
    const size_t count = left->code.instructions.count;
    if (!same_attributes(left, right) ||
        !same_storage(model, abstracted, &left->code, &right->code) ||
        count != right->code.instructions.count)
        return false;
    for (size_t pc = 0; pc < count; pc++)
        if (!same_instruction(&left->code.instructions.items[pc],
                              &right->code.instructions.items[pc]))
            return false;
    return true;
}

static uint32_t count_apart(Apart apart, const Process *process) {
    if (apart == APART_COMPETITOR)
        return process->sections != 0;
    return apart == APART_TWO ? 2 : apart == APART_ONE;
}

static void find_classes(const Model *model, const Sharing *sharing, const bool *abstracted,
                         Symmetry *symmetry) {
    const Process *processes = model->processes.items;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const bool like_previous =
            p && !(sharing->named & (ACTOR_BIT(p) | ACTOR_BIT(p - 1))) &&
            are_symmetric(model, abstracted, &processes[p - 1], &processes[p]);
        symmetry->class_of[p] = like_previous ? symmetry->class_of[p - 1] : p;
        const uint32_t first = symmetry->class_of[p] + count_apart(symmetry->apart, &processes[p]);
        symmetry->first[p] = p > first ? first : p;
        symmetry->exchanged |= p > first ? ACTOR_BIT(p) | ACTOR_BIT(first) : 0;
        symmetry->has_children |= p > first && processes[p].fork != NONE;
    }
}

// A process gets into a queue, or comes to own a lock, only by a call on that object.
static void find_names(Arena *arena, const Model *model, const Sharing *sharing,
                       Symmetry *symmetry) {
    for (size_t i = 0; i < model->objects.count; i++) {
        const Object *object = &model->objects.items[i];
        if (!(sharing->cells[object->address].readers & symmetry->exchanged))
            continue;
        if (object->policy != WAKE_BUSY)
            VEC_PUSH(arena, &symmetry->queues, object->address + OBJECT_QUEUE);
        if (object->kind == OBJECT_MONITOR && object->hoare)
            VEC_PUSH(arena, &symmetry->queues, object->address + OBJECT_SUSPENDED);
        if (object->kind == OBJECT_MONITOR || object->kind == OBJECT_MUTEX)
            VEC_PUSH(arena, &symmetry->owners, object->address + OBJECT_OWNER);
    }
}

const Symmetry *symmetry_find(Arena *arena, const Model *model, const Sharing *sharing,
                              const bool *abstracted, Apart apart) {
    if (apart == APART_ALL)
        return NULL;
    Symmetry *symmetry = ARENA_NEW(arena, Symmetry);
    symmetry->apart = apart;
    find_classes(model, sharing, abstracted, symmetry);
    find_names(arena, model, sharing, symmetry);
    return symmetry->exchanged ? symmetry : NULL;
}

ActorSet symmetry_spread(const Symmetry *symmetry, const Model *model, ActorSet processes) {
    ActorSet classes = 0;
    for (uint32_t p = 0; symmetry && p < model->processes.count; p++)
        classes |= processes & ACTOR_BIT(p) ? ACTOR_BIT(symmetry->class_of[p]) : 0;
    for (uint32_t p = 0; symmetry && p < model->processes.count; p++)
        processes |= classes & ACTOR_BIT(symmetry->class_of[p]) ? ACTOR_BIT(p) : 0;
    return processes;
}
