#include "explorer/property.h"

#include "base/text.h"

static const struct {
    const char *name;
    unsigned traits;
} PROPERTIES[] = {
    [PROPERTY_NONE] = {NULL, 0},
#define PROPERTY(id, name, traits) [PROPERTY_##id] = {name, traits},
#include "explorer/properties.def"
#undef PROPERTY
};
_Static_assert(COUNT_OF(PROPERTIES) < PROPERTY_SET_BITS, "a bit for each property");

const char *property_name(Property property) {
    return PROPERTIES[property].name;
}

const char *verdict_name(Verdict verdict) {
    static const char *const names[] = {
        [VERDICT_UNKNOWN] = "unknown", [VERDICT_HOLDS] = "holds", [VERDICT_VIOLATED] = "violated"};
    return names[verdict];
}

Property property_from_name(const char *name) {
    FOR_EACH_PROPERTY(property, properties_all())
        if (string_equals(name, property_name(property)))
            return property;
    return PROPERTY_NONE;
}

bool property_has(Property property, PropertyTrait trait) {
    return PROPERTIES[property].traits & trait;
}

static bool has_section(const Model *model, bool exclusive_only) {
    for (size_t p = 0; p < model->processes.count; p++)
        for (size_t s = 0; s < model->sections.count; s++)
            if (model->processes.items[p].sections >> s & 1 &&
                (!exclusive_only || model->sections.items[s].exclusive))
                return true;
    return false;
}

bool property_applies(Property property, const Model *model) {
    return !property_has(property, NEEDS_SECTION) ||
           has_section(model, property_has(property, NEEDS_CRITICAL));
}

PropertySet properties_all(void) {
    return (PROPERTY_BIT(COUNT_OF(PROPERTIES)) - 1) & ~PROPERTY_BIT(PROPERTY_NONE);
}

PropertySet properties_with(PropertyTrait trait) {
    PropertySet set = 0;
    FOR_EACH_PROPERTY(property, properties_all())
        set |= property_has(property, trait) ? PROPERTY_BIT(property) : 0;
    return set;
}

PropertySet properties_from_name(const char *name) {
    if (string_equals(name, "non-blocking"))
        return properties_with(IS_NON_BLOCKING);
    return PROPERTY_BIT(property_from_name(name)) & properties_all();
}

Strings properties_names(Arena *arena, PropertySet set) {
    Strings names = {0};
    FOR_EACH_PROPERTY(property, set)
        VEC_PUSH(arena, &names, property_name(property));
    return names;
}

PropertySet properties_applying(PropertySet set, const Model *model) {
    PropertySet applying = 0;
    FOR_EACH_PROPERTY(property, set)
        applying |= property_applies(property, model) ? PROPERTY_BIT(property) : 0;
    return applying;
}

PropertySet properties_default(const Model *model) {
    return properties_applying(properties_with(IS_DEFAULT), model);
}
