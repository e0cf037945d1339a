#include "models/passes.h"

static const bool *find_read_registers(Arena *scratch, const Code *code, const bool *reachable) {
    bool *is_read = ARENA_ARRAY(scratch, bool, code->registers.count);
    for (size_t at = 0; at < code->instructions.count; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        const Operand operands[] = {instruction->a, instruction->b, instruction->c};
        for (size_t k = 0; k < COUNT_OF(operands); k++)
            if (reachable[at] && operands[k].kind == OPERAND_REGISTER)
                is_read[operands[k].value] = true;
    }
    return is_read;
}

// What is left of a merged value that turned out to be a constant.
static bool is_unread_constant(const Code *code, const Instruction *move, const bool *is_read) {
    if (move->op != OP_MOVE || move->a.kind != OPERAND_CONSTANT || is_read[move->result])
        return false;
    const Cell *slot = &code->slots.items[code->registers.items[move->result].first];
    return !slot->name && move->a.value >= slot->low && move->a.value <= slot->high;
}

void pass_prune(Arena *arena, Arena *scratch, Code *code) {
    const uint32_t count = (uint32_t)code->instructions.count;
    const Instruction *old = code->instructions.items;
    bool *kept = ARENA_ARRAY(scratch, bool, count);
    kept[0] = kept[count - 1] = true;
    flow_spread(scratch, code, kept, NULL);
    const bool *is_read = find_read_registers(scratch, code, kept);

    uint32_t *remaining = ARENA_ARRAY(scratch, uint32_t, count + 1); // kept, from here on
    for (uint32_t at = count; at-- > 0;) {
        const bool falls_through = old[at].op == OP_JUMP && old[at].target > at &&
                                   remaining[old[at].target] == remaining[at + 1];
        if (old[at].op == OP_NOP || falls_through || is_unread_constant(code, &old[at], is_read))
            kept[at] = false;
        remaining[at] = remaining[at + 1] + kept[at];
    }

    const uint32_t total = remaining[0];
    Instruction *pruned = ARENA_ARRAY(arena, Instruction, total);
    for (uint32_t at = 0; at < count; at++) {
        if (!kept[at])
            continue;
        Instruction *copy = &pruned[total - remaining[at]];
        *copy = old[at];
        if (opcode_has(copy->op, TRAIT_JUMPS))
            copy->target = total - remaining[copy->target];
    }
    code->instructions.items = pruned;
    code->instructions.count = code->instructions.capacity = total;
}
