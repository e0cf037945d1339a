#include "grade/c/linkage.h"

#include "grade/rules.h"

typedef struct {
    const Rubric *rubric;
    const SubmittedC *submitted;
    CProgram *tree;
    Diagnostics *diagnostics;
} Linkage;

static bool is_private(const Linkage *linkage, const char *name) {
    return name && strings_have(linkage->rubric->linked_names, name) &&
           !strings_have(linkage->rubric->names.exposed, name);
}

static bool is_external(const Linkage *linkage, const CFunction *function) {
    return c_function_named(linkage->tree, function->name, UNIT_EXTERNAL) == function;
}

static void refuse_private(const Linkage *linkage, const char *name, Location location) {
    diagnostics_add(linkage->diagnostics, SEVERITY_ERROR, location,
                    "'%s' belongs to the harness, and a submission may not use it; for one of your "
                    "own, make it static",
                    name);
}

static void check_variable_use(const Linkage *linkage, const CVariable *variable,
                               Location location) {
    if (is_private(linkage, variable->name) &&
        c_variable_named(linkage->tree, variable->name, UNIT_EXTERNAL) == variable)
        refuse_private(linkage, variable->name, location);
}

// Those whose calls the rules look for.
static bool is_watched(const char *name) {
    static const char *const STARTS[] = {"pthread_", "sem_",  "__",   "exit",
                                         "_exit",    "_Exit", "abort"};
    for (size_t i = 0; i < COUNT_OF(STARTS); i++)
        if (string_starts_with(name, STARTS[i]))
            return true;
    return false;
}

// Through a pointer, the harness could be made to call one, and the call would count as its own.
static void check_function_use(const Linkage *linkage, const CFunction *function,
                               Location location) {
    if (is_private(linkage, function->name) && is_external(linkage, function))
        refuse_private(linkage, function->name, location);
    else if (!function->body && function->is_addressed && is_watched(function->name))
        diagnostics_add(linkage->diagnostics, SEVERITY_ERROR, location,
                        "a submission may call %s(), but not take its address", function->name);
}

static bool check_node(const CNode *node, const void *context) {
    const Linkage *linkage = context;
    if (node->kind == CNODE_VARIABLE && c_files_have(linkage->submitted, node->location))
        check_variable_use(linkage, node->variable, node->location);
    else if (node->kind == CNODE_FUNCTION && c_files_have(linkage->submitted, node->location))
        check_function_use(linkage, node->function, node->location);
    return false;
}

// A harness always calls the library's own function. But these are not written in the library, and
// a definition would take their place in every file.
static bool is_built_in(const char *name) {
    for (uint32_t number = 0; scalar_function_name(number); number++)
        if (string_equals(name, scalar_function_name(number)))
            return true;
    static const char *const FORMATTED[] = {
        "printf", "fprintf", "sprintf", "snprintf", "vprintf", "vfprintf", "vsprintf", "vsnprintf",
        "scanf",  "fscanf",  "sscanf",  "vscanf",   "vfscanf", "vsscanf",  "sem_open"};
    for (size_t i = 0; i < COUNT_OF(FORMATTED); i++)
        if (string_equals(name, FORMATTED[i]))
            return true;
    return string_starts_with(name, "__interleave_");
}

static void check_definition(const Linkage *linkage, const CFunction *function) {
    if (string_starts_with(function->name, "__VERIFIER_atomic_"))
        rules_need(linkage->rubric, PRIMITIVE_ATOMIC, function->location, linkage->diagnostics);
    if (is_built_in(function->name) && is_external(linkage, function))
        diagnostics_add(linkage->diagnostics, SEVERITY_ERROR, function->location,
                        "%s() belongs to the C library, and a submission may not define it",
                        function->name);
}

// To give a start value to a variable of the harness is to use it.
static void check_initialisers(const Linkage *linkage, const CVariable *variable) {
    for (size_t i = 0; i < variable->initialisers.count; i++) {
        const CNode *value = variable->initialisers.items[i].value;
        if (c_files_have(linkage->submitted, value->location))
            check_variable_use(linkage, variable, value->location);
        c_node_find(value, check_node, linkage);
    }
}

void c_linkage_check(const Rubric *rubric, const SubmittedC *submitted, CProgram *tree,
                     Diagnostics *diagnostics) {
    const Linkage linkage = {rubric, submitted, tree, diagnostics};
    for (size_t i = 0, count = tree->functions.count; i < count; i++) {
        const CFunction *function = tree->functions.items[i];
        if (function->body && c_files_have(submitted, function->location))
            check_definition(&linkage, function);
        if (!function->is_library)
            c_node_find(function->body, check_node, &linkage);
    }
    for (size_t i = 0, count = tree->variables.count; i < count; i++)
        check_initialisers(&linkage, tree->variables.items[i]);
}
