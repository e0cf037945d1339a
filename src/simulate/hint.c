#include "simulate/hint.h"

#include "base/phrase.h"
#include "cli/searching.h"
#include "report/story/explain.h"
#include "report/story/notes.h"
#include "simulate/schedule.h"

static const double DEFAULT_SECONDS = 10;

static const char *way_text(Arena *arena, const Trace *way) {
    if (!way->steps.count)
        return "no further step is needed";
    Text text = {.arena = arena};
    text_printf(&text, "%s:", phrase_count(arena, way->steps.count, "step"));
    for (size_t i = 0; i < way->steps.count; i++)
        text_printf(&text, "%s %s",
                    i != way->loop_start ? ""
                    : i                  ? ", then for ever"
                                         : " for ever",
                    schedule_word(arena, way->steps.items[i].move));
    return text_string(&text);
}

static const char *found_text(const Narrator *narrator, const Result *result, const Hint *hint) {
    Arena *arena = narrator->arena;
    Text text = {.arena = arena};
    text_printf(&text, "To violate %s (%s), %s. 'follow' goes there.",
                property_name(hint->property), explain_ending(narrator, hint->way),
                way_text(arena, hint->way));
    Strings others = {0};
    for (Property property = 0; property < PROPERTY_COUNT; property++)
        if (property != hint->property && result->findings[property].verdict == VERDICT_VIOLATED)
            VEC_PUSH(arena, &others, string_printf(arena, "'hint %s'", property_name(property)));
    if (others.count)
        text_printf(&text, " See also %s.", phrase_list(arena, others));
    return text_string(&text);
}

static const char *not_found_text(Arena *arena, const Model *model, const Result *result) {
    Strings holding = {0};
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        const Finding *finding = &result->findings[property];
        if (finding->checked && finding->verdict == VERDICT_UNKNOWN)
            return string_printf(arena, "No violation was found, but there may be one. %s",
                                 finding->reason);
        if (finding->checked)
            VEC_PUSH(arena, &holding, property_name(property));
    }
    return string_printf(
        arena, "No violation can be reached from here: checked %s. %s", phrase_list(arena, holding),
        phrase_join(arena, notes_of_coverage(arena, model, &result->coverage), " "));
}

static const Result *search_from_here(const Cli *cli, const Simulation *simulation, Property only) {
    SearchOptions options = searching_options(cli);
    options.from = trace_last_step(&simulation->trace)->state;
    if (only != PROPERTY_COUNT)
        options.properties = PROPERTY_BIT(only);
    if (!cli->options[OPTION_TIMEOUT].given)
        options.timeout = DEFAULT_SECONDS;
    searching_begin(&options);
    const Result *result = explorer_check(cli->arena, simulation->narrator.model, &options);
    searching_end();
    return result;
}

Hint step_hint_find(const Cli *cli, const Simulation *simulation, Property only) {
    if (trace_last_step(&simulation->trace)->error)
        return (Hint){.text = "The run has ended; 'undo' takes its last step back."};
    const Result *result = search_from_here(cli, simulation, only);
    if (result->internal_error)
        return (Hint){.text =
                          string_printf(cli->arena, "Internal error: %s", result->internal_error)};
    Hint hint = {0};
    for (Property property = 0; property < PROPERTY_COUNT; property++) {
        const Finding *finding = &result->findings[property];
        if (finding->verdict == VERDICT_VIOLATED &&
            (!hint.way || finding->trace->steps.count < hint.way->steps.count))
            hint = (Hint){property, finding->trace, NULL};
    }
    hint.text = hint.way ? found_text(&simulation->narrator, result, &hint)
                         : not_found_text(cli->arena, simulation->narrator.model, result);
    return hint;
}

Violation step_hint_follow(Simulation *simulation, const Hint *hint) {
    Trace *trace = &simulation->trace;
    const size_t stem = trace->steps.count;
    for (size_t i = 0; i < hint->way->steps.count; i++)
        simulation_take(simulation, hint->way->steps.items[i].move);
    trace->loop_start = hint->way->loop_start == NO_LOOP ? NO_LOOP : stem + hint->way->loop_start;
    trace->victim = hint->way->victim;
    if (trace_confirm(simulation->narrator.machine, simulation->narrator.arena, hint->property,
                      trace))
        return (Violation){hint->property, *trace};
    simulation_rewind(simulation, trace->steps.count);
    return simulation_violation(simulation);
}
