#include "explorer/runs/race.h"

#include "explorer/reductions/transactions.h"
#include "explorer/runs/waits.h"

// By process: the accesses of its next step, or of its next transaction.
static Accesses *pending_accesses(Machine *machine, Arena *arena, const Word *state,
                                  bool in_transactions) {
    const Model *model = vm_model(machine);
    Accesses *pending = ARENA_ARRAY(arena, Accesses, model->processes.count);
    Transaction transaction = {arena, machine, .keeps_each_step = true};
    transaction_init(&transaction);
    for (uint32_t p = 0; p < model->processes.count; p++) {
        RawStep step;
        if (in_transactions)
            transaction_plan(&transaction, state, p);
        else
            for (vm_begin(machine, state, p); vm_next(machine, &step);) {
            }
        pending[p] = in_transactions ? transaction.accesses : vm_nature(machine)->accesses;
        VEC_UNSHARE(arena, &pending[p]);
    }
    return pending;
}

static void try_pair(const Accesses *pending, uint32_t p, uint32_t q, Race *best,
                     uint32_t *distance) {
    for (size_t i = 0; i < pending[p].count; i++) {
        for (size_t k = 0; k < pending[q].count; k++) {
            const Access *one = &pending[p].items[i], *other = &pending[q].items[k];
            if ((uint32_t)(one->step + other->step) >= *distance || !accesses_race(one, other))
                continue;
            *distance = (uint32_t)(one->step + other->step);
            *best =
                (Race){{{p, .access = *one}, {q, .access = *other}},
                       one->first_cell > other->first_cell ? one->first_cell : other->first_cell};
        }
    }
}

// The nearest between two processes, among which are all of `required`.
static bool find_race(const Model *model, const Accesses *pending, ActorSet required, Race *race) {
    uint32_t distance = UINT32_MAX;
    for (uint32_t p = 0; p < model->processes.count; p++)
        for (uint32_t q = p + 1; q < model->processes.count; q++)
            if (!(required & ~(ACTOR_BIT(p) | ACTOR_BIT(q))))
                try_pair(pending, p, q, race, &distance);
    return distance != UINT32_MAX;
}

static void describe_sides(Arena *arena, const Model *model, const Trace *trace, size_t at,
                           Race *race) {
    if (at < trace->steps.count && trace->steps.items[at].move.actor == race->sides[1].process)
        *race = (Race){{race->sides[1], race->sides[0]}, race->cell};
    for (size_t i = 0; i < COUNT_OF(race->sides); i++) {
        RaceSide *side = &race->sides[i];
        side->step = at + i < trace->steps.count ? at + i + 1 : 0;
        for (uint32_t object = 0; object < model->objects.count; object++)
            if (waits_holders(model, trace, at, object) & ACTOR_BIT(side->process))
                VEC_PUSH(arena, &side->held, object);
    }
}

bool race_judge(Machine *machine, Arena *arena, const Trace *trace, Race *race) {
    const Model *model = vm_model(machine);
    const size_t count = trace->steps.count;
    Arena *scratch = arena_create_child(arena);
    Race found;
    size_t at = count < 2 ? 0 : count - 2;
    for (; at <= count; at++) {
        ActorSet movers = 0;
        for (size_t i = at; i < count; i++)
            movers |= ACTOR_BIT(trace->steps.items[i].move.actor);
        if ((size_t)__builtin_popcountll(movers) == count - at &&
            find_race(model, pending_accesses(machine, scratch, trace_state(trace, at), false),
                      movers, &found))
            break;
    }
    arena_destroy(scratch);
    if (at <= count && race) {
        *race = found;
        describe_sides(arena, model, trace, at, race);
    }
    return at <= count;
}

// Returns whether it could, without an error.
static bool take_step(Machine *machine, Arena *arena, Trace *trace, uint32_t process) {
    if (!trace_extend(machine, arena, trace, (Move){process, 0}))
        return false;
    const bool fails = trace_last_step(trace)->error;
    trace->steps.count -= fails;
    return !fails;
}

void race_extend(Machine *machine, Arena *arena, Trace *trace) {
    const Model *model = vm_model(machine);
    Arena *scratch = arena_create_child(arena);
    Race race;
    const bool races = find_race(
        model, pending_accesses(machine, scratch, trace_last_step(trace)->state, model->c), 0,
        &race);
    arena_destroy(scratch);
    for (size_t i = 0; races && i < COUNT_OF(race.sides); i++)
        for (uint32_t step = 0; step < race.sides[i].access.step; step++)
            take_step(machine, arena, trace, race.sides[i].process);
    const size_t before = trace->steps.count;
    for (size_t first = 0; races && first < 2 && trace->steps.count < before + 2; first++) {
        trace->steps.count = before;
        if (take_step(machine, arena, trace, race.sides[first].process))
            take_step(machine, arena, trace, race.sides[1 - first].process);
    }
}
