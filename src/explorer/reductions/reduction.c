#include "explorer/reductions/reduction.h"

// merging.h and symmetry.h have the argument for each case. A property without one is not reduced.
static Reduction reduction_for(const Model *model, Property property) {
    const Claim *claim = property_claim(model, property);
    if (claim)
        return (Reduction){.merging = claim->kind == CLAIM_FORMULA ? MERGE_FOR_FAIRNESS
                                                                   : MERGE_FOR_DEADLOCK};
    switch (property) {
    case PROPERTY_ASSERTIONS:
    case PROPERTY_MUTUAL_EXCLUSION:
    case PROPERTY_DEADLOCK_FREEDOM:
        return (Reduction){.merging = MERGE_FOR_DEADLOCK};
    case PROPERTY_PROGRESS:
    case PROPERTY_TERMINATION:
        return (Reduction){.merging = MERGE_FOR_FAIRNESS};
    case PROPERTY_STARVATION_FREEDOM:
    case PROPERTY_BOUNDED_WAITING:
        return (Reduction){.merging = MERGE_FOR_FAIRNESS, .apart = APART_COMPETITOR};
    case PROPERTY_FIRST_COME:
        return (Reduction){.apart = APART_TWO};
    case PROPERTY_LOCK_FREEDOM:
        return (Reduction){.apart = APART_NONE};
    case PROPERTY_OBSTRUCTION_FREEDOM:
    case PROPERTY_WAIT_FREEDOM:
        return (Reduction){.apart = APART_ONE};
    default:
        return (Reduction){.apart = APART_ALL};
    }
}

Reduction reduction_keeping(const Model *model, PropertySet properties) {
    Reduction all = {.merging = MERGE_FOR_DEADLOCK, .exchanges = true};
    FOR_EACH_PROPERTY(property, properties) {
        const Reduction own = reduction_for(model, property);
        all.merging = own.merging < all.merging ? own.merging : all.merging;
        all.apart = own.apart > all.apart ? own.apart : all.apart;
    }
    return all;
}

PropertySet reduction_keeps(const Model *model, Reduction reduction, PropertySet properties) {
    PropertySet kept = 0;
    FOR_EACH_PROPERTY(property, properties) {
        const Reduction own = reduction_for(model, property);
        if (reduction.merging <= own.merging &&
            (!reduction.exchanges || reduction.apart >= own.apart))
            kept |= PROPERTY_BIT(property);
    }
    return kept;
}
