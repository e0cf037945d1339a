#include "explorer/property.h"

#include "base/text.h"
#include "vm/raw.h"

#include <assert.h>

static const struct {
    const char *name;
    unsigned traits;
} PROPERTIES[] = {
    [PROPERTY_NONE] = {NULL, 0},
#define PROPERTY(id, name, traits) [PROPERTY_##id] = {name, traits},
#include "explorer/properties.def"
#undef PROPERTY
};
_Static_assert(COUNT_OF(PROPERTIES) <= PROPERTY_FIRST_CLAIM &&
                   (int)PROPERTY_LAST_CLAIM < (int)PROPERTY_SET_BITS,
               "a bit for each property");

const Claim *property_claim(const Model *model, Property property) {
    if (property < PROPERTY_FIRST_CLAIM)
        return NULL;
    assert(model && (size_t)(property - PROPERTY_FIRST_CLAIM) < model->claims.count);
    return &model->claims.items[property - PROPERTY_FIRST_CLAIM];
}

bool property_is_possibility(const Model *model, Property property) {
    const Claim *claim = property_claim(model, property);
    return claim && claim->kind == CLAIM_POSSIBLE;
}

const char *property_name(const Model *model, Property property) {
    const Claim *claim = property_claim(model, property);
    return claim ? claim->name : PROPERTIES[property].name;
}

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {
        [VERDICT_UNKNOWN] = "unknown", [VERDICT_HOLDS] = "holds", [VERDICT_VIOLATED] = "violated"};
    return names[verdict];
}

Property property_from_name(const Model *model, const char *name) {
    Property found = PROPERTY_NONE; // a claim comes later, and so hides a built-in property
    FOR_EACH_PROPERTY(property, properties_all(model))
        if (string_equals(name, property_name(model, property)))
            found = property;
    return found;
}

bool property_has(Property property, PropertyTrait trait) {
    return property < COUNT_OF(PROPERTIES) && PROPERTIES[property].traits & trait;
}

static bool has_section(const Model *model, bool exclusive_only) {
    for (size_t p = 0; p < model->processes.count; p++)
        for (size_t s = 0; s < model->sections.count; s++)
            if (model->processes.items[p].sections >> s & 1 &&
                (!exclusive_only || model->sections.items[s].exclusive))
                return true;
    return false;
}

const char *property_objection(Property property, const Model *model) {
    if (model->c && property_has(property, NEEDS_SECTION | IS_NON_BLOCKING))
        return "C has no sections or operations for it to be about";
    if (property == PROPERTY_RACE_FREEDOM && vm_shares_processors(model))
        return "it is not defined for processes that share a processor";
    if (!property_has(property, NEEDS_SECTION) ||
        has_section(model, property_has(property, NEEDS_CRITICAL)))
        return NULL;
    return property_has(property, NEEDS_CRITICAL) ? "no process has a critical section"
                                                  : "no process has a section";
}

PropertySet properties_all(const Model *model) {
    const PropertySet built_in = PROPERTY_BIT(COUNT_OF(PROPERTIES)) - 1;
    const PropertySet claims = PROPERTY_BIT(model ? model->claims.count : 0) - 1;
    return (built_in & ~PROPERTY_BIT(PROPERTY_NONE)) | claims << PROPERTY_FIRST_CLAIM;
}

PropertySet properties_with(PropertyTrait trait) {
    PropertySet set = 0;
    FOR_EACH_PROPERTY(property, properties_all(NULL))
        set |= property_has(property, trait) ? PROPERTY_BIT(property) : 0;
    return set;
}

PropertySet properties_from_name(const Model *model, const char *name) {
    if (string_equals(name, "non-blocking"))
        return properties_with(IS_NON_BLOCKING);
    return PROPERTY_BIT(property_from_name(model, name)) & properties_all(model);
}

Strings properties_names(Arena *arena, const Model *model, PropertySet set) {
    Strings names = {0};
    FOR_EACH_PROPERTY(property, set)
        VEC_PUSH(arena, &names, property_name(model, property));
    return names;
}

PropertySet properties_applying(PropertySet set, const Model *model) {
    PropertySet applying = 0;
    FOR_EACH_PROPERTY(property, set)
        applying |= property_applies(property, model) ? PROPERTY_BIT(property) : 0;
    return applying;
}

PropertySet properties_default(const Model *model) {
    return properties_applying(
               properties_with(model->c ? IS_DEFAULT | IS_DEFAULT_FOR_C : IS_DEFAULT), model) |
           (properties_all(model) & PROPERTY_CLAIMS);
}
