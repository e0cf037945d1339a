#include "simulate/replay_report.h"

static bool is_confirmed(const Replay *replay) {
    return replay->saved->property != PROPERTY_NONE &&
           replay->violation.property == replay->saved->property;
}

static void write_difference(const Replay *replay, Style style, Text *out) {
    const Difference *difference = &replay->difference;
    if (!difference->now) {
        text_add(out, "Every step is as it was saved.\n");
        return;
    }
    style_add(out, style, INK_WARNING,
              difference->step
                  ? string_printf(out->arena, "The run differs at step %zu.", difference->step)
                  : "The run differs at the start.");
    text_add_char(out, '\n');
    style_add_paragraph(out, style, "  was: ", difference->was);
    style_add_paragraph(out, style, "  now: ", difference->now);
    if (replay->stopped)
        style_add_paragraph(out, style, "",
                            string_printf(out->arena, "Step %zu cannot be taken: %s.",
                                          replay->simulation.trace.steps.count + 1,
                                          replay->stopped));
}

static void write_conclusion(const Replay *replay, Style style, Text *out) {
    if (replay->undecided) {
        style_add_paragraph(out, style, "",
                            "Whether this schedule still ends in a deadlock is unknown: too many "
                            "states can follow it. 'interleave check' may settle it.");
    } else if (replay->saved->property != PROPERTY_NONE && !is_confirmed(replay)) {
        style_add(out, style, INK_GOOD,
                  string_printf(out->arena, "This schedule no longer violates %s.",
                                property_name(replay->saved->property)));
        text_add(out, "\nAnother may: 'interleave check' tries them all.\n");
    }
    if (is_confirmed(replay))
        text_add(out, "Confirmed: ");
    if (replay->violation.property != PROPERTY_NONE)
        simulation_write_violation(&replay->simulation, &replay->violation, style, out);
}

const char *replay_report_text(Arena *arena, Replays replays, Style style) {
    Text text = {.arena = arena};
    for (size_t i = 0; i < replays.count; i++) {
        const Replay *replay = &replays.items[i];
        const Property property = replay->saved->property;
        text_add(&text, i ? "\n" : "");
        style_add(&text, style, INK_BOLD,
                  property == PROPERTY_NONE
                      ? "The saved run"
                      : string_printf(arena, "The run that violated %s", property_name(property)));
        text_add(&text, "\n\n");
        simulation_write(&replay->simulation, style, &text);
        write_difference(replay, style, &text);
        write_conclusion(replay, style, &text);
    }
    return text_string(&text);
}

static void fill_json(Json root, const void *context) {
    const Replays *replays = context;
    subject_add_json(root, replays->items[0].simulation.subject);
    const Json list = json_add_array(root, "replays");
    for (size_t i = 0; i < replays->count; i++) {
        const Replay *replay = &replays->items[i];
        const Json entry = json_add_object(list, NULL);
        json_add_string(entry, "property", property_name(replay->saved->property));
        json_add_bool(entry, "confirmed", is_confirmed(replay));
        json_add_bool(entry, "undecided", replay->undecided);
        json_add_string(entry, "violates", property_name(replay->violation.property));
        json_add_integer(entry, "steps_taken", (int64_t)replay->simulation.trace.steps.count);
        json_add_string(entry, "stopped", replay->stopped);
        if (!replay->difference.now) {
            json_add_string(entry, "difference", NULL);
            continue;
        }
        const Json difference = json_add_object(entry, "difference");
        json_add_integer(difference, "step", (int64_t)replay->difference.step);
        json_add_string(difference, "was", replay->difference.was);
        json_add_string(difference, "now", replay->difference.now);
    }
}

const char *replay_report_json(Arena *arena, Replays replays) {
    return json_document(arena, fill_json, &replays);
}
