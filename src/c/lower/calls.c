// Calls: each is replaced by the body of its function.
#include "c/lower/lowering.h"

// Past this, a thread's code gets no further copy of a recursive function.
enum { MOST_INSTRUCTIONS_FOR_RECURSION = 1 << 16 };

const CFunction *lower_definition(const Lowering *lowering, const CFunction *function) {
    return function->body ? function : c_library_function(lowering->program, function->name);
}

const CFunction *lower_known_function(const Lowering *lowering, Operand pointer) {
    CValue value;
    const MemoryBlock *block = lower_is_constant(lowering, pointer, &value)
                                   ? pointer_block(lowering->layout, value)
                                   : NULL;
    return block && block->region == REGION_FUNCTION
               ? lowering->shapes.items[block - lowering->layout->blocks.items].kin
               : NULL;
}

// Returns whether the call has been given up instead.
static bool stops_recursion(Lowering *lowering, const CFunction *function) {
    uint32_t copies = 0;
    for (const CFrame *frame = lowering->frame; frame; frame = frame->outer)
        copies += frame->function == function;
    if (!copies)
        return false;
    SiteSizes *sizes = lowering->request->sizes;
    const uint32_t site = sizes_site(sizes, function, NULL);
    if ((copies < sizes->list.items[site].count || copies < lowering->request->input->pool) &&
        lowering->code.instructions.count < MOST_INSTRUCTIONS_FOR_RECURSION)
        return false;
    const uint32_t pool =
        lower_add_pool(lowering, (SlotPool){POOL_CALLS, .count = copies, .site = site});
    lower_emit(lowering, OP_C_TOO_DEEP, ABSENT, lower_number(pool), ABSENT);
    return true;
}

// A parameter that is only read is its argument, if that is a constant or nobody needs its name.
static void bind(Lowering *lowering, const CFunction *function, const CVariable *parameter,
                 Rvalue argument) {
    if ((parameter->type->kind == CTYPE_RECORD) != (argument.type->kind == CTYPE_RECORD)) {
        lower_refuse(lowering, "an argument of %s() does not have the type of its parameter",
                     function->name);
        return;
    }
    argument = lower_convert(lowering, argument, parameter->type);
    if (!c_is_in_memory(parameter) && !parameter->is_assigned &&
        (function->is_library || argument.operand.kind != OPERAND_REGISTER)) {
        lowering->bindings[parameter->number] = argument.operand;
        lower_lengths(lowering, parameter);
        return;
    }
    lower_declare(lowering, parameter);
    lower_store(lowering, lower_variable(lowering, parameter), argument);
}

static Rvalue prepare_result(Lowering *lowering, const CFunction *function, const CNode *call) {
    const CType *type = function->result;
    if (type->kind == CTYPE_RECORD && call && call->variable)
        return lower_load(lowering, lower_variable(lowering, call->variable));
    if (type->kind != CTYPE_SCALAR)
        return (Rvalue){lower_number(0), lower_type(lowering, SCALAR_NONE)};
    const Rvalue result = {lower_register(lowering, type->scalar, NULL), type};
    lower_move(lowering, result.operand, lower_blank(type, BLANK_UNSET));
    return result;
}

static CFrame frame_for(Lowering *lowering, const CFunction *function, Rvalues arguments,
                        const CNode *call) {
    CFrame *outer = lowering->frame;
    const bool is_nested = outer && outer->function->is_library && function->is_library;
    const size_t named =
        function->parameters.count < arguments.count ? function->parameters.count : arguments.count;
    const char *called = string_starts_with(function->name, "__interleave_") && !is_nested && call
                             ? call->children.items[0]->function->name
                             : function->name;
    return (CFrame){
        outer,
        function,
        is_nested ? outer->site : call,
        is_nested              ? outer->called
        : function->is_library ? called
                               : NULL,
        {named < arguments.count ? arguments.items + named : NULL, arguments.count - named, 0},
        prepare_result(lowering, function, call),
        .is_program = !outer && lowering->process == 0};
}

Rvalue lower_inline(Lowering *lowering, const CFunction *function, Rvalues arguments,
                    const CNode *call) {
    CFrame frame = frame_for(lowering, function, arguments, call);
    if (stops_recursion(lowering, function) || lower_must_stop(lowering))
        return frame.result;
    const bool is_atomic =
        !function->is_library && string_starts_with(function->name, "__VERIFIER_atomic_");
    if (is_atomic)
        lower_emit(lowering, OP_C_ATOMIC, ABSENT, ABSENT, ABSENT);
    CScope scope;
    lowering->frame = &frame;
    lowering->open_loops += function->has_goto;
    lower_open_scope(lowering, &scope, function->body);
    frame.returns = (JumpTarget){lower_label(lowering), &scope};
    for (size_t i = 0; i < function->parameters.count; i++) {
        const CVariable *parameter = function->parameters.items[i];
        bind(lowering, function, parameter,
             i < arguments.count ? arguments.items[i]
                                 : lower_blank(lower_type(lowering, SCALAR_I32), BLANK_UNSET));
    }
    lower_statement(lowering, function->body->children.items[0]);
    lower_place_label(lowering, frame.returns.label);
    lower_close_scope(lowering);
    lowering->open_loops -= function->has_goto;
    lowering->frame = frame.outer;
    if (is_atomic)
        lower_emit(lowering, OP_C_ATOMIC_END, ABSENT, ABSENT, ABSENT);
    return frame.result;
}

Rvalue lower_library_call(Lowering *lowering, const char *name, const Rvalue *arguments,
                          size_t count, const CNode *call) {
    const Rvalues list = {count ? arena_copy(lowering->scratch, arguments, count, sizeof *arguments)
                                : NULL,
                          count, count};
    return lower_inline(lowering, c_library_function(lowering->program, name), list, call);
}

static void note_assumptions(Lowering *lowering, const char *name) {
    if (string_equals(name, "signal"))
        lower_assume(lowering, "no signal arrives, so the handler is never called");
    if (string_equals(name, "getenv"))
        lower_assume(lowering, "the environment is empty");
    if (string_equals(name, "sleep") || string_equals(name, "usleep") ||
        string_equals(name, "nanosleep"))
        lower_assume(lowering, "a sleep may take any time, even none");
}

static Rvalue call_named(Lowering *lowering, const CFunction *named, Rvalues arguments,
                         const CNode *call) {
    const CFunction *function = lower_definition(lowering, named);
    Rvalue result = {lower_number(0), call->type};
    if (lowering->assumed.is_known) {
        const Rvalue ends[] = {
            lower_constant(lowering, SCALAR_I32, (CValue)lowering->assumed.low),
            lower_constant(lowering, SCALAR_I32, (CValue)lowering->assumed.high)};
        lowering->assumed.is_known = false;
        return lower_library_call(lowering, "__interleave_choose", ends, COUNT_OF(ends), call);
    }
    if (function && function->is_library)
        note_assumptions(lowering, function->name);
    if (function)
        return lower_inline(lowering, function, arguments, call);
    if (!lower_intrinsic(lowering, named->name, arguments, call, &result) &&
        !lower_formatted(lowering, named->name, arguments, call, &result))
        lower_refuse(lowering, "%s() is not modelled, and none of the files defines it",
                     named->name);
    return result;
}

void lower_dispatch(Lowering *lowering, Rvalue pointer,
                    bool (*suits)(const CFunction *, const void *), LowerCandidate lower,
                    const void *context) {
    const CFunction *known = lower_known_function(lowering, pointer.operand);
    if (known) {
        lower(lowering, known, context);
        return;
    }
    const uint32_t after = lower_label(lowering), not_null = lower_label(lowering);
    for (size_t i = 0; i < lowering->program->functions.count; i++) {
        const CFunction *function = lowering->program->functions.items[i];
        const CFunction *definition =
            function->is_addressed ? lower_definition(lowering, function) : NULL;
        if (!definition || !suits(definition, context))
            continue;
        const uint32_t next = lower_label(lowering);
        const Rvalue address = {lower_function_pointer(lowering, function), pointer.type};
        lower_branch(lowering, lower_apply(lowering, OPERATOR_EQUAL, pointer, address), false,
                     next);
        lower(lowering, function, context);
        lower_jump(lowering, after);
        lower_place_label(lowering, next);
    }
    lower_branch(lowering, pointer, true, not_null);
    lower_emit(lowering, OP_FAIL, ABSENT, ABSENT, ABSENT)->text =
        "a null pointer is called as a function";
    lower_place_label(lowering, not_null);
    lower_emit(lowering, OP_C_GIVE_UP, ABSENT, ABSENT, ABSENT)->text =
        "it calls through a pointer that leads to no function of that type";
    lower_place_label(lowering, after);
}

typedef struct {
    const CNode *call;
    Rvalues arguments;
    Lvalue result;
} IndirectCall;

static bool takes_arguments(const CFunction *function, const void *context) {
    const IndirectCall *indirect = context;
    bool suits =
        function->parameters.count <= indirect->arguments.count &&
        (function->result->kind == indirect->call->type->kind || !function->parameters.count ||
         function->parameters.count == indirect->arguments.count);
    for (size_t i = 0; suits && i < function->parameters.count; i++) {
        const CType *wanted = function->parameters.items[i]->type,
                    *given = indirect->arguments.items[i].type;
        suits = wanted->kind == given->kind && wanted->scalar == given->scalar &&
                wanted->bytes == given->bytes;
    }
    return suits &&
           (function->result->kind == CTYPE_RECORD) == (indirect->call->type->kind == CTYPE_RECORD);
}

static void call_candidate(Lowering *lowering, const CFunction *function, const void *context) {
    const IndirectCall *indirect = context;
    const Rvalue value = call_named(lowering, function, indirect->arguments, indirect->call);
    if (indirect->result.is_register)
        lower_store(lowering, indirect->result, value);
}

static bool measures(const CNode *node, const void *context) {
    (void)context;
    return node->kind == CNODE_CONSTANT && node->operand_type;
}

Rvalue lower_call(Lowering *lowering, const CNode *call) {
    const CNode *callee = call->children.items[0];
    const CType *heap_type = lowering->heap_type;
    const bool is_named = callee->kind == CNODE_FUNCTION;
    lowering->heap_type = NULL;
    const Rvalue pointer = is_named ? (Rvalue){ABSENT, NULL} : lower_value(lowering, callee);
    IndirectCall indirect = {.call = call};
    for (size_t i = 1; i < call->children.count; i++)
        VEC_PUSH(lowering->scratch, &indirect.arguments,
                 lower_value(lowering, call->children.items[i]));
    const CNode *size = heap_type ? NULL : c_node_find(call, measures, NULL);
    lowering->heap_type = size ? size->operand_type : heap_type;
    if (call->variable)
        lower_declare(lowering, call->variable);
    Rvalue result = {lower_number(0), call->type};
    if (is_named) {
        result = call_named(lowering, callee->function, indirect.arguments, call);
    } else {
        if (call->type->kind == CTYPE_SCALAR)
            indirect.result =
                (Lvalue){lower_register(lowering, call->type->scalar, NULL), call->type, 0, true};
        lower_dispatch(lowering, pointer, takes_arguments, call_candidate, &indirect);
        result.operand = call->variable ? lower_variable(lowering, call->variable).operand
                                        : indirect.result.operand;
    }
    lowering->heap_type = heap_type;
    return result;
}
