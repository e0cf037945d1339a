#include "grade/rules.h"

#include "base/phrase.h"

typedef struct {
    const Rubric *rubric;
    Diagnostics *diagnostics;
    const Monitor *monitor; // that the code being walked belongs to, or NULL
} Inspection;

static bool is_harness(const Inspection *inspection, Location location) {
    return inspection->rubric->harness && location.source == inspection->rubric->harness;
}

static const char *allowed_list(Arena *arena, const Rubric *rubric) {
    Strings names = {0};
    VEC_PUSH(arena, &names, "loads");
    VEC_PUSH(arena, &names, "stores");
    for (Primitive primitive = 0; primitive < PRIMITIVE_COUNT; primitive++)
        if (rubric->allowed[primitive])
            VEC_PUSH(arena, &names, PRIMITIVE_NAMES[primitive]);
    return phrase_list(arena, names);
}

void rules_need(const Rubric *rubric, Primitive primitive, Location location,
                Diagnostics *diagnostics) {
    if (!rubric->allowed[primitive])
        diagnostics_add(diagnostics, SEVERITY_ERROR, location,
                        "'%s' is not allowed: this assignment allows only %s",
                        PRIMITIVE_NAMES[primitive], allowed_list(diagnostics->arena, rubric));
}

static void need(const Inspection *inspection, Primitive primitive, Location location) {
    rules_need(inspection->rubric, primitive, location, inspection->diagnostics);
}

// A monitor is of no use without its own conds.
static void need_cond(const Inspection *inspection, const Monitor *monitor, Location location) {
    need(inspection, monitor ? PRIMITIVE_MONITOR : PRIMITIVE_COND, location);
}

static void leave_to_harness(const Inspection *inspection, const char *what, Location location) {
    if (inspection->rubric->harness)
        diagnostics_add(inspection->diagnostics, SEVERITY_ERROR, location,
                        "a submission may not %s: only the harness does", what);
}

static void need_exposed(const Inspection *inspection, const char *name, const Monitor *monitor,
                         Location used_at) {
    if (strings_have(inspection->rubric->names.exposed, monitor ? monitor->name : name))
        return;
    diagnostics_add(inspection->diagnostics, SEVERITY_ERROR, used_at,
                    "'%s' belongs to the harness, and a submission may not use it",
                    monitor ? monitor->name : name);
}

// A `const` table. One that starts from a choice is the harness's secret.
static bool is_constant(const Variable *variable) {
    for (size_t i = 0; i < variable->initial.count; i++)
        if (variable->initial.items[i] && variable->initial.items[i]->kind != EXPR_LITERAL)
            return false;
    return variable->read_only && !variable->type->has_objects;
}

static void check_type(const Inspection *inspection, const Type *type, const Variable *variable) {
    if (type->kind == TYPE_SEMAPHORE)
        need(inspection, PRIMITIVE_SEMAPHORE, variable->location);
    else if (type->kind == TYPE_MUTEX)
        need(inspection, PRIMITIVE_MUTEX, variable->location);
    else if (type->kind == TYPE_COND)
        need_cond(inspection, variable->monitor, variable->location);
    else if (type->has_objects && type->kind == TYPE_ARRAY)
        check_type(inspection, type->element, variable);
    else if (type->has_objects)
        for (size_t i = 0; i < type->fields.count; i++)
            check_type(inspection, type->fields.items[i].type, variable);
}

// No default, so that the compiler asks about each new built-in.
static Primitive primitive_of(Builtin builtin) {
    switch (builtin) {
    case BUILTIN_P:
    case BUILTIN_V:
    case BUILTIN_SEM_INIT:
        return PRIMITIVE_SEMAPHORE;
    case BUILTIN_LOCK:
    case BUILTIN_UNLOCK:
    case BUILTIN_TRYLOCK:
        return PRIMITIVE_MUTEX;
    case BUILTIN_WAIT:
    case BUILTIN_SIGNAL:
    case BUILTIN_BROADCAST:
        return PRIMITIVE_COND;
    case BUILTIN_TEST_AND_SET:
        return PRIMITIVE_TEST_AND_SET;
    case BUILTIN_SWAP:
        return PRIMITIVE_SWAP;
    case BUILTIN_COMPARE_AND_SWAP:
        return PRIMITIVE_COMPARE_AND_SWAP;
    case BUILTIN_FETCH_AND_ADD:
        return PRIMITIVE_FETCH_AND_ADD;
    case BUILTIN_EXCHANGE:
        return PRIMITIVE_EXCHANGE;
    case BUILTIN_CHOOSE:
    case BUILTIN_CHOOSE_RANGE:
        return PRIMITIVE_CHOOSE;
    case BUILTIN_FENCE:
        return PRIMITIVE_FENCE;
    case BUILTIN_DISABLE_INTERRUPTS:
    case BUILTIN_ENABLE_INTERRUPTS:
        return PRIMITIVE_INTERRUPTS;
    case BUILTIN_MAX:
    case BUILTIN_MIN:
    case BUILTIN_PRINT:
        break;
    }
    return PRIMITIVE_COUNT;
}

static void check_builtin(const Inspection *inspection, const Expr *expr) {
    const Primitive primitive = primitive_of(expr->builtin);
    if (primitive == PRIMITIVE_COND)
        need_cond(inspection, inspection->monitor, expr->location);
    else if (primitive != PRIMITIVE_COUNT)
        need(inspection, primitive, expr->location);
}

static bool check_expression(void *context, const Expr *expr) {
    const Inspection *inspection = context;
    const Variable *variable = expr->variable;
    if (expr->kind == EXPR_BUILTIN)
        check_builtin(inspection, expr);
    else if (expr->kind == EXPR_VARIABLE && variable->storage == STORAGE_SHARED &&
             is_harness(inspection, variable->location) && !is_constant(variable))
        need_exposed(inspection, variable->name, variable->monitor, expr->location);
    else if (expr->kind == EXPR_CALL && is_harness(inspection, expr->function->location))
        need_exposed(inspection, expr->function->name, expr->function->monitor, expr->location);
    else if (expr->kind == EXPR_INSIDE || expr->kind == EXPR_AT)
        leave_to_harness(inspection, "look at where processes are", expr->location);
    return true;
}

static bool check_statement(void *context, const Stmt *stmt) {
    const Inspection *inspection = context;
    if (stmt->kind == STMT_AWAIT)
        need(inspection, PRIMITIVE_AWAIT, stmt->location);
    else if (stmt->kind == STMT_ATOMIC)
        need(inspection, PRIMITIVE_ATOMIC, stmt->location);
    else if (stmt->kind == STMT_REQUEST)
        need(inspection, PRIMITIVE_REQUEST, stmt->location);
    else if (stmt->kind == STMT_SECTION)
        leave_to_harness(inspection, "mark a section", stmt->location);
    else if (stmt->kind == STMT_NONCRITICAL)
        leave_to_harness(inspection, "mark noncritical code", stmt->location);
    else if (stmt->kind == STMT_COBEGIN)
        leave_to_harness(inspection, "start processes", stmt->location);
    return true;
}

static TreeVisitor visitor_in(Inspection *inspection, const Monitor *monitor) {
    inspection->monitor = monitor;
    return (TreeVisitor){check_statement, check_expression, inspection};
}

static void check_variable(Inspection *inspection, const Variable *variable) {
    const TreeVisitor visitor = visitor_in(inspection, variable->monitor);
    check_type(inspection, variable->type, variable);
    for (size_t i = 0; i < variable->initial.count; i++)
        tree_walk_expr(variable->initial.items[i], &visitor);
}

static void check_function(Inspection *inspection, const Function *function) {
    const TreeVisitor visitor = visitor_in(inspection, function->monitor);
    if (function->atomic)
        need(inspection, PRIMITIVE_ATOMIC, function->location);
    tree_walk_stmt(function->body, &visitor);
}

static void check_monitor(const Inspection *inspection, const Monitor *monitor) {
    need(inspection, PRIMITIVE_MONITOR, monitor->location);
}

static void check_process(Inspection *inspection, const ProcessDecl *process) {
    const TreeVisitor visitor = visitor_in(inspection, NULL);
    leave_to_harness(inspection, "add a process", process->location);
    // Sharing a processor keeps processes apart much as masking interrupts does.
    if ((process->cpu || process->priority) && !inspection->rubric->allowed[PRIMITIVE_INTERRUPTS])
        diagnostics_add(inspection->diagnostics, SEVERITY_ERROR, process->location,
                        "cpu() and priority() are not allowed, since 'interrupts' is not");
    if (!inspection->rubric->harness)
        tree_walk_stmt(process->body, &visitor);
}

static void check_init(Inspection *inspection, InitBlock init) {
    const TreeVisitor visitor = visitor_in(inspection, init.monitor);
    tree_walk_stmt(init.body, &visitor);
}

static void check_invariant(const Inspection *inspection, Invariant invariant) {
    leave_to_harness(inspection, invariant.is_final ? "add a 'final'" : "add an invariant",
                     invariant.location);
}

void rules_check(const Rubric *rubric, const Program *program, Diagnostics *diagnostics) {
    Inspection inspection = {rubric, diagnostics, NULL};
    for (size_t i = 0; i < program->variables.count; i++)
        if (!is_harness(&inspection, program->variables.items[i]->location))
            check_variable(&inspection, program->variables.items[i]);
    for (size_t i = 0; i < program->functions.count; i++)
        if (!is_harness(&inspection, program->functions.items[i]->location))
            check_function(&inspection, program->functions.items[i]);
    for (size_t i = 0; i < program->monitors.count; i++)
        if (!is_harness(&inspection, program->monitors.items[i]->location))
            check_monitor(&inspection, program->monitors.items[i]);
    for (size_t i = 0; i < program->processes.count; i++)
        if (!is_harness(&inspection, program->processes.items[i]->location))
            check_process(&inspection, program->processes.items[i]);
    for (size_t i = 0; i < program->inits.count; i++)
        if (!is_harness(&inspection, program->inits.items[i].location))
            check_init(&inspection, program->inits.items[i]);
    for (size_t i = 0; i < program->invariants.count; i++)
        if (!is_harness(&inspection, program->invariants.items[i].location))
            check_invariant(&inspection, program->invariants.items[i]);
    for (size_t i = 0; i < program->claims.count; i++)
        if (!is_harness(&inspection, program->claims.items[i].location))
            leave_to_harness(&inspection, "add a claim", program->claims.items[i].location);
}
