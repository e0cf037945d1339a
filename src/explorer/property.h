// The properties of properties.def, those that a model's claims add, and sets of them.
//
// Where a function takes a model only for its claims, NULL stands for one that has none.
#ifndef EXPLORER_PROPERTY_H
#define EXPLORER_PROPERTY_H

#include "vm/model.h"

typedef enum {
    PROPERTY_NONE,
#define PROPERTY(id, ...) PROPERTY_##id,
#include "explorer/properties.def"
#undef PROPERTY
    PROPERTY_FIRST_CLAIM = 16, // the others follow in the order of Model.claims
    PROPERTY_LAST_CLAIM = PROPERTY_FIRST_CLAIM + MODEL_MAX_CLAIMS - 1,
} Property;

typedef enum {
    IS_DEFAULT = 1 << 0,      // checked when nothing is asked for
    IS_SAFETY = 1 << 1,       // a run that violates it can stop there, and needs no loop
    IS_SWEEPABLE = 1 << 2,    // one state or step violates it, so a search without edges decides it
    IS_NON_BLOCKING = 1 << 3, // asked for by the name `non-blocking` too
    NEEDS_SECTION = 1 << 4,   // it says nothing about a program in which no process has one
    NEEDS_CRITICAL = 1 << 5,  // that section must be `critical`
    IS_DEFAULT_FOR_C = 1 << 6,
} PropertyTrait;

typedef enum { VERDICT_UNKNOWN, VERDICT_HOLDS, VERDICT_VIOLATED } Verdict;

const char *property_name(const Model *model, Property property); // NULL for PROPERTY_NONE
const char *verdict_name(Verdict verdict);

// PROPERTY_NONE for a name that is none of them.
Property property_from_name(const Model *model, const char *name);

// NULL for a built-in property.
const Claim *property_claim(const Model *model, Property property);

// Whether it is a `possible` claim, which a run shows to hold, and only a whole search to fail.
bool property_is_possibility(const Model *model, Property property);

// A claim has none.
bool property_has(Property property, PropertyTrait trait);

// NULL, or why the property means nothing for the model, such as "no process has a section".
const char *property_objection(Property property, const Model *model);

static inline bool property_applies(Property property, const Model *model) {
    return !property_objection(property, model);
}

// ---- Sets

typedef uint64_t PropertySet;
enum { PROPERTY_SET_BITS = 64 };
#define PROPERTY_BIT(property) (UINT64_C(1) << (property))
#define PROPERTY_CLAIMS (~(PropertySet)0 << PROPERTY_FIRST_CLAIM)

// PROPERTY_NONE for the empty set.
static inline Property properties_first(PropertySet set) {
    return set ? (Property)__builtin_ctzll(set) : PROPERTY_NONE;
}

// The next after `property`, or PROPERTY_NONE.
static inline Property properties_next(PropertySet set, Property property) {
    return properties_first(set >> property >> 1 << property << 1);
}

// In the order of the table. `set` is evaluated in each round.
// NOLINTBEGIN(bugprone-macro-parentheses): `each` is a name to declare
#define FOR_EACH_PROPERTY(each, set)                                                               \
    for (Property each = properties_first(set); each != PROPERTY_NONE;                             \
         each = properties_next(set, each))
// NOLINTEND(bugprone-macro-parentheses)

PropertySet properties_all(const Model *model);
PropertySet properties_with(PropertyTrait trait);

// One property, or those of `non-blocking`; the empty set for any other name.
PropertySet properties_from_name(const Model *model, const char *name);

Strings properties_names(Arena *arena, const Model *model, PropertySet set);

// Those of `set` for which property_applies().
PropertySet properties_applying(PropertySet set, const Model *model);

// What is checked when nothing is asked for.
PropertySet properties_default(const Model *model);

#endif
