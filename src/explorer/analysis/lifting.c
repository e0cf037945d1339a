// The run is followed on states that are not made canonical. For each edge, the step is looked for
// whose result has the edge's target as its canonical state.
#include "explorer/analysis/lifting.h"

#include "explorer/engine/canonical.h"
#include "explorer/engine/renumbering.h"
#include "explorer/runs/trace.h"

#include <string.h>

enum { MAX_ROUNDS = 4096, STEP_FLAGS = STEP_GAVE_UP - 1 };

// One time round the loop of the path.
typedef struct {
    const Lane *first_state;
    size_t first_move;
    ActorSet moved;
    ActorSet owed; // could have taken one of its steps that fairness forces
} Round;

typedef struct {
    Search *search;
    const Run *run;
    Arena *arena;
    size_t bytes;   // of a state
    Sorter *sorter; // or NULL
    Lane *state, *next, *sorted;
    VEC(Move) moves;
    size_t last_moved[MODEL_MAX_PROCESSES]; // in the loop: how many moves there were then
    VEC(Round) rounds;
    size_t loop_start;
    Lifting outcome;
} Lifter;

static bool begin(Lifter *lifter) {
    Stepper *stepper = &lifter->search->stepper;
    RawStep start;
    vm_begin(stepper->machine, NULL, NONE);
    for (uint32_t choice = 0; choice <= lifter->run->start_choice; choice++)
        if (!vm_next(stepper->machine, &start) || start.flags & STEP_GAVE_UP)
            return false;
    stepper_pack_start(stepper, start.state, lifter->state);
    return true;
}

// The process that has the edge's place, and its twins.
static ActorSet candidates_for(const Lifter *lifter, Edge edge) {
    if (!lifter->sorter)
        return ACTOR_BIT(edge_actor(edge));
    uint8_t order[MODEL_MAX_PROCESSES];
    memcpy(lifter->sorted, lifter->state, lifter->bytes);
    canonical_sort(lifter->sorter, lifter->sorted, order);
    const ActorSet twins = canonical_twins(lifter->sorter, lifter->sorted);
    ActorSet candidates = ACTOR_BIT(order[edge_actor(edge)]);
    for (uint32_t place = edge_actor(edge) + 1;
         place < MODEL_MAX_PROCESSES && twins & ACTOR_BIT(place); place++)
        candidates |= ACTOR_BIT(order[place]);
    return candidates;
}

// The first, so that few processes take part; but where fairness asks for it, the one that has
// waited longest.
static uint32_t pick_mover(Lifter *lifter, Edge edge) {
    const ActorSet candidates = candidates_for(lifter, edge);
    uint32_t mover = (uint32_t)__builtin_ctzll(candidates);
    if (!lifter->rounds.count)
        return mover;
    Round *round = &VEC_LAST(&lifter->rounds);
    if (lifter->run->loop_is_fair && !(edge.label & lifter->run->not_owed)) {
        round->owed |= candidates;
        for (ActorSet rest = candidates; rest; rest &= rest - 1)
            if (lifter->last_moved[__builtin_ctzll(rest)] < lifter->last_moved[mover])
                mover = (uint32_t)__builtin_ctzll(rest);
    }
    round->moved |= ACTOR_BIT(mover);
    lifter->last_moved[mover] = lifter->moves.count + 1;
    return mover;
}

// Makes it the present state, if it is one that `target` stands for.
static bool try_state(const Lifter *lifter, const Lane *state, uint32_t target) {
    memcpy(lifter->sorted, state, lifter->bytes);
    if (lifter->sorter)
        canonical_sort(lifter->sorter, lifter->sorted, NULL);
    if (memcmp(lifter->sorted, graph_state(&lifter->search->graph, target), lifter->bytes) != 0)
        return false;
    memcpy(lifter->state, state, lifter->bytes);
    return true;
}

static bool try_successor(const Lifter *lifter, const Successor *successor, Edge edge) {
    Stepper *stepper = &lifter->search->stepper;
    const size_t lanes = search_lanes(lifter->search);
    if (!successor->is_edge || (successor->label ^ edge.label) & STEP_FLAGS)
        return false;
    if (edge.target == NO_STATE)
        return true;
    for (size_t lane = 0; lane < lanes; lane++)
        lifter->next[lane] = lifter->state[lane] ^ successor->delta[lane];
    if (!stepper->tickets)
        return try_state(lifter, lifter->next, edge.target);
    const PackedStates *variants = renumbering_compute(stepper, lifter->state, lifter->next);
    for (size_t at = 0; at < variants->count; at += lanes)
        if (try_state(lifter, variants->items + at, edge.target))
            return true;
    return false;
}

static bool follow_edge(Lifter *lifter, Edge edge) {
    const uint32_t mover = pick_mover(lifter, edge);
    const Leaf *leaf =
        stepper_answer(&lifter->search->stepper, lifter->arena, lifter->state, mover);
    for (uint32_t merged = 0; merged < leaf->merged; merged++)
        VEC_PUSH(lifter->arena, &lifter->moves, {mover, 0});
    for (uint32_t choice = 0; choice < leaf->count; choice++) {
        if (try_successor(lifter, leaf_successor(leaf, choice, search_lanes(lifter->search)),
                          edge)) {
            VEC_PUSH(lifter->arena, &lifter->moves, {mover, choice});
            return true;
        }
    }
    return false;
}

static bool follow_edges(Lifter *lifter, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        if (budget_is_spent_at(lifter->search->plan.budget, lifter->moves.count) ||
            !follow_edge(lifter, lifter->run->edges.items[i]))
            return false;
    return true;
}

// Whether the latest rounds make a loop that passes nobody over. In the end they do: the state and
// the order of waiting come round, and then everyone that could move has come to be the longest.
static bool close_loop(Lifter *lifter) {
    ActorSet moved = 0, owed = 0;
    for (size_t i = lifter->rounds.count; i-- > 0;) {
        const Round *round = &lifter->rounds.items[i];
        moved |= round->moved;
        owed |= round->owed;
        lifter->loop_start = round->first_move;
        if (!(owed & ~moved) && !memcmp(round->first_state, lifter->state, lifter->bytes))
            return true;
    }
    return false;
}

static Lifting follow_loop(Lifter *lifter) {
    do {
        if (lifter->rounds.count == MAX_ROUNDS)
            return LIFTING_TOO_LONG;
        VEC_PUSH(lifter->arena, &lifter->rounds,
                 {arena_copy(lifter->arena, lifter->state, lifter->bytes, 1),
                  .first_move = lifter->moves.count});
        if (!follow_edges(lifter, lifter->run->loop_start, lifter->run->edges.count))
            return LIFTING_FAILED;
    } while (!close_loop(lifter));
    return LIFTED;
}

static void lift(void *context) {
    Lifter *lifter = context;
    Search *search = lifter->search;
    const Run *run = lifter->run;
    lifter->arena = arena_create_child(search->arena);
    lifter->state = arena_alloc(lifter->arena, lifter->bytes, 1);
    lifter->next = arena_alloc(lifter->arena, lifter->bytes, 1);
    lifter->sorted = arena_alloc(lifter->arena, lifter->bytes, 1);
    if (search->symmetry)
        lifter->sorter = canonical_create(lifter->arena, search->stepper.packing, search->symmetry,
                                          &search->memo.lock, false);
    const bool loops = run->loop_start != NO_LOOP;
    if (begin(lifter) && follow_edges(lifter, 0, loops ? run->loop_start : run->edges.count))
        lifter->outcome = loops ? follow_loop(lifter) : LIFTED;
}

Lifting lifting_apply(Search *search, Arena *arena, Run *run) {
    if (!run->edges.count || !(search->symmetry || search->found & FOUND_MERGED))
        return LIFTED;
    assert(!search->plan.reduction.forgets_order && !search->plan.options->earlier);
    Lifter lifter = {search, run, .bytes = search_lanes(search) * sizeof(Lane),
                     .loop_start = NO_LOOP, .outcome = LIFTING_FAILED};
    if (!arena_try(search->arena, lift, &lifter))
        budget_reach(search->plan.budget, LIMIT_MEMORY);
    if (lifter.outcome == LIFTED) {
        run->moves.items = arena_copy(arena, lifter.moves.items, lifter.moves.count, sizeof(Move));
        run->moves.count = run->moves.capacity = lifter.moves.count;
        run->loop_start = lifter.loop_start;
        run->edges.count = 0;
    }
    arena_destroy(lifter.arena);
    return lifter.outcome;
}
