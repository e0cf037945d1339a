// Which registers matter where. Each is followed back from its uses to its definitions, so the work
// is the size of the answer.
#include "base/digraph.h"
#include "models/passes.h"

typedef struct {
    const Code *code;
    Digraph predecessors; // by instruction
    Digraph uses;         // by register
    Digraph live;         // by instruction
    uint32_t *seen;       // by instruction: the latest register that is live there, plus 1
    Numbers pending;
} Liveness;

static void index_code(const Liveness *liveness) {
    const Code *code = liveness->code;
    for (uint32_t at = 0; at < code->instructions.count; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        uint32_t next[2];
        for (uint32_t k = flow_successors(code, at, next); k-- > 0;)
            digraph_add(&liveness->predecessors, next[k], at);
        const Operand operands[] = {instruction->a, instruction->b, instruction->c};
        for (size_t k = 0; k < COUNT_OF(operands); k++)
            if (operands[k].kind == OPERAND_REGISTER)
                digraph_add(&liveness->uses, (uint32_t)operands[k].value, at);
    }
}

static void mark_live(Liveness *liveness, uint32_t number, uint32_t at) {
    if (liveness->seen[at] == number + 1)
        return;
    liveness->seen[at] = number + 1;
    liveness->pending.items[liveness->pending.count++] = at;
    const Opcode op = liveness->code->instructions.items[at].op;
    if (op == OP_CHOOSE || opcode_class(op) != OPCLASS_PRIVATE)
        digraph_add(&liveness->live, at, number);
}

// Returns at how many instructions the register is live.
static size_t follow_register(Liveness *liveness, uint32_t number) {
    const Numbers *uses = &liveness->uses.lists[number];
    for (size_t k = 0; k < uses->count; k++)
        mark_live(liveness, number, uses->items[k]);
    size_t visited = 0;
    for (; liveness->pending.count > 0; visited++) {
        const uint32_t at = liveness->pending.items[--liveness->pending.count];
        const Numbers *before = &liveness->predecessors.lists[at];
        for (size_t k = 0; k < before->count; k++) {
            const Instruction *previous = &liveness->code->instructions.items[before->items[k]];
            if (previous->result != number || previous->op == OP_PUT)
                mark_live(liveness, number, before->items[k]);
        }
    }
    return visited;
}

bool pass_find_live(Arena *arena, Arena *scratch, Code *code, size_t *work, size_t limit) {
    const size_t count = code->instructions.count;
    Liveness liveness = {.code = code,
                         .predecessors = digraph_create(scratch, count),
                         .uses = digraph_create(scratch, code->registers.count),
                         .live = digraph_create(scratch, count),
                         .seen = ARENA_ARRAY(scratch, uint32_t, count)};
    VEC_RESERVE(scratch, &liveness.pending, count);
    index_code(&liveness);
    for (uint32_t number = 0; number < code->registers.count; number++) {
        *work += follow_register(&liveness, number);
        if (*work > limit)
            return false;
    }
    for (size_t at = 0; at < count; at++) {
        const Numbers *live = &liveness.live.lists[at];
        Instruction *instruction = &code->instructions.items[at];
        instruction->live_count = (uint32_t)live->count;
        if (live->count > 0)
            instruction->live = arena_copy(arena, live->items, live->count, sizeof *live->items);
    }
    return true;
}
