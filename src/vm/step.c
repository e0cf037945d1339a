// Enumerates the branches of a step, of the start, or of an observer.
#include "vm/machine.h"

#include <string.h>

void vm_begin(Machine *machine, const Word *state, uint32_t actor) {
    machine->origin = state;
    machine->actor = actor;
    machine->description = NULL;
    machine->fuel = machine->model->c ? STEP_MAX_C_INSTRUCTIONS : STEP_MAX_INSTRUCTIONS;
    machine->nature = (StepNature){.accesses = machine->nature.accesses, .object = NONE};
    machine->nature.accesses.count = 0;
    machine->shortage.pool = NONE;
    machine->branches = machine->choice_count = machine->ticket_increase = 0;
    machine->exhausted = machine->buffer_stopped = machine->wrote_counter = false;
    machine_forget_touched(machine);
    modular_forget_floors(machine);
}

static void reset_branch(Machine *machine) {
    const Model *model = machine->model;
    const size_t bytes = vm_state_size(model) * sizeof(Word);
    machine->branch = (Branch){.obstacle = {OBSTACLE_NONE, NONE, NONE, NULL, NONE}};
    counters_forget_writes(machine);
    if (machine->origin) {
        memcpy(machine->state, machine->origin, bytes);
        return;
    }
    memset(machine->state, 0, bytes);
    for (size_t address = 0; address < model->cells.count; address++)
        machine->state[address] = model->cells.items[address].initial;
}

static void run_start(Machine *machine) {
    const Model *model = machine->model;
    execute_whole(machine, &model->init);
    if (machine->branch.status == RUN_BLOCKED)
        machine_fail(machine, "init blocks here, and nothing else runs yet");
    if (!model->c)
        blocking_check_init(machine);
    for (uint32_t p = 0; p < model->processes.count && machine->branch.status == RUN_DONE; p++) {
        const Process *process = &model->processes.items[p];
        if (!process->has_noncritical && process->fork == NONE)
            machine->state[model->block_starts[p] + BLOCK_FLAGS] = PLACE_OPERATING;
        execute_from(machine, p, 0);
    }
}

static bool shared_words_changed(const Machine *machine) {
    const Model *model = machine->model;
    for (size_t i = 0; i < machine->touched.count; i++) {
        const uint32_t word = machine->touched.items[i];
        const Word now = machine->state[word], before = machine->origin[word];
        if (word >= model->block_starts[0] || now == before ||
            counters_abstracts_cell(machine, word))
            continue;
        if (word >= model->cells.count ||
            modular_differ(machine, layout_cell_member(model, word), now, before))
            return true;
    }
    return counters_changed(machine);
}

static void run_branch(Machine *machine) {
    const uint32_t actor = machine->actor;
    reset_branch(machine);
    if (actor == NONE) {
        run_start(machine);
        return;
    }
    if (actor < machine->model->processes.count) {
        execute_process(machine, actor);
    } else {
        execute_select(machine, vm_actor_process(machine->model, actor));
        memory_drain(machine);
    }
    // C has private data among its cells, so there each instruction says what it changes.
    if (!machine->model->c && shared_words_changed(machine))
        machine->branch.flags |= STEP_CHANGES;
}

static void advance(Machine *machine) {
    if (!choice_advance(machine))
        machine->exhausted = true;
    else if (++machine->branches == STEP_MAX_BRANCHES)
        machine_give_up(machine, "it has too many choices");
}

// A branch that turns out to be blocked is no step, and so has taken no edge.
static void settle_edges(Machine *machine) {
    for (size_t i = 0; i < machine->newly_taken.count; i++)
        *machine->newly_taken.items[i] = machine->branch.status != RUN_BLOCKED;
    machine->newly_taken.count = 0;
}

// Of a branch that is blocked, only what an `await` or an atomic section of C reads counts. Such a
// section is no mover, whatever it ends with.
static void settle_nature(Machine *machine, size_t first_access) {
    StepNature *nature = &machine->nature;
    const bool is_section = machine->branch.action && machine->branch.action->op == OP_C_ATOMIC;
    const bool keeps_reading = is_section || machine->branch.obstacle.kind == OBSTACLE_AWAIT;
    // A real state might have only this branch, and so be blocked where the abstract one is not.
    if (machine->branch.status == RUN_BLOCKED && nature->guesses)
        machine_give_up(machine, "whether it can be taken depends on a value that was left out");
    // That store is no access, and yet it would fail if another thread freed its block.
    if (machine->branch.status == RUN_BLOCKED && is_section && machine->branch.has_stored_in_pool)
        machine_give_up(machine, "an atomic section waits after it has written through a pointer");
    if (machine->branch.status == RUN_BLOCKED) {
        const size_t count = nature->accesses.count;
        nature->awaits_object = machine->branch.obstacle.object != NONE;
        nature->accesses.count = first_access;
        for (size_t i = first_access; i < count && keeps_reading; i++) {
            Access access = nature->accesses.items[i];
            const Opcode op = access.instruction->op;
            access.writes = false; // all that is left of a read-modify-write is its read
            if (op != OP_STORE && op != OP_C_STORE)
                nature->accesses.items[nature->accesses.count++] = access;
        }
    }
    if (is_section) {
        nature->mover = MOVER_NONE;
        nature->may_block = true;
    }
}

bool vm_next(Machine *machine, RawStep *step) {
    while (!machine->exhausted) {
        const uint32_t fuel = machine->fuel;
        const size_t noted = machine->nature.accesses.count;
        run_branch(machine);
        settle_edges(machine);
        machine->work += fuel - machine->fuel + vm_state_size(machine->model);
        settle_nature(machine, noted);
        advance(machine);
        if (machine->branch.ticket_increase > machine->ticket_increase)
            machine->ticket_increase = machine->branch.ticket_increase;
        if (machine->branch.status != RUN_BLOCKED) {
            *step = (RawStep){machine->branch.flags, machine->state};
            return true;
        }
    }
    return false;
}

uint64_t vm_work(const Machine *machine) {
    return machine->work;
}

bool vm_exhausted(const Machine *machine) {
    return machine->exhausted;
}

const char *vm_failure(const Machine *machine, Location *location) {
    *location = machine->branch.error_location;
    return machine->branch.error;
}

uint32_t vm_ticket_increase(const Machine *machine) {
    return machine->ticket_increase;
}

bool vm_buffer_stopped(const Machine *machine) {
    return machine->buffer_stopped;
}

// An `assert` in a function that the observer calls has a VERIFY too, but not the last one.
Truth vm_test(Machine *machine, const Observer *observer) {
    reset_branch(machine);
    execute_whole(machine, &observer->code);
    const Branch *branch = &machine->branch;
    if (branch->ticket_increase > machine->ticket_increase)
        machine->ticket_increase = branch->ticket_increase;
    if (branch->status == RUN_DONE)
        return TRUTH_TRUE;
    if (branch->flags & STEP_GAVE_UP)
        return TRUTH_GAVE_UP;
    const Instruction *last = machine->thread.instruction;
    return last->op == OP_VERIFY && last->text == observer->text ? TRUTH_FALSE : TRUTH_UNDEFINED;
}

Observation vm_evaluate(Machine *machine, Arena *arena, const Word *state,
                        const Observer *observer) {
    vm_begin(machine, state, NONE);
    machine->description = arena;
    const Truth truth = vm_test(machine, observer);
    const Branch *branch = &machine->branch;
    return (Observation){observer, truth, truth == TRUTH_FALSE ? NULL : branch->error,
                         branch->events.items, branch->events.count};
}

static Observation first_failure(Machine *machine, Arena *arena, const Word *state, bool finals) {
    for (size_t i = 0; i < machine->model->observers.count; i++) {
        const Observer *observer = &machine->model->observers.items[i];
        if (observer->is_final != finals)
            continue;
        const Observation observation = vm_evaluate(machine, arena, state, observer);
        if (observation.truth != TRUTH_TRUE)
            return observation;
    }
    return (Observation){.truth = TRUTH_TRUE};
}

Observation vm_observe(Machine *machine, Arena *arena, const Word *state) {
    const Observation invariant = first_failure(machine, arena, state, false);
    return invariant.observer || !view_finished(machine->model, state)
               ? invariant
               : first_failure(machine, arena, state, true);
}

static bool leads_to_noncritical(Machine *machine, uint32_t process, uint32_t pc) {
    vm_begin(machine, NULL, NONE);
    machine->fuel = 1 << 20; // the price of giving up is only one more step in each trace
    while (!machine->exhausted) {
        reset_branch(machine);
        execute_from(machine, process, pc);
        advance(machine);
        if (machine->branch.status != RUN_DONE || machine->branch.flags & STEP_CHANGES ||
            machine->thread.instruction->op != OP_NONCRITICAL)
            return false;
    }
    return true;
}

void vm_settle_starts(Arena *arena, Model *model) {
    Arena *scratch = arena_create_child(arena);
    Machine *machine = vm_create(scratch, model);
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Process *process = &model->processes.items[p];
        const uint32_t pc = process->fork != NONE;
        Instruction *first = &process->code.instructions.items[pc];
        if (process->sections && first->op == OP_NONCRITICAL &&
            leads_to_noncritical(machine, p, pc + 1))
            first->op = OP_NOP;
    }
    arena_destroy(scratch);
}
