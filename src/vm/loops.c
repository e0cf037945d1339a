// Private work that comes back to a situation it has been in can go round for ever.
#include "vm/machine.h"

#include <string.h>

enum { FIRST_SNAPSHOT_JUMP = 64 }; // a power of two; most loops are over by then

// In C that is no error, but the thread has no next step.
static void fail_as_endless(Machine *machine) {
    if (machine->model->c) {
        machine_give_up(machine,
                        "its loop can go round for ever without a call or a shared access");
        return;
    }
    machine_fail(machine, machine->thread.group || !machine->thread.block
                              ? "this loop can go round for ever inside one step"
                              : "this loop can go round for ever without reaching an action");
}

// Counters decide nothing, so a loop in which only they change does not end either.
static bool is_counter(const Model *model, const Register *variable) {
    return model_growth_is(model, variable->growth, GROWTH_COUNTER);
}

static bool matches_snapshot(Machine *machine) {
    LoopWatch *watch = &machine->watch;
    const Code *code = machine->thread.code;
    if (watch->changed_slot != NONE &&
        watch->frame[watch->changed_slot] != machine->frame[watch->changed_slot])
        return false;
    for (size_t i = 0; i < code->registers.count; i++) {
        const Register *variable = &code->registers.items[i];
        for (uint32_t slot = variable->first; slot < variable->first + variable->size; slot++)
            if (watch->frame[slot] != machine->frame[slot] &&
                !is_counter(machine->model, variable)) {
                watch->changed_slot = slot;
                return false;
            }
    }
    return !memcmp(watch->state, machine->state, vm_state_size(machine->model) * sizeof(Word));
}

void loops_watch_jump(Machine *machine) {
    LoopWatch *watch = &machine->watch;
    const uint64_t jumps = ++watch->jumps;
    if (jumps < FIRST_SNAPSHOT_JUMP)
        return;
    if ((jumps & (jumps - 1)) == 0) {
        watch->pc = machine->thread.pc;
        watch->changed_slot = NONE;
        memcpy(watch->frame, machine->frame, machine->thread.code->slots.count * sizeof(Word));
        memcpy(watch->state, machine->state, vm_state_size(machine->model) * sizeof(Word));
    } else if (watch->pc == machine->thread.pc && matches_snapshot(machine)) {
        fail_as_endless(machine);
    }
}

// Appends its length, then the position and the live values.
static void push_situation(Machine *machine) {
    const Thread *thread = &machine->thread;
    const size_t start = machine->situations.count;
    VEC_PUSH(machine->arena, &machine->situations, 0);
    VEC_PUSH(machine->arena, &machine->situations, (Word)thread->pc);
    VEC_PUSH(machine->arena, &machine->situations, (Word)machine->branch.writes);
    for (uint32_t i = 0; i < thread->instruction->live_count; i++) {
        const Register *variable = &thread->code->registers.items[thread->instruction->live[i]];
        for (uint32_t slot = 0; slot < variable->size && !is_counter(machine->model, variable);
             slot++)
            VEC_PUSH(machine->arena, &machine->situations, machine->frame[variable->first + slot]);
    }
    machine->situations.items[start] = (Word)(machine->situations.count - start);
}

// Snapshots would catch such a loop only after the branches through it had multiplied.
void loops_watch_choice(Machine *machine) {
    const size_t latest = machine->situations.count;
    push_situation(machine);
    const Word *words = machine->situations.items;
    for (size_t earlier = 0; earlier < latest; earlier += (size_t)words[earlier])
        if (words[earlier] == words[latest] &&
            !memcmp(words + earlier, words + latest, (size_t)words[latest] * sizeof(Word)))
            fail_as_endless(machine);
}
