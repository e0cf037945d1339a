// Turns instructions back into expressions: single temporaries, and whole conditions. An `await`
// must be one, since an `atomic` block of Promela can wait only at its first statement.
#include "promela/writer.h"

#include "vm/flow.h"

#include <string.h>

enum {
    MAX_INLINED_BYTES = 200,
    MAX_REPEATED_BYTES = 40,
    MAX_INLINED_DISTANCE = 100, // instructions
    MAX_CONDITION_BYTES = 8000,
    MAX_CONDITION_WORK = 4000, // instructions, over all paths
};

static const Usage *find_usages(Arena *arena, const Code *code) {
    Usage *usages = ARENA_ARRAY(arena, Usage, code->registers.count);
    for (uint32_t at = 0; at < code->instructions.count; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        if (instruction->result != NONE) {
            usages[instruction->result].writes++;
            usages[instruction->result].last_write = at;
        }
        const Operand operands[] = {instruction->a, instruction->b, instruction->c};
        for (size_t k = 0; k < COUNT_OF(operands); k++) {
            if (operands[k].kind != OPERAND_REGISTER)
                continue;
            Usage *usage = &usages[operands[k].value];
            usage->first_read = usage->reads++ ? usage->first_read : at;
            usage->last_read = at;
        }
    }
    return usages;
}

static bool only_computes(Opcode op) {
    return op == OP_MOVE || opcode_has(op, TRAIT_ARITHMETIC) || op == OP_GET || op == OP_LOAD ||
           op == OP_INSIDE || op == OP_IS_AT;
}

static bool is_plain_temporary(const Writer *writer, uint32_t number) {
    const Cell *slot = promela_slot(writer, number);
    return !slot->name && writer->body.usages[number].writes == 1 && slot->low == INT32_MIN &&
           slot->high == INT32_MAX;
}

// Whether `term`, computed at `from`, is sure to have the same value at `to`.
static bool stays_true(const Writer *writer, const bool *is_target, const Term *term, uint32_t from,
                       uint32_t to) {
    const Instruction *code = writer->body.code->instructions.items;
    if (to - from > MAX_INLINED_DISTANCE)
        return false;
    for (uint32_t at = from + 1; at <= to; at++) {
        const Instruction *next = &code[at];
        const bool same_step = opcode_class(next->op) == OPCLASS_PRIVATE ||
                               (next->group != 0 && next->group == code[from].group &&
                                (next->op == OP_LOAD || (next->op == OP_STORE && at == to)));
        const bool assigns = next->result != NONE && !is_plain_temporary(writer, next->result);
        if (is_target[at] || (term->loads && !same_step) ||
            (at < to && (assigns || opcode_has(next->op, TRAIT_JUMPS))))
            return false;
    }
    return true;
}

void promela_begin_body(Writer *writer, const Code *code, const Process *process) {
    Arena *arena = writer->arena;
    CodeTranslation *body = &writer->body;
    *body = (CodeTranslation){.code = code,
                              .process = process,
                              .names = {.arena = arena},
                              .variables = ARENA_ARRAY(arena, const char *, code->registers.count),
                              .declarations = {.arena = arena},
                              .marks = ARENA_ARRAY(arena, uint32_t, code->registers.count),
                              .usages = find_usages(arena, code),
                              .terms = ARENA_ARRAY(arena, const Term *, code->registers.count)};
    const bool *is_target = flow_find_targets(arena, code);
    for (uint32_t at = 0; at < code->instructions.count; at++) {
        const Instruction *instruction = &code->instructions.items[at];
        if (!only_computes(instruction->op) || !is_plain_temporary(writer, instruction->result))
            continue;
        const Usage *usage = &body->usages[instruction->result];
        const Term *term = term_result(writer, instruction);
        const size_t limit = usage->reads > 1 ? MAX_REPEATED_BYTES : MAX_INLINED_BYTES;
        if (usage->reads == 0 || (strlen(term->text) <= limit && usage->first_read > at &&
                                  stays_true(writer, is_target, term, at, usage->last_read)))
            body->terms[instruction->result] = term;
    }
}

typedef struct {
    uint32_t number;
    const Term *term;
} Undo;

// Runs a group on terms instead of values, down every path.
typedef struct {
    Writer *writer;
    Opcode test;
    uint32_t first, end;
    bool *leads_to_test; // from `first`
    bool may_fail;
    uint32_t work;
    VEC(Undo) undo;
} PathCondition;

static bool test_is_ahead(const PathCondition *paths, uint32_t at) {
    return at >= paths->first && at < paths->end && paths->leads_to_test[at - paths->first];
}

static void find_tests(PathCondition *paths) {
    const Code *code = paths->writer->body.code;
    paths->leads_to_test = ARENA_ARRAY(paths->writer->arena, bool, paths->end - paths->first);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t at = paths->end; at-- > paths->first;) {
            bool leads = code->instructions.items[at].op == paths->test;
            uint32_t next[2];
            for (uint32_t k = flow_successors(code, at, next); k-- > 0;)
                leads |= test_is_ahead(paths, next[k]);
            changed |= leads != test_is_ahead(paths, at);
            paths->leads_to_test[at - paths->first] = leads;
        }
    }
}

static const Term *follow(PathCondition *paths, uint32_t at);

static const Term *combine(PathCondition *paths, const Term *test, const Term *yes,
                           const Term *no) {
    const Term *term = yes && no ? term_select(paths->writer, test, yes, no) : NULL;
    return term && strlen(term->text) <= MAX_CONDITION_BYTES ? term : NULL;
}

static const Term *follow_branch(PathCondition *paths, const Term *test, uint32_t if_true,
                                 uint32_t if_false) {
    if (test->is_constant)
        return follow(paths, test->offset ? if_true : if_false);
    const Term *yes = follow(paths, if_true);
    return combine(paths, test, yes, follow(paths, if_false));
}

// Sets the result of an instruction, and returns what must be true for that to be no error.
static const Term *compute(PathCondition *paths, const Instruction *instruction) {
    Writer *writer = paths->writer;
    const Term *safe = term_precondition(writer, instruction);
    const uint32_t number = instruction->result;
    if (number == NONE)
        return safe;
    const Term *value = term_result(writer, instruction);
    if (!value || strlen(value->text) > MAX_CONDITION_BYTES ||
        writer->body.code->registers.items[number].size > 1)
        return NULL;
    const Cell *slot = promela_slot(writer, number);
    VEC_PUSH(writer->arena, &paths->undo, {number, writer->body.terms[number]});
    writer->body.terms[number] = term_converted(writer, slot, value);
    return term_binary(writer, OP_BIT_AND, safe, term_fits(writer, slot, value));
}

static bool is_harmless(Opcode op) {
    return only_computes(op) || opcode_has(op, TRAIT_JUMPS) || opcode_class(op) == OPCLASS_OPENER ||
           op == OP_CHECK_INDEX || op == OP_VERIFY || op == OP_KEEP || op == OP_END;
}

static const Term *follow_instruction(PathCondition *paths, uint32_t at) {
    Writer *writer = paths->writer;
    const Instruction *instruction = &writer->body.code->instructions.items[at];
    const Opcode op = instruction->op;
    if (op == OP_JUMP)
        return follow(paths, instruction->target);
    if (op == OP_JUMP_IF || op == OP_JUMP_UNLESS)
        return follow_branch(paths, term_operand(writer, instruction->a),
                             op == OP_JUMP_IF ? instruction->target : at + 1,
                             op == OP_JUMP_IF ? at + 1 : instruction->target);
    const bool waits = op == OP_REQUIRE && op == paths->test;
    const Term *needed = waits             ? term_operand(writer, instruction->a)
                         : is_harmless(op) ? compute(paths, instruction)
                                           : NULL;
    if (!needed)
        return NULL;
    // A step that ends in an error can be taken.
    const bool fails_open = paths->test == OP_REQUIRE && !waits;
    paths->may_fail |= fails_open && !(needed->is_constant && needed->offset);
    const Term *otherwise = term_constant(writer, fails_open);
    if (needed->is_constant && !needed->offset)
        return otherwise;
    return combine(paths, needed, follow(paths, at + 1), otherwise);
}

static const Term *follow(PathCondition *paths, uint32_t at) {
    if (!test_is_ahead(paths, at))
        return term_constant(paths->writer, 1);
    if (++paths->work > MAX_CONDITION_WORK)
        return NULL;
    const size_t mark = paths->undo.count;
    const Term *term = follow_instruction(paths, at);
    for (; paths->undo.count > mark; paths->undo.count--)
        paths->writer->body.terms[VEC_LAST(&paths->undo).number] = VEC_LAST(&paths->undo).term;
    return term;
}

// Whether the instructions leave no trace but the outcome of their last test.
static bool only_tests(const PathCondition *paths) {
    const CodeTranslation *body = &paths->writer->body;
    for (uint32_t at = paths->first; at < paths->end; at++) {
        const Instruction *instruction = &body->code->instructions.items[at];
        const Opcode op = instruction->op;
        if ((!is_harmless(op) && op != paths->test) ||
            (op != OP_END && !test_is_ahead(paths, at)) ||
            (opcode_has(op, TRAIT_JUMPS) && !test_is_ahead(paths, instruction->target)))
            return false;
        const Usage *usage =
            instruction->result == NONE ? NULL : &body->usages[instruction->result];
        if (usage && usage->reads > 0 &&
            (usage->first_read < paths->first || usage->last_read >= paths->end))
            return false;
    }
    return true;
}

Condition promela_condition(Writer *writer, uint32_t first, Opcode test) {
    const Code *code = writer->body.code;
    const uint32_t group = code->instructions.items[first].group;
    PathCondition paths = {.writer = writer, .test = test, .first = first, .end = first};
    // A jump out of an atomic block may put a LEAVE and a NONCRITICAL among its instructions.
    for (uint32_t at = first; at < code->instructions.count && at < paths.end + 3; at++)
        if (code->instructions.items[at].group == group)
            paths.end = at + 1;
    find_tests(&paths);
    const Term *term = follow(&paths, first);
    return (Condition){term, paths.end, term && !paths.may_fail && only_tests(&paths)};
}
