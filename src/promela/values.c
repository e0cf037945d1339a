// Forgets the values of variables once they no longer matter.
#include "promela/writer.h"

// Marks a register. One that an expression stands for needs the variables of that expression.
static void mark_needed(Writer *writer, uint32_t number, bool holds) {
    CodeTranslation *body = &writer->body;
    if (body->marks[number] == body->mark)
        return;
    body->marks[number] = body->mark;
    if (holds)
        promela_values_add(writer, number);
    if (!body->terms[number])
        return;
    const Instruction *source = &body->code->instructions.items[body->usages[number].last_write];
    if (source->a.kind == OPERAND_REGISTER)
        mark_needed(writer, (uint32_t)source->a.value, holds);
    if (source->b.kind == OPERAND_REGISTER)
        mark_needed(writer, (uint32_t)source->b.value, holds);
}

static void mark_live(Writer *writer, const Instruction *at, bool holds) {
    writer->body.mark++;
    for (uint32_t k = 0; k < at->live_count; k++)
        mark_needed(writer, at->live[k], holds);
}

void promela_values_begin(Writer *writer, const Instruction *action) {
    writer->body.held.count = 0;
    mark_live(writer, action, true);
}

void promela_values_add(Writer *writer, uint32_t number) {
    enum { MAX_HELD = 256 }; // to forget fewer costs Spin only states
    CodeTranslation *body = &writer->body;
    if (number != NONE && !body->terms[number] && body->usages[number].reads > 0 &&
        body->code->registers.items[number].size == 1 && body->held.count < MAX_HELD)
        VEC_PUSH(writer->arena, &body->held, number);
}

void promela_values_forget(Lines *lines, const Instruction *next) {
    Writer *writer = lines->writer;
    CodeTranslation *body = &writer->body;
    Text text = {.arena = writer->arena};
    mark_live(writer, next, false);
    for (size_t k = 0; k < body->held.count; k++) {
        const uint32_t number = body->held.items[k];
        if (body->marks[number] != body->mark)
            text_printf(&text, "%s = 0; ", term_variable(writer, number)->text);
        body->marks[number] = body->mark;
    }
    if (text.length > 0)
        promela_line(lines, "%s/* no longer needed */", text_string(&text));
}
