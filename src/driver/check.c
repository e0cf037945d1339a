#include "driver/check.h"

#include "base/numbers.h"
#include "models/build.h"
#include "platform/clock.h"
#include "platform/resources.h"

double driver_timeout(double seconds_left) {
    static const double LEAST_TIMEOUT = 1e-6; // 0 would mean none
    return seconds_left > LEAST_TIMEOUT ? seconds_left : LEAST_TIMEOUT;
}

double driver_deadline(double seconds) {
    return seconds > 0 ? clock_seconds() + seconds : 0;
}

Problem driver_vet_names(Arena *arena, const Model *model, const Settings *settings) {
    const Option *option = &SETTINGS[SETTING_CHECK].option;
    const Strings asked = settings->values[SETTING_CHECK].words;
    Strings known = option_words(arena, option);
    for (size_t i = 0; i < model->claims.count; i++)
        VEC_PUSH(arena, &known, model->claims.items[i].name);
    Problem problem = NULL;
    for (size_t i = 0; i < asked.count && !problem; i++)
        problem = option_find_word(arena, option, known, asked.items[i], &(uint64_t){0});
    return problem;
}

Problem driver_vet_properties(Arena *arena, const Model *model, const Settings *settings) {
    FOR_EACH_PROPERTY(property, settings_properties(settings, model))
        if (!property_applies(property, model))
            return string_printf(
                arena, "%s cannot be checked: %s%s", property_name(model, property),
                property_objection(property, model),
                property_has(property, NEEDS_SECTION) && !model->c ? "; mark one with 'critical;'"
                                                                   : "");
    return driver_vet_names(arena, model, settings);
}

static SearchOptions search_options(const SearchRequest *request) {
    SearchOptions options = settings_search_options(request->settings, request->model);
    if (request->properties)
        options.properties = request->properties;
    if (request->deadline > 0)
        options.timeout = driver_timeout(request->deadline - clock_seconds());
    // One setting turns off the compiler's reduction and the explorer's, so the model decides.
    options.no_reduce = request->model->options.keep_dead_values;
    options.earlier = request->earlier;
    options.wants_lines = request->wants_lines;
    options.wants_advice = request->advice_on != NULL;
    options.wants_bound_trace = request->wants_bound_trace;
    options.wants_rounds = request->wants_rounds;
    options.interrupted = request->control.interrupted;
    options.on_progress = request->control.on_progress;
    options.progress_context = request->control.context;
    return options;
}

// A lock that is soon refuted may be too large to prove, and nobody has asked for that proof. So
// this check gets little memory, and what is left of the time.
static const Result *check_with_atomic(Arena *arena, const SearchRequest *request,
                                       SearchOptions options, double seconds_used) {
    enum { ADVICE_BYTES = 256 << 20 };
    if ((options.timeout > 0 && options.timeout <= seconds_used) ||
        (options.interrupted && *options.interrupted))
        return NULL;
    ModelOptions atomic = request->model->options;
    atomic.atomic_instructions = true;
    const Model *model =
        model_build(arena, request->advice_on, &atomic, &(Diagnostics){.arena = arena});
    if (!model)
        return NULL;
    options.timeout -= options.timeout > 0 ? seconds_used : 0;
    options.max_memory =
        least(options.max_memory ? options.max_memory : resources_default_memory(), ADVICE_BYTES);
    options.wants_advice = options.wants_lines = false;
    const Result *result = explorer_check(arena, model, &options);
    return result->internal_error ? NULL : result;
}

const Result *driver_check(Arena *arena, const SearchRequest *request) {
    const SearchOptions options = search_options(request);
    const double started = clock_seconds();
    const Result *result = explorer_check(arena, request->model, &options);
    if (!request->advice_on || !request->model->unmarked_instructions.count ||
        findings_worst(result->findings) != VERDICT_VIOLATED)
        return result;
    Result *advised = arena_copy(arena, result, 1, sizeof *result);
    advised->with_atomic = check_with_atomic(arena, request, options, clock_seconds() - started);
    return advised;
}

const Outcomes *driver_outcomes(Arena *arena, const SearchRequest *request) {
    const SearchOptions options = search_options(request);
    return explorer_outcomes(arena, request->model, &options);
}
