// Cuts code into steps. Each is an `atomic` block that holds one action and its own copy of all the
// private work that can follow, and ends in jumps to other steps.
#include "promela/writer.h"

#include "vm/flow.h"

enum { MAX_NESTING = 8 };

// An instruction, and whether control is still in the group of the step's action: 2 * at + grouped.
typedef uint32_t Point;

// What is known of a point, in the step whose serial this has.
typedef struct {
    uint32_t serial, arrivals;
    const char *label;
} Arrivals;

typedef struct {
    const char *label; // NULL if the step is never reached
    Lines lines;
    // A last `goto`, which is left out where its label comes next.
    const char *last_goto;
    size_t length_before;
} StepText;

typedef struct {
    Writer *writer;
    const Instruction *code;
    StepText *steps;   // by PROMELA_STAGES * instruction + stage
    Numbers unwritten; // steps
    const char *end_label;
    bool gives_up;    // the process can stop trying without entering a section
    Arrivals *visits; // by point
    // The step being written.
    StepText *step;
    uint32_t serial, group;
    Numbers joins; // points that have a label, but no text yet
} StepWriter;

static const char *new_label(StepWriter *steps, const char *prefix, uint32_t at) {
    Writer *writer = steps->writer;
    return promela_name(
        writer, &writer->body.names,
        string_printf(writer->arena, "%s%u", prefix, steps->code[at].location.line));
}

static const char *step_label(StepWriter *steps, uint32_t at, uint32_t stage) {
    StepText *step = &steps->steps[PROMELA_STAGES * at + stage];
    if (!step->label) {
        // To Spin, a label that starts with `end` is a proper place to stop.
        const char *prefix = steps->code[at].op == OP_START ? "end_unstarted" : "line";
        step->label = new_label(steps, stage == STAGE_CALLS ? prefix : "woken", at);
        VEC_PUSH(steps->writer->arena, &steps->unwritten, PROMELA_STAGES * at + stage);
    }
    return step->label;
}

static void write_goto(StepWriter *steps, const char *label) {
    StepText *step = steps->step;
    const size_t length = step->lines.text.length;
    step->lines.location = step->lines.commented;
    promela_line(&step->lines, "goto %s;", label);
    step->last_goto = step->lines.depth == 2 ? label : NULL;
    step->length_before = length;
}

// Goes on to `at`, and through any plain jumps. Returns NONE if those never end.
static Point advance(const StepWriter *steps, Point from, uint32_t at) {
    bool grouped = from % 2;
    for (size_t left = steps->writer->body.code->instructions.count; left > 0; left--) {
        const Instruction *next = &steps->code[at];
        grouped &= next->group == steps->group;
        if (next->op != OP_JUMP && next->op != OP_NOP && next->op != OP_KEEP)
            return 2 * at + grouped;
        at = next->op == OP_JUMP ? next->target : at + 1;
    }
    return NONE;
}

static bool starts_step(const StepWriter *steps, Point point) {
    const OpClass class = opcode_class(steps->code[point / 2].op);
    return steps->writer->body.process && class != OPCLASS_PRIVATE &&
           (point % 2 == 0 || class == OPCLASS_OPENER);
}

static bool ends_step(const StepWriter *steps, Point point) {
    return point == NONE || steps->code[point / 2].op == OP_END || starts_step(steps, point);
}

// Counts the ways to each point of the step, so that those with several can be given labels.
static void count_arrivals(StepWriter *steps, Point first) {
    Numbers *pending = &steps->joins;
    VEC_PUSH(steps->writer->arena, pending, first);
    while (pending->count > 0) {
        const Point point = pending->items[--pending->count];
        if (ends_step(steps, point))
            continue;
        Arrivals *visit = &steps->visits[point];
        if (visit->serial != steps->serial)
            *visit = (Arrivals){.serial = steps->serial};
        if (visit->arrivals++ > 0)
            continue;
        uint32_t next[2];
        for (uint32_t k = flow_successors(steps->writer->body.code, point / 2, next); k-- > 0;)
            VEC_PUSH(steps->writer->arena, pending, advance(steps, point, next[k]));
    }
}

static void write_step_end(StepWriter *steps, Point point) {
    Lines *lines = &steps->step->lines;
    const Process *process = steps->writer->body.process;
    if (point == NONE) {
        promela_line(lines, "assert(false); /* a private loop that never ends */");
        write_goto(steps, steps->end_label);
        return;
    }
    const Opcode op = steps->code[point / 2].op;
    if (steps->gives_up && (op == OP_NONCRITICAL || op == OP_END))
        promela_line(lines, "trying[_pid] = false;");
    if (op != OP_END) {
        promela_values_forget(lines, &steps->code[point / 2]);
        write_goto(steps, step_label(steps, point / 2, STAGE_CALLS));
    } else if (process && process->fork != NONE) {
        promela_line(lines, "running[_pid] = false;");
        write_goto(steps, step_label(steps, 0, STAGE_CALLS));
    } else {
        if (process && steps->writer->has_finals)
            promela_line(lines, "ended[_pid] = true;");
        write_goto(steps, steps->end_label);
    }
}

// Returns false if the process is sure to be asleep.
static bool write_call(StepWriter *steps, uint32_t at, uint32_t stage) {
    Lines *lines = &steps->step->lines;
    const Instruction *call = &steps->code[at];
    const uint32_t next = promela_blocking_call(lines, call, stage);
    if (next != 0 && !steps->writer->body.process) {
        promela_line(lines, "assert(!asleep[_pid]);");
    } else if (call->op == OP_WAIT && stage == STAGE_CALLS) {
        write_goto(steps, step_label(steps, at, next));
        return false;
    } else if (next != 0) {
        promela_line(lines, "if :: asleep[_pid] -> goto %s :: else -> skip fi;",
                     step_label(steps, at, next));
    }
    promela_end_call(lines, call);
    return true;
}

// Returns false if control does not go on to the next instruction.
static bool write_instruction(StepWriter *steps, uint32_t at, uint32_t stage) {
    Lines *lines = &steps->step->lines;
    const Instruction *instruction = &steps->code[at];
    lines->location = instruction->location;
    promela_values_add(steps->writer, instruction->result);
    if (opcode_has(instruction->op, TRAIT_OBJECT))
        return write_call(steps, at, stage);
    if (instruction->op == OP_NONCRITICAL && steps->writer->body.process->noncritical_owed)
        promela_line(lines, "trying[_pid] = true;");
    else if (instruction->op == OP_NONCRITICAL)
        promela_line(lines, "if :: true -> %s :: true -> goto end_resting fi;",
                     steps->writer->body.process->sections ? "trying[_pid] = true" : "skip");
    else
        promela_statement(lines, instruction);
    if (instruction->op == OP_FAIL)
        write_goto(steps, steps->end_label);
    return instruction->op != OP_FAIL;
}

static void write_path(StepWriter *steps, Point point, bool labelled);

static void write_branch(StepWriter *steps, Point point) {
    Lines *lines = &steps->step->lines;
    const Instruction *jump = &steps->code[point / 2];
    const uint32_t taken = jump->target, passed = point / 2 + 1;
    lines->location = jump->location;
    promela_line(lines, "if");
    for (int side = 0; side < 2; side++) {
        const bool truth = side == 0;
        promela_line(lines, ":: %s ->",
                     truth ? term_operand(steps->writer, jump->a)->text : "else");
        lines->depth++;
        write_path(steps, advance(steps, point, truth == (jump->op == OP_JUMP_IF) ? taken : passed),
                   false);
        lines->depth--;
    }
    promela_line(lines, "fi;");
}

static void write_path(StepWriter *steps, Point point, bool labelled) {
    for (; !ends_step(steps, point) && !steps->writer->failed; labelled = false) {
        Arrivals *visit = &steps->visits[point];
        if (!labelled && (visit->arrivals > 1 || steps->step->lines.depth > MAX_NESTING)) {
            if (!visit->label) {
                visit->label = new_label(steps, "within", point / 2);
                VEC_PUSH(steps->writer->arena, &steps->joins, point);
            }
            write_goto(steps, visit->label);
            return;
        }
        if (opcode_has(steps->code[point / 2].op, TRAIT_JUMPS)) {
            write_branch(steps, point);
            return;
        }
        if (!write_instruction(steps, point / 2, STAGE_CALLS))
            return;
        point = advance(steps, point, point / 2 + 1);
    }
    if (!steps->writer->failed)
        write_step_end(steps, point);
}

// Drops a last `goto next`, but never the only statement after a label or a guard.
static void drop_last_goto(StepText *step, const char *next) {
    Text *text = &step->lines.text;
    if (step->last_goto != next)
        return;
    text->length = step->length_before;
    step->last_goto = NULL;
    if (text->length < 2 || text->bytes[text->length - 2] == '>' ||
        text->bytes[text->length - 2] == ':')
        promela_line(&step->lines, "skip;");
}

static void write_private_work(StepWriter *steps, Point first) {
    Lines *lines = &steps->step->lines;
    count_arrivals(steps, first);
    // Spin allows no label on the first statement of a block, and needs more there than a jump.
    const size_t empty = lines->text.length;
    if (empty == 0 && (ends_step(steps, first) || steps->visits[first].arrivals > 1))
        promela_line(lines, "skip;");
    write_path(steps, first, false);
    for (size_t k = 0; k < steps->joins.count; k++) {
        const Point join = steps->joins.items[k];
        drop_last_goto(steps->step, steps->visits[join].label);
        text_printf(&lines->text, "    %s:\n", steps->visits[join].label);
        write_path(steps, join, true);
    }
    steps->joins.count = 0;
}

// Writes a group's condition in one piece where it can. Returns the next instruction to write.
static uint32_t write_condition(StepWriter *steps, uint32_t at, Opcode test) {
    Lines *lines = &steps->step->lines;
    const Condition condition = promela_condition(steps->writer, at, test);
    if (test == OP_REQUIRE && condition.term)
        promela_line(lines, "%s ->", condition.term->text);
    else if (test == OP_REQUIRE)
        promela_refuse(steps->writer, lines->location,
                       "an `await` that comes after a write, a choice or a loop without a fixed "
                       "bound in the same step");
    else if (condition.is_whole)
        promela_line(lines, "assert(%s);", condition.term->text);
    return condition.is_whole ? condition.end : at;
}

static void begin_step(StepWriter *steps, StepText *step, uint32_t group, Location location) {
    Writer *writer = steps->writer;
    step->lines = (Lines){writer, {.arena = writer->arena}, 2, location, location};
    steps->step = step;
    steps->serial++;
    steps->group = group;
}

static void write_step(StepWriter *steps, uint32_t number) {
    const uint32_t at = number / PROMELA_STAGES;
    const Instruction *action = &steps->code[at];
    const bool is_start = opcode_class(action->op) == OPCLASS_PRIVATE;
    begin_step(steps, &steps->steps[number], action->group, action->location);
    promela_values_begin(steps->writer, action);
    uint32_t next = at;
    if (action->op == OP_AWAIT || action->awaits)
        next = write_condition(steps, at, OP_REQUIRE);
    else if (action->op == OP_ASSERT)
        next = write_condition(steps, at, OP_VERIFY);
    if (next == at && !is_start && !write_instruction(steps, next++, number % PROMELA_STAGES))
        return;
    write_private_work(steps, advance(steps, action->group != 0 && !is_start, next));
}

static StepWriter create_steps(Writer *writer, const Code *code, const Process *process) {
    promela_begin_body(writer, code, process);
    const size_t count = code->instructions.count;
    return (StepWriter){.writer = writer,
                        .code = code->instructions.items,
                        .steps = ARENA_ARRAY(writer->arena, StepText, PROMELA_STAGES * count),
                        .visits = ARENA_ARRAY(writer->arena, Arrivals, 2 * count),
                        .end_label = "finished"};
}

static bool can_give_up(Arena *arena, const Code *code) {
    const size_t count = code->instructions.count;
    bool *trying = ARENA_ARRAY(arena, bool, count), *enters = ARENA_ARRAY(arena, bool, count);
    for (size_t at = 0; at < count; at++) {
        trying[at] = at > 0 && code->instructions.items[at - 1].op == OP_NONCRITICAL;
        enters[at] = code->instructions.items[at].op == OP_ENTER;
    }
    flow_spread(arena, code, trying, enters);
    for (size_t at = 0; at < count; at++)
        if (trying[at] && (code->instructions.items[at].op == OP_NONCRITICAL || at == count - 1))
            return true;
    return false;
}

static void add_block(Lines *out, const StepText *step) {
    promela_line(out, "atomic {");
    text_add_bytes(&out->text, step->lines.text.bytes, step->lines.text.length);
    promela_line(out, "};");
}

const char *promela_process(Writer *writer, const Process *process) {
    StepWriter steps = create_steps(writer, &process->code, process);
    steps.gives_up = process->sections && can_give_up(writer->arena, &process->code);
    step_label(&steps, steps.code[0].op == OP_NOP, STAGE_CALLS);
    for (size_t k = 0; k < steps.unwritten.count && !writer->failed; k++)
        write_step(&steps, steps.unwritten.items[k]);
    if (writer->failed)
        return "";
    Lines out = {.writer = writer, .text = {.arena = writer->arena}, .depth = 1};
    StepText *previous = NULL;
    for (size_t k = 0; k < PROMELA_STAGES * process->code.instructions.count; k++) {
        StepText *step = &steps.steps[k];
        if (!step->label)
            continue;
        if (previous) {
            drop_last_goto(previous, step->label);
            add_block(&out, previous);
        }
        text_printf(&out.text, "%s:\n", step->label);
        out.location = steps.code[k / PROMELA_STAGES].location;
        out.commented = (Location){0};
        previous = step;
    }
    if (previous)
        add_block(&out, previous);
    if (process->has_noncritical && !process->noncritical_owed)
        text_add(&out.text, "end_resting:\n    false; /* stays in noncritical for ever */\n");
    text_printf(&out.text, "%s:\n    skip\n", steps.end_label);
    return text_string(&out.text);
}

const char *promela_single_step(Writer *writer, const Code *code, Strings before, Strings after) {
    StepWriter steps = create_steps(writer, code, NULL);
    StepText *step = &steps.steps[0];
    begin_step(&steps, step, 0, (Location){0});
    for (size_t k = 0; k < before.count; k++)
        promela_line(&step->lines, "%s", before.items[k]);
    const bool is_observer = code != &writer->model->init;
    if (is_observer)
        step->lines.location = VEC_LAST(&code->instructions).location;
    if (code->instructions.count > 1 &&
        (!is_observer || write_condition(&steps, 0, OP_VERIFY) == 0)) {
        write_private_work(&steps, advance(&steps, 0, 0));
        drop_last_goto(step, steps.end_label);
        text_printf(&step->lines.text, "    %s:\n        skip;\n", steps.end_label);
    }
    for (size_t k = 0; k < after.count; k++)
        promela_line(&step->lines, "%s", after.items[k]);
    Lines out = {.writer = writer, .text = {.arena = writer->arena}, .depth = 1};
    add_block(&out, step);
    return text_string(&out.text);
}
