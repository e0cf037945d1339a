// What a step does to residues and positions. docs/unbounded.md has the arguments.
#include "vm/machine.h"

#include <string.h>

static const Growth *growth_at(const Machine *machine, uint32_t growth) {
    return &machine->model->growths.items[growth];
}

static bool is_low_position(const Machine *machine, uint32_t growth, Word value) {
    return machine_abstracts(machine, growth, GROWTH_POSITIONS) &&
           value <= growth_at(machine, growth)->floor;
}

Word modular_write(Machine *machine, uint32_t growth, Word value) {
    machine->met_floor |= is_low_position(machine, growth, value);
    if (!machine_abstracts(machine, growth, GROWTH_RESIDUES))
        return value;
    return value - growth_excess(growth_at(machine, growth), machine->gap, value);
}

void modular_use(Machine *machine, uint32_t growth, Word value) {
    if (is_low_position(machine, growth, value))
        machine->met_floor = machine->used_floor[growth] = true;
}

// A residue above the floor may stand for a much higher value, which would not have fallen so far.
void modular_note_sum(Machine *machine, uint32_t growth, Word base, Word sum) {
    const bool is_residue = machine_abstracts(machine, growth, GROWTH_RESIDUES);
    if (!is_residue && !machine_abstracts(machine, growth, GROWTH_POSITIONS))
        return;
    const Word floor = growth_at(machine, growth)->floor;
    modular_use(machine, growth, base);
    machine->branch.flags |= STEP_GROWS;
    if (is_residue && base > floor && sum <= floor &&
        machine->branch.ticket_increase < machine->gap)
        machine->branch.ticket_increase = machine->gap;
}

// A loop repeats only if these stay the same in every round: see repeat_compares_alike().
void modular_note_result(Machine *machine, uint32_t growth, Word dividend, Word result) {
    if (!model_growth_is_modular(machine->model, growth))
        return;
    machine_emit(machine, (Event){.kind = EVENT_COMPARE, .value = dividend < 0});
    machine_emit(machine, (Event){.kind = EVENT_COMPARE, .value = result});
}

bool modular_differ(const Machine *machine, uint32_t growth, Word one, Word other) {
    if (!machine_abstracts(machine, growth, GROWTH_RESIDUES))
        return one != other;
    const Growth *residues = growth_at(machine, growth);
    return one > residues->floor && other > residues->floor ? (one - other) % residues->modulus != 0
                                                            : one != other;
}

void modular_forget_floors(Machine *machine) {
    if (machine->met_floor)
        memset(machine->used_floor, 0, machine->model->growths.count * sizeof *machine->used_floor);
    machine->met_floor = false;
}

bool vm_met_floor(const Machine *machine) {
    return machine->met_floor;
}

const bool *vm_used_floor(const Machine *machine) {
    return machine->used_floor;
}
