#include "grade/c/primitives.h"

#include "grade/rules.h"

// C has one instruction for what the books call by three names.
static Primitive primitive_of_update(const Rubric *rubric, const Instruction *update) {
    const bool sets = update->b.kind == OPERAND_CONSTANT && update->b.value == 1;
    if (update->c_detail.variant != OPERATOR_NONE)
        return PRIMITIVE_FETCH_AND_ADD;
    if (rubric->allowed[PRIMITIVE_SWAP])
        return PRIMITIVE_SWAP;
    return sets && !rubric->allowed[PRIMITIVE_EXCHANGE] ? PRIMITIVE_TEST_AND_SET
                                                        : PRIMITIVE_EXCHANGE;
}

// PRIMITIVE_COUNT if it needs none.
static Primitive primitive_of(const Rubric *rubric, const Instruction *instruction) {
    switch (instruction->op) {
    case OP_C_LOCK:
    case OP_C_RWLOCK:
        return PRIMITIVE_MUTEX;
    case OP_C_TAKE:
    case OP_C_POST:
        return PRIMITIVE_SEMAPHORE;
    case OP_C_WAIT:
    case OP_C_SIGNAL:
    case OP_C_BARRIER:
        return PRIMITIVE_COND;
    case OP_C_UPDATE:
        return primitive_of_update(rubric, instruction);
    case OP_C_COMPARE_SWAP:
        return PRIMITIVE_COMPARE_AND_SWAP;
    case OP_C_ATOMIC: // sem_open() and sem_unlink() have one
        return instruction->text && string_starts_with(instruction->text, "sem_")
                   ? PRIMITIVE_SEMAPHORE
                   : PRIMITIVE_ATOMIC;
    default:
        return PRIMITIVE_COUNT;
    }
}

void c_primitives_check(const Rubric *rubric, const SubmittedC *submitted, const Model *model,
                        Diagnostics *diagnostics) {
    for (size_t p = 0; p < model->processes.count; p++) {
        const Code *code = &model->processes.items[p].code;
        for (size_t pc = 0; pc < code->instructions.count; pc++) {
            const Instruction *instruction = &code->instructions.items[pc];
            const Primitive primitive = primitive_of(rubric, instruction);
            if (primitive != PRIMITIVE_COUNT && c_files_have(submitted, instruction->location))
                rules_need(rubric, primitive, instruction->location, diagnostics);
        }
    }
}
