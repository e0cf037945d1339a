#include "report/text/check.h"

#include "report/story/advice.h"
#include "report/story/explain.h"
#include "report/story/notes.h"
#include "report/text/summary.h"
#include "report/text/table.h"
#include "report/text/trace.h"

static const char *pointer_to(Arena *arena, Counterexamples examples, Property property) {
    for (size_t i = 0; examples.count > 1 && i < examples.count; i++)
        if (examples.items[i].properties & PROPERTY_BIT(property))
            return string_printf(arena, " (counterexample %zu)", i + 1);
    return "";
}

static void write_verdicts(const Narrator *narrator, const Result *result, Counterexamples examples,
                           Style style, Text *out) {
    static const Ink inks[] = {
        [VERDICT_UNKNOWN] = INK_WARNING, [VERDICT_HOLDS] = INK_GOOD, [VERDICT_VIOLATED] = INK_BAD};
    Table table = {.arena = narrator->arena, .columns = result->with_atomic ? 4 : 3};
    for (size_t k = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        table_add_row(&table);
        table_put(&table, 0, INK_PLAIN, finding->name);
        table_put(&table, 1, inks[finding->verdict], verdict_name(finding->verdict));
        table_put(&table, 2, INK_PLAIN,
                  string_printf(table.arena, "%s%s", explain_verdict(narrator, result, finding),
                                pointer_to(table.arena, examples, finding->property)));
        if (result->with_atomic)
            table_put(&table, 3, INK_WARNING, advice_beside_verdict(table.arena, result, finding));
    }
    text_add_char(out, '\n');
    table_write(&table, style, out);
}

static void write_counterexample(const Narrator *narrator, const CheckReport *report,
                                 const Counterexample *example, Style style, Text *out) {
    trace_text_write_abridged(narrator, example->trace, style, out);
    for (size_t i = 0; i < example->explanation.count; i++) {
        text_add_char(out, '\n');
        style_add_paragraph(out, style, "  ", example->explanation.items[i]);
    }
    Strings files = {0};
    for (size_t k = 0; report->files && k < report->result->findings.count; k++)
        if (example->properties & PROPERTY_BIT(report->result->findings.items[k].property))
            for (size_t i = 0; i < report->files[k].count; i++)
                VEC_PUSH(narrator->arena, &files, report->files[k].items[i]);
    summary_write_files(files, out);
}

const char *check_report_text(Arena *arena, const CheckReport *report, Style style) {
    Text out = {.arena = arena};
    const Subject *subject = report->subject;
    const Narrator narrator = narrator_create(arena, subject->model);
    const Counterexamples examples = explain_counterexamples(&narrator, report->result);
    summary_write_heading(subject, &report->result->coverage, style, &out);
    write_verdicts(&narrator, report->result, examples, style, &out);
    summary_write_notes(subject, notes_of_result(arena, subject->model, report->result), style,
                        &out);
    for (size_t i = 0; i < examples.count; i++) {
        const char *number = examples.count > 1 ? string_printf(arena, " %zu", i + 1) : "";
        summary_write_title(
            string_printf(arena, "Counterexample%s: %s", number, examples.items[i].title), INK_BAD,
            style, &out);
        write_counterexample(&narrator, report, &examples.items[i], style, &out);
    }
    return text_string(&out);
}
