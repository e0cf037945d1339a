// The code of each thread, from `main` on. Each place that creates threads gets a pool of processes
// for each function that it may start.
#include "c/lower/lowering.h"
#include "models/build.h"
#include "models/passes.h"
#include "vm/vm.h"

#include <string.h>

static uint32_t find_pool(Lowering *lowering, const CFunction *function) {
    SiteSizes *sizes = lowering->request->sizes;
    const uint32_t site = sizes_site(sizes, lowering->frame->site, function);
    for (uint32_t number = 0; number < lowering->layout->pools.count; number++)
        if (lowering->layout->pools.items[number].site == site)
            return number;
    const uint32_t first = (uint32_t)lowering->starts.count, least = lowering->request->input->pool;
    const uint32_t wanted =
        sizes->list.items[site].count > least ? sizes->list.items[site].count : least;
    const uint32_t count =
        wanted < MODEL_MAX_PROCESSES - first ? wanted : MODEL_MAX_PROCESSES - first;
    const uint32_t pool =
        lower_add_pool(lowering, (SlotPool){POOL_THREADS, first, count, .site = site});
    for (uint32_t i = 0; i < count; i++)
        VEC_PUSH(lowering->scratch, &lowering->starts, {function, pool});
    return pool;
}

static bool can_start_thread(const CFunction *function, const void *context) {
    (void)context;
    return !function->is_library && function->parameters.count <= 1 &&
           function->result->kind != CTYPE_RECORD &&
           (!function->parameters.count ||
            function->parameters.items[0]->type->kind == CTYPE_SCALAR);
}

static void create_thread(Lowering *lowering, const CFunction *named, const void *context) {
    const Rvalue *arguments = context;
    const CFunction *function = lower_definition(lowering, named);
    if (!function) {
        lower_refuse(lowering, "a thread runs %s(), which none of the files defines", named->name);
        return;
    }
    const uint32_t pool = find_pool(lowering, function);
    lower_emit(lowering, OP_C_CREATE, arguments[0].operand, arguments[1].operand,
               arguments[2].operand)
        ->c_detail.pool = pool;
}

void lower_create(Lowering *lowering, Rvalues arguments) {
    lower_dispatch(lowering, arguments.items[3], can_start_thread, create_thread, arguments.items);
}

void lower_finish(Lowering *lowering, Operand result) {
    lower_end_scopes(lowering, NULL);
    lower_emit(lowering, OP_C_FINISH, result, ABSENT, ABSENT);
    lower_jump(lowering, lowering->end_label);
}

void lower_exit(Lowering *lowering, Operand discards) {
    lower_emit(lowering, OP_C_EXIT, discards, ABSENT, ABSENT);
    lower_jump(lowering, lowering->end_label);
}

static void begin_code(Lowering *lowering, uint32_t process, Location location) {
    lowering->code = (Code){0};
    lowering->process = process;
    lowering->labels.count = 0;
    lowering->end_label = lower_label(lowering);
    lowering->location = location;
}

static Code finish_code(Lowering *lowering) {
    Code *code = &lowering->code;
    lower_place_label(lowering, lowering->end_label);
    lower_emit(lowering, OP_END, ABSENT, ABSENT, ABSENT);
    if (lowering->failed)
        return *code;
    for (size_t at = 0; at < code->instructions.count; at++)
        if (opcode_has(code->instructions.items[at].op, TRAIT_JUMPS))
            code->instructions.items[at].target =
                lowering->labels.items[code->instructions.items[at].target];
    Arena *scratch = arena_create_child(lowering->scratch);
    pass_prune(lowering->arena, scratch, code);
    if (!pass_find_live(lowering->arena, scratch, code, &lowering->liveness_work,
                        MODEL_MAX_LIVENESS_WORK))
        lower_refuse(lowering, "too many variables are in use across too much code");
    arena_destroy(scratch);
    return *code;
}

static Operand store_argument(Lowering *lowering, const char *word, const void *key) {
    const CType *character = lower_type(lowering, SCALAR_I8);
    const Operand block = lower_static_block(
        lowering, key, (BlockShape){character, key, NULL, true}, strlen(word) + 1);
    for (uint32_t i = 0; word[i]; i++)
        lower_store(lowering, lower_part(lowering, block, (CField){"", character, i, 0, false}),
                    lower_constant(lowering, SCALAR_U8, (uint8_t)word[i]));
    return block;
}

static Rvalues main_arguments(Lowering *lowering, const CFunction *function) {
    static const char NAME[] = "program";
    const Strings words = lowering->request->input->arguments;
    const CType *pointer = lower_type(lowering, SCALAR_POINTER);
    Rvalues arguments = {0};
    VEC_PUSH(lowering->scratch, &arguments, lower_constant(lowering, SCALAR_I32, words.count + 1));
    for (size_t i = 0; i < function->parameters.count && !words.count; i++)
        if (function->parameters.items[i]->is_used)
            lower_assume(lowering, "the program gets no arguments; give them with --args");
    if (function->parameters.count < 2 || !function->parameters.items[1]->is_used)
        return arguments;
    const Operand list =
        lower_static_block(lowering, lowering, (BlockShape){pointer, lowering, NULL, true},
                           (words.count + 2) * pointer->bytes);
    for (uint32_t i = 0; i <= words.count; i++) {
        const Operand word = i ? store_argument(lowering, words.items[i - 1], &words.items[i - 1])
                               : store_argument(lowering, NAME, NAME);
        lower_store(lowering,
                    lower_part(lowering, list,
                               (CField){"", pointer, i * (uint32_t)pointer->bytes, 0, false}),
                    (Rvalue){word, pointer});
    }
    VEC_PUSH(lowering->scratch, &arguments, {list, pointer});
    return arguments;
}

// Thread-local variables are the locals of a scope around all that a thread does.
static CNode thread_scope(const Lowering *lowering) {
    CNode block = {.kind = CNODE_BLOCK};
    for (size_t i = 0; i < lowering->program->variables.count; i++) {
        CVariable *variable = lowering->program->variables.items[i];
        if (variable->storage == STORAGE_THREAD && variable->is_defined && variable->is_used)
            VEC_PUSH(lowering->scratch, &block.locals, variable);
    }
    return block;
}

static void lower_thread(Lowering *lowering, uint32_t process) {
    const ThreadStart start = lowering->starts.items[process];
    const CType *pointer = lower_type(lowering, SCALAR_POINTER);
    const CNode block = thread_scope(lowering);
    Rvalues arguments = {0};
    CScope scope;
    begin_code(lowering, process, start.function->location);
    if (process) {
        lower_emit(lowering, OP_START, ABSENT, ABSENT, ABSENT);
        VEC_PUSH(lowering->scratch, &arguments,
                 lower_result(lowering, lower_emit(lowering, OP_C_ARGUMENT, ABSENT, ABSENT, ABSENT),
                              pointer));
    } else {
        arguments = main_arguments(lowering, start.function);
    }
    lower_open_scope(lowering, &scope, &block);
    for (size_t i = 0; i < block.locals.count; i++)
        lower_declare(lowering, block.locals.items[i]);
    const Rvalue result = lower_inline(lowering, start.function, arguments, NULL);
    lowering->location = start.function->body->children.items[0]->end;
    lower_finish(lowering, lower_convert(lowering, result, pointer).operand);
    lower_close_scope(lowering);
    VEC_PUSH(lowering->arena, &lowering->model->processes,
             {start.function->name, start.function->location, finish_code(lowering),
              .fork = start.pool, .cpu = NONE});
}

// An initialiser may have the address of a variable that nothing else mentions.
static void lower_statics(Lowering *lowering) {
    begin_code(lowering, NONE, (Location){0});
    for (size_t i = 0; i < lowering->uninitialised.count; i++) {
        lowering->location = lowering->uninitialised.items[i]->location;
        lower_initialise(lowering, lowering->uninitialised.items[i]);
    }
    lowering->model->init = finish_code(lowering);
}

static void name_threads(Lowering *lowering) {
    const ThreadStart *starts = lowering->starts.items;
    for (size_t p = 0; p < lowering->starts.count; p++) {
        size_t before = 0, all = 0;
        for (size_t other = 0; other < lowering->starts.count; other++) {
            const bool is_alike =
                string_equals(starts[other].function->name, starts[p].function->name);
            all += is_alike;
            before += is_alike && other < p;
        }
        if (all > 1)
            lowering->model->processes.items[p].name =
                string_printf(lowering->arena, "%s[%zu]", starts[p].function->name, before);
    }
}

// Returns `main`, or NULL.
static const CFunction *survey_functions(Lowering *lowering) {
    const CFunction *main = NULL;
    for (size_t i = 0; i < lowering->program->functions.count; i++) {
        const CFunction *function = lowering->program->functions.items[i];
        if (!main && function->body && string_equals(function->name, "main"))
            main = function;
        lowering->layout->cancels |=
            function->is_called && string_equals(function->name, "pthread_cancel");
        lowering->is_verifier_task |=
            function->is_called && (string_starts_with(function->name, "__VERIFIER_") ||
                                    string_equals(function->name, "reach_error"));
    }
    return main;
}

// So that they are laid out, and shown, in the order of the text.
static void place_globals(Lowering *lowering) {
    for (size_t i = 0; i < lowering->program->variables.count; i++) {
        const CVariable *variable = lowering->program->variables.items[i];
        lowering->location = variable->location;
        if (variable->storage == STORAGE_STATIC && variable->name && variable->is_defined &&
            variable->is_used)
            lower_variable(lowering, variable);
    }
    lowering->location = (Location){0};
}

static void lower_program(Lowering *lowering) {
    const CFunction *main = survey_functions(lowering);
    if (!main) {
        lower_refuse(lowering, "no file defines main()");
        return;
    }
    place_globals(lowering);
    VEC_PUSH(lowering->scratch, &lowering->starts, {main, NONE});
    for (uint32_t process = 0; process < lowering->starts.count && !lower_must_stop(lowering);
         process++)
        lower_thread(lowering, process);
    lower_statics(lowering);
    if (lowering->failed)
        return;
    name_threads(lowering);
    lower_lay_out(lowering);
}

Model *c_lower(Arena *arena, const LoweringRequest *request, Diagnostics *diagnostics,
               CLayout **layout) {
    const CProgram *program = request->program;
    Arena *scratch = arena_create_child(arena);
    Model *model = ARENA_NEW(arena, Model);
    model->c = *layout = ARENA_NEW(arena, CLayout);
    model->options = *request->options;
    model->options.buffer_size = MODEL_DEFAULT_BUFFER_SIZE;
    (*layout)->input = request->input->input ? request->input->input : "";
    for (size_t i = 0; i < program->sources.count; i++)
        VEC_PUSH(arena, &model->sources, program->sources.items[i]);
    for (size_t i = 0; i < program->statements.count; i++)
        VEC_PUSH(arena, &model->statements, program->statements.items[i]);
    Lowering lowering = {arena,
                         scratch,
                         request,
                         program,
                         diagnostics,
                         model,
                         *layout,
                         .constants = {.arena = scratch},
                         .statics = {.arena = scratch},
                         .bindings = ARENA_ARRAY(scratch, Operand, program->variables.count)};
    lower_program(&lowering);
    arena_destroy(scratch);
    if (lowering.failed)
        return NULL;
    vm_lay_out(model);
    return model;
}
