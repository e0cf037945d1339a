// Statements, but for loops.
#include "c/lower/lowering.h"

static bool is_label(const CNode *node, const void *context) {
    (void)context;
    return node->kind == CNODE_LABEL || node->kind == CNODE_CASE || node->kind == CNODE_DEFAULT;
}

bool lower_has_label(const CNode *node) {
    return c_node_find(node, is_label, NULL);
}

static uint32_t label_of(Lowering *lowering, const CNode *node) {
    CFrame *frame = lowering->frame;
    for (size_t i = 0; i < frame->labels.count; i++)
        if (frame->labels.items[i].node == node)
            return frame->labels.items[i].label;
    VEC_PUSH(lowering->scratch, &frame->labels, {node, lower_label(lowering)});
    return VEC_LAST(&frame->labels).label;
}

static void jump_out(Lowering *lowering, JumpTarget target) {
    lower_end_scopes(lowering, target.scope);
    lower_jump(lowering, target.label);
}

static void end_block(Lowering *lowering, const CNode *block) {
    lowering->location = block->end.source ? block->end : lowering->location;
    if (lowering->frame->is_program && block == lowering->frame->function->body->children.items[0])
        lower_exit(lowering, lower_number(0));
    lower_close_scope(lowering);
}

Rvalue lower_block(Lowering *lowering, const CNode *block) {
    const bool has_value = block->type && block->type->kind == CTYPE_SCALAR;
    const CType *type = has_value ? block->type : lower_type(lowering, SCALAR_NONE);
    const Lvalue result = {has_value ? lower_register(lowering, type->scalar, NULL) : ABSENT, type,
                           0, true};
    CScope scope;
    lower_open_scope(lowering, &scope, block);
    for (size_t i = 0; i < block->children.count; i++) {
        const CNode *child = block->children.items[i];
        lowering->assumed = i + 1 < block->children.count
                                ? lower_assumed_range(child, block->children.items[i + 1])
                                : (DrawRange){0};
        if (has_value && i + 1 == block->children.count && child->type)
            lower_store(lowering, result, lower_value(lowering, child));
        else
            lower_statement(lowering, child);
    }
    end_block(lowering, block);
    return (Rvalue){result.operand, type};
}

// Whether control gets from `first` straight to `label`; or for NONE, to the end of the code so
// far.
static bool goes_straight(const Lowering *lowering, size_t first, uint32_t label) {
    for (size_t at = first; at < lowering->code.instructions.count; at++)
        if (lowering->code.instructions.items[at].op != OP_NOP)
            return lowering->code.instructions.items[at].op == OP_JUMP &&
                   lowering->code.instructions.items[at].target == label;
    return label == NONE;
}

// What a constant rules out is left out, so that `if (DEBUG)` may guard what is not modelled.
static void lower_if(Lowering *lowering, const CNode *node) {
    const uint32_t otherwise = lower_label(lowering), after = lower_label(lowering);
    const size_t first = lowering->code.instructions.count;
    lower_condition(lowering, node->children.items[0], false, otherwise);
    const bool is_true = goes_straight(lowering, first, NONE);
    if (!goes_straight(lowering, first, otherwise) || lower_has_label(node->children.items[1]))
        lower_statement(lowering, node->children.items[1]);
    lower_jump(lowering, after);
    lower_place_label(lowering, otherwise);
    if (node->children.count > 2 && (!is_true || lower_has_label(node->children.items[2])))
        lower_statement(lowering, node->children.items[2]);
    lower_place_label(lowering, after);
}

static bool is_node(const CNode *node, const void *wanted) {
    return node == wanted;
}

static bool hides_in_memory_scope(const CNode *node, const void *label) {
    bool has_memory = false;
    for (size_t i = 0; i < node->locals.count; i++)
        has_memory |= c_is_in_memory(node->locals.items[i]);
    return has_memory && c_node_find(node, is_node, label);
}

// A scope gives its locals their memory as it is entered, which such a jump would skip.
static void refuse_jump_inwards(Lowering *lowering, const CNode *block, const CNode *label) {
    for (size_t i = 0; i < block->children.count; i++)
        if (c_node_find(block->children.items[i], hides_in_memory_scope, label))
            lower_refuse(lowering,
                         "a jump into a block that has an array, a struct or a variable whose "
                         "address is taken is not modelled");
}

static void collect_cases(Lowering *lowering, const CNode *node, CNodes *cases) {
    for (size_t i = 0; i < node->children.count; i++) {
        CNode *child = node->children.items[i];
        if (child && (child->kind == CNODE_CASE || child->kind == CNODE_DEFAULT))
            VEC_PUSH(lowering->scratch, cases, child);
        if (child && child->kind != CNODE_SWITCH)
            collect_cases(lowering, child, cases);
    }
}

static void test_case(Lowering *lowering, Rvalue value, const CNode *node) {
    const Scalar scalar = value.type->scalar;
    const Rvalue low = lower_constant(lowering, scalar, scalar_extend(scalar, node->value));
    const Rvalue high = lower_constant(lowering, scalar, scalar_extend(scalar, node->last_value));
    const uint32_t next = lower_label(lowering);
    if (node->value != node->last_value)
        lower_branch(lowering, lower_apply(lowering, OPERATOR_LESS, value, low), true, next);
    lower_branch(lowering,
                 lower_apply(lowering,
                             node->value != node->last_value ? OPERATOR_LESS_EQUAL : OPERATOR_EQUAL,
                             value, high),
                 true, label_of(lowering, node));
    lower_place_label(lowering, next);
}

static void lower_switch(Lowering *lowering, const CNode *node) {
    const Rvalue value = lower_value(lowering, node->children.items[0]);
    CNode *statement = node->children.items[1];
    const CNode alone = {CNODE_BLOCK, .children = {&statement, 1, 1}};
    const CNode *body = statement->kind == CNODE_BLOCK ? statement : &alone;
    const JumpTarget outer = lowering->frame->breaks;
    CScope scope;
    CNodes cases = {0};
    lower_open_scope(lowering, &scope, body);
    lowering->frame->breaks = (JumpTarget){lower_label(lowering), &scope};
    uint32_t fallback = lowering->frame->breaks.label;
    collect_cases(lowering, body, &cases);
    for (size_t i = 0; i < cases.count; i++) {
        refuse_jump_inwards(lowering, body, cases.items[i]);
        if (cases.items[i]->kind == CNODE_DEFAULT)
            fallback = label_of(lowering, cases.items[i]);
        else
            test_case(lowering, value, cases.items[i]);
    }
    lower_jump(lowering, fallback);
    for (size_t i = 0; i < body->children.count; i++)
        lower_statement(lowering, body->children.items[i]);
    lower_place_label(lowering, lowering->frame->breaks.label);
    lower_close_scope(lowering);
    lowering->frame->breaks = outer;
}

static bool is_label_named(const CNode *node, const void *name) {
    return node->kind == CNODE_LABEL && string_equals(node->text, name);
}

static void lower_goto(Lowering *lowering, const CNode *node) {
    const CNode *label = c_node_find(lowering->frame->function->body, is_label_named, node->text);
    CScope *scope = lowering->scope;
    if (!label) {
        lower_refuse(lowering, "the label '%s' is in code that is not modelled", node->text);
        return;
    }
    while (!c_node_find(scope->block, is_node, label))
        scope = scope->outer;
    refuse_jump_inwards(lowering, scope->block, label);
    jump_out(lowering, (JumpTarget){label_of(lowering, label), scope});
}

static void lower_return(Lowering *lowering, const CNode *node) {
    const CFrame *frame = lowering->frame;
    const Rvalue result = frame->result;
    if (node->children.count) {
        const Rvalue value = lower_value(lowering, node->children.items[0]);
        if (result.type->kind != CTYPE_VOID && !lowering->failed)
            lower_store(lowering,
                        (Lvalue){result.operand, result.type, 0, result.type->kind == CTYPE_SCALAR},
                        value);
    }
    if (frame->is_program)
        lower_exit(lowering, lower_number(0));
    else
        jump_out(lowering, frame->returns);
}

static void lower_control(Lowering *lowering, const CNode *node) {
    switch (node->kind) {
    case CNODE_BLOCK:
        lower_block(lowering, node);
        break;
    case CNODE_DECLARE:
        lower_declare(lowering, node->variable);
        break;
    case CNODE_IF:
        lower_if(lowering, node);
        break;
    case CNODE_LOOP:
    case CNODE_DO:
        lower_loop(lowering, node);
        break;
    case CNODE_SWITCH:
        lower_switch(lowering, node);
        break;
    case CNODE_GOTO:
        lower_goto(lowering, node);
        break;
    case CNODE_BREAK:
    case CNODE_CONTINUE:
        jump_out(lowering,
                 node->kind == CNODE_BREAK ? lowering->frame->breaks : lowering->frame->continues);
        break;
    case CNODE_RETURN:
        lower_return(lowering, node);
        break;
    default:
        if (is_label(node, NULL))
            lower_place_label(lowering, label_of(lowering, node));
        for (size_t i = 0; i < node->children.count; i++)
            lower_statement(lowering, node->children.items[i]);
    }
}

void lower_statement(Lowering *lowering, const CNode *node) {
    if (node->type) {
        lower_value(lowering, node);
        return;
    }
    const Location outer = lower_visit(lowering, node);
    if (!lower_must_stop(lowering))
        lower_control(lowering, node);
    lower_leave(lowering, outer);
}
