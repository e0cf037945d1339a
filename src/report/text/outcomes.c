#include "report/text/outcomes.h"

#include "base/phrase.h"
#include "report/story/describe.h"
#include "report/story/explain.h"
#include "report/story/notes.h"
#include "report/text/summary.h"
#include "report/text/table.h"
#include "report/text/trace.h"
#include "vm/c/view.h"

enum { COLUMN_NUMBER, COLUMN_VALUES, COLUMN_OUTPUT, COLUMN_COUNT, COLUMN_SCHEDULE, COLUMNS };
enum { LONGEST_SCHEDULE = 60 }; // steps; --json has all of a longer one

static const char *tell_values(Arena *arena, const Model *model, const Word *state) {
    ValueStories values = {0};
    for (uint32_t address = 0; address < model->cells.count; address++)
        if (view_is_number(model, address))
            VEC_PUSH(arena, &values,
                     (ValueStory){model->cells.items[address].name,
                                  view_value_text(arena, model, &model->cells.items[address],
                                                  state + address),
                                  address, NONE});
    return phrase_join(arena, describe_values(arena, values), ", ");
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
                  tell_values(arena, model, trace_last_step(outcome->trace)->state));
        if (*outcome->output)
            table_put(&table, COLUMN_OUTPUT, INK_PLAIN,
                      string_printf(arena, "\"%s\"", outcome->output));
        if (outcome->interleavings)
            table_put(&table, COLUMN_COUNT, INK_PLAIN,
                      phrase_digits(arena, outcome->interleavings));
        table_put(&table, COLUMN_SCHEDULE, INK_FAINT,
                  narrate_schedule(arena, model, outcome->trace, LONGEST_SCHEDULE));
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

const char *outcomes_report_text(Arena *arena, const OutcomesReport *report, Style style) {
    Text out = {.arena = arena};
    const Model *model = report->subject->model;
    const Outcomes *outcomes = report->outcomes;
    const Narrator narrator = narrator_create(arena, model);
    summary_write_heading(report->subject, &outcomes->coverage, style, &out);
    summary_write_title(tell_total(arena, outcomes), INK_BOLD, style, &out);
    if (outcomes->list.count)
        write_list(model, outcomes, style, &out);
    summary_write_notes(report->subject, notes_of_coverage(arena, model, &outcomes->coverage),
                        style, &out);
    write_failure(&narrator, "Some runs end in an error", PROPERTY_ASSERTIONS, outcomes->error,
                  style, &out);
    write_failure(&narrator, "Some runs end in a deadlock", PROPERTY_DEADLOCK_FREEDOM,
                  outcomes->deadlock, style, &out);
    summary_write_files(report->files, &out);
    return text_string(&out);
}
