// What a program draws, and what an abstraction guesses.
#include "vm/c/runtime.h"

enum { MOST_EXACT_CHOICES = 1 << 10 };

bool runtime_may_guess(const Machine *machine, CValue value) {
    return machine->precision != PRECISION_EXACT && value >= BLANK_OUTSIDE && value <= BLANK_DRAWN;
}

uint32_t runtime_guess(Machine *machine, uint32_t last) {
    machine->nature.guesses = true;
    return choice_take(machine, last);
}

bool runtime_guess_remainder(Machine *machine, CValue dividend, CValue divisor) {
    if (dividend != BLANK_RANDOM || divisor - 1 >= MOST_EXACT_CHOICES)
        return false;
    runtime_set(machine, runtime_guess(machine, (uint32_t)divisor - 1));
    return true;
}

void runtime_guess_overflow(Machine *machine, CValue blank) {
    if (blank == BLANK_DRAWN && !runtime_ignores_result(machine) && runtime_guess(machine, 1))
        machine_fail(machine, "a value that was drawn at random may overflow");
}

static void take_choice(Machine *machine, CValue value) {
    machine_emit(machine, (Event){EVENT_CHOOSE, .value = (Word)(uint32_t)value, .wide = value});
    runtime_set_number(machine, value);
}

// Some values, so that faults can be found; and then a step that is given up, so that nothing is
// proved. They are those at the ends, small ones, and those around the program's own constants.
static void choose_sample(Machine *machine, CValue low, CValue span) {
    enum { SMALL = 8, FIXED = SMALL + 4 };
    const CLayout *layout = runtime_layout(machine);
    const uint32_t count = FIXED + 3 * (uint32_t)layout->compared.count;
    const uint32_t taken = choice_take(machine, count);
    if (taken == count) {
        machine_give_up(machine, "it has too many values to try them all; draw a small number, as "
                                 "in `rand() % 4`");
        return;
    }
    const CValue others[] = {(CValue)-1, low, low + span / 2, low + span};
    const CValue value =
        taken < SMALL   ? taken
        : taken < FIXED ? others[taken - SMALL]
                        : layout->compared.items[(taken - FIXED) / 3] + (taken - FIXED) % 3 - 1;
    take_choice(machine, value - low <= span ? value : low);
}

// The clock stands still, or moves on by a second or by a quarter of an hour. That finds faults,
// but the real one can do more, so a further step is given up.
static void read_clock(Machine *machine) {
    static const Word ADVANCES[] = {0, 1, 1000};
    enum { LATEST = 1000000 };
    const uint32_t taken = choice_take(machine, COUNT_OF(ADVANCES));
    const Word now = machine_read(machine, CELL_CLOCK);
    if (taken == COUNT_OF(ADVANCES)) {
        machine_give_up(
            machine,
            "what the program does depends on the clock, of which only a few readings are tried");
        return;
    }
    machine->branch.flags |= STEP_CHANGES;
    machine_write(machine, CELL_CLOCK, now + (now < LATEST ? ADVANCES[taken] : 0));
    take_choice(machine, (CValue)machine_read(machine, CELL_CLOCK));
}

static void test_again(Machine *machine, const Instruction *instruction) {
    CValue test = runtime_operand(machine, instruction->a);
    if (test == BLANK_IGNORED && machine->precision == PRECISION_REPEATS_LOOPS)
        runtime_set(machine, !choice_take(machine, 1));
    else if (runtime_may_guess(machine, test))
        runtime_set(machine, runtime_guess(machine, 1));
    else if (runtime_known(machine, instruction->a, &test))
        runtime_set(machine, test);
}

static void draw(Machine *machine, const Instruction *instruction) {
    const CValue low = runtime_operand(machine, instruction->a);
    CValue high;
    if (!runtime_known(machine, instruction->b, &high))
        return;
    if (high - low < MOST_EXACT_CHOICES)
        take_choice(machine, low + choice_take(machine, (uint32_t)(high - low)));
    else if (instruction->c_detail.variant == CHOICE_IS_ONLY_SHOWN)
        runtime_set(machine, BLANK_IGNORED);
    else if (machine->precision != PRECISION_EXACT)
        runtime_set(machine, low == 0 && high <= INT32_MAX ? BLANK_RANDOM : BLANK_DRAWN);
    else
        choose_sample(machine, low, high - low);
}

void runtime_choose(Machine *machine) {
    const Instruction *instruction = machine->thread.instruction;
    if (instruction->op == OP_C_AGAIN)
        test_again(machine, instruction);
    else if (instruction->c_detail.is_ignored)
        runtime_set(machine, BLANK_IGNORED);
    else if (instruction->op != OP_C_CLOCK)
        draw(machine, instruction);
    else if (machine->precision != PRECISION_EXACT)
        runtime_set(machine, BLANK_OUTSIDE);
    else
        read_clock(machine);
}
