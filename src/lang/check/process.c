// Processes, whether declared or branches of a cobegin.
#include "lang/check/checker.h"

enum { CHILD_BODY, CHILD_RANGE, CHILD_CPU, CHILD_PRIORITY };

static void check_instances(Checker *checker, const Node *node, ProcessDecl *process) {
    const Node *range = node_child(node, CHILD_RANGE);
    Program *program = checker->program;
    if (range) {
        process->index = check_new_variable(checker, range, &type_int, STORAGE_INDEX);
        if (!check_constant(checker, node_child(range, 0), "the first index", &process->first) ||
            !check_constant(checker, node_child(range, 1), "the last index", &process->last))
            process->last = process->first;
    }
    const int64_t count = (int64_t)process->last - process->first + 1;
    process->first_instance = program->instance_count;
    if (count > LANG_MAX_PROCESSES - (int64_t)program->instance_count) {
        check_error(checker, node, "this makes %lld processes, more than the limit of %d",
                    (long long)count + program->instance_count, LANG_MAX_PROCESSES);
        process->last = process->first;
    } else if (count > 0) {
        program->instance_count += (uint32_t)count;
    }
}

void check_process_head(Checker *checker, Symbol *symbol) {
    const Node *node = symbol->node;
    ProcessDecl *process = ARENA_NEW(checker->arena, ProcessDecl);
    *process = (ProcessDecl){symbol->name, node->location, .daemon = node->flags & FLAG_DAEMON};
    check_instances(checker, node, process);
    VEC_PUSH(checker->arena, &checker->program->processes, process);
    symbol->process = process;
    symbol->body = check_new_body(checker, symbol->name, node);
    symbol->body->process = process;
}

static const Expr *check_attribute(Checker *checker, const Node *node) {
    if (!node)
        return NULL;
    checker->context.reading = READING_CONSTANT;
    const Expr *expr = check_value(checker, node);
    checker->context.reading = READING_NORMAL;
    if (!expr_is_closed(expr, false))
        check_error(checker, node,
                    "a cpu or a priority can use only constants and the index of the process");
    return expr;
}

void check_process_body(Checker *checker, const Symbol *symbol) {
    ProcessDecl *process = symbol->process;
    checker->context = (Context){.body = symbol->body};
    scope_open(checker);
    if (process->index)
        symbol_add_local(checker, SPACE_VALUE, node_child(symbol->node, CHILD_RANGE))->variable =
            checker->variables.items[process->index->id];
    process->cpu = check_attribute(checker, node_child(symbol->node, CHILD_CPU));
    process->priority = check_attribute(checker, node_child(symbol->node, CHILD_PRIORITY));
    process->body = check_body(checker, node_child(symbol->node, CHILD_BODY));
    scope_close(checker);
}

// A branch is named after the function it calls, or else after its parent.
static const char *name_branch(Checker *checker, const Node *branch, size_t position) {
    const char *wanted = branch->name ? branch->name
                                      : string_printf(checker->arena, "%s.%zu",
                                                      checker->context.body->name, position + 1);
    Symbol *namesake = symbol_get(checker, SPACE_PROCESS, NULL, wanted);
    return namesake ? string_printf(checker->arena, "%s#%u", wanted, ++namesake->number + 1)
                    : wanted;
}

void check_cobegin(Checker *checker, const Node *node, Stmt *stmt) {
    const Context parent = checker->context;
    if (parent.monitor) {
        check_error(checker, node, "a cobegin cannot be inside a monitor");
        return;
    }
    if (!(node->flags & FLAG_DETACHED) && node->children.count) {
        stmt->kind = STMT_COBEGIN;
        stmt->fork = ++checker->program->fork_count;
        parent.body->cobegin = parent.body->cobegin ? parent.body->cobegin : node;
    }
    for (size_t i = 0; i < node->children.count && !reader_is_swamped(checker->reader); i++) {
        const Node *branch = node->children.items[i];
        Symbol *symbol =
            symbol_add(checker, SPACE_PROCESS, NULL, name_branch(checker, branch, i), branch);
        check_process_head(checker, symbol);
        symbol->process->fork = stmt->fork;
        VEC_PUSH(checker->reader->scratch, &parent.body->edges,
                 (CallEdge){symbol->body, branch->location, .forks = true});
        check_process_body(checker, symbol);
        checker->context = parent;
    }
}
