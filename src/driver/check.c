#include "driver/check.h"

#include "platform/clock.h"

static const double LEAST_TIMEOUT = 1e-6; // 0 would mean none

double driver_deadline(double seconds) {
    return seconds > 0 ? clock_seconds() + seconds : 0;
}

Problem driver_vet_properties(Arena *arena, const Model *model, const Settings *settings) {
    FOR_EACH_PROPERTY(property, settings_properties(settings))
        if (!property_applies(property, model))
            return string_printf(
                arena, "%s cannot be checked: no process has %s; mark one with 'critical;'",
                property_name(property),
                property_has(property, NEEDS_CRITICAL) ? "a critical section" : "a section");
    return NULL;
}

static SearchOptions search_options(const SearchRequest *request) {
    SearchOptions options = settings_search_options(request->settings);
    if (request->properties)
        options.properties = request->properties;
    if (request->deadline > 0) {
        const double left = request->deadline - clock_seconds();
        options.timeout = left > LEAST_TIMEOUT ? left : LEAST_TIMEOUT;
    }
    // One setting turns off the compiler's reduction and the explorer's, so the model decides.
    options.no_reduce = request->model->options.keep_dead_values;
    options.from = request->from;
    options.wants_advice = request->wants_advice;
    options.wants_bound_trace = request->wants_bound_trace;
    options.interrupted = request->control.interrupted;
    options.on_progress = request->control.on_progress;
    options.progress_context = request->control.context;
    return options;
}

const Result *driver_check(Arena *arena, const SearchRequest *request) {
    const SearchOptions options = search_options(request);
    return explorer_check(arena, request->model, &options);
}

const Outcomes *driver_outcomes(Arena *arena, const SearchRequest *request) {
    const SearchOptions options = search_options(request);
    return explorer_outcomes(arena, request->model, &options);
}
