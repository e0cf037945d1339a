#include "compare/trial.h"

#include "driver/flags.h"
#include "driver/load.h"

#include <string.h>

enum { THREADED_LEVEL = 512, KEPT_VALUES_FACTOR = 3 };

void trial_complain(Trial *trial, const char *format, ...) {
    Text complaint = {.arena = trial->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&complaint, format, arguments);
    va_end(arguments);
    static const char *const policies[] = {[REDUCE_WHEN_LARGE] = "",
                                           [REDUCE_EARLY] = ", reduced early",
                                           [REDUCE_AT_ONCE] = ", reduced at once"};
    text_printf(&complaint, " [%s%s]", trial->setting, policies[trial->reduction]);
    VEC_PUSH(trial->arena, &trial->complaints, text_string(&complaint));
}

void trial_expect(Trial *trial, const char *what, uint64_t explorer, uint64_t plain) {
    if (explorer != plain)
        trial_complain(trial, "%s: %lld, but the plain checker has %lld", what,
                       explorer == NONE ? -1 : (long long)explorer,
                       plain == NONE ? -1 : (long long)plain);
}

static bool moves_equal(const Step *left, const Step *right) {
    return left->move.actor == right->move.actor && left->move.choice == right->move.choice;
}

bool traces_equal(const Trace *left, const Trace *right) {
    if (!left || !right)
        return left == right;
    bool equal = left->steps.count == right->steps.count && left->victim == right->victim &&
                 left->loop_start == right->loop_start && moves_equal(&left->start, &right->start);
    for (size_t i = 0; equal && i < left->steps.count; i++)
        equal = moves_equal(&left->steps.items[i], &right->steps.items[i]);
    return equal;
}

// NULL also for flags that are not about how the program is built.
const Model *trial_load(const Trial *trial, bool keep_dead_values) {
    Arena *arena = trial->arena;
    Settings settings = {0};
    OptionTargets targets = {0};
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (SETTINGS[id].group == SETTINGS_OF_PROGRAM)
            VEC_PUSH(arena, &targets, {&SETTINGS[id].option, &settings.values[id]});
    if (flags_parse(arena, "oracle", targets, string_words(arena, trial->flags, " "),
                    &(Strings){0}))
        return NULL;
    settings_set(&settings, SETTING_NO_REDUCE, keep_dead_values);
    const ProgramText text = {"trial.ilv", "trial", trial->text, .length = strlen(trial->text)};
    return driver_load(arena, &text, &settings).model;
}

static Property property_by_turns(Arena *arena, const Model *model, PropertySet set, size_t turn) {
    const Strings names = properties_names(arena, model, set);
    return names.count ? property_from_name(model, names.items[turn % names.count]) : PROPERTY_NONE;
}

// The explorer takes other paths when it is asked less: all, each safety property that it reduces
// for, and one other property and one claim by turns.
static void compare_searches(Trial *trial, const Opinion *opinion) {
    const Model *model = opinion->graph->model;
    const PropertySet all = properties_applying(properties_all(model), model);
    const size_t turn = strlen(trial->text);
    const PropertySet alone =
        PROPERTY_BIT(PROPERTY_ASSERTIONS) | PROPERTY_BIT(PROPERTY_MUTUAL_EXCLUSION) |
        PROPERTY_BIT(property_by_turns(trial->arena, model, properties_all(NULL), turn)) |
        PROPERTY_BIT(property_by_turns(trial->arena, model, all & PROPERTY_CLAIMS, turn));
    compare_verdicts(trial, opinion, all);
    FOR_EACH_PROPERTY(property, all & alone)
        compare_verdicts(trial, opinion, PROPERTY_BIT(property));
    if (!model->options.keep_dead_values)
        compare_reductions(trial, opinion, all);
    if (!opinion->graph->complete)
        return;
    compare_outcomes(trial, model);
    if (!model->options.keep_dead_values)
        compare_advice(trial, opinion, all);
    if (model->growths.count)
        compare_abstraction(trial, opinion, all);
}

// Both sides trust the compiler to know which values are dead, so it is checked against itself.
static void compare_opinions(Trial *trial, const Opinion *cleared, const Opinion *kept) {
    trial->setting = "dead values cleared, against kept";
    trial_expect(trial, "violated properties", cleared->violated, kept->violated);
    trial_expect(trial, "bound", cleared->bound, kept->bound);
    FOR_EACH_PROPERTY(property, properties_all(cleared->graph->model))
        trial_expect(trial, "shortest", cleared->shortest[property], kept->shortest[property]);
}

// Folding may hide a change, so it says nothing about deadlock, nor about what is possible.
static PropertySet violated_when_folded(const Trial *trial, const Model *model) {
    const PlainOptions options = {trial->max_states, .folds = true};
    PropertySet violated =
        plain_judge(trial->arena, plain_explore(trial->arena, model, options)).violated;
    FOR_EACH_PROPERTY(property, properties_all(model) & PROPERTY_CLAIMS)
        if (property_claim(model, property)->kind != CLAIM_FORMULA)
            violated &= ~PROPERTY_BIT(property);
    return violated & ~PROPERTY_BIT(PROPERTY_DEADLOCK_FREEDOM);
}

bool trial_run(Trial *trial) {
    Arena *arena = trial->arena;
    const Model *model = trial_load(trial, false);
    if (!model)
        return false;
    const PlainGraph *graph =
        plain_explore(arena, model, (PlainOptions){.max_states = trial->max_states});
    if (!graph->complete && !trial->allow_partial)
        return false;
    trial->tally->programs++;
    trial->tally->partial += !graph->complete;
    trial->tally->threaded += graph->widest_level >= THREADED_LEVEL;
    trial->setting = "the VM";
    if (graph->vm_fault)
        trial_complain(trial, "wrong about %s", graph->vm_fault);
    Opinion opinion = plain_judge(arena, graph);
    if (!graph->complete && model->growths.count)
        opinion.violated_when_folded = violated_when_folded(trial, model);
    compare_searches(trial, &opinion);
    if (!graph->complete)
        return true;
    const PlainGraph *full =
        plain_explore(arena, trial_load(trial, true),
                      (PlainOptions){.max_states = trial->max_states * KEPT_VALUES_FACTOR});
    if (full->complete) {
        const Opinion unreduced = plain_judge(arena, full);
        compare_opinions(trial, &opinion, &unreduced);
        compare_searches(trial, &unreduced);
    }
    return true;
}
