#include "explorer/engine/normal_form.h"

static void add_fronts(Normaliser *normaliser, const Fronts *fronts) {
    PackedStates *forms = &normaliser->forms;
    const size_t end = forms->count, lanes = normaliser->packing->lanes;
    VEC_RESERVE(normaliser->arena, forms, end * fronts->count); // so that they do not move
    for (size_t at = 0; at < end; at += lanes) {
        for (uint32_t i = 0; i < fronts->count; i++) {
            Lane *form = forms->items + at;
            if (i)
                form = packing_append(normaliser->packing, normaliser->arena, forms, form);
            canonical_put_first(normaliser->sorter, form, fronts->queue, fronts->sleepers[i]);
        }
    }
}

bool normal_forms_find(Normaliser *normaliser, const Lane *before, const Lane *after) {
    PackedStates *forms = &normaliser->forms;
    forms->count = 0;
    if (!normaliser->renumberer)
        packing_append(normaliser->packing, normaliser->arena, forms, after);
    else if (!renumbering_apply(normaliser->renumberer, before, after, forms))
        return false;
    if (!normaliser->sorter)
        return true;
    Fronts fronts;
    if (!canonical_fronts(normaliser->sorter, before, after, &fronts))
        normaliser->needs_order = true;
    else if (fronts.count)
        add_fronts(normaliser, &fronts);
    for (size_t at = 0; at < forms->count; at += normaliser->packing->lanes)
        canonical_sort(normaliser->sorter, forms->items + at, NULL);
    return true;
}
