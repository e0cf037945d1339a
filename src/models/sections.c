// Sections, the jumps that leave them, and the `noncritical` that a process may be given.
#include "models/generator.h"
#include "vm/flow.h"

static bool require_outside_section(Generator *gen, const char *what, Location location) {
    if (require_process(gen, what, location) && gen->unit.in_section)
        generator_fail(gen, location, "%s is not allowed inside the section of line %u", what,
                       gen->unit.code.instructions.items[gen->unit.last_enter].location.line);
    return !gen->failed;
}

void generate_noncritical(Generator *gen, const Stmt *stmt) {
    if (!require_outside_section(gen, "`noncritical`", stmt->location))
        return;
    gen->unit.process->has_noncritical = true;
    emit_bare(gen, OP_NONCRITICAL, stmt->location);
}

uint32_t generate_exit(Generator *gen, uint32_t label, Location location) {
    Unit *unit = &gen->unit;
    emit_keeps(gen, 0, location);
    // These two are actions of their own, even on the way out of an atomic block.
    if (unit->in_section) {
        VEC_PUSH(gen->scratch, &unit->section_exits, {label, emit_position(gen)});
        emit_bare(gen, OP_LEAVE, location)->group = 0;
    }
    const uint32_t slot = emit_position(gen);
    emit_bare(gen, OP_NOP, location)->group = 0;
    emit_jump(gen, label, location);
    return slot;
}

// Once the body is generated, its labels are exactly those placed after the ENTER.
static void cancel_inner_exits(Unit *unit) {
    for (size_t k = 0; k < unit->section_exits.count; k++) {
        const SectionExit *jump = &unit->section_exits.items[k];
        const uint32_t target = unit->labels.items[jump->label].position;
        if (target != NONE && target > unit->last_enter)
            unit->code.instructions.items[jump->leave].op = OP_NOP;
    }
    unit->section_exits.count = 0;
}

void generate_section(Generator *gen, const Stmt *stmt) {
    Unit *unit = &gen->unit;
    if (!require_outside_section(gen, "a section", stmt->location))
        return;
    unit->process->sections |= UINT64_C(1) << stmt->section;
    unit->last_enter = emit_position(gen);
    emit(gen, OP_ENTER, operand_constant((int32_t)stmt->section), NO_OPERAND, stmt->location);
    unit->in_section = true;
    generate_statement(gen, stmt->body);
    unit->in_section = false;
    cancel_inner_exits(unit);
    const bool is_empty = stmt->body->kind == STMT_BLOCK && stmt->body->statements.count == 0;
    emit_bare(gen, OP_LEAVE, is_empty ? stmt->location : statement_end(stmt));
}

void sections_note_loop(Generator *gen, uint32_t head, uint32_t slot, bool by_goto) {
    Unit *unit = &gen->unit;
    const uint32_t first = unit->labels.items[head].position;
    if (first != NONE && unit->last_enter != NONE && unit->last_enter >= first)
        VEC_PUSH(gen->scratch, &unit->section_loops, {first, slot, by_goto});
}

// The instructions that a process can come to from a section without a goto that loops round one.
// A goto elsewhere is a retry, wherever it is written.
static const bool *find_aftermath(Generator *gen) {
    const Unit *unit = &gen->unit;
    const size_t count = unit->code.instructions.count;
    bool *marked = ARENA_ARRAY(gen->scratch, bool, count);
    bool *stops = ARENA_ARRAY(gen->scratch, bool, count);
    for (size_t k = 0; k < count; k++)
        marked[k] = unit->code.instructions.items[k].op == OP_ENTER;
    for (size_t k = 0; k < unit->section_loops.count; k++)
        stops[unit->section_loops.items[k].slot] = unit->section_loops.items[k].by_goto;
    flow_spread(gen->scratch, &unit->code, marked, stops);
    return marked;
}

// Loops are noted as they end, so one is outermost unless a later one starts before it. Gotos to
// one label are the same loop, and each needs its own `noncritical`.
static void supply_in_loops(Generator *gen) {
    Unit *unit = &gen->unit;
    const bool *aftermath = find_aftermath(gen);
    const SectionLoop *outer = NULL;
    for (size_t k = unit->section_loops.count; k-- > 0;) {
        const SectionLoop *loop = &unit->section_loops.items[k];
        const bool same_loop =
            outer && outer->by_goto && loop->by_goto && outer->first == loop->first;
        if ((loop->by_goto && !aftermath[loop->slot]) ||
            (outer && outer->first <= loop->first && !same_loop))
            continue;
        outer = loop;
        Instruction *slot = &unit->code.instructions.items[loop->slot];
        slot->op = OP_NONCRITICAL;
        unit->process->noncritical_supplied = slot->location;
    }
}

void sections_supply_noncritical(Generator *gen, uint32_t start) {
    Process *process = gen->unit.process;
    if (process->sections == 0)
        return;
    gen->unit.code.instructions.items[start].op = OP_NONCRITICAL;
    if (process->has_noncritical)
        return;
    process->has_noncritical = true;
    process->noncritical_supplied = process->location;
    supply_in_loops(gen);
}
