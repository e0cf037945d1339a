#include "explorer/engine/renumbering.h"

#include <string.h>

// No set is this, since one with TICKETS_TOO_MANY is kept as just that.
#define NOT_KNOWN (~(TicketSet)0)

typedef VEC(TicketSet) TicketSets;

typedef struct {
    TicketSet before, after;
} SetChange;

typedef struct {
    uint32_t field, number;
    TicketSet renumbered;
} ContentChange;

struct Renumberer {
    Arena *arena;
    Memo *memo;
    const Packing *packing;
    Numbers fields;           // that may hold tickets
    TicketSets *sets;         // by field, then by number
    Interner set_changes;     // of SetChange
    VEC(TicketSets) results;  // by those: the set of each variant
    Interner content_changes; // of ContentChange
    Numbers new_numbers;      // by those

    const Lane *grouped; // the state that `by_field` is about
    TicketSet *by_field;
};

Renumberer *renumbering_create(Arena *arena, Memo *memo) {
    const Packing *packing = memo->stepper->packing;
    const Model *model = packing->model;
    Renumberer *renumberer = ARENA_NEW(arena, Renumberer);
    *renumberer = (Renumberer){arena,
                               memo,
                               packing,
                               .sets = ARENA_ARRAY(arena, TicketSets, packing->fields.count),
                               .set_changes = {.arena = arena},
                               .content_changes = {.arena = arena},
                               .by_field = ARENA_ARRAY(arena, TicketSet, packing->fields.count)};
    for (uint32_t p = 0; p < model->processes.count; p++)
        VEC_PUSH(arena, &renumberer->fields, p);
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (packing->field_of[address] >= model->processes.count &&
            tickets_are_in(memo->stepper->tickets, address))
            VEC_PUSH(arena, &renumberer->fields, packing->field_of[address]);
    return renumberer;
}

static bool is_field_changed(const WordList *words, const Word *one, const Word *other) {
    for (size_t i = 0; i < words->count; i++)
        if (one[words->items[i]] != other[words->items[i]])
            return true;
    return false;
}

const PackedStates *renumbering_compute(Stepper *stepper, const Lane *before, const Lane *after) {
    Packing *packing = stepper->packing;
    packing_unpack(packing, before, stepper->state);
    packing_unpack(packing, after, stepper->merged);
    stepper->draft.count = 0;
    tickets_begin(stepper->tickets, stepper->state, stepper->merged);
    for (const Word *variant; (variant = tickets_next(stepper->tickets)) != NULL;) {
        Lane *packed = packing_append(packing, stepper->arena, &stepper->draft, after);
        for (uint32_t field = 0; field < packing->fields.count; field++)
            if (is_field_changed(&packing->fields.items[field].words, variant, stepper->merged))
                packing_pack_field(packing, field, variant, packed);
    }
    return &stepper->draft;
}

static void group_by_field(void *context) {
    const Renumberer *renumberer = context;
    const Stepper *stepper = renumberer->memo->stepper;
    memset(renumberer->by_field, 0, renumberer->packing->fields.count * sizeof(TicketSet));
    packing_unpack(renumberer->packing, renumberer->grouped, stepper->state);
    tickets_group(stepper->tickets, stepper->state, renumberer->packing->field_of,
                  renumberer->by_field);
}

static bool learn_sets(Renumberer *renumberer, const Lane *state) {
    renumberer->grouped = state;
    if (!memo_with_stepper(renumberer->memo, group_by_field, renumberer))
        return false;
    for (size_t i = 0; i < renumberer->fields.count; i++) {
        const uint32_t field = renumberer->fields.items[i];
        const uint32_t number = packing_number(renumberer->packing, field, state);
        const TicketSet set = renumberer->by_field[field];
        while (renumberer->sets[field].count <= number)
            VEC_PUSH(renumberer->arena, &renumberer->sets[field], NOT_KNOWN);
        renumberer->sets[field].items[number] = set & TICKETS_TOO_MANY ? TICKETS_TOO_MANY : set;
    }
    return true;
}

static inline TicketSet set_of_field(const Renumberer *renumberer, const Lane *state,
                                     uint32_t field) {
    const uint32_t number = packing_number(renumberer->packing, field, state);
    return number < renumberer->sets[field].count ? renumberer->sets[field].items[number]
                                                  : NOT_KNOWN;
}

// NOT_KNOWN if the search must pause.
static TicketSet set_of_state(Renumberer *renumberer, const Lane *state) {
    TicketSet all = 0;
    bool is_known = true;
    for (size_t i = 0; i < renumberer->fields.count; i++) {
        const uint32_t field = renumberer->fields.items[i];
        const TicketSet own = set_of_field(renumberer, state, field);
        is_known &= own != NOT_KNOWN;
        all |= own;
    }
    if (!is_known)
        return learn_sets(renumberer, state) ? set_of_state(renumberer, state) : NOT_KNOWN;
    return all & TICKETS_TOO_MANY ? TICKETS_TOO_MANY : all;
}

// What becomes of `part` when the k-th value of `from` becomes the k-th of `to`.
static TicketSet map_in_order(TicketSet part, TicketSet from, TicketSet to) {
    TicketSet mapped = 0;
    for (; from; from &= from - 1, to &= to - 1)
        mapped |= part & from & -from ? to & -to : 0;
    return mapped;
}

// Returns false if the cache lacks a field.
static bool renumber_from_cache(const Renumberer *renumberer, Lane *state, TicketSet from,
                                TicketSet to) {
    for (size_t i = 0; from != to && i < renumberer->fields.count; i++) {
        const uint32_t field = renumberer->fields.items[i];
        const TicketSet own = set_of_field(renumberer, state, field);
        const ContentChange change = {field, packing_number(renumberer->packing, field, state),
                                      map_in_order(own, from, to)};
        if (change.renumbered == own)
            continue;
        const uint32_t entry = intern_find(&renumberer->content_changes, &change, sizeof change);
        if (entry == INTERN_ABSENT)
            return false;
        bits_set(renumberer->packing->fields.items[field].bits, state,
                 renumberer->new_numbers.items[entry]);
    }
    return true;
}

static bool apply_from_cache(const Renumberer *renumberer, SetChange change, const Lane *after,
                             PackedStates *variants) {
    const uint32_t entry = intern_find(&renumberer->set_changes, &change, sizeof change);
    if (entry == INTERN_ABSENT)
        return false;
    const TicketSets *results = &renumberer->results.items[entry];
    for (size_t i = 0; i < results->count; i++)
        if (!renumber_from_cache(
                renumberer, packing_append(renumberer->packing, renumberer->arena, variants, after),
                change.after, results->items[i]))
            return false;
    return true;
}

static void cache_contents(Renumberer *renumberer, const Lane *after, const Lane *variant) {
    for (size_t i = 0; i < renumberer->fields.count; i++) {
        const uint32_t field = renumberer->fields.items[i];
        const ContentChange change = {field, packing_number(renumberer->packing, field, after),
                                      set_of_field(renumberer, variant, field)};
        if (intern_add_if_new(&renumberer->content_changes, &change, sizeof change))
            VEC_PUSH(renumberer->arena, &renumberer->new_numbers,
                     packing_number(renumberer->packing, field, variant));
    }
}

static void cache_variants(Renumberer *renumberer, SetChange change, const Lane *after,
                           const Lane *variants, const Lane *end) {
    const bool is_new =
        intern_find(&renumberer->set_changes, &change, sizeof change) == INTERN_ABSENT;
    TicketSets results = {0};
    for (const Lane *variant = variants; variant < end; variant += renumberer->packing->lanes) {
        const TicketSet set = set_of_state(renumberer, variant);
        if (set & TICKETS_TOO_MANY)
            return;
        assert(__builtin_popcountll(set) == __builtin_popcountll(change.after));
        cache_contents(renumberer, after, variant);
        if (is_new)
            VEC_PUSH(renumberer->arena, &results, set);
    }
    if (intern_add_if_new(&renumberer->set_changes, &change, sizeof change))
        VEC_PUSH(renumberer->arena, &renumberer->results, results);
}

typedef struct {
    const Renumberer *renumberer;
    const Lane *before, *after;
    PackedStates *variants;
    size_t needed; // lanes, whether or not there was room for them
} Miss;

// It allocates nothing of the thread's own, since a failure there would leave the lock held.
static void resolve_miss(void *context) {
    Miss *miss = context;
    const PackedStates *computed =
        renumbering_compute(miss->renumberer->memo->stepper, miss->before, miss->after);
    miss->needed = computed->count;
    if (miss->variants->count + miss->needed <= miss->variants->capacity)
        memcpy(miss->variants->items + miss->variants->count, computed->items,
               miss->needed * sizeof(Lane));
}

static bool apply_by_stepper(const Renumberer *renumberer, const Lane *before, const Lane *after,
                             PackedStates *variants) {
    Miss miss = {renumberer, before, after, variants, renumberer->packing->lanes};
    do {
        VEC_RESERVE(renumberer->arena, variants, miss.needed);
        if (!memo_with_stepper(renumberer->memo, resolve_miss, &miss))
            return false;
    } while (variants->count + miss.needed > variants->capacity);
    variants->count += miss.needed;
    return true;
}

// Whether the stepper gives the variants from `first` on again; true if it cannot be asked.
static bool stepper_agrees(const Renumberer *renumberer, const Lane *before, const Lane *after,
                           PackedStates *variants, size_t first) {
    const size_t end = variants->count;
    const bool agrees =
        !apply_by_stepper(renumberer, before, after, variants) ||
        (variants->count - end == end - first &&
         !memcmp(variants->items + first, variants->items + end, (end - first) * sizeof(Lane)));
    variants->count = end;
    return agrees;
}

bool renumbering_apply(Renumberer *renumberer, const Lane *before, const Lane *after,
                       PackedStates *variants) {
    const SetChange change = {set_of_state(renumberer, before), set_of_state(renumberer, after)};
    if (change.before == NOT_KNOWN || change.after == NOT_KNOWN)
        return false;
    const bool has_sets = !((change.before | change.after) & TICKETS_TOO_MANY);
    const bool is_unchanged = has_sets && change.before == change.after;
    const size_t first = variants->count;
    if (is_unchanged)
        packing_append(renumberer->packing, renumberer->arena, variants, after);
    if (is_unchanged || (has_sets && apply_from_cache(renumberer, change, after, variants))) {
        AUDIT(stepper_agrees(renumberer, before, after, variants, first));
        return true;
    }
    variants->count = first;
    if (!apply_by_stepper(renumberer, before, after, variants))
        return false;
    if (has_sets)
        cache_variants(renumberer, change, after, variants->items + first,
                       variants->items + variants->count);
    return true;
}
