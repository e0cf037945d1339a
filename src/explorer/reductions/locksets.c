#include "explorer/reductions/locksets.h"

#include "vm/flow.h"

// 0 for a lock that cannot be told from the code.
static uint64_t lock_bit(const Model *model, Operand address) {
    if (address.kind != OPERAND_CONSTANT || (uint32_t)address.value >= model->cells.count)
        return 0;
    const uint32_t object = model->cells.items[address.value].object;
    return object < 64 ? UINT64_C(1) << object : 0;
}

// A wait or a Hoare signal gives its lock up but has it again when it is over, so neither changes
// the set. An unlock through a computed address may be of any lock.
static uint64_t held_after(const Model *model, const Instruction *instruction, uint64_t held) {
    if (instruction->op == OP_LOCK)
        return held | lock_bit(model, instruction->a);
    if (instruction->op == OP_UNLOCK)
        return instruction->a.kind == OPERAND_CONSTANT ? held & ~lock_bit(model, instruction->a)
                                                       : 0;
    return held;
}

typedef struct {
    Arena *arena;
    uint64_t *held;
    bool *reached;
    VEC(uint32_t) pending;
} Flow;

// Where paths meet, only the locks held on all of them count.
static void flow_to(Flow *flow, uint32_t pc, uint64_t held) {
    if (flow->reached[pc] && !(flow->held[pc] & ~held))
        return;
    flow->held[pc] = flow->reached[pc] ? flow->held[pc] & held : held;
    flow->reached[pc] = true;
    VEC_PUSH(flow->arena, &flow->pending, pc);
}

const uint64_t *locksets_find(Arena *arena, const Model *model, const Code *code) {
    Flow flow = {.arena = arena,
                 .held = ARENA_ARRAY(arena, uint64_t, code->instructions.count),
                 .reached = ARENA_ARRAY(arena, bool, code->instructions.count)};
    flow_to(&flow, 0, 0);
    while (flow.pending.count) {
        const uint32_t pc = flow.pending.items[--flow.pending.count];
        const Instruction *instruction = &code->instructions.items[pc];
        const uint64_t held = held_after(model, instruction, flow.held[pc]);
        uint32_t next[2];
        for (uint32_t k = flow_successors(code, pc, next); k-- > 0;)
            flow_to(&flow, next[k], held);
    }
    return flow.held;
}
