// Calls on semaphores, mutexes, conds and monitors, by the inlines of src/report/promela.
#include "promela/writer.h"

// An operand of a call. All the objects of a family are alike but for their names.
typedef struct {
    const char *text, *policy, *recursive, *binary;
    const Object *object;
} Target;

static Target target(Writer *writer, uint32_t family, Operand address) {
    static const char *const policies[] = {
        [WAKE_STRONG] = "STRONG", [WAKE_WEAK] = "WEAK", [WAKE_BUSY] = "BUSY"};
    const Model *model = writer->model;
    const Object *object =
        &model->objects.items[model->cells.items[writer->families[family].first].object];
    return (Target){.text = term_cell(writer, family, address)->text,
                    .policy = policies[object->policy],
                    .recursive = object->recursive ? "true" : "false",
                    .binary = object->binary ? "true" : "false",
                    .object = object};
}

// Returns whether the process may now be asleep.
static bool write_acquire(Lines *lines, const Target *what, bool after_sleep) {
    const bool is_busy = what->object->policy == WAKE_BUSY;
    const bool is_semaphore = what->object->kind == OBJECT_SEMAPHORE;
    const char *awake = after_sleep ? "!asleep[_pid] && " : "";
    if (is_busy && is_semaphore)
        promela_line(lines, "%s.tokens > 0 ->", what->text);
    else if (is_busy)
        promela_line(lines, "%scan_lock(%s, %s) ->", awake, what->text, what->recursive);
    else if (after_sleep)
        promela_line(lines, "!asleep[_pid] ->");
    if (is_semaphore)
        promela_line(lines, "sem_wait(%s, %s);", what->text, what->policy);
    else
        promela_line(lines, "mutex_lock(%s, %s, %s);", what->text, what->policy, what->recursive);
    return !is_busy;
}

static uint32_t write_call(Lines *lines, const Instruction *call) {
    Writer *writer = lines->writer;
    const Target a = target(writer, call->family_a, call->a);
    const Target b = call->family_b != NONE ? target(writer, call->family_b, call->b) : a;
    switch (call->op) {
    case OP_SEM_INIT:
        promela_line(lines, "sem_init(%s, (%s), %s);", a.text, term_operand(writer, call->b)->text,
                     a.binary);
        return 0;
    case OP_V:
        promela_line(lines, "sem_post(%s, %s, %s);", a.text, a.policy, a.binary);
        return 0;
    case OP_TRYLOCK:
        promela_line(lines, "mutex_trylock(%s, %s, %s);", a.text, a.recursive,
                     term_variable(writer, call->result)->text);
        return 0;
    case OP_UNLOCK:
        promela_line(lines, "mutex_unlock(%s, %s);", a.text, a.policy);
        return 0;
    case OP_BROADCAST:
        promela_line(lines, "cond_broadcast(%s);", a.text);
        return 0;
    case OP_WAIT:
        promela_line(lines, "cond_wait(%s, %s, %s, %s);", a.text, a.policy, b.text, b.policy);
        return b.object->hoare ? STAGE_RESUMES : STAGE_RELOCKS;
    case OP_SIGNAL:
        if (call->family_b == NONE) {
            promela_line(lines, "cond_signal(%s, %s);", a.text, a.policy);
            return 0;
        }
        promela_line(lines, "hoare_signal(%s, %s, %s);", a.text, a.policy, b.text);
        return STAGE_RESUMES;
    default:
        return write_acquire(lines, &a, false) ? STAGE_RESUMES : 0;
    }
}

uint32_t promela_blocking_call(Lines *lines, const Instruction *call, uint32_t stage) {
    if (stage == STAGE_RELOCKS) {
        const Target lock = target(lines->writer, call->family_b, call->b);
        return write_acquire(lines, &lock, true) ? STAGE_RESUMES : 0;
    }
    if (stage != STAGE_RESUMES)
        return write_call(lines, call);
    promela_line(lines, "!asleep[_pid] ->");
    return 0;
}

void promela_end_call(Lines *lines, const Instruction *call) {
    if (call->op != OP_WAIT)
        return;
    const Target lock = target(lines->writer, call->family_b, call->b);
    if (lock.object->recursive)
        promela_line(lines, "cond_resume(%s);", lock.text);
}
