#include "grade/c/stall.h"

enum { MOST_NESTED_CALLS = 6 };

typedef struct {
    const SubmittedC *submitted;
    const bool *reached;
    uint32_t depth; // of the calls that have been followed
    Stall *found;
} StallSearch;

static const CFunction *callee_of(const CNode *node) {
    return node->kind == CNODE_CALL && node->children.items[0]->kind == CNODE_FUNCTION
               ? node->children.items[0]->function
               : NULL;
}

static bool calls(const CNode *node, const char *name) {
    return callee_of(node) && string_equals(callee_of(node)->name, name);
}

static bool calls_submission(const CNode *node, const void *context) {
    const StallSearch *search = context;
    return callee_of(node) && c_files_have(search->submitted, callee_of(node)->location);
}

static bool is_check(const CNode *node, const void *context) {
    (void)context;
    return calls(node, "__interleave_assert") || calls(node, "__assert_fail") ||
           calls(node, "abort") || calls(node, "reach_error") || calls(node, "__VERIFIER_error");
}

static bool is_constant(const CNode *node, bool truth) {
    node = c_node_without_casts(node);
    return node->kind == CNODE_CONSTANT && (node->value != 0) == truth;
}

// It says that the statement before it must block.
static bool always_fails(const CNode *node) {
    return calls(node, "__interleave_assert")
               ? node->children.count > 1 && is_constant(node->children.items[1], false)
               : is_check(node, NULL);
}

static bool is_jump(const CNode *node, const void *context) {
    (void)context;
    return node->kind == CNODE_BREAK || node->kind == CNODE_RETURN || node->kind == CNODE_GOTO;
}

static bool is_loop_without_test(const CNode *node, const void *context) {
    (void)context;
    return (node->kind == CNODE_LOOP || node->kind == CNODE_DO) &&
           (!node->children.items[0] || is_constant(node->children.items[0], true));
}

static bool is_endless_loop(const CNode *node) {
    return is_loop_without_test(node, NULL) && !c_node_find(node, is_jump, NULL);
}

static bool is_statement(const CNode *node, const void *context) {
    (void)context;
    return node->statement != 0;
}

static bool is_reached(const StallSearch *search, const CNode *node) {
    const CNode *first = c_node_find(node, is_statement, NULL);
    return first && search->reached[first->statement - 1];
}

// Whether the harness itself has some run go elsewhere from here than to the next statement.
static bool turns_off(const CNode *node, const void *context) {
    const StallSearch *search = context;
    const CFunction *callee = callee_of(node);
    if (callee && callee->body && !callee->is_library) {
        StallSearch inner = *search;
        return ++inner.depth <= MOST_NESTED_CALLS && !calls_submission(node, search) &&
               c_node_find(callee->body, turns_off, &inner);
    }
    const bool jumps = !search->depth && (is_jump(node, NULL) || node->kind == CNODE_CONTINUE);
    return (jumps || is_endless_loop(node) || calls(node, "exit") || calls(node, "_exit") ||
            calls(node, "_Exit") || calls(node, "pthread_exit")) &&
           is_reached(search, node);
}

static bool has_check_from(const CNode *block, size_t first) {
    for (size_t i = first; i < block->children.count; i++)
        if (c_node_find(block->children.items[i], is_check, NULL))
            return true;
    return false;
}

// A call of the submission says more than a wait for the thread that makes it.
static void note_stall(const StallSearch *search, const CNode *statement, bool precedes_check) {
    // Such a loop may be meant to end only on an error.
    if (!precedes_check && c_node_find(statement, is_loop_without_test, NULL))
        return;
    const CNode *call = c_node_find(statement, calls_submission, search);
    if (call && !search->found->callee)
        *search->found = (Stall){call->location, callee_of(call)};
    else if (precedes_check && !search->found->location.source)
        search->found->location = statement->location;
}

// Inner blocks come first, since they say best where it is.
static void inspect(const StallSearch *search, const CNode *node) {
    for (size_t i = 0; node && i < node->children.count; i++)
        inspect(search, node->children.items[i]);
    const CNode *previous = NULL;
    for (size_t i = 0; node && node->kind == CNODE_BLOCK && i < node->children.count; i++) {
        const CNode *next = node->children.items[i];
        if (!c_node_find(next, is_statement, NULL))
            continue;
        if (previous && is_reached(search, previous) && !is_reached(search, next) &&
            !always_fails(next) && !c_node_find(previous, turns_off, search))
            note_stall(search, previous, has_check_from(node, i));
        previous = next;
    }
}

Stall c_stall_find(const CProgram *tree, const SubmittedC *submitted, const bool *reached) {
    Stall found = {0};
    const StallSearch search = {submitted, reached, .found = &found};
    for (size_t i = 0; i < tree->functions.count; i++) {
        const CFunction *function = tree->functions.items[i];
        if (!function->is_library && !c_files_have(submitted, function->location))
            inspect(&search, function->body);
    }
    return found;
}
