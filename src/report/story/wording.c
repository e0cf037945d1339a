#include "report/story/wording.h"

Wording wording_fixed(const char *text) {
    return (Wording){text, text};
}

static const char *action_word(Opcode opcode) {
    switch (opcode) {
    case OP_EXCHANGE:
    case OP_SWAP_CELLS:
        return "SWAP";
    case OP_NONCRITICAL:
        return "leave noncritical";
    case OP_LEAVE:
        return "leave the section";
    case OP_INTERRUPTS_OFF:
        return "disable interrupts";
    case OP_INTERRUPTS_ON:
        return "enable interrupts";
    default:
        return OPCODES[opcode].name;
    }
}

static Wording address_wording(Arena *arena, const Model *model, Operand address, uint32_t family) {
    const char *name = model->families.items[family].name;
    for (size_t i = 0; i < model->cells.count; i++)
        if (model->cells.items[i].family == family &&
            string_equals(model->cells.items[i].name, name))
            return wording_fixed(name);
    const char *any = string_printf(arena, "%s[" VARIES "]", name);
    if (address.kind == OPERAND_CONSTANT && (size_t)address.value < model->cells.count)
        return (Wording){model->cells.items[address.value].name, any};
    return wording_fixed(any);
}

Wording wording_append(Arena *arena, Wording left, const char *separator, Wording right) {
    return (Wording){string_printf(arena, "%s%s%s", left.exact, separator, right.exact),
                     string_printf(arena, "%s%s%s", left.general, separator, right.general)};
}

Wording wording_of_action(Arena *arena, const Model *model, const Instruction *instruction) {
    if (instruction->op == OP_ENTER)
        return wording_fixed(
            string_printf(arena, "enter %s", model->sections.items[instruction->a.value].name));
    Wording head = wording_fixed(action_word(instruction->op));
    if (instruction->family_a != NONE)
        head = wording_append(arena, head, " ",
                              address_wording(arena, model, instruction->a, instruction->family_a));
    if (instruction->family_b != NONE)
        head = wording_append(arena, head, ", ",
                              address_wording(arena, model, instruction->b, instruction->family_b));
    return head;
}
