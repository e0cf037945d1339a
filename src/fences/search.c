#include "fences/search.h"

#include "cli/loading.h"
#include "fences/hitting_set.h"
#include "fences/replay.h"
#include "platform/clock.h"
#include "report/story/notes.h"

#include <stdlib.h>

static const double LEAST_TIMEOUT = 1e-6; // 0 would mean none

typedef struct {
    const Cli *cli;
    const PatchTarget *target;
    SearchOptions options;
    double deadline;
    FencePlaces places;
    Constraints constraints;
    Property last_violated; // the last to be violated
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
    Cli cli = *search->cli;
    cli.arena = arena;
    if (!buffered)
        cli.options[OPTION_MEMORY] = (OptionValue){0};
    const FencePlaces places = chosen_places(arena, search, chosen);
    const Text text = fences_patch_apply(arena, search->target, &places);
    const char *label = search->target->source->name;
    return loading_build(&cli, &(ProgramText){label, label, text_string(&text), text.length}).model;
}

// Whether the program with these fences builds, and still has the counterexample if one is given.
static bool survives(const FenceSearch *search, const bool *chosen, const Trace *trace) {
    Arena *arena = arena_create_child(search->cli->arena);
    const Model *model = build(search, arena, chosen, true);
    const bool survived =
        model && (!trace || fences_replay_violates(arena, model, trace, search->last_violated));
    arena_destroy(arena);
    return survived;
}

// Chooses as many more of the places first..end (end excluded) as it can, trying halves at a time.
static void extend(const FenceSearch *search, bool *chosen, size_t first, size_t end,
                   const Trace *trace) {
    Arena *arena = arena_create_child(search->cli->arena);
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
    return ARENA_ARRAY(search->cli->arena, bool, search->places.count);
}

static void drop_unusable_places(FenceSearch *search) {
    bool *usable = no_places(search);
    extend(search, usable, 0, search->places.count, NULL);
    search->places = chosen_places(search->cli->arena, search, usable);
}

static void explore(FenceSearch *search, Arena *arena, const Model *model, PropertySet properties,
                    RoundResult *attempt) {
    SearchOptions options = search->options;
    options.properties = properties;
    if (options.timeout > 0) {
        const double left = search->deadline - clock_seconds();
        options.timeout = left > LEAST_TIMEOUT ? left : LEAST_TIMEOUT;
    }
    const Result *result = attempt->result = explorer_check(arena, model, &options);
    search->repair.searches++;
    for (Property property = 0; property < PROPERTY_COUNT && !result->internal_error; property++) {
        const Finding *finding = &result->findings[property];
        if (!(properties & PROPERTY_BIT(property)) || finding->verdict == VERDICT_HOLDS)
            continue;
        *attempt = (RoundResult){finding->verdict, finding->trace, finding->reason, result};
        if (finding->verdict == VERDICT_VIOLATED) {
            search->last_violated = property;
            return;
        }
    }
}

// The last_violated goes first and alone, since a search stops only once all its properties have
// failed.
static RoundResult check(FenceSearch *search, Arena *arena, const Model *model) {
    RoundResult attempt = {.verdict = VERDICT_HOLDS};
    const PropertySet others = search->options.properties & ~PROPERTY_BIT(search->last_violated);
    explore(search, arena, model, PROPERTY_BIT(search->last_violated), &attempt);
    if (others && attempt.verdict != VERDICT_VIOLATED && !attempt.result->internal_error)
        explore(search, arena, model, others, &attempt);
    return attempt;
}

// Returns false if there is no place left to constraint.
static bool add_constraint(FenceSearch *search, bool *chosen, const Trace *trace) {
    extend(search, chosen, 0, search->places.count, trace);
    Constraint constraint = {0};
    for (size_t k = 0; k < search->places.count; k++) {
        if (!chosen[k])
            VEC_PUSH(search->cli->arena, &constraint, k);
    }
    VEC_PUSH(search->cli->arena, &search->constraints, constraint);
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
    const RoundResult attempt = check(search, arena, model);
    if (attempt.result->internal_error)
        return conclude(search, REPAIR_INTERNAL_ERROR, attempt.result->internal_error);
    return attempt.verdict == VERDICT_VIOLATED && conclude(search, REPAIR_WRONG_ANYWAY, NULL);
}

static bool try_smallest_set(FenceSearch *search, Arena *arena) {
    bool *chosen = hitting_set_minimum(arena, &search->constraints, search->places.count);
    const Model *model = build(search, arena, chosen, true);
    if (!model)
        return conclude(search, REPAIR_INTERNAL_ERROR, "the patched program does not build");
    const RoundResult attempt = check(search, arena, model);
    if (attempt.result->internal_error)
        return conclude(search, REPAIR_INTERNAL_ERROR, attempt.result->internal_error);
    if (attempt.verdict == VERDICT_VIOLATED)
        return !add_constraint(search, chosen, attempt.trace) &&
               conclude(search, REPAIR_IMPOSSIBLE, NULL);

    FencePlaces *fences = &search->repair.fences;
    *fences = chosen_places(arena, search, chosen);
    if (fences->count > 0)
        qsort(fences->items, fences->count, sizeof(FencePlace), compare_positions);
    if (attempt.verdict == VERDICT_UNKNOWN)
        return conclude(search, REPAIR_UNKNOWN, attempt.reason);
    search->repair.notes = notes_of_result(arena, model, attempt.result);
    return conclude(search, REPAIR_VERIFIED, NULL);
}

static Property likeliest_violated(PropertySet properties) {
    if (properties & PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION))
        return PROPERTY_MUTUAL_EXCLUSION;
    return properties & PROPERTY_BIT(PROPERTY_ASSERTIONS) ? PROPERTY_ASSERTIONS
                                                          : PROPERTY_DEADLOCK_FREEDOM;
}

Repair fences_search(const Cli *cli, const PatchTarget *target, const FencePlaces *candidates,
                     const SearchOptions *options) {
    FenceSearch search = {
        .cli = cli,
        .target = target,
        .options = *options,
        .deadline = clock_seconds() + options->timeout,
        .places = *candidates,
        .last_violated = likeliest_violated(options->properties),
    };
    drop_unusable_places(&search);
    for (bool first = true;; first = false) {
        Arena *arena = arena_create_child(cli->arena);
        if (first ? try_without_buffers(&search, arena) : try_smallest_set(&search, arena))
            return search.repair;
        arena_destroy(arena);
    }
}
