#include "explorer/reductions/transactions.h"

#include "vm/layout.h"

#include <string.h>

enum { SNAPSHOT = 3, ACCESSES_LOOKED_BACK = 16 }; // the other buffers take turns

// What the enumeration of one step has shown.
typedef struct {
    uint32_t branches;
    StepFlags flags; // of all of them
    Mover mover;
} StepProbe;

// How far a transaction has come.
typedef struct {
    uint32_t steps;
    uint32_t guard; // the object that it has acquired, or NONE
    bool is_guard_exclusive;
    bool is_closed; // only left movers may follow
} TransactionPhase;

void transaction_init(Transaction *transaction) {
    vm_note_accesses(transaction->machine);
    for (size_t i = 0; i < COUNT_OF(transaction->buffers); i++)
        transaction->buffers[i] =
            ARENA_ARRAY(transaction->arena, Word, vm_state_size(vm_model(transaction->machine)));
}

static Mover mover_of(const Transaction *transaction, const StepNature *nature) {
    unsigned marks = 0;
    for (size_t i = 0; i < nature->accesses.count; i++)
        marks |= marks_of(transaction->marks, nature->accesses.items[i].first_cell,
                          nature->accesses.items[i].last_cell + 1);
    if (nature->object != NONE)
        marks |= marks_of(transaction->marks, nature->object, nature->object + 1);
    return marks & FAMILY_RACES || (nature->mover == MOVER_LEFT && marks) ? MOVER_NONE
                                                                          : nature->mover;
}

// Leaves the result of the last branch in `after`.
static StepProbe probe_step(Transaction *transaction, const Word *before, uint32_t process,
                            Word *after) {
    Machine *machine = transaction->machine;
    const StepNature *nature = vm_nature(machine);
    StepProbe probe = {0};
    vm_begin(machine, before, process);
    for (RawStep step; vm_next(machine, &step); probe.branches++) {
        probe.flags |= step.flags;
        if (!probe.branches)
            memcpy(after, step.state, vm_state_size(vm_model(machine)) * sizeof *after);
    }
    probe.mover = mover_of(transaction, nature);
    const WordList *touched = vm_touched(machine);
    for (size_t i = 0; i < touched->count; i++)
        VEC_PUSH(transaction->arena, &transaction->touched, touched->items[i]);
    transaction->reads_all |= nature->reads_all;
    transaction->has_news |= marks_want(transaction->marks, nature->first_disturbed,
                                        nature->end_disturbed, FAMILY_IS_FRAGILE);
    if (nature->polls)
        transaction->has_news |=
            marks_want(transaction->marks, nature->object, nature->object + 1, FAMILY_RACES);
    for (size_t i = 0; nature->has_atomic_calls && i < nature->accesses.count; i++)
        transaction->has_news |=
            marks_want(transaction->marks, nature->accesses.items[i].first_cell,
                       nature->accesses.items[i].last_cell + 1, FAMILY_RACES);
    return probe;
}

static bool may_follow(TransactionPhase phase, StepProbe probe, const StepNature *nature) {
    if (!probe.branches || probe.flags & (STEP_ERROR | STEP_GAVE_UP | STEP_SPURIOUS))
        return false;
    if (phase.is_closed)
        return probe.mover == MOVER_LEFT
                   ? nature->accesses.count <= (nature->object != NONE)
                   : probe.mover == MOVER_BOTH && !nature->accesses.count && probe.branches == 1;
    return phase.guard == NONE || probe.mover == MOVER_RIGHT ||
           (!nature->may_block && probe.mover != MOVER_ACQUIRE);
}

static bool joins(const Transaction *transaction, Access *earlier, const Access *access) {
    const bool is_within = earlier->begin <= access->begin && access->end <= earlier->end;
    if (earlier->writes != access->writes || earlier->is_atomic != access->is_atomic ||
        earlier->guard != access->guard || earlier->is_ignored != access->is_ignored ||
        opcode_frees(earlier->instruction->op) != opcode_frees(access->instruction->op) ||
        !(is_within ||
          (earlier->end == access->begin && earlier->last_cell + 2 >= access->first_cell &&
           !transaction->keeps_each_step)))
        return false;
    earlier->end = is_within ? earlier->end : access->end;
    earlier->last_cell = is_within ? earlier->last_cell : access->last_cell;
    return true;
}

static void add_accesses(Transaction *transaction, TransactionPhase phase) {
    const Accesses *made = &vm_nature(transaction->machine)->accesses;
    Accesses *all = &transaction->accesses;
    for (size_t i = 0; i < made->count && !phase.is_closed; i++) {
        Access access = made->items[i];
        access.guard = phase.guard;
        access.is_guard_exclusive = phase.is_guard_exclusive;
        access.step = (uint16_t)phase.steps;
        bool is_joined = false;
        for (size_t back = 1; back <= ACCESSES_LOOKED_BACK && back <= all->count && !is_joined;
             back++)
            is_joined = joins(transaction, &all->items[all->count - back], &access);
        if (!is_joined)
            VEC_PUSH(transaction->arena, all, access);
    }
}

static void advance(TransactionPhase *phase, Mover mover, const StepNature *nature) {
    phase->steps++;
    phase->is_closed |= mover == MOVER_NONE || mover == MOVER_LEFT;
    if (mover == MOVER_ACQUIRE) {
        phase->guard = nature->object;
        phase->is_guard_exclusive = nature->is_exclusive;
    }
}

// By Brent's method. Words that no step has touched are the same in both, so they do not count.
static bool comes_round(Transaction *transaction, const Word *state, uint32_t process,
                        uint32_t steps) {
    const Model *model = vm_model(transaction->machine);
    const size_t bytes = vm_state_size(model) * sizeof *state;
    const uint32_t start = model->block_starts[process];
    Word *snapshot = transaction->buffers[SNAPSHOT];
    if (!memcmp(state + start, snapshot + start,
                (model->block_starts[process + 1] - start) * sizeof *state) &&
        !memcmp(state, snapshot, bytes))
        return true;
    if ((steps & (steps - 1)) == 0)
        memcpy(snapshot, state, bytes);
    return false;
}

// To look at a step that cannot follow would only make the answer depend on more words.
static bool may_be_left_mover(const Model *model, const Word *state, uint32_t process) {
    const Opcode op = view_process(model, state, process).next->op;
    return op == OP_C_UNLOCK || op == OP_C_POST || op == OP_C_FINISH || op == OP_PRINT ||
           op == OP_C_PAUSE;
}

static bool holds_mutex(Transaction *transaction, const Word *state, uint32_t process) {
    const Model *model = vm_model(transaction->machine);
    for (const Object *object = model->objects.items;
         object < model->objects.items + model->objects.count; object++) {
        if (object->kind != OBJECT_MUTEX)
            continue;
        VEC_PUSH(transaction->arena, &transaction->touched, object->address + OBJECT_OWNER);
        if (state[object->address + OBJECT_OWNER] == (Word)process + 1)
            return true;
    }
    return false;
}

static bool is_put_off(Transaction *transaction, TransactionPhase phase, StepProbe next,
                       const Word *state, uint32_t process) {
    return !next.branches && vm_nature(transaction->machine)->awaits_object && !phase.is_closed &&
           phase.guard == NONE &&
           view_process(vm_model(transaction->machine), state, process).flags & PLACE_AT_OBJECT &&
           !holds_mutex(transaction, state, process);
}

void transaction_plan(Transaction *transaction, const Word *state, uint32_t process) {
    const Model *model = vm_model(transaction->machine);
    const StepNature *nature = vm_nature(transaction->machine);
    TransactionPhase phase = {.guard = NONE};
    StepFlags last_flags = 0;
    transaction->accesses.count = transaction->touched.count = 0;
    transaction->earlier_flags = 0;
    transaction->reads_all = transaction->has_news = transaction->is_put_off = false;
    memcpy(transaction->buffers[SNAPSHOT], state, vm_state_size(model) * sizeof *state);
    for (const Word *before = state;;) {
        Word *after = transaction->buffers[phase.steps % SNAPSHOT];
        const StepProbe probe = probe_step(transaction, before, process, after);
        if (phase.steps && !may_follow(phase, probe, nature)) {
            transaction->is_put_off = is_put_off(transaction, phase, probe, state, process);
            if (transaction->is_put_off) // what a blocked atomic section reads
                add_accesses(transaction, phase);
            return;
        }
        transaction->last_from = before;
        transaction->earlier_steps = phase.steps;
        transaction->earlier_flags |= last_flags;
        add_accesses(transaction, phase);
        advance(&phase, probe.mover, nature);
        if (probe.branches != 1 || probe.flags & (STEP_ERROR | STEP_GAVE_UP | STEP_SPURIOUS) ||
            phase.steps == TRANSACTION_MAX_STEPS ||
            comes_round(transaction, after, process, phase.steps) ||
            (phase.is_closed && !may_be_left_mover(model, after, process)))
            return;
        last_flags = probe.flags;
        before = after;
    }
}
