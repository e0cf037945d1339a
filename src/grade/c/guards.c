#include "grade/c/guards.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const SubmittedC *submitted;
    bool is_verifier_task;     // the harness is one by itself
    const bool *is_own_thread; // by process: the submission creates it
} Guarding;

// A thread that starts in the submission has nothing of the harness left to run when it exits. One
// that is cancelled ends in another call than pthread_exit().
static const char *objection_to_own(const Guarding *guarding, const Process *process,
                                    const Instruction *call) {
    if (call->op == OP_C_EXIT)
        return "end the program";
    if (call->op == OP_C_FINISH && string_equals(call->text, "pthread_exit") &&
        !c_files_have(guarding->submitted, process->location))
        return "end a thread of the harness";
    return NULL;
}

// The cause of the error that takes the place of the instruction; or NULL.
static const char *cause_of(const Guarding *guarding, const Process *process,
                            const Instruction *call) {
    if (!call->text)
        return NULL;
    const bool is_own = c_files_have(guarding->submitted, call->location);
    // A submission can make the program a verifier's task, where abort() only discards a run.
    if (call->op == OP_C_EXIT && string_equals(call->text, "abort") &&
        (is_own || !guarding->is_verifier_task))
        return "abort() is called";
    const char *objection = is_own ? objection_to_own(guarding, process, call) : NULL;
    return objection ? string_printf(guarding->arena, "%s() is called, but a submission may not %s",
                                     call->text, objection)
                     : NULL;
}

static void guard_process(const Guarding *guarding, Process *process) {
    VEC_UNSHARE(guarding->arena, &process->code.instructions);
    for (size_t pc = 0; pc < process->code.instructions.count; pc++) {
        Instruction *call = &process->code.instructions.items[pc];
        const char *cause = cause_of(guarding, process, call);
        if (cause)
            *call = (Instruction){OP_FAIL,          NONE,          .family_a = NONE,
                                  .family_b = NONE, .text = cause, .location = call->location};
        else if ((call->op == OP_C_DETACH || call->op == OP_C_CANCEL) &&
                 c_files_have(guarding->submitted, call->location))
            call->c_detail.may_name = guarding->is_own_thread;
    }
}

static const bool *find_own_threads(Arena *arena, const SubmittedC *submitted, const Model *model) {
    bool *is_own = ARENA_ARRAY(arena, bool, model->processes.count);
    for (size_t p = 0; p < model->processes.count; p++) {
        const uint32_t pool = model->processes.items[p].fork;
        is_own[p] = pool != NONE && c_files_have(submitted, model->c->pools.items[pool].location);
    }
    return is_own;
}

const Model *c_guards_add(Arena *arena, const Rubric *rubric, const SubmittedC *submitted,
                          const Model *model) {
    const char *harness = rubric->harness->text;
    const Guarding guarding = {arena, submitted,
                               strstr(harness, "__VERIFIER_") || strstr(harness, "reach_error"),
                               find_own_threads(arena, submitted, model)};
    Model *guarded = arena_copy(arena, model, 1, sizeof *model);
    VEC_UNSHARE(arena, &guarded->processes);
    for (size_t p = 0; p < guarded->processes.count; p++)
        guard_process(&guarding, &guarded->processes.items[p]);
    return guarded;
}
