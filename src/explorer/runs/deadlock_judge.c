#include "explorer/runs/deadlock_judge.h"

#include "base/numbers.h"
#include "explorer/runs/escape.h"
#include "vm/layout.h"
#include "vm/raw.h"

// In the interner and the stack of a search, with the room that they outgrew.
enum { BYTES_BESIDE_STATE = 112 };

ActorSet deadlock_blocked_among(Machine *machine, const Word *state, ActorSet processes) {
    for (ActorSet rest = processes; rest; rest &= rest - 1) {
        const uint32_t process = (uint32_t)__builtin_ctzll(rest);
        const ObstacleKind kind = vm_obstacle(machine, state, process).kind;
        if (kind != OBSTACLE_QUEUED && kind != OBSTACLE_SUSPENDED && kind != OBSTACLE_BUSY)
            processes &= ~ACTOR_BIT(process);
    }
    return processes;
}

static Verdict ask_if_quiet(const Model *model, Arena *arena, const Word *state,
                            const DeadlockLimits *limits) {
    EscapeQuestion question = {~(ActorSet)0, 0, NULL, limits->quiet_states, limits};
    if (layout_has_buffers(model) || vm_shares_processors(model))
        return escape_seek(model, arena, state, &question);
    // Until something changes, no process can tell what the others do.
    Verdict all = VERDICT_VIOLATED;
    for (uint32_t p = 0; p < model->processes.count && all != VERDICT_HOLDS; p++) {
        question.movers = ACTOR_BIT(p);
        const Verdict own = escape_seek(model, arena, state, &question);
        all = own == VERDICT_VIOLATED ? all : own;
    }
    return all;
}

DeadlockLimits deadlock_limits_within(const Model *model, size_t bytes) {
    const size_t states = bytes / (vm_state_size(model) * sizeof(Word) + BYTES_BESIDE_STATE);
    return (DeadlockLimits){.quiet_states = states, .blocked_states = states};
}

DeadlockLimits deadlock_quick_limits(const Model *model) {
    enum { QUICK_BYTES = 512 << 20, QUICK_BLOCKED_STATES = 1 << 16 };
    DeadlockLimits limits = deadlock_limits_within(model, QUICK_BYTES);
    limits.blocked_states = least(limits.blocked_states, QUICK_BLOCKED_STATES);
    return limits;
}

Deadlock deadlock_judge(Machine *machine, Arena *arena, const Word *state,
                        const DeadlockLimits *limits) {
    const Model *model = vm_model(machine);
    ActorSet remaining = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        remaining |= view_is_running(model, state, p) ? ACTOR_BIT(p) : 0;
    if (!view_must_end(model, state))
        return (Deadlock){VERDICT_HOLDS, 0};
    const Verdict total = ask_if_quiet(model, arena, state, limits);
    EscapeQuestion question = {~(ActorSet)0, deadlock_blocked_among(machine, state, remaining),
                               NULL, limits->blocked_states, limits};
    if (total == VERDICT_VIOLATED || !(question.blocked & view_must_end(model, state)))
        return (Deadlock){total, 0};
    const Verdict partial = escape_seek(model, arena, state, &question);
    if (partial == VERDICT_VIOLATED)
        return (Deadlock){partial, question.blocked};
    return (Deadlock){partial == VERDICT_HOLDS ? total : VERDICT_UNKNOWN, 0};
}
