#include "report/text/actions.h"

#include "report/story/excerpt.h"
#include "report/story/processes.h"
#include "report/story/wording.h"
#include "report/text/table.h"

typedef struct {
    const Instruction *instruction;
    bool starts_step;
    Wording head, tail; // `STORE turn`, and ` ← j`
    ActorSet processes;
} Action;

typedef VEC(Action) Actions;

// Reads one process's code from top to bottom.
typedef struct {
    Arena *arena;
    const Model *model;
    const Code *code;
    bool *stored;       // by register: its value goes on into shared memory
    const char **names; // by register: `r1`, for the temporaries of this line
    uint32_t name_count;
    Actions line; // this pass over the line so far
} CodeScan;

static const char *arithmetic_sign(Opcode opcode) {
    static const char *const signs[] = {
        [OP_ADD] = " + ",          [OP_SUBTRACT] = " - ",   [OP_MULTIPLY] = " * ",
        [OP_DIVIDE] = " / ",       [OP_REMAINDER] = " % ",  [OP_SHIFT_LEFT] = " << ",
        [OP_SHIFT_RIGHT] = " >> ", [OP_BIT_AND] = " & ",    [OP_BIT_OR] = " | ",
        [OP_BIT_XOR] = " ^ ",      [OP_EQUAL] = " == ",     [OP_NOT_EQUAL] = " != ",
        [OP_LESS] = " < ",         [OP_LESS_EQUAL] = " <= "};
    return (size_t)opcode < COUNT_OF(signs) ? signs[opcode] : NULL;
}

static bool writes_operand(Opcode opcode) {
    return opcode == OP_STORE || opcode == OP_EXCHANGE || opcode == OP_SWAP || opcode == OP_CAS ||
           opcode == OP_FAA || opcode == OP_SEM_INIT;
}

static bool computes_stored_value(const CodeScan *scan, const Instruction *instruction) {
    return arithmetic_sign(instruction->op) && scan->stored[instruction->result];
}

static void find_stored_values(CodeScan *scan) {
    for (size_t i = scan->code->instructions.count; i-- > 0;) {
        const Instruction *instruction = &scan->code->instructions.items[i];
        const bool computes = computes_stored_value(scan, instruction);
        if (!computes && !writes_operand(instruction->op))
            continue;
        const Operand values[] = {instruction->b, computes ? instruction->a : instruction->c};
        for (size_t v = 0; v < COUNT_OF(values); v++)
            if (values[v].kind == OPERAND_REGISTER &&
                !scan->code->registers.items[values[v].value].name)
                scan->stored[values[v].value] = true;
    }
}

static Wording value_wording(const CodeScan *scan, Operand value) {
    if (value.kind == OPERAND_CONSTANT)
        return (Wording){string_printf(scan->arena, "%d", value.value), VARIES};
    const char *name = scan->code->registers.items[value.value].name;
    name = name ? name : scan->names[value.value];
    return (Wording){name ? name : VARIES, VARIES};
}

// NULL where the result is not worth a name: it is only tested, or used as an index.
static const char *name_result(CodeScan *scan, uint32_t result) {
    if (result == NONE)
        return NULL;
    if (scan->stored[result])
        return scan->names[result] = string_printf(scan->arena, "r%u", ++scan->name_count);
    return scan->code->registers.items[result].name;
}

static Action read_action(CodeScan *scan, const Instruction *instruction) {
    Arena *arena = scan->arena;
    Action action = {.instruction = instruction, .tail = wording_fixed("")};
    const char *sign = arithmetic_sign(instruction->op);
    if (sign)
        action.head = wording_append(arena, value_wording(scan, instruction->a), sign,
                                     value_wording(scan, instruction->b));
    else
        action.head = wording_of_action(arena, scan->model, instruction);
    if (writes_operand(instruction->op))
        action.tail = wording_append(arena, action.tail, instruction->op == OP_STORE ? " ← " : ", ",
                                     value_wording(scan, instruction->b));
    if (instruction->op == OP_CAS)
        action.tail = wording_append(arena, action.tail, ", ", value_wording(scan, instruction->c));
    const char *result = name_result(scan, instruction->result);
    if (result)
        action.tail = wording_append(arena, action.tail, " → ", wording_fixed(result));
    return action;
}

static bool same_line(Location a, Location b) {
    return a.source == b.source && a.line == b.line;
}

static bool alike(const Instruction *a, const Instruction *b) {
    return same_line(a->location, b->location) && a->location.column == b->location.column &&
           a->op == b->op && a->family_a == b->family_a;
}

static void generalise(Wording *wording, Wording other) {
    if (!string_equals(wording->exact, other.exact))
        wording->exact = wording->general;
}

// Each process has its own copy of the code, and so has each call of a function.
static void merge_action(Arena *arena, Actions *all, Action action) {
    for (size_t i = 0; i < all->count; i++) {
        Action *known = &all->items[i];
        if (alike(known->instruction, action.instruction)) {
            generalise(&known->head, action.head);
            generalise(&known->tail, action.tail);
            known->processes |= action.processes;
            return;
        }
    }
    VEC_PUSH(arena, all, action);
}

// Whether this is another line, or another copy of the same one.
static bool starts_pass(const CodeScan *scan, const Instruction *instruction) {
    for (size_t i = 0; i < scan->line.count; i++) {
        const Instruction *earlier = scan->line.items[i].instruction;
        if (!same_line(earlier->location, instruction->location) || alike(earlier, instruction))
            return true;
    }
    return false;
}

static void start_line(CodeScan *scan) {
    for (size_t i = 0; i < scan->line.count; i++)
        if (scan->line.items[i].instruction->result != NONE)
            scan->names[scan->line.items[i].instruction->result] = NULL;
    scan->line.count = 0;
    scan->name_count = 0;
}

static bool is_listed(const CodeScan *scan, const Instruction *instruction) {
    if (opcode_class(instruction->op) == OPCLASS_PRIVATE)
        return instruction->op == OP_ENTER || computes_stored_value(scan, instruction);
    return instruction->op != OP_START;
}

static void read_process(Arena *arena, const Model *model, uint32_t process, Actions *all) {
    const Code *code = &model->processes.items[process].code;
    CodeScan scan = {.arena = arena,
                     .model = model,
                     .code = code,
                     .stored = ARENA_ARRAY(arena, bool, code->registers.count),
                     .names = ARENA_ARRAY(arena, const char *, code->registers.count)};
    find_stored_values(&scan);
    uint32_t group = 0;
    for (size_t i = 0; i < code->instructions.count; i++) {
        const Instruction *instruction = &code->instructions.items[i];
        if (!is_listed(&scan, instruction))
            continue;
        if (starts_pass(&scan, instruction))
            start_line(&scan);
        Action action = read_action(&scan, instruction);
        action.processes = UINT64_C(1) << process;
        if (opcode_class(instruction->op) != OPCLASS_PRIVATE) {
            action.starts_step = !instruction->group || instruction->group != group;
            group = instruction->group;
        }
        VEC_PUSH(arena, &scan.line, action);
        merge_action(arena, all, action);
    }
}

static void put_action(Table *table, const Model *model, const Action *action, ActorSet on_line) {
    Arena *arena = table->arena;
    const char *who =
        action->processes == on_line
            ? ""
            : string_printf(arena, "  (%s)", phrase_processes(arena, model, action->processes));
    table_put(table, 2, action->starts_step ? INK_BOLD : INK_FAINT,
              string_printf(arena, "%s %s%s%s", action->starts_step ? "•" : " ", action->head.exact,
                            action->tail.exact, who));
}

static void add_line(Table *table, const Model *model, Actions all, Location line) {
    table_add_row(table);
    table_put(table, 0, INK_FAINT, string_printf(table->arena, "%3u", line.line));
    table_put(table, 1, INK_PLAIN, excerpt_line(table->arena, line));
    ActorSet on_line = 0;
    for (size_t i = 0; i < all.count; i++)
        if (same_line(all.items[i].instruction->location, line))
            on_line |= all.items[i].processes;
    for (size_t i = 0; i < all.count; i++)
        if (same_line(all.items[i].instruction->location, line))
            put_action(table, model, &all.items[i], on_line);
}

void actions_write(const Model *model, Style style, Text *out) {
    Arena *arena = out->arena;
    Actions all = {0};
    for (uint32_t p = 0; p < model->processes.count; p++)
        read_process(arena, model, p, &all);
    Table table = {.arena = arena, .columns = 3, .ruled = true};
    for (size_t s = 0; s < model->sources.count; s++) {
        const Source *source = model->sources.items[s];
        table_add_rule(&table, source->name);
        for (uint32_t line = 1; line <= source->line_starts.count; line++)
            if (source->line_starts.items[line - 1] < source->length)
                add_line(&table, model, all, (Location){source, line, 1});
    }
    table_write(&table, style, out);
    text_add_char(out, '\n');
    style_add_paragraph(out, style, "",
                        "Each • starts a step: other processes can move before it. What has no • "
                        "is part of the step before.");
}
