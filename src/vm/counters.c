// Whether a step changes an abstracted counter or residue, whose value the state does not hold.
//
// It surely does if all that it writes to one cell are increments, and they do not add up to 0. So
// `atomic { n++; n--; }` is no change. docs/unbounded.md has the argument.
#include "vm/machine.h"

bool counters_abstracts_cell(const Machine *machine, uint32_t address) {
    return machine->abstracted && address < machine->model->cells.count &&
           machine_abstracts(machine, layout_cell_growth(machine->model, address), GROWTH_COUNTER);
}

bool counters_hides_changes(const Machine *machine, uint32_t address) {
    return counters_abstracts_cell(machine, address) ||
           machine_abstracts(machine, layout_cell_growth(machine->model, address), GROWTH_RESIDUES);
}

void counters_note_write(Machine *machine, uint32_t address, int32_t increment) {
    CounterWrites *writes = &machine->counter_writes[address];
    if (!writes->any)
        VEC_PUSH(machine->arena, &machine->written_counters, address);
    writes->any = true;
    writes->overwritten |= increment == 0;
    writes->net += increment;
    machine->wrote_counter = true;
}

bool counters_changed(const Machine *machine) {
    for (size_t i = 0; i < machine->written_counters.count; i++) {
        const CounterWrites *writes = &machine->counter_writes[machine->written_counters.items[i]];
        if (!writes->overwritten && writes->net != 0)
            return true;
    }
    return false;
}

void counters_forget_writes(Machine *machine) {
    WordList *written = &machine->written_counters;
    while (written->count)
        machine->counter_writes[written->items[--written->count]] = (CounterWrites){0};
}

bool vm_wrote_counter(const Machine *machine) {
    return machine->wrote_counter;
}
