// One instruction as Promela statements.
#include "promela/writer.h"

static void write_assertion(Lines *lines, const Term *condition) {
    if (!condition->is_constant || condition->offset == 0)
        promela_line(lines, "assert(%s);", condition->text);
}

static void write_assignment(Lines *lines, const Term *target, const Cell *cell,
                             const Term *value) {
    Writer *writer = lines->writer;
    write_assertion(lines, term_fits(writer, cell, value));
    promela_line(lines, "%s = %s;", target->text, term_converted(writer, cell, value)->text);
}

static void write_result(Lines *lines, uint32_t number, const Term *value) {
    Writer *writer = lines->writer;
    const uint32_t size = writer->body.code->registers.items[number].size;
    for (uint32_t slot = 0; slot < size && !writer->failed; slot++)
        write_assignment(lines, term_slot(writer, number, term_constant(writer, (int32_t)slot)),
                         promela_slot(writer, number), value);
}

static const Cell *family_cell(const Writer *writer, uint32_t family) {
    return &writer->model->cells.items[writer->families[family].first];
}

// A store, or a read-modify-write of one cell.
static void write_update(Lines *lines, const Instruction *instruction) {
    Writer *writer = lines->writer;
    const Opcode op = instruction->op;
    const Term *cell = term_cell(writer, instruction->family_a, instruction->a);
    const Term *value = term_operand(writer, instruction->b);
    if (op == OP_TAS)
        value = term_constant(writer, 1);
    else if (op == OP_FAA)
        value = term_binary(writer, OP_ADD, cell, value);
    else if (op == OP_CAS)
        value = term_select(writer, term_binary(writer, OP_EQUAL, cell, value),
                            term_operand(writer, instruction->c), cell);
    if (op != OP_STORE && writer->body.usages[instruction->result].reads > 0)
        write_result(lines, instruction->result, cell);
    write_assignment(lines, cell, family_cell(writer, instruction->family_a), value);
}

static void write_swap(Lines *lines, const Instruction *instruction) {
    Writer *writer = lines->writer;
    const Term *left = term_cell(writer, instruction->family_a, instruction->a);
    const Term *right = term_cell(writer, instruction->family_b, instruction->b);
    const Term held = {.text = promela_name(writer, &writer->body.names, "held")};
    text_printf(&writer->body.declarations, "    int %s;\n", held.text);
    promela_line(lines, "%s = %s;", held.text, left->text);
    write_assignment(lines, left, family_cell(writer, instruction->family_a), right);
    write_assignment(lines, right, family_cell(writer, instruction->family_b), &held);
    promela_line(lines, "%s = 0;", held.text);
}

static void write_choice(Lines *lines, const Instruction *instruction) {
    Writer *writer = lines->writer;
    const Term *result = term_variable(writer, instruction->result);
    const Term *more = term_binary(writer, OP_LESS, result, term_operand(writer, instruction->b));
    write_result(lines, instruction->result, term_operand(writer, instruction->a));
    promela_line(lines, "do :: %s -> %s++ :: true -> break od;", more->text, result->text);
}

// Spin has few escapes, so any awkward byte is printed by its number.
static void write_text(Lines *lines, const char *text) {
    enum { MAX_PIECE_BYTES = 60 };
    Arena *arena = lines->writer->arena;
    while (*text) {
        Text format = {.arena = arena}, arguments = {.arena = arena};
        for (; *text && format.length < MAX_PIECE_BYTES; text++) {
            const unsigned char c = (unsigned char)*text;
            if (c == '\n') {
                text_add(&format, "\\n");
            } else if (c < ' ' || c > '~' || c == '"' || c == '\\' || c == '%' || c == '?') {
                text_add(&format, "%c");
                text_printf(&arguments, ", %u", c);
            } else {
                text_add_char(&format, *text);
            }
        }
        promela_line(lines, "printf(\"%s\"%s);", text_string(&format), text_string(&arguments));
    }
}

static void write_fork_or_join(Lines *lines, const Instruction *instruction) {
    const Model *model = lines->writer->model;
    const bool forks = instruction->op == OP_FORK;
    Text text = {.arena = lines->writer->arena};
    for (size_t k = 0; k < model->processes.count; k++) {
        if (model->processes.items[k].fork != (uint32_t)instruction->a.value)
            continue;
        if (forks)
            promela_line(lines, "running[%zu] = true;", k + 1);
        else
            text_printf(&text, "%s!running[%zu]", text.length ? " && " : "", k + 1);
    }
    if (text.length > 0)
        promela_line(lines, "%s ->", text_string(&text));
}

void promela_statement(Lines *lines, const Instruction *instruction) {
    Writer *writer = lines->writer;
    const Opcode op = instruction->op;
    write_assertion(lines, term_precondition(writer, instruction));
    if (instruction->result != NONE && writer->body.terms[instruction->result])
        return;
    const Term *value = term_result(writer, instruction);
    if (value)
        write_result(lines, instruction->result, value);
    else if (op == OP_SWAP_CELLS)
        write_swap(lines, instruction);
    else if (opcode_has(op, TRAIT_ACCESS)) // a LOAD has a value, and is done with
        write_update(lines, instruction);
    else if (op == OP_PUT)
        write_assignment(
            lines, term_slot(writer, instruction->result, term_operand(writer, instruction->a)),
            promela_slot(writer, instruction->result), term_operand(writer, instruction->b));
    else if (op == OP_CHOOSE)
        write_choice(lines, instruction);
    else if (op == OP_REQUIRE && !writer->body.process) // to block in init is an error
        write_assertion(lines, term_operand(writer, instruction->a));
    else if (op == OP_PRINT_TEXT)
        write_text(lines, instruction->text);
    else if (op == OP_PRINT_VALUE)
        promela_line(lines, "printf(\"%%d\", %s);", term_operand(writer, instruction->a)->text);
    else if (op == OP_ENTER)
        promela_line(lines, "enter_section(%s);", writer->sections[instruction->a.value]);
    else if (op == OP_LEAVE)
        promela_line(lines, "leave_section();");
    else if (op == OP_START)
        promela_line(lines, "running[_pid] ->");
    else if (op == OP_FORK || op == OP_JOIN)
        write_fork_or_join(lines, instruction);
}
