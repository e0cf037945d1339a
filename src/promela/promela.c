// The outline of a Promela model: declarations, proctypes, init and claims.
#include "promela/writer.h"

#include "base/numbers.h"
#include "vm/raw.h"

enum { MAX_OBJECTS = 250, MAX_OBSERVERS = 180 }; // Spin has 255 channels, and as many processes

static void refuse_machines(Writer *writer) {
    const Model *model = writer->model;
    const Location whole = {.source = model->sources.items[0]};
    if (model->options.memory != MEMORY_SC)
        promela_refuse(writer, whole, "store buffers (--memory tso or pso)");
    if (model->options.spurious_wakeups)
        promela_refuse(writer, whole, "spurious wake-ups, which Spin's fairness would count on");
    if (model->options.strong_fairness)
        promela_refuse(writer, whole, "strong fairness, since Spin has only the weak kind");
    if (vm_shares_processors(model))
        promela_refuse(writer, whole, "processes that share a processor through cpu()");
    if (model->objects.count > MAX_OBJECTS)
        promela_refuse(writer, whole,
                       string_printf(writer->arena,
                                     "more than %d semaphores, mutexes, conds and monitors",
                                     MAX_OBJECTS));
    if (model->observers.count > MAX_OBSERVERS)
        promela_refuse(
            writer, whole,
            string_printf(writer->arena, "more than %d invariants and finals", MAX_OBSERVERS));
}

static bool starts_value(const Model *model, uint32_t address) {
    const uint32_t object = model->cells.items[address].object;
    return object == NONE || model->objects.items[object].address == address;
}

static void measure_families(Writer *writer) {
    const Model *model = writer->model;
    writer->families = ARENA_ARRAY(writer->arena, SharedArray, model->families.count);
    for (uint32_t address = 0; address < model->cells.count; address++) {
        SharedArray *array = &writer->families[model->cells.items[address].family];
        if (!starts_value(model, address))
            continue;
        if (array->length == 0)
            array->first = address;
        array->stride = common_divisor(array->stride, address - array->first);
        array->length = array->stride ? (address - array->first) / array->stride + 1 : 1;
    }
}

static void declare_families(Writer *writer, Text *out) {
    static const char *const object_types[] = {[OBJECT_SEMAPHORE] = "Semaphore",
                                               [OBJECT_MUTEX] = "Lock",
                                               [OBJECT_COND] = "Cond",
                                               [OBJECT_MONITOR] = "Lock"};
    const Model *model = writer->model;
    for (size_t k = 0; k < model->families.count; k++) {
        SharedArray *array = &writer->families[k];
        const Cell *cell = &model->cells.items[array->first];
        array->name = promela_name(writer, &writer->names, model->families.items[k].name);
        text_printf(out, "%s %s",
                    cell->object == NONE ? promela_type(cell)
                                         : object_types[model->objects.items[cell->object].kind],
                    array->name);
        if (array->length > 1)
            text_printf(out, "[%u]", array->length);
        text_add(out, model->families.items[k].growth == NONE
                          ? ";\n"
                          : "; /* if this grows for ever, Spin's search cannot end */\n");
    }
}

static const char *cell_text(Writer *writer, uint32_t address) {
    const Operand operand = {OPERAND_CONSTANT, (int32_t)address};
    return term_cell(writer, writer->model->cells.items[address].family, operand)->text;
}

// Spin makes a variable that is never read a global of its verifier, where it could clash with any
// name of the C library. So init reads those.
static void add_first_reads(Writer *writer, Strings *starts) {
    const Model *model = writer->model;
    bool *is_loaded = ARENA_ARRAY(writer->arena, bool, model->families.count);
    for (size_t k = 0; k < model->processes.count; k++) {
        const Code *code = &model->processes.items[k].code;
        for (size_t at = 0; at < code->instructions.count; at++)
            if (code->instructions.items[at].op == OP_LOAD)
                is_loaded[code->instructions.items[at].family_a] = true;
    }
    for (size_t k = 0; k < model->families.count; k++) {
        const uint32_t first = writer->families[k].first;
        if (!is_loaded[k] && model->cells.items[first].object == NONE)
            VEC_PUSH(writer->arena, starts,
                     string_printf(writer->arena, "_ = %s;", cell_text(writer, first)));
    }
}

static void add_start_values(Writer *writer, Strings *starts) {
    const Model *model = writer->model;
    for (uint32_t address = 0; address < model->cells.count; address++) {
        const Cell *cell = &model->cells.items[address];
        if (cell->initial == 0)
            continue;
        VEC_PUSH(writer->arena, starts,
                 string_printf(writer->arena, "%s%s = %s;", cell_text(writer, address),
                               cell->object == NONE ? "" : ".tokens",
                               term_constant(writer, cell->initial)->text));
    }
}

static void add_file(Text *out, const char *name) {
    text_printf(out, "%s\n", promela_file(name));
}

static void declare_sections(Writer *writer, Text *out) {
    const Model *model = writer->model;
    writer->sections = ARENA_ARRAY(writer->arena, const char *, model->sections.count);
    if (model->sections.count == 0)
        return;
    text_printf(out, "#define SECTIONS %zu\n", model->sections.count);
    for (size_t k = 0; k < model->sections.count; k++) {
        writer->sections[k] =
            promela_name(writer, &writer->names,
                         string_printf(writer->arena, "SECTION_%s", model->sections.items[k].name));
        text_printf(out, "#define %s %zu\n", writer->sections[k], k + 1);
    }
    add_file(out, "sections.pml");
}

// Spin's verifier does not compile if a type with a channel has no variable.
static void declare_objects(const Model *model, Text *out) {
    bool has[OBJECT_MONITOR + 1] = {0};
    for (size_t k = 0; k < model->objects.count; k++)
        has[model->objects.items[k].kind] = true;
    if (model->objects.count > 0)
        add_file(out, "queues.pml");
    if (has[OBJECT_SEMAPHORE])
        add_file(out, "semaphores.pml");
    if (has[OBJECT_MUTEX] || has[OBJECT_MONITOR])
        add_file(out, "locks.pml");
    if (has[OBJECT_COND])
        add_file(out, "conds.pml");
}

static void declare_support(Writer *writer, Text *out) {
    const Model *model = writer->model;
    bool has_children = false;
    for (size_t k = 0; k < model->processes.count; k++)
        has_children |= model->processes.items[k].fork != NONE;
    for (size_t k = 0; k < model->observers.count; k++)
        writer->has_finals |= model->observers.items[k].is_final;
    add_file(out, "heading.pml");
    text_printf(out, "#define PROCESSES %zu /* each has a _pid from 1 */\n",
                model->processes.count);
    declare_sections(writer, out);
    declare_objects(model, out);
    if (has_children)
        text_add(out, "bool running[PROCESSES + 1]; /* the branches of a cobegin */\n");
    if (writer->has_finals)
        text_add(out, "bool ended[PROCESSES + 1];\n");
}

static void add_proctype(const Writer *writer, Text *out, const char *heading, const char *body) {
    text_printf(out, "\n%s {\n%s%s}\n", heading, text_string(&writer->body.declarations), body);
}

static const char *all_have_ended(const Writer *writer) {
    Text text = {.arena = writer->arena};
    for (size_t k = 0; k < writer->model->processes.count; k++) {
        const Process *process = &writer->model->processes.items[k];
        if (!process->daemon)
            text_printf(&text, "%s%s[%zu]", text.length ? " && " : "",
                        process->fork == NONE ? "ended" : "!running", k + 1);
    }
    text_add(&text, text.length ? " ->" : "true ->");
    return text_string(&text);
}

// An observer takes its one step at any time, and so in every state.
static const char *observer_body(Writer *writer, const Observer *observer) {
    Strings guard = {0};
    if (observer->is_final)
        VEC_PUSH(writer->arena, &guard, all_have_ended(writer));
    return string_printf(writer->arena, "end_watching:\n%s",
                         promela_single_step(writer, &observer->code, guard, (Strings){0}));
}

// Returns the statements that start them. All are named first, since no local may share a name.
static Strings add_proctypes(Writer *writer, Text *out) {
    const Model *model = writer->model;
    const size_t processes = model->processes.count, count = processes + model->observers.count;
    const char **names = ARENA_ARRAY(writer->arena, const char *, count);
    Strings runs = {0};
    for (size_t k = 0; k < count; k++) {
        const char *wanted = k < processes ? model->processes.items[k].name
                             : model->observers.items[k - processes].is_final ? "final"
                                                                              : "invariant";
        names[k] = promela_name(writer, &writer->names, wanted);
        VEC_PUSH(writer->arena, &runs, string_printf(writer->arena, "run %s();", names[k]));
    }
    for (size_t k = 0; k < count && !writer->failed; k++) {
        const char *body = k < processes
                               ? promela_process(writer, &model->processes.items[k])
                               : observer_body(writer, &model->observers.items[k - processes]);
        add_proctype(writer, out, string_printf(writer->arena, "proctype %s()", names[k]), body);
    }
    return runs;
}

const char *promela_export(Arena *arena, const Model *model, Diagnostics *diagnostics) {
    Writer writer = {
        .arena = arena, .model = model, .diagnostics = diagnostics, .names = {.arena = arena}};
    refuse_machines(&writer);
    promela_reserve_names(&writer);
    measure_families(&writer);
    Text out = {.arena = arena};
    Strings starts = {0};
    declare_support(&writer, &out);
    declare_families(&writer, &out);
    add_first_reads(&writer, &starts);
    add_start_values(&writer, &starts);
    promela_declare_claims(&writer, &out);
    Strings runs = add_proctypes(&writer, &out);
    promela_start_claims(&writer, &out, &runs);
    add_proctype(&writer, &out, "init", promela_single_step(&writer, &model->init, starts, runs));
    promela_add_claims(&writer, &out);
    return writer.failed ? NULL : text_string(&out);
}
