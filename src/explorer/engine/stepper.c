#include "explorer/engine/stepper.h"

#include "base/audit.h"
#include "vm/layout.h"

#include <string.h>

// A process may take invisible steps for ever, so merging stops after this many.
enum { MAX_MERGED_STEPS = 32 };

static EdgesTaken create_edge_flags(Arena *arena, const Model *model) {
    const size_t count = model->processes.count;
    bool **taken = ARENA_ARRAY(arena, bool *, count + 1);
    for (size_t p = 0; p <= count; p++)
        taken[p] = ARENA_ARRAY(
            arena, bool,
            code_edge_count(p < count ? &model->processes.items[p].code : &model->init));
    return taken;
}

void stepper_init(Stepper *stepper) {
    const Model *model = vm_model(stepper->machine);
    const size_t words = vm_state_size(model);
    stepper->has_failed = ARENA_ARRAY(stepper->arena, bool, model->observers.count);
    stepper->taken = stepper->tracks ? create_edge_flags(stepper->arena, model) : NULL;
    vm_track(stepper->machine, stepper->taken);
    stepper->valuations.arena = stepper->local_steps.arena = stepper->arena;
    stepper->truths = ARENA_ARRAY(stepper->arena, uint8_t, model->conditions.count);
    stepper->state = ARENA_ARRAY(stepper->arena, Word, words);
    stepper->head = ARENA_NEW(stepper->arena, Leaf);
    stepper->merged = ARENA_ARRAY(stepper->arena, Word, words);
    if (stepper->finds_races)
        vm_note_accesses(stepper->machine);
    stepper->transaction.arena = stepper->arena;
    stepper->transaction.machine = stepper->machine;
    if (stepper->transaction.marks)
        transaction_init(&stepper->transaction);
    stepper->audited = ARENA_ARRAY(stepper->arena, Word, AUDITING ? words : 0);
}

void stepper_pack_start(Stepper *stepper, const Word *state, Lane *packed) {
    if (stepper->tickets) {
        tickets_begin(stepper->tickets, NULL, state);
        state = tickets_next(stepper->tickets);
    }
    packing_pack(stepper->packing, state, packed);
}

static Successor *add_successor(Stepper *stepper) {
    const size_t size = stepper->packing->lanes + 1;
    VEC_RESERVE(stepper->arena, &stepper->draft, size);
    Lane *room = stepper->draft.items + stepper->draft.count;
    memset(room, 0, size * sizeof *room);
    stepper->draft.count += size;
    stepper->head->count++;
    return (Successor *)room;
}

static void depend_on_touched(Stepper *stepper) {
    const WordList *touched = vm_touched(stepper->machine);
    for (size_t i = 0; i < touched->count; i++)
        VEC_PUSH(stepper->arena, &stepper->depends_on, touched->items[i]);
}

// Repacks the field of each of `words` that the step changed, and marks it as written.
static void pack_changed(Stepper *stepper, const WordList *words, const Word *after, Lane *packed) {
    for (size_t i = 0; i < words->count; i++) {
        const uint32_t word = words->items[i];
        if (after[word] == stepper->state[word])
            continue;
        packing_pack_field(stepper->packing, stepper->packing->field_of[word], after, packed);
        stepper->head->footprint |= footprint_of_word(word, true);
    }
}

// Only fields that the VM says it touched are repacked. This shows whether it changed any other.
static bool unpacks_to(const Stepper *stepper, const Lane *packed, const Word *state) {
    packing_unpack(stepper->packing, packed, stepper->audited);
    return !memcmp(stepper->audited, state, vm_state_size(stepper->packing->model) * sizeof *state);
}

static void note_local_step(Stepper *stepper, uint32_t process, const Lane *before,
                            const Lane *after) {
    const LocalStep step = {process, packing_number(stepper->packing, process, before),
                            packing_number(stepper->packing, process, after)};
    intern_add(&stepper->local_steps, &step, sizeof step);
}

// `after` is NULL for a step that ends in an error.
static void add_step(Stepper *stepper, const Lane *packed, uint32_t actor, StepFlags flags,
                     const Word *after) {
    Packing *packing = stepper->packing;
    Successor *successor = add_successor(stepper);
    assert(!(flags & STEP_GAVE_UP)); // that bit of a label means EDGE_PREEMPTED
    successor->label = (EdgeLabel)(flags | actor << EDGE_ACTOR_SHIFT);
    successor->is_edge = true;
    if (!after)
        return;
    memcpy(successor->delta, packed, packing->lanes * sizeof *packed);
    packing_pack_field(packing, vm_actor_process(packing->model, actor), after, successor->delta);
    pack_changed(stepper, &stepper->depends_on, after, successor->delta);
    pack_changed(stepper, vm_touched(stepper->machine), after, successor->delta);
    if (stepper->notes_local_steps && !packing->outgrown)
        note_local_step(stepper, actor, packed, successor->delta);
    AUDIT(packing->outgrown || unpacks_to(stepper, successor->delta, after));
    for (uint32_t lane = 0; lane < packing->lanes; lane++) {
        successor->delta[lane] ^= packed[lane];
        successor->moves |= successor->delta[lane] != 0;
    }
}

static void note_giving_up(Stepper *stepper) {
    stepper->head->found |= FOUND_GAVE_UP;
    Location place;
    const char *reason = vm_failure(stepper->machine, &place);
    // The earliest line, so that the report does not depend on which thread came first.
    if (!stepper->gave_up_because || place.line < stepper->gave_up_at.line) {
        stepper->gave_up_at = place;
        stepper->gave_up_because = reason;
        stepper->gave_up_for_size = vm_ran_short(stepper->machine);
    }
}

// Whether positions may have been moved depends on the whole state, which the memo does not see. So
// an answer that is harmless only because they have not been is not cached.
static void watch_floors(Stepper *stepper, const Word *after) {
    if (!vm_met_floor(stepper->machine))
        return;
    if (tickets_reach_floor(stepper->tickets, stepper->machine, stepper->state, after))
        stepper->head->found |= FOUND_GAP_TOO_SMALL;
    else
        stepper->is_tentative |= !tickets_may_all_be_moved(stepper->tickets, stepper->state);
}

// An edge of a graph goes at most once round a loop. Longer ones could start at every state of an
// endless loop in turn, which would save no state and cost many steps for each.
static bool is_merged(const Stepper *stepper, uint32_t process, const Word *before, RawStep step) {
    if (!stepper->merging || stepper->head->merged == MAX_MERGED_STEPS)
        return false;
    const uint32_t pc = stepper->packing->model->block_starts[process] + BLOCK_PC;
    return (stepper->merging == MERGE_FOR_SAFETY || step.state[pc] != stepper->state[pc]) &&
           merging_applies(stepper->merging, stepper->machine, stepper->sharing, process, before,
                           step);
}

// `earlier` has the flags of the steps that are merged with it.
static void take_step(Stepper *stepper, const Lane *packed, uint32_t actor, RawStep step,
                      StepFlags earlier) {
    stepper->head->movable |= !(step.flags & STEP_SPURIOUS);
    if (step.flags & STEP_GAVE_UP) {
        note_giving_up(stepper);
    } else if (step.flags & STEP_ERROR) {
        stepper->head->found |= FOUND_ERROR;
        add_step(stepper, packed, actor, step.flags | earlier, NULL);
    } else {
        watch_floors(stepper, step.state);
        add_step(stepper, packed, actor, step.flags | earlier, step.state);
    }
}

// Takes invisible steps for as long as there are any, and then adds the steps that follow them as
// if they were the first.
static void add_steps(Stepper *stepper, const Lane *packed, uint32_t actor) {
    const Word *from = stepper->state;
    StepFlags earlier = 0;
    RawStep step;
    vm_begin(stepper->machine, from, actor);
    bool has_step = vm_next(stepper->machine, &step);
    for (; has_step && is_merged(stepper, actor, from, step); stepper->head->merged++) {
        depend_on_touched(stepper);
        from = memcpy(stepper->merged, step.state,
                      vm_state_size(stepper->packing->model) * sizeof *from);
        earlier |= step.flags;
        stepper->head->found |= FOUND_MERGED;
        vm_begin(stepper->machine, from, actor);
        has_step = vm_next(stepper->machine, &step);
    }
    assert(has_step || !stepper->head->merged || stepper->merging == MERGE_FOR_SAFETY);
    for (; has_step; has_step = vm_next(stepper->machine, &step))
        take_step(stepper, packed, actor, step, earlier);
    stepper->is_tentative |= vm_nature(stepper->machine)->reads_all;
    if (vm_buffer_stopped(stepper->machine))
        stepper->head->found |= FOUND_BUFFER_FULL;
    depend_on_touched(stepper);
}

// The real step is one of them, so it is sure to make a change only if all do.
static void make_variants(Stepper *stepper) {
    const size_t size = stepper->packing->lanes + 1;
    EdgeLabel common = STEP_CHANGES;
    for (size_t at = 0; at < stepper->draft.count; at += size)
        common &= ((const Successor *)(stepper->draft.items + at))->label;
    for (size_t at = 0; at < stepper->draft.count; at += size) {
        Successor *successor = (Successor *)(stepper->draft.items + at);
        successor->label =
            (EdgeLabel)((successor->label & ~STEP_CHANGES) | common | (at ? EDGE_VARIANT : 0));
    }
    stepper->head->found |= FOUND_GUESS;
}

static void add_transaction(Stepper *stepper, const Lane *packed, uint32_t actor) {
    Transaction *transaction = &stepper->transaction;
    if (stepper->max_work && vm_work(stepper->machine) > stepper->max_work) {
        stepper->head->found |= FOUND_GAVE_UP;
        stepper->is_spent = stepper->is_tentative = true;
        transaction->accesses.count = 0;
        return;
    }
    transaction_plan(transaction, stepper->state, actor);
    for (size_t i = 0; i < transaction->touched.count; i++)
        VEC_PUSH(stepper->arena, &stepper->depends_on, transaction->touched.items[i]);
    stepper->is_tentative |= transaction->reads_all;
    stepper->head->merged = (uint16_t)transaction->earlier_steps;
    stepper->head->found |= (transaction->earlier_steps ? FOUND_MERGED : 0) |
                            (transaction->has_news ? FOUND_NEW_MARK : 0);
    if (transaction->is_put_off)
        return;
    vm_begin(stepper->machine, transaction->last_from, actor);
    for (RawStep step; vm_next(stepper->machine, &step);)
        take_step(stepper, packed, actor, step, transaction->earlier_flags);
    if (vm_nature(stepper->machine)->guesses)
        make_variants(stepper);
}

// Whether a thread of C is running is not in its own field, but its step has had to look.
static void note_if_running(Stepper *stepper, uint32_t process) {
    const bool has_ended =
        !stepper->head->count &&
        vm_obstacle(stepper->machine, stepper->state, process).kind == OBSTACLE_ENDED;
    stepper->head->place =
        (PlaceFlags)((stepper->head->place & ~PLACE_ENDED) | (has_ended ? PLACE_ENDED : 0));
}

// The steps of a preempted process are worked out too, though they make no edges. Such an answer is
// not cached, so that its steps are tracked in the first state in which they are taken.
static void track_only_turns(Stepper *stepper, uint32_t actor) {
    vm_track(stepper->machine, NULL);
    stepper->is_tentative = vm_obstacle(stepper->machine, stepper->state, actor).process != NONE;
    vm_track(stepper->machine, stepper->is_tentative ? NULL : stepper->taken);
}

static void answer_steps(Stepper *stepper, const Lane *packed, uint32_t actor) {
    const Model *model = stepper->packing->model;
    if (stepper->tracks_turns)
        track_only_turns(stepper, actor);
    if (actor < model->processes.count) {
        const ProcessView view = view_process(model, stepper->state, actor);
        stepper->head->place = view.flags;
        stepper->head->exclusive = (view.flags & PLACE_EXCLUSIVE) != 0;
        stepper->entered[actor] |= view.section == NONE ? 0 : UINT64_C(1) << view.section;
    }
    if (stepper->transaction.marks)
        add_transaction(stepper, packed, actor);
    else
        add_steps(stepper, packed, actor);
    if (model->c)
        note_if_running(stepper, actor);
    for (size_t i = 0; i < stepper->depends_on.count; i++)
        stepper->head->footprint |= footprint_of_word(stepper->depends_on.items[i], false);
    stepper->head->footprint |= stepper->skips ? footprint_of_actor(actor) : 0;
}

static Truth test(Stepper *stepper, const Observer *observer) {
    if (stepper->head->found & FOUND_GAVE_UP)
        return TRUTH_GAVE_UP;
    const Truth truth = vm_test(stepper->machine, observer);
    if (truth == TRUTH_GAVE_UP)
        note_giving_up(stepper);
    return truth;
}

static void answer_observers(Stepper *stepper, bool finals) {
    const Model *model = stepper->packing->model;
    vm_begin(stepper->machine, stepper->state, NONE);
    for (size_t i = 0; i < model->observers.count; i++) {
        const Observer *observer = &model->observers.items[i];
        const Truth truth = observer->is_final == finals ? test(stepper, observer) : TRUTH_TRUE;
        if (truth == TRUTH_FALSE || truth == TRUTH_UNDEFINED) {
            stepper->head->found |= FOUND_OBSERVER_FAILS;
            stepper->has_failed[i] = true;
        }
    }
    depend_on_touched(stepper);
}

static void answer_conditions(Stepper *stepper) {
    const Model *model = stepper->packing->model;
    memset(stepper->truths, TRUTH_GAVE_UP, model->conditions.count);
    vm_begin(stepper->machine, stepper->state, NONE);
    FOR_EACH_PROPERTY(property, stepper->claims) {
        const Claim *claim = property_claim(model, property);
        for (size_t k = 0; k < claim->parts.count; k++) {
            const ClaimPart *part = &claim->parts.items[k];
            for (uint32_t i = part->first_condition;
                 i < part->first_condition + part->condition_count; i++)
                stepper->truths[i] = (uint8_t)test(stepper, &model->conditions.items[i]);
        }
    }
    add_successor(stepper)->delta[0] =
        intern_add(&stepper->valuations, stepper->truths, model->conditions.count);
    depend_on_touched(stepper);
}

static void answer_priorities(Stepper *stepper) {
    const Model *model = stepper->packing->model;
    for (uint32_t p = 0; p < model->processes.count; p++)
        add_successor(stepper)->delta[0] = (uint32_t)view_priority(model, stepper->state, p);
    vm_priority_words(model, stepper->arena, &stepper->depends_on);
}

static void watch_abstraction(Stepper *stepper) {
    const uint32_t increase = vm_ticket_increase(stepper->machine);
    if (increase && increase >= stepper->ticket_gap)
        stepper->head->found |= FOUND_GAP_TOO_SMALL;
    watch_floors(stepper, NULL);
}

Leaf *stepper_answer(Stepper *stepper, Arena *arena, const Lane *packed, uint32_t question) {
    packing_unpack(stepper->packing, packed, stepper->state);
    stepper->depends_on.count = stepper->draft.count = 0;
    *stepper->head = (Leaf){0};
    stepper->is_tentative = false;
    if (question == ASK_PRIORITIES)
        answer_priorities(stepper);
    else if (question == ASK_CONDITIONS)
        answer_conditions(stepper);
    else if (question >= ASK_INVARIANTS)
        answer_observers(stepper, question == ASK_FINALS);
    else
        answer_steps(stepper, packed, question);
    if (question != ASK_PRIORITIES)
        watch_abstraction(stepper);
    if (!stepper->head->count)
        add_successor(stepper);

    const size_t bytes = stepper->draft.count * sizeof(Lane);
    const Accesses *accesses = stepper->transaction.marks ? &stepper->transaction.accesses
                                                          : &vm_nature(stepper->machine)->accesses;
    Leaf *leaf = arena_alloc(
        arena, 1, sizeof *leaf + bytes + (stepper->finds_races ? summary_bytes(accesses) : 0));
    *leaf = *stepper->head;
    memcpy(leaf->successors, stepper->draft.items, bytes);
    if (stepper->finds_races)
        summary_fill((AccessSummary *)(leaf->successors + stepper->draft.count), accesses);
    return leaf;
}
