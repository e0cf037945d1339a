// Which instructions may run any number of times.
//
// A loop is counted if every round steps one variable by a constant towards a limit that the loop
// leaves alone, as in `for (k in 0..99)` or `while (left-- > 0)`. What only counted loops repeat
// runs a fixed number of times. The answer decides how long a search waits for a value to stop
// growing, never a verdict, so a rare mistake in either direction is harmless.
#include "models/growth/nodes.h"
#include "vm/flow.h"
#include "vm/vm.h"

// Instructions looked at, for all loops together. Any loop after that is taken to be endless.
enum { MAX_WORK = 1 << 24 };

typedef struct {
    const Code *code;
    const ActorSet *writers; // by family
    uint32_t head, back;     // the loop: from the target of a backward jump to that jump
    int64_t *work_left;
} CodeLoop;

// Where a value that the loop tests comes from. Both are NONE for a constant.
typedef struct {
    uint32_t variable, family;
} ValueSource;

static const Instruction *instruction_at(const CodeLoop *loop, uint32_t at) {
    --*loop->work_left;
    return &loop->code->instructions.items[at];
}

// The last instruction of the loop before `before` that sets a temporary, or NONE.
static uint32_t find_definition(const CodeLoop *loop, Operand operand, uint32_t before) {
    if (operand.kind != OPERAND_REGISTER || loop->code->registers.items[operand.value].name)
        return NONE;
    for (uint32_t at = before; at-- > loop->head;)
        if (instruction_at(loop, at)->result == (uint32_t)operand.value)
            return at;
    return NONE;
}

// Looks through a load, a copy, and adding or subtracting a constant, as in `k < n - 1`.
static ValueSource find_holder(const CodeLoop *loop, Operand operand, uint32_t before) {
    for (uint32_t at; (at = find_definition(loop, operand, before)) != NONE; before = at) {
        const Instruction *definition = instruction_at(loop, at);
        const bool shifts = (definition->op == OP_ADD || definition->op == OP_SUBTRACT) &&
                            definition->b.kind == OPERAND_CONSTANT;
        if (definition->op == OP_LOAD && definition->a.kind == OPERAND_CONSTANT)
            return (ValueSource){NONE, definition->family_a};
        if (definition->op != OP_MOVE && !shifts)
            break;
        operand = definition->a;
    }
    return (ValueSource){operand.kind == OPERAND_REGISTER ? (uint32_t)operand.value : NONE, NONE};
}

static bool writes(const Instruction *instruction, ValueSource holder) {
    if (holder.family == NONE)
        return holder.variable != NONE && instruction->result == holder.variable;
    return instruction->op != OP_LOAD &&
           (instruction->family_a == holder.family || instruction->family_b == holder.family);
}

// Returns how many instructions of the loop write it, and the last of them.
static uint32_t count_writes(const CodeLoop *loop, ValueSource holder, uint32_t *last) {
    uint32_t count = 0;
    for (uint32_t at = loop->head; at <= loop->back; at++)
        if (writes(instruction_at(loop, at), holder)) {
            count++;
            *last = at;
        }
    return count;
}

static bool is_in_every_round(const CodeLoop *loop, uint32_t place) {
    for (uint32_t at = loop->head; at < place; at++) {
        const Instruction *instruction = instruction_at(loop, at);
        if (opcode_has(instruction->op, TRAIT_JUMPS) && instruction->target > place &&
            instruction->target <= loop->back)
            return false;
    }
    return true;
}

// The one instruction that moves `counter` towards `limit`, in `direction` or, for 0, by one either
// way. NONE if there is no such thing.
static uint32_t find_step(const CodeLoop *loop, ValueSource counter, ValueSource limit,
                          int32_t direction) {
    const ActorSet writers = counter.family == NONE ? 0 : loop->writers[counter.family];
    uint32_t step = NONE, ignored;
    if (writers & (writers - 1) || count_writes(loop, counter, &step) != 1 ||
        count_writes(loop, limit, &ignored) != 0 || !is_in_every_round(loop, step))
        return NONE;
    const int64_t increment = instruction_at(loop, step)->increment;
    return (direction ? increment * direction > 0 : increment * increment == 1) ? step : NONE;
}

// The step of the variable that the conditional jump at `at` tests in order to leave, or NONE.
static uint32_t find_step_to_exit(const CodeLoop *loop, uint32_t at) {
    const Instruction *exit = instruction_at(loop, at);
    const bool stays_if_true = exit->op == OP_JUMP_UNLESS;
    const uint32_t place = find_definition(loop, exit->a, at);
    const Instruction *test = place == NONE ? exit : instruction_at(loop, place);
    const bool orders = test->op == OP_LESS || test->op == OP_LESS_EQUAL;
    if (!orders && test->op != (stays_if_true ? OP_NOT_EQUAL : OP_EQUAL)) // as in `while (left--)`
        return stays_if_true
                   ? find_step(loop, find_holder(loop, exit->a, at), (ValueSource){NONE, NONE}, -1)
                   : NONE;
    const ValueSource left = find_holder(loop, test->a, place),
                      right = find_holder(loop, test->b, place);
    const int32_t direction = !orders ? 0 : stays_if_true ? 1 : -1;
    const uint32_t step = find_step(loop, left, right, direction);
    return step != NONE ? step : find_step(loop, right, left, -direction);
}

// Returns NONE unless the loop is counted.
static uint32_t find_counting_step(const CodeLoop *loop) {
    uint32_t step = NONE;
    for (uint32_t at = loop->head; at < loop->back && step == NONE && *loop->work_left > 0; at++) {
        const Instruction *instruction = instruction_at(loop, at);
        if ((instruction->op == OP_JUMP_IF || instruction->op == OP_JUMP_UNLESS) &&
            instruction->target > loop->back && is_in_every_round(loop, at))
            step = find_step_to_exit(loop, at);
    }
    return step;
}

static bool *find_repeats(Arena *scratch, CodeLoop loop) {
    const size_t count = loop.code->instructions.count;
    uint32_t *endless_until = ARENA_ARRAY(scratch, uint32_t, count); // by head: past its last jump
    bool *counts = ARENA_ARRAY(scratch, bool, count);
    for (loop.back = 0; loop.back < count; loop.back++) {
        const Instruction *jump = &loop.code->instructions.items[loop.back];
        if (!opcode_has(jump->op, TRAIT_JUMPS) || jump->target > loop.back)
            continue;
        loop.head = jump->target;
        const uint32_t step = find_counting_step(&loop);
        if (step == NONE)
            endless_until[loop.head] = loop.back + 1;
        else
            counts[step] = true;
    }
    bool *repeats = ARENA_ARRAY(scratch, bool, count);
    for (uint32_t at = 0, until = 0; at < count; at++) {
        until = endless_until[at] > until ? endless_until[at] : until;
        repeats[at] = at < until && !counts[at];
    }
    return repeats;
}

static const ActorSet *find_writers(Arena *scratch, const Model *model) {
    ActorSet *writers = ARENA_ARRAY(scratch, ActorSet, model->families.count);
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Code *code = &model->processes.items[p].code;
        for (size_t at = 0; at < code->instructions.count; at++) {
            const Instruction *instruction = &code->instructions.items[at];
            if (instruction->op != OP_LOAD && instruction->family_a != NONE)
                writers[instruction->family_a] |= ACTOR_BIT(p);
        }
    }
    return writers;
}

// All the code of a child repeats if its cobegin does.
static void repeat_children(const Model *model, bool *const *repeats, uint32_t parent,
                            ActorSet *done) {
    const Code *code = &model->processes.items[parent].code;
    for (size_t at = 0; at < code->instructions.count; at++) {
        const Instruction *fork = &code->instructions.items[at];
        for (uint32_t p = 0; fork->op == OP_FORK && p < model->processes.count; p++) {
            const Process *child = &model->processes.items[p];
            if (!repeats[parent][at] || child->fork != (uint32_t)fork->a.value ||
                *done & ACTOR_BIT(p))
                continue;
            *done |= ACTOR_BIT(p);
            for (size_t k = 0; k < child->code.instructions.count; k++)
                repeats[p][k] = true;
            repeat_children(model, repeats, p, done);
        }
    }
}

bool *const *growth_find_repeats(Arena *scratch, const Model *model) {
    bool **repeats = ARENA_ARRAY(scratch, bool *, model->processes.count);
    const ActorSet *writers = find_writers(scratch, model);
    int64_t work_left = MAX_WORK;
    for (size_t p = 0; p < model->processes.count; p++)
        repeats[p] = find_repeats(
            scratch, (CodeLoop){&model->processes.items[p].code, writers, .work_left = &work_left});
    ActorSet done = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        repeat_children(model, repeats, p, &done);
    return repeats;
}
