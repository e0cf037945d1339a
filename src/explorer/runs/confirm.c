// Judges a run by the definition of each property, with the VM alone.
#include "explorer/runs/diagnosis.h"
#include "explorer/runs/repeat.h"
#include "explorer/runs/tail.h"
#include "vm/view.h"

static bool stays(const Tail *tail, uint32_t process, PlaceFlags mask, PlaceFlags wanted) {
    for (size_t i = tail->first; i <= tail->trace->steps.count; i++) {
        const Word *state = trace_state(tail->trace, i);
        if ((view_process(vm_model(tail->machine), state, process).flags & mask) != wanted)
            return false;
    }
    return true;
}

static bool must_always_end(const Tail *tail, uint32_t process) {
    for (size_t i = tail->first; i <= tail->trace->steps.count; i++)
        if (!(view_must_end(vm_model(tail->machine), trace_state(tail->trace, i)) &
              ACTOR_BIT(process)))
            return false;
    return true;
}

// Only termination owes a step to a process in `noncritical`.
static StepFlags not_owed_for(Property property) {
    return property == PROPERTY_TERMINATION ? 0 : STEP_IDLE;
}

static Ending fair_ending(const Tail *tail, Property property) {
    if (!tail_is_fair(tail, not_owed_for(property)))
        return ENDING_NONE;
    return tail->loops ? ENDING_FAIR_LOOP : ENDING_STANDSTILL;
}

static bool is_blocked(const Tail *tail, uint32_t process) {
    const Word *state = trace_last_step(tail->trace)->state;
    const Obstacle obstacle = vm_obstacle(tail->machine, state, process);
    return obstacle.kind != OBSTACLE_NONE && obstacle.process == NONE &&
           !(view_process(vm_model(tail->machine), state, process).flags & PLACE_BUFFERING);
}

static Ending non_blocking_ending(const Tail *tail, Property property, uint32_t victim) {
    const bool operating = stays(tail, victim, PLACE_OPERATING, PLACE_OPERATING);
    if (!tail->loops)
        return operating && is_blocked(tail, victim) ? ENDING_BLOCKED : ENDING_NONE;
    bool violates = tail->moved & ACTOR_BIT(victim);
    if (property == PROPERTY_LOCK_FREEDOM)
        violates &= !(tail->flags & STEP_COMPLETES);
    else
        violates &= operating;
    if (property == PROPERTY_OBSTRUCTION_FREEDOM)
        violates &= !(tail->moved & ~vm_process_actors(vm_model(tail->machine), victim));
    return violates ? ENDING_NO_COMPLETE : ENDING_NONE;
}

static Ending ending_for(const Tail *tail, Property property, uint32_t victim) {
    const bool entries = tail->flags & STEP_ENTERS;
    switch (property) {
    case PROPERTY_PROGRESS:
    case PROPERTY_STARVATION_FREEDOM:
        if ((entries && property == PROPERTY_PROGRESS) ||
            !stays(tail, victim, PLACE_TRYING, PLACE_TRYING))
            return ENDING_NONE;
        return fair_ending(tail, property);
    case PROPERTY_BOUNDED_WAITING:
        return entries && stays(tail, victim, PLACE_WAITING, PLACE_WAITING) ? ENDING_OVERTAKING
                                                                            : ENDING_NONE;
    case PROPERTY_TERMINATION:
        return must_always_end(tail, victim) ? fair_ending(tail, property) : ENDING_NONE;
    default:
        return non_blocking_ending(tail, property, victim);
    }
}

static Ending liveness_ending(Machine *machine, Arena *arena, Property property, Trace *trace) {
    const Trace *late =
        trace->loop_start < trace->steps.count ? repeat_late_round(machine, arena, trace) : trace;
    if (!late)
        return ENDING_NONE;
    trace->loop_shifts = late != trace;
    const Tail tail = tail_of(machine, arena, late);
    const uint32_t count = (uint32_t)vm_model(machine)->processes.count;
    const uint32_t first = trace->victim < count ? trace->victim : 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t victim = (first + i) % count;
        const Ending ending = ending_for(&tail, property, victim);
        if (ending != ENDING_NONE) {
            trace->victim = victim;
            if (ending == ENDING_FAIR_LOOP)
                trace->passed_over = tail_passed_over(&tail, not_owed_for(property));
            return ending;
        }
    }
    return ENDING_NONE;
}

static Ending latecomer_ending(const Model *model, Arena *arena, Trace *trace) {
    const uint32_t count = (uint32_t)model->processes.count;
    const uint32_t first = trace->victim < count ? trace->victim : 0;
    for (uint32_t i = 0; i < count; i++) {
        if (latecomer_find(model, arena, trace, (first + i) % count).process != NONE) {
            trace->victim = (first + i) % count;
            return ENDING_LATECOMER;
        }
    }
    return ENDING_NONE;
}

static bool breaks_exclusion(const Model *model, const Word *state) {
    uint32_t inside = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        inside += (view_process(model, state, p).flags & PLACE_EXCLUSIVE) != 0;
    return inside > 1;
}

static Ending find_ending(Machine *machine, Arena *arena, Property property, Trace *trace) {
    const Step *last = trace_last_step(trace);
    if (last->flags & STEP_GAVE_UP)
        return ENDING_NONE;
    if (last->flags & STEP_ERROR)
        return property == PROPERTY_ASSERTIONS ? ENDING_ERROR : ENDING_NONE;
    switch (property) {
    case PROPERTY_ASSERTIONS:
        trace->observation = vm_observe(machine, arena, last->state);
        return trace->observation.observer ? ENDING_OBSERVER : ENDING_NONE;
    case PROPERTY_MUTUAL_EXCLUSION:
        return breaks_exclusion(vm_model(machine), last->state) ? ENDING_EXCLUSION : ENDING_NONE;
    case PROPERTY_RACE_FREEDOM:
        trace->victim = NONE;
        return race_judge(machine, arena, trace, NULL) ? ENDING_RACE : ENDING_NONE;
    case PROPERTY_FIRST_COME:
        return latecomer_ending(vm_model(machine), arena, trace);
    default:
        return liveness_ending(machine, arena, property, trace);
    }
}

static Verdict judge_deadlock(Machine *machine, Arena *arena, Trace *trace,
                              const DeadlockLimits *limits) {
    const Step *last = trace_last_step(trace);
    const Deadlock deadlock = last->flags & (STEP_ERROR | STEP_GAVE_UP)
                                  ? (Deadlock){VERDICT_HOLDS, 0}
                                  : deadlock_judge(machine, arena, last->state, limits);
    trace->ending = deadlock.verdict == VERDICT_VIOLATED ? ENDING_DEADLOCK : ENDING_NONE;
    trace->victim = NONE;
    trace->stuck = deadlock.stuck;
    return deadlock.verdict;
}

static Verdict judge(Machine *machine, Arena *arena, Property property, Trace *trace,
                     const DeadlockLimits *limits) {
    trace->stuck = trace->passed_over = 0;
    trace->claim = property_claim(vm_model(machine), property);
    if (trace->claim)
        return claim_judge(machine, arena, trace, limits);
    if (property == PROPERTY_DEADLOCK_FREEDOM)
        return judge_deadlock(machine, arena, trace, limits);
    trace->ending = find_ending(machine, arena, property, trace);
    if (property == PROPERTY_ASSERTIONS || property == PROPERTY_MUTUAL_EXCLUSION)
        trace->victim =
            trace->ending == ENDING_ERROR && trace->steps.count
                ? vm_actor_process(vm_model(machine), VEC_LAST(&trace->steps).move.actor)
                : NONE;
    return trace->ending == ENDING_NONE ? VERDICT_HOLDS : VERDICT_VIOLATED;
}

Verdict trace_judge(Machine *machine, Arena *arena, Property property, Trace *trace,
                    const DeadlockLimits *limits) {
    const Verdict verdict = judge(machine, arena, property, trace, limits);
    trace->diagnosis = diagnosis_make(machine, arena, trace);
    return verdict;
}

bool trace_judge_observer(Machine *machine, Arena *arena, const Observer *observer, Trace *trace) {
    const Step *last = trace_last_step(trace);
    if (last->error || (observer->is_final && !view_finished(vm_model(machine), last->state)))
        return false;
    trace->observation = vm_evaluate(machine, arena, last->state, observer);
    const Truth truth = trace->observation.truth;
    trace->ending =
        truth == TRUTH_FALSE || truth == TRUTH_UNDEFINED ? ENDING_OBSERVER : ENDING_NONE;
    trace->victim = NONE;
    return trace->ending != ENDING_NONE;
}

bool trace_violates(Machine *machine, Arena *arena, Property property, Trace trace) {
    const DeadlockLimits limits = deadlock_quick_limits(vm_model(machine));
    return judge(machine, arena, property, &trace, &limits) == VERDICT_VIOLATED;
}

bool trace_confirm(Machine *machine, Arena *arena, Property property, Trace *trace) {
    const DeadlockLimits limits = deadlock_quick_limits(vm_model(machine));
    return trace_judge(machine, arena, property, trace, &limits) == VERDICT_VIOLATED;
}
