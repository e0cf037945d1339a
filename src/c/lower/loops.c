// Loops. One that is counted may be repeated at will in a search that only proves: see
// explorer/c/plan.c, whose argument needs each such loop to end, and to be entered only so many
// times.
#include "c/lower/lowering.h"
#include "c/text.h"

#include <ctype.h>

typedef struct {
    const CVariable *counter;
    const CNode *step; // the only assignment to it
} CountedLoop;

static bool is_other_assignment(const CNode *node, const void *context) {
    const CountedLoop *loop = context;
    return (node->kind == CNODE_ASSIGN || node->kind == CNODE_POSTFIX) && node != loop->step &&
           node->children.items[0]->kind == CNODE_VARIABLE &&
           node->children.items[0]->variable == loop->counter;
}

static bool is_kind(const CNode *node, const void *kind) {
    return node->kind == *(const CNodeKind *)kind;
}

// The assignment that each round ends with, or is sure to pass.
static const CNode *find_step(const CNode *loop, const CVariable *counter) {
    const CNode *body = loop->children.items[1];
    const CountedLoop any = {counter, NULL};
    for (const CNode *step = loop->children.items[2]; step; step = step->children.items[0]) {
        const CNode *last = step->kind == CNODE_COMMA ? step->children.items[1] : step;
        if (is_other_assignment(last, &any))
            return last;
        if (step->kind != CNODE_COMMA)
            break;
    }
    if (body->kind != CNODE_BLOCK || c_node_find(body, is_kind, &(CNodeKind){CNODE_CONTINUE}))
        return NULL;
    for (size_t i = 0; i < body->children.count; i++)
        if (is_other_assignment(body->children.items[i], &any))
            return body->children.items[i];
    return NULL;
}

// The counter moves towards its bound in every round, and cannot wrap round without an error.
static bool is_counted(const CNode *loop) {
    const CNode *test = loop->children.items[0];
    const bool rises = test && (test->op == OPERATOR_LESS || test->op == OPERATOR_LESS_EQUAL);
    if (!test || test->kind != CNODE_BINARY ||
        (!rises && test->op != OPERATOR_GREATER && test->op != OPERATOR_GREATER_EQUAL))
        return false;
    const CNode *left = test->children.items[0];
    while (left->kind == CNODE_CAST &&
           left->type->scalar >= left->children.items[0]->type->scalar &&
           left->type->scalar <= SCALAR_U64)
        left = left->children.items[0];
    if (left->kind != CNODE_VARIABLE || c_is_in_memory(left->variable) ||
        left->variable->storage != STORAGE_AUTOMATIC || lower_has_label(loop))
        return false;
    const Scalar scalar = left->type->scalar;
    const CountedLoop counted = {left->variable, find_step(loop, left->variable)};
    const CNode *amount = counted.step ? counted.step->children.items[1] : NULL;
    if (amount && amount->kind == CNODE_CAST && amount->type->scalar == scalar)
        amount = amount->children.items[0];
    if (!amount || amount->kind != CNODE_CONSTANT || amount->type->scalar != SCALAR_I32 ||
        (int64_t)amount->value < 1 ||
        counted.step->op != (rises ? OPERATOR_ADD : OPERATOR_SUBTRACT) ||
        c_node_find(loop, is_other_assignment, &counted))
        return false;
    const bool is_strict = test->op == OPERATOR_LESS || test->op == OPERATOR_GREATER;
    return scalar == SCALAR_I32 || scalar == SCALAR_I64 ||
           ((scalar == SCALAR_U32 || scalar == SCALAR_U64) && is_strict && amount->value == 1 &&
            test->children.items[0]->type->scalar == scalar);
}

static void test_counter(Lowering *lowering, const CNode *test, uint32_t after) {
    const Operand counter =
        lower_variable(lowering, c_node_without_casts(test->children.items[0])->variable).operand;
    const Rvalue bound = lower_value(lowering, test->children.items[1]);
    lower_emit(lowering, OP_C_WIDEN, counter, bound.operand, ABSENT)->result =
        (uint32_t)counter.value;
    const Rvalue truth =
        lower_arithmetic(lowering, test->op, lower_value(lowering, test->children.items[0]), bound);
    const Rvalue again = lower_result(
        lowering, lower_emit(lowering, OP_C_AGAIN, truth.operand, ABSENT, ABSENT), truth.type);
    lower_emit(lowering, OP_JUMP_UNLESS, again.operand, ABSENT, ABSENT)->target = after;
}

// For the advice on a search that is too large.
static void note_sizes(Lowering *lowering, const CNode *node) {
    for (size_t i = 0; node && i < node->children.count; i++)
        note_sizes(lowering, node->children.items[i]);
    if (node && node->kind == CNODE_VARIABLE && node->variable->initialisers.count == 1 &&
        !node->variable->is_assigned)
        node = c_node_without_casts(node->variable->initialisers.items[0].value);
    if (!node || node->kind != CNODE_CONSTANT || !node->location.source || node->value <= 2 ||
        node->type->scalar >= SCALAR_POINTER || node->operand_type)
        return;
    const char *text = c_word_at(lowering->arena, node->location);
    CLayout *layout = lowering->layout;
    for (size_t i = 0; i < layout->sizes.count; i++)
        if (string_equals(layout->sizes.items[i].text, text))
            return;
    if (*text)
        VEC_PUSH(lowering->arena, &layout->sizes,
                 {text, node->location, node->value, !isdigit((unsigned char)*text)});
}

// `while (1);` is a thread that idles, and no error.
static bool has_no_step_or_exit(const Lowering *lowering, size_t first, uint32_t after) {
    for (size_t at = first; at < lowering->code.instructions.count; at++) {
        const Instruction *instruction = &lowering->code.instructions.items[at];
        if (opcode_class(instruction->op) != OPCLASS_PRIVATE ||
            (opcode_has(instruction->op, TRAIT_JUMPS) &&
             (instruction->op != OP_JUMP || instruction->target <= after)))
            return false;
    }
    return true;
}

void lower_loop(Lowering *lowering, const CNode *loop) {
    CFrame *frame = lowering->frame;
    const CNode *test = loop->children.items[0], *step = loop->children.items[2];
    const JumpTarget breaks = frame->breaks, continues = frame->continues;
    const uint32_t top = lower_label(lowering), next = lower_label(lowering),
                   after = lower_label(lowering);
    const bool is_do = loop->kind == CNODE_DO;
    const bool counts = !is_do && is_counted(loop);
    const size_t first = lowering->code.instructions.count;
    frame->breaks = (JumpTarget){after, lowering->scope};
    frame->continues = (JumpTarget){next, lowering->scope};
    note_sizes(lowering, test);
    lowering->open_loops += !counts;
    lower_place_label(lowering, top);
    if (counts && !lowering->open_loops && !frame->function->is_library)
        test_counter(lowering, test, after);
    else if (test && !is_do)
        lower_condition(lowering, test, false, after);
    lower_statement(lowering, loop->children.items[1]);
    lower_place_label(lowering, next);
    if (step)
        lower_value(lowering, step);
    if (is_do)
        lower_condition(lowering, test, false, after);
    if (has_no_step_or_exit(lowering, first, after))
        lower_emit(lowering, OP_C_PAUSE, ABSENT, ABSENT, ABSENT)->text = NULL;
    lower_jump(lowering, top);
    lower_place_label(lowering, after);
    lowering->open_loops -= !counts;
    frame->breaks = breaks;
    frame->continues = continues;
}
