// interleave replay
#include "simulate/replay.h"
#include "base/phrase.h"
#include "cli/loading.h"
#include "cli/output.h"
#include "cli/searching.h"

typedef VEC(Replay) Replays;

static bool is_confirmed(const Replay *replay) {
    return replay->saved->property != PROPERTY_COUNT &&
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
    } else if (replay->saved->property != PROPERTY_COUNT && !is_confirmed(replay)) {
        style_add(out, style, INK_GOOD,
                  string_printf(out->arena, "This schedule no longer violates %s.",
                                property_name(replay->saved->property)));
        text_add(out, "\nAnother may: 'interleave check' tries them all.\n");
    }
    if (is_confirmed(replay))
        text_add(out, "Confirmed: ");
    if (replay->violation.property != PROPERTY_COUNT)
        simulation_write_violation(&replay->simulation, &replay->violation, style, out);
}

static const char *replays_text(const Cli *cli, Replays replays) {
    const Style style = output_style(cli);
    Text text = {.arena = cli->arena};
    for (size_t i = 0; i < replays.count; i++) {
        const Replay *replay = &replays.items[i];
        const Property property = replay->saved->property;
        text_add(&text, i ? "\n" : "");
        style_add(&text, style, INK_BOLD,
                  property == PROPERTY_COUNT ? "The saved run"
                                             : string_printf(cli->arena, "The run that violated %s",
                                                             property_name(property)));
        text_add(&text, "\n\n");
        simulation_write(&replay->simulation, style, &text);
        write_difference(replay, style, &text);
        write_conclusion(replay, style, &text);
    }
    return text_string(&text);
}

static void add_property(Json parent, const char *key, Property property) {
    json_add_string(parent, key, property == PROPERTY_COUNT ? NULL : property_name(property));
}

static void fill_json(Json root, const void *context) {
    const Replays *replays = context;
    subject_add_json(root, replays->items[0].simulation.subject);
    const Json list = json_add_array(root, "replays");
    for (size_t i = 0; i < replays->count; i++) {
        const Replay *replay = &replays->items[i];
        const Json entry = json_add_object(list, NULL);
        add_property(entry, "property", replay->saved->property);
        json_add_bool(entry, "confirmed", is_confirmed(replay));
        json_add_bool(entry, "undecided", replay->undecided);
        add_property(entry, "violates", replay->violation.property);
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

static bool shares_a_process(const SavedFile *file, const Model *model) {
    for (size_t i = 0; i < file->processes.count; i++)
        for (size_t p = 0; p < model->processes.count; p++)
            if (string_equals(file->processes.items[i], model->processes.items[p].name))
                return true;
    return !file->processes.count;
}

static Replays replay_wanted(const Cli *cli, const Subject *subject, const SavedFile *file) {
    const PropertySet wanted = searching_options(cli).properties;
    Replays replays = {0};
    for (size_t i = 0; i < file->runs.count; i++)
        if (!wanted || wanted & PROPERTY_BIT(file->runs.items[i].property))
            VEC_PUSH(cli->arena, &replays, replay_run(cli->arena, subject, &file->runs.items[i]));
    return replays;
}

ExitStatus command_replay(Cli *cli) {
    const char *path = cli->operands.items[1];
    SavedFile file;
    Subject subject;
    if (!replay_file_read(cli, path, &file) || !loading_load(cli, cli->operands.items[0], &subject))
        return STATUS_BAD_INPUT;
    if (!shares_a_process(&file, subject.model)) {
        output_error(cli,
                     "cannot replay %s: it is a run of %s, and %s has none of its processes (%s)",
                     path, file.program ? file.program : "another program", subject.label,
                     phrase_list(cli->arena, file.processes));
        return STATUS_BAD_INPUT;
    }
    const Replays replays = replay_wanted(cli, &subject, &file);
    if (!replays.count) {
        output_error(cli, "cannot replay %s: it has no counterexample to %s", path,
                     phrase_list(cli->arena, cli->options[OPTION_CHECK].all));
        return STATUS_BAD_INPUT;
    }
    output_print(cli, cli->options[OPTION_JSON].given
                          ? json_document(cli->arena, fill_json, &replays)
                          : replays_text(cli, replays));
    ExitStatus status = STATUS_OK;
    for (size_t i = 0; i < replays.count; i++) {
        if (replays.items[i].violation.property != PROPERTY_COUNT)
            return STATUS_VIOLATED;
        status = replays.items[i].undecided ? STATUS_UNKNOWN : status;
    }
    return status;
}
