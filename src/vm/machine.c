#include "vm/machine.h"

#include "base/arithmetic.h"

#include <assert.h>
#include <string.h>

static size_t largest_frame(const Model *model) {
    size_t slots = model->init.slots.count;
    for (size_t i = 0; i < model->processes.count; i++)
        if (model->processes.items[i].code.slots.count > slots)
            slots = model->processes.items[i].code.slots.count;
    for (size_t i = 0; i < model->observers.count; i++)
        if (model->observers.items[i].code.slots.count > slots)
            slots = model->observers.items[i].code.slots.count;
    for (size_t i = 0; i < model->conditions.count; i++)
        if (model->conditions.items[i].code.slots.count > slots)
            slots = model->conditions.items[i].code.slots.count;
    return slots;
}

Machine *vm_create(Arena *arena, const Model *model) {
    const size_t words = vm_state_size(model), slots = largest_frame(model);
    Machine *machine = ARENA_NEW(arena, Machine);
    machine->arena = arena;
    machine->model = model;
    machine->outputs.arena = arena;
    machine->is_touched = ARENA_ARRAY(arena, bool, words);
    VEC_RESERVE(arena, &machine->touched, words);
    machine->state = ARENA_ARRAY(arena, Word, words);
    machine->frame = ARENA_ARRAY(arena, Word, slots);
    machine->watch.state = ARENA_ARRAY(arena, Word, words);
    machine->watch.frame = ARENA_ARRAY(arena, Word, slots);
    return machine;
}

const Model *vm_model(const Machine *machine) {
    return machine->model;
}

void vm_keep_output(Machine *machine) {
    machine->keeps_output = true;
}

void vm_abstract(Machine *machine, const bool *abstracted, uint32_t gap) {
    const Model *model = machine->model;
    machine->abstracted = abstracted;
    machine->gap = gap;
    if (!abstracted || !model->growths.count)
        return;
    machine->counter_writes = ARENA_ARRAY(machine->arena, CounterWrites, model->cells.count);
    machine->used_floor = ARENA_ARRAY(machine->arena, bool, model->growths.count);
}

void vm_watch(Machine *machine, bool (*must_stop)(void *context), void *context) {
    machine->must_stop = must_stop;
    machine->stop_context = context;
}

void vm_track(Machine *machine, EdgesTaken taken) {
    machine->taken = taken;
}

void vm_note_accesses(Machine *machine) {
    machine->notes_accesses = true;
}

void vm_set_precision(Machine *machine, Precision precision) {
    machine->precision = precision;
}

const StepNature *vm_nature(const Machine *machine) {
    return &machine->nature;
}

bool vm_ran_short(const Machine *machine) {
    return machine->shortage.pool != NONE || machine->fuel == UINT32_MAX;
}

void vm_note_peaks(Machine *machine, uint32_t *peaks) {
    machine->peaks = peaks;
}

Shortage vm_shortage(const Machine *machine) {
    return machine->shortage;
}

const WordList *vm_touched(const Machine *machine) {
    return &machine->touched;
}

void machine_forget_touched(Machine *machine) {
    while (machine->touched.count)
        machine->is_touched[machine->touched.items[--machine->touched.count]] = false;
}

Word machine_read(Machine *machine, uint32_t word) {
    if (!machine->is_touched[word]) {
        machine->is_touched[word] = true;
        machine->touched.items[machine->touched.count++] = word;
    }
    return machine->state[word];
}

void machine_write(Machine *machine, uint32_t word, Word value) {
    machine->branch.writes += machine_read(machine, word) != value;
    machine->state[word] = value;
}

Word machine_operand(const Machine *machine, Operand operand) {
    if (operand.kind != OPERAND_REGISTER)
        return operand.value;
    return machine->frame[machine->thread.code->registers.items[operand.value].first];
}

bool machine_convert(Machine *machine, const Cell *cell, Word *value) {
    if (cell->is_bool) {
        *value = *value != 0;
    } else if (*value < cell->low || *value > cell->high) {
        machine_fail(machine, "%d is outside the range %d..%d of %s", *value, cell->low, cell->high,
                     cell->name ? cell->name : "its type");
        return false;
    }
    return true;
}

bool machine_abstracts(const Machine *machine, uint32_t growth, GrowthKind kind) {
    return machine->abstracted && model_growth_is(machine->model, growth, kind) &&
           machine->abstracted[growth];
}

GrowthMember machine_member(const Machine *machine, Operand operand) {
    return operand.kind == OPERAND_REGISTER
               ? register_member(&machine->thread.code->registers.items[operand.value])
               : (GrowthMember){NONE, 0};
}

void machine_set_slot(Machine *machine, uint32_t offset, Word value) {
    const Thread *thread = &machine->thread;
    if (thread->instruction->result == NONE)
        return;
    const Register *result = &thread->code->registers.items[thread->instruction->result];
    const Cell *cell = &thread->code->slots.items[result->first + offset];
    if (!machine_convert(machine, cell, &value))
        return;
    if (machine_abstracts(machine, result->growth, GROWTH_COUNTER))
        value = 0;
    else if (result->growth != NONE)
        value = modular_write(machine, register_member(result), value);
    machine->frame[result->first + offset] = value;
    if (cell->name)
        machine_emit(machine, (Event){.kind = EVENT_ASSIGN, .cell = cell, .value = value});
}

// `growth` is that of the place where the result goes.
bool machine_compute(Machine *machine, Opcode op, Word a, Word b, uint32_t growth, Word *result) {
    const char *error = arithmetic_apply(opcode_operator(op), a, b, result);
    if (error) {
        machine_fail(machine, "%s (with %d and %d)", error, a, b);
        return false;
    }
    if (machine_abstracts(machine, growth, GROWTH_COUNTER))
        machine->branch.flags |= STEP_GROWS;
    if (op == OP_ADD && machine_abstracts(machine, growth, GROWTH_TICKETS)) {
        const bool constant_first = machine->thread.instruction->op == OP_ADD &&
                                    machine->thread.instruction->b.kind == OPERAND_REGISTER;
        machine->branch.flags |= STEP_GROWS;
        assert((constant_first ? a : b) >= 0); // the abstraction needs tickets that never go down
        machine->branch.ticket_increase += (uint32_t)(constant_first ? a : b);
    }
    return true;
}

void machine_note_comparison(Machine *machine, uint32_t growth, Word a, Word b) {
    if (growth != NONE && !model_growth_is(machine->model, growth, GROWTH_COUNTER))
        machine_emit(machine, (Event){.kind = EVENT_COMPARE, .value = (a > b) - (a < b)});
}

void machine_emit(Machine *machine, Event event) {
    enum { MAX_PRIVATE_EVENTS = 1 << 16 }; // a long private loop must not fill the memory
    if (!machine->description ||
        (event.kind == EVENT_ASSIGN && machine->branch.events.count >= MAX_PRIVATE_EVENTS))
        return;
    event.instruction = machine->thread.instruction;
    VEC_PUSH(machine->description, &machine->branch.events, event);
}

void machine_print(Machine *machine, const char *text) {
    if (machine->description)
        machine_emit(machine, (Event){EVENT_PRINT, .text = string_copy(machine->description, text,
                                                                       strlen(text))});
    machine->branch.flags |= *text ? STEP_CHANGES : 0;
    const uint32_t output = layout_output(machine->model);
    for (; machine->keeps_output && *text; text++) {
        const Word longer[] = {machine_read(machine, output), *text};
        machine_write(machine, output,
                      1 + (Word)intern_add(&machine->outputs, longer, sizeof longer));
    }
}

void machine_note_access(Machine *machine, Access access) {
    access.instruction = machine->thread.instruction;
    access.guard = NONE;
    if (machine->notes_accesses && machine->thread.block)
        VEC_PUSH(machine->arena, &machine->nature.accesses, access);
}

static void end_branch(Machine *machine, StepFlags flag, const char *error) {
    machine->branch.status = RUN_FAILED;
    machine->branch.flags |= flag;
    machine->branch.error = error;
    if (machine->thread.instruction)
        machine->branch.error_location = machine->thread.instruction->location;
}

void machine_fail(Machine *machine, const char *format, ...) {
    if (machine->branch.status == RUN_FAILED)
        return;
    Text message = {.arena = machine->description};
    if (message.arena) {
        va_list arguments;
        va_start(arguments, format);
        text_vprintf(&message, format, arguments);
        va_end(arguments);
    }
    end_branch(machine, STEP_ERROR, text_string(&message));
}

void machine_give_up(Machine *machine, const char *reason) {
    end_branch(machine, STEP_GAVE_UP, reason);
    machine->exhausted = true;
}

void machine_block(Machine *machine, ObstacleKind kind, uint32_t object) {
    const char *condition = kind == OBSTACLE_AWAIT ? machine->thread.instruction->text : NULL;
    machine->branch.status = RUN_BLOCKED;
    machine->branch.obstacle = (Obstacle){kind, object, NONE, condition, NONE};
    machine->buffer_stopped |= kind == OBSTACLE_BUFFER_FULL;
}
