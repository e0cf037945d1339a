#include "report/story/race.h"

#include "base/phrase.h"
#include "report/story/describe.h"

const char *race_subject(const Model *model, const Race *race) {
    return model->cells.items[race->cell].name;
}

static const char *race_verb(const RaceSide *side) {
    const Opcode op = side->access.instruction->op;
    if (opcode_frees(op))
        return op == OP_C_FREE ? "frees" : "leaves the scope of";
    if (opcode_has(op, TRAIT_OBJECT))
        return op == OP_C_INIT ? "initialises" : op == OP_C_DESTROY ? "destroys" : "uses";
    if (side->access.is_atomic)
        return side->access.writes ? "atomically writes" : "atomically reads";
    return side->access.writes ? "writes" : "reads";
}

Strings race_locks(const Narrator *narrator, const RaceSide *side) {
    Strings names = {0};
    for (size_t i = 0; i < side->held.count; i++)
        VEC_PUSH(narrator->arena, &names, narrator->model->objects.items[side->held.items[i]].name);
    return names;
}

static void tell_side(const Narrator *narrator, const RaceSide *side, const char *subject,
                      Text *text) {
    const Strings locks = race_locks(narrator, side);
    text_printf(text, "%s %s %s at %s", describe_actor(narrator, side->process), race_verb(side),
                subject, describe_line(narrator, side->access.instruction->location));
    if (side->step)
        text_printf(text, " (step %zu)", side->step);
    text_printf(text, ", holding %s",
                locks.count ? phrase_list(narrator->arena, locks) : "no lock");
}

const char *race_explain(const Narrator *narrator, const Race *race) {
    Text text = {.arena = narrator->arena};
    text_add(&text, "Data race: ");
    tell_side(narrator, &race->sides[0], race_subject(narrator->model, race), &text);
    text_add(&text, "; and ");
    tell_side(narrator, &race->sides[1], "it", &text);
    text_add(&text, ". Nothing keeps the two apart, so either may come first.");
    return text_string(&text);
}
