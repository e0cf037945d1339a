#include "report/outcomes_report.h"

#include "base/phrase.h"
#include "report/json/trace.h"
#include "report/story/describe.h"
#include "report/story/explain.h"
#include "report/story/notes.h"
#include "report/text/summary.h"
#include "report/text/table.h"
#include "report/text/trace.h"

#include <string.h>

enum { COLUMN_NUMBER, COLUMN_VALUES, COLUMN_OUTPUT, COLUMN_COUNT, COLUMN_SCHEDULE, COLUMNS };
enum { LONGEST_SCHEDULE = 60 }; // steps; --json has all of a longer one

enum { MOST_TRACES = 200 }; // in JSON, where each takes kilobytes

static const Word *final_state(const Outcome *outcome) {
    return trace_last_step(outcome->trace)->state;
}

static const char *tell_values(Arena *arena, const Model *model, const Word *state) {
    ValueStories values = {0};
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (view_is_number(model, address))
            VEC_PUSH(arena, &values,
                     (ValueStory){model->cells.items[address].name,
                                  string_printf(arena, "%d", state[address]), address, NONE});
    return phrase_join(arena, describe_values(arena, values), ", ");
}

// As `run --schedule` takes it. A drain goes by its number, as does a name that would not be one
// word.
static const char *tell_move(Arena *arena, const Model *model, Move move) {
    const char *name = move.actor == NONE ? "start" : NULL;
    if (move.actor < model->processes.count)
        name = model->processes.items[move.actor].name;
    if (!name || strpbrk(name, " ,:"))
        name = string_printf(arena, "%u", move.actor);
    return move.choice ? string_printf(arena, "%s:%u", name, move.choice) : name;
}

static const char *tell_schedule(Arena *arena, const Model *model, const Trace *trace,
                                 size_t most) {
    Strings turns = {0};
    if (trace->start.move.choice)
        VEC_PUSH(arena, &turns, tell_move(arena, model, trace->start.move));
    for (size_t i = 0; i < trace->steps.count && i <= most; i++)
        VEC_PUSH(arena, &turns,
                 i == most ? "…" : tell_move(arena, model, trace->steps.items[i].move));
    return phrase_join(arena, turns, " ");
}

static void add_headings(Table *table, const Model *model, const Outcomes *outcomes) {
    bool prints = false, counted = false;
    for (size_t i = 0; i < outcomes->list.count; i++) {
        prints |= *outcomes->list.items[i].output != '\0';
        counted |= outcomes->list.items[i].interleavings != NULL;
    }
    table_add_row(table);
    table_put(table, COLUMN_NUMBER, INK_BOLD, "#");
    table_put(table, COLUMN_VALUES, INK_BOLD, model->cells.count ? "values" : NULL);
    table_put(table, COLUMN_OUTPUT, INK_BOLD, prints ? "output" : NULL);
    table_put(table, COLUMN_COUNT, INK_BOLD, counted ? "interleavings" : NULL);
    table_put(table, COLUMN_SCHEDULE, INK_BOLD, "one schedule");
    table_add_rule(table, NULL);
}

static void write_list(const Model *model, const Outcomes *outcomes, Style style, Text *out) {
    Arena *arena = out->arena;
    Table table = {.arena = arena, .columns = COLUMNS, .ruled = true};
    add_headings(&table, model, outcomes);
    for (size_t i = 0; i < outcomes->list.count; i++) {
        const Outcome *outcome = &outcomes->list.items[i];
        table_add_row(&table);
        table_put(&table, COLUMN_NUMBER, INK_FAINT, string_printf(arena, "%zu", i + 1));
        table_put(&table, COLUMN_VALUES, INK_PLAIN,
                  tell_values(arena, model, final_state(outcome)));
        if (*outcome->output)
            table_put(&table, COLUMN_OUTPUT, INK_PLAIN,
                      string_printf(arena, "\"%s\"", outcome->output));
        if (outcome->interleavings)
            table_put(&table, COLUMN_COUNT, INK_PLAIN,
                      phrase_digits(arena, outcome->interleavings));
        table_put(&table, COLUMN_SCHEDULE, INK_FAINT,
                  tell_schedule(arena, model, outcome->trace, LONGEST_SCHEDULE));
    }
    text_add_char(out, '\n');
    table_write(&table, style, out);
}

static const char *tell_total(Arena *arena, const Outcomes *outcomes) {
    const bool complete = outcomes->coverage.limit == LIMIT_NONE;
    const char *count = phrase_count(arena, outcomes->list.count, "outcome");
    if (!complete)
        return string_printf(arena, "%s so far; there may be more", count);
    if (!outcomes->list.count)
        return "No outcome: in no run do all processes end";
    if (!outcomes->interleavings)
        return string_printf(arena, "%s; the interleavings are endless, or were not counted",
                             count);
    return string_printf(arena, "%s, from %s interleaving%s", count,
                         phrase_digits(arena, outcomes->interleavings),
                         string_equals(outcomes->interleavings, "1") ? "" : "s");
}

static void write_failure(const Narrator *narrator, const char *title, Property property,
                          const Trace *trace, Style style, Text *out) {
    if (!trace)
        return;
    summary_write_title(title, INK_BAD, style, out);
    trace_text_write_abridged(narrator, trace, style, out);
    text_add_char(out, '\n');
    style_add_paragraph(out, style, "  ", explain_trace(narrator, property, trace));
}

void outcomes_report_text(const OutcomesReport *report, Style style, Text *out) {
    const Model *model = report->subject->model;
    const Outcomes *outcomes = report->outcomes;
    const Narrator narrator = narrator_create(out->arena, model);
    summary_write_heading(report->subject, &outcomes->coverage, style, out);
    summary_write_title(tell_total(out->arena, outcomes), INK_BOLD, style, out);
    if (outcomes->list.count)
        write_list(model, outcomes, style, out);
    summary_write_notes(report->subject, notes_of_coverage(out->arena, model, &outcomes->coverage),
                        style, out);
    write_failure(&narrator, "Some runs end in an error", PROPERTY_ASSERTIONS, outcomes->error,
                  style, out);
    write_failure(&narrator, "Some runs end in a deadlock", PROPERTY_DEADLOCK_FREEDOM,
                  outcomes->deadlock, style, out);
    summary_write_files(report->files, out);
}

static void add_failure(Json root, const char *key, const Narrator *narrator, Property property,
                        const Trace *trace) {
    if (!trace) {
        json_add_number(root, key, NULL);
        return;
    }
    const Json failure = json_add_object(root, key);
    json_add_string(failure, "explanation", explain_trace(narrator, property, trace));
    trace_json_add(failure, "trace", narrator, trace);
}

static void fill_report(Json root, const void *context) {
    const OutcomesReport *report = context;
    const Model *model = report->subject->model;
    const Outcomes *outcomes = report->outcomes;
    const Narrator narrator = narrator_create(root.arena, model);
    summary_add_json(root, report->subject, &outcomes->coverage,
                     notes_of_coverage(root.arena, model, &outcomes->coverage));
    json_add_strings(root, "files", report->files);
    json_add_number(root, "interleavings", outcomes->interleavings);
    const Json list = json_add_array(root, "outcomes");
    for (size_t i = 0; i < outcomes->list.count; i++) {
        const Outcome *outcome = &outcomes->list.items[i];
        const Json entry = json_add_object(list, NULL);
        trace_json_add_values(entry, "values", model, final_state(outcome));
        json_add_string(entry, "output", outcome->output);
        json_add_number(entry, "interleavings", outcome->interleavings);
        json_add_string(entry, "schedule",
                        tell_schedule(root.arena, model, outcome->trace, SIZE_MAX));
        if (i < MOST_TRACES)
            trace_json_add(entry, "trace", &narrator, outcome->trace);
    }
    add_failure(root, "error", &narrator, PROPERTY_ASSERTIONS, outcomes->error);
    add_failure(root, "deadlock", &narrator, PROPERTY_DEADLOCK_FREEDOM, outcomes->deadlock);
}

const char *outcomes_report_json(Arena *arena, const OutcomesReport *report) {
    return json_document(arena, fill_report, report);
}
