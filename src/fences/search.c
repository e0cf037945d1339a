#include "fences/search.h"

#include "base/phrase.h"
#include "fences/hitting_set.h"
#include "fences/replay.h"
#include "report/core/core.h"
#include "report/story/notes.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const Settings *settings;
    SearchControl control;
    double deadline;
    FencePlaces places;
    Constraints constraints;
    Property last_violated;
    const char *reading; // of a program in a dialect, without its fences; otherwise NULL
    Repair repair;
} FenceSearch;

// What a check of one set of fences found.
typedef struct {
    Verdict verdict;
    const Trace *trace;
    const char *reason;
    const Result *result; // of its last search
} RoundResult;

static FencePlaces chosen_places(Arena *arena, const FenceSearch *search, const bool *chosen) {
    FencePlaces places = {0};
    for (size_t k = 0; k < search->places.count; k++) {
        if (chosen[k])
            VEC_PUSH(arena, &places, search->places.items[k]);
    }
    return places;
}

// Builds from the patched text, so that what is checked is what the user gets. NULL on an error.
static const Model *build(const FenceSearch *search, Arena *arena, const bool *chosen,
                          bool buffered) {
    Settings settings = *search->settings;
    if (!buffered)
        settings_set(&settings, SETTING_MEMORY, MEMORY_SC);
    const FencePlaces places = chosen_places(arena, search, chosen);
    const Text text = fences_patch_apply(arena, &search->repair.target, &places);
    const char *label = search->repair.target.source->name;
    const Subject patched = driver_load(
        arena, &(ProgramText){label, label, text_string(&text), text.length, NULL}, &settings);
    // Where layout has a meaning, a fence could move what is round it into another block.
    if (patched.model && search->reading &&
        !string_equals(search->reading, core_without_fences(arena, patched.program)))
        return NULL;
    return patched.model;
}

// Whether the program with these fences builds, and still has the counterexample if one is given.
static bool survives(const FenceSearch *search, const bool *chosen, const Trace *trace) {
    Arena *arena = arena_create_child(search->arena);
    const Model *model = build(search, arena, chosen, true);
    const bool survived =
        model && (!trace || fences_replay_violates(arena, model, trace, search->last_violated));
    arena_destroy(arena);
    return survived;
}

// Chooses as many more of the places first..end (end excluded) as it can, trying halves at a time.
static void extend(const FenceSearch *search, bool *chosen, size_t first, size_t end,
                   const Trace *trace) {
    Arena *arena = arena_create_child(search->arena);
    bool *trial = arena_copy(arena, chosen, search->places.count, sizeof(bool));
    for (size_t k = first; k < end; k++)
        trial[k] = true;
    const bool survived = survives(search, trial, trace);
    arena_destroy(arena);
    if (survived) {
        for (size_t k = first; k < end; k++)
            chosen[k] = true;
    } else if (end - first > 1) {
        const size_t middle = first + (end - first) / 2;
        extend(search, chosen, middle, end, trace);
        extend(search, chosen, first, middle, trace);
    }
}

static bool *no_places(const FenceSearch *search) {
    return ARENA_ARRAY(search->arena, bool, search->places.count);
}

static void drop_unusable_places(FenceSearch *search) {
    bool *usable = no_places(search);
    extend(search, usable, 0, search->places.count, NULL);
    search->places = chosen_places(search->arena, search, usable);
}

static void explore(FenceSearch *search, Arena *arena, const Model *model, PropertySet properties,
                    RoundResult *round) {
    const SearchRequest request = {model, search->settings, search->control,
                                   .properties = properties, .deadline = search->deadline};
    const Result *result = round->result = driver_check(arena, &request);
    search->repair.searches++;
    for (size_t k = 0; k < result->findings.count && !result->internal_error; k++) {
        const Finding *finding = &result->findings.items[k];
        if (finding->verdict == VERDICT_HOLDS)
            continue;
        *round = (RoundResult){finding->verdict, finding->trace, finding->reason, result};
        if (finding->verdict == VERDICT_VIOLATED) {
            search->last_violated = finding->property;
            return;
        }
    }
}

// The property that was violated last goes first and alone, since a search stops only once all its
// properties have failed.
static RoundResult check(FenceSearch *search, Arena *arena, const Model *model) {
    RoundResult round = {.verdict = VERDICT_HOLDS};
    const PropertySet others = search->repair.checked & ~PROPERTY_BIT(search->last_violated);
    explore(search, arena, model, PROPERTY_BIT(search->last_violated), &round);
    if (others && round.verdict != VERDICT_VIOLATED && !round.result->internal_error)
        explore(search, arena, model, others, &round);
    return round;
}

// Returns false if there is no place left to ask for.
static bool add_constraint(FenceSearch *search, bool *chosen, const Trace *trace) {
    extend(search, chosen, 0, search->places.count, trace);
    Constraint constraint = {0};
    for (size_t k = 0; k < search->places.count; k++) {
        if (!chosen[k])
            VEC_PUSH(search->arena, &constraint, k);
    }
    VEC_PUSH(search->arena, &search->constraints, constraint);
    return constraint.count > 0;
}

static int compare_positions(const void *left_place, const void *right_place) {
    const FencePlace *left = left_place, *right = right_place;
    return (left->extent.start > right->extent.start) - (left->extent.start < right->extent.start);
}

// Each of these returns whether the search is over. The arena of its last round is then kept.

static bool conclude(FenceSearch *search, RepairKind kind, const char *reason) {
    search->repair.kind = kind;
    search->repair.reason = reason;
    search->repair.property = search->last_violated;
    return true;
}

static bool try_without_buffers(FenceSearch *search, Arena *arena) {
    const Model *model = build(search, arena, no_places(search), false);
    if (!model)
        return false;
    const RoundResult round = check(search, arena, model);
    if (round.result->internal_error)
        return conclude(search, REPAIR_INTERNAL_ERROR, round.result->internal_error);
    return round.verdict == VERDICT_VIOLATED && conclude(search, REPAIR_WRONG_ANYWAY, NULL);
}

static bool try_smallest_set(FenceSearch *search, Arena *arena) {
    bool *chosen = hitting_set_minimum(arena, &search->constraints, search->places.count);
    const Model *model = build(search, arena, chosen, true);
    if (!model)
        return conclude(search, REPAIR_INTERNAL_ERROR, "the patched program does not build");
    const RoundResult round = check(search, arena, model);
    if (round.result->internal_error)
        return conclude(search, REPAIR_INTERNAL_ERROR, round.result->internal_error);
    if (round.verdict == VERDICT_VIOLATED)
        return !add_constraint(search, chosen, round.trace) &&
               conclude(search, REPAIR_IMPOSSIBLE, NULL);

    FencePlaces *fences = &search->repair.fences;
    *fences = chosen_places(arena, search, chosen);
    if (fences->count > 0)
        qsort(fences->items, fences->count, sizeof(FencePlace), compare_positions);
    if (round.verdict == VERDICT_UNKNOWN)
        return conclude(search, REPAIR_UNKNOWN, round.reason);
    search->repair.notes = notes_of_result(arena, model, round.result);
    return conclude(search, REPAIR_VERIFIED, NULL);
}

static Property likeliest_violated(PropertySet properties) {
    if (properties & PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION))
        return PROPERTY_MUTUAL_EXCLUSION;
    return properties & PROPERTY_BIT(PROPERTY_ASSERTIONS) ? PROPERTY_ASSERTIONS
                                                          : PROPERTY_DEADLOCK_FREEDOM;
}

// No fence takes a race away.
static PropertySet restorable_properties(void) {
    return properties_with(IS_SAFETY) & ~PROPERTY_BIT(PROPERTY_RACE_FREEDOM);
}

Problem fences_vet_settings(Arena *arena, const Settings *settings) {
    const PropertySet safety = restorable_properties();
    if (settings_get(settings, SETTING_MEMORY) == MEMORY_SC)
        return "fences needs --memory tso or --memory pso";
    const Strings asked = settings->values[SETTING_CHECK].words;
    for (size_t i = 0; i < asked.count; i++)
        if (!(properties_from_name(NULL, asked.items[i]) & safety))
            return string_printf(arena, "fences restores only the safety properties: %s",
                                 phrase_list(arena, properties_names(arena, NULL, safety)));
    return NULL;
}

static PropertySet properties_to_restore(const Subject *subject) {
    const PropertySet asked = settings_properties(&subject->settings, subject->model);
    return asked ? asked : properties_applying(restorable_properties(), subject->model);
}

Repair fences_search(Arena *arena, const ProgramText *text, const Subject *subject,
                     SearchControl control) {
    const PropertySet checked = properties_to_restore(subject);
    const bool is_core = string_equals(subject->program->dialect, "core");
    FenceSearch search = {
        .arena = arena,
        .settings = &subject->settings,
        .control = control,
        .deadline = driver_deadline(subject->settings.values[SETTING_TIMEOUT].seconds),
        .places = fences_find_places(arena, subject->program),
        .last_violated = likeliest_violated(checked),
        .reading = is_core ? NULL : core_without_fences(arena, subject->program),
        .repair = {.checked = checked,
                   .target =
                       fences_patch_target(arena, subject->program, text->bytes, text->length)},
    };
    drop_unusable_places(&search);
    for (bool first = true;; first = false) {
        Arena *scratch = arena_create_child(arena);
        if (first ? try_without_buffers(&search, scratch) : try_smallest_set(&search, scratch))
            return search.repair;
        arena_destroy(scratch);
    }
}
