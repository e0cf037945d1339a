// What a step does to residues and positions. docs/unbounded.md has the arguments.
#include "vm/machine.h"

#include <string.h>

static const Growth *growth_at(const Machine *machine, uint32_t growth) {
    return &machine->model->growths.items[growth];
}

static bool is_low_position(const Machine *machine, GrowthMember member, Word value) {
    return machine_abstracts(machine, member.growth, GROWTH_POSITIONS) &&
           !model_is_high(machine->model, member, value);
}

Word modular_write(Machine *machine, GrowthMember member, Word value) {
    machine->met_floor |= is_low_position(machine, member, value);
    if (!machine_abstracts(machine, member.growth, GROWTH_RESIDUES))
        return value;
    return value - growth_excess(growth_at(machine, member.growth), machine->gap, value);
}

void modular_use(Machine *machine, GrowthMember member, Word value) {
    if (is_low_position(machine, member, value))
        machine->met_floor = machine->used_floor[member.growth] = true;
}

// A high residue may stand for a much higher value, which would not have fallen to its floor.
void modular_note_sum(Machine *machine, GrowthMember from, Word base, GrowthMember to, Word sum) {
    const bool is_residue = machine_abstracts(machine, to.growth, GROWTH_RESIDUES);
    if (!is_residue && !machine_abstracts(machine, to.growth, GROWTH_POSITIONS))
        return;
    modular_use(machine, from, base);
    machine->branch.flags |= STEP_GROWS;
    if (is_residue && model_is_high(machine->model, from, base) &&
        !model_is_high(machine->model, to, sum) && machine->branch.ticket_increase < machine->gap)
        machine->branch.ticket_increase = machine->gap;
}

// A loop repeats only if these stay the same in every round: see repeat_compares_alike().
void modular_note_result(Machine *machine, uint32_t growth, Word dividend, Word result) {
    if (!model_growth_is_modular(machine->model, growth))
        return;
    machine_emit(machine, (Event){.kind = EVENT_COMPARE, .value = dividend < 0});
    machine_emit(machine, (Event){.kind = EVENT_COMPARE, .value = result});
}

bool modular_differ(const Machine *machine, GrowthMember member, Word one, Word other) {
    if (machine_abstracts(machine, member.growth, GROWTH_RESIDUES) &&
        model_is_high(machine->model, member, one) && model_is_high(machine->model, member, other))
        return (one - other) % growth_at(machine, member.growth)->modulus != 0;
    return one != other;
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
