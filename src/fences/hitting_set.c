#include "fences/hitting_set.h"

#include <string.h>

typedef struct {
    const Constraints *constraints;
    size_t place_count;
    bool *chosen;
    size_t *ruled_out; // by how many of the open branches
    bool *claimed;     // scratch for places_needed()
} HittingSet;

static bool touches(const Constraint *constraint, const bool *places) {
    for (size_t k = 0; k < constraint->count; k++) {
        if (places[constraint->items[k]])
            return true;
    }
    return false;
}

// A lower bound: unmet constraints that share no place need one each.
static size_t places_needed(const HittingSet *set) {
    memcpy(set->claimed, set->chosen, set->place_count * sizeof(bool));
    size_t needed = 0;
    for (size_t d = set->constraints->count; d-- > 0;) {
        const Constraint *constraint = &set->constraints->items[d];
        if (touches(constraint, set->claimed))
            continue;
        needed++;
        for (size_t k = 0; k < constraint->count; k++)
            set->claimed[constraint->items[k]] = true;
    }
    return needed;
}

static const Constraint *narrowest_unmet(const HittingSet *set) {
    const Constraint *narrowest = NULL;
    for (size_t d = 0; d < set->constraints->count; d++) {
        const Constraint *constraint = &set->constraints->items[d];
        if ((!narrowest || constraint->count < narrowest->count) &&
            !touches(constraint, set->chosen))
            narrowest = constraint;
    }
    return narrowest;
}

// Whether at most `budget` more places meet every constraint. If so, they are left chosen.
static bool complete(HittingSet *set, size_t budget) {
    const Constraint *constraint = narrowest_unmet(set);
    if (!constraint)
        return true;
    if (places_needed(set) > budget)
        return false;
    for (size_t k = 0; k < constraint->count; k++) {
        const size_t place = constraint->items[k];
        if (set->ruled_out[place] == 0) {
            set->chosen[place] = true;
            if (complete(set, budget - 1))
                return true;
            set->chosen[place] = false;
        }
        set->ruled_out[place]++;
    }
    for (size_t k = 0; k < constraint->count; k++)
        set->ruled_out[constraint->items[k]]--;
    return false;
}

bool *hitting_set_minimum(Arena *arena, const Constraints *constraints, size_t place_count) {
    HittingSet set = {
        .constraints = constraints,
        .place_count = place_count,
        .chosen = ARENA_ARRAY(arena, bool, place_count),
        .ruled_out = ARENA_ARRAY(arena, size_t, place_count),
        .claimed = ARENA_ARRAY(arena, bool, place_count),
    };
    for (size_t budget = 0; !complete(&set, budget);)
        budget++;
    return set.chosen;
}
