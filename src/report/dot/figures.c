#include "report/dot/figures.h"

#include "platform/isolate.h"
#include "report/dot/trace.h"
#include "report/dot/waits.h"
#include "report/story/explain.h"

#define SEPARATOR "\f" // no figure has a control character in it

enum { MOST_OUTCOME_FIGURES = 50 };

typedef struct {
    Narrator narrator;
    const char *name;
    Findings findings;
} CheckDrawing;

static bool has_wait_graph(const Finding *finding) {
    return finding->property == PROPERTY_DEADLOCK_FREEDOM;
}

static void draw_finding(const CheckDrawing *drawing, const Finding *finding, Text *out) {
    const Narrator *narrator = &drawing->narrator;
    const Trace *trace = finding->trace;
    const char *title =
        string_printf(out->arena, "%s: %s is violated", drawing->name, finding->name);
    text_printf(
        out, "%s" SEPARATOR,
        trace_dot(narrator, trace, title, explain_trace(narrator, finding->property, trace)));
    if (!has_wait_graph(finding))
        return;
    title = string_printf(out->arena, "%s: who waits for what", drawing->name);
    text_printf(out, "%s" SEPARATOR, waits_dot(narrator, &trace->diagnosis->waits, title));
}

static const char *draw_findings(void *context) {
    const CheckDrawing *drawing = context;
    Text out = {.arena = drawing->narrator.arena};
    for (size_t k = 0; k < drawing->findings.count; k++)
        if (drawing->findings.items[k].trace)
            draw_finding(drawing, &drawing->findings.items[k], &out);
    return text_string(&out);
}

// All are drawn in one child process, since starting one costs more than a small search.
Figures figures_of_check(Arena *arena, const Subject *subject, const Result *result) {
    CheckDrawing drawing = {narrator_create(arena, subject->model), subject->name,
                            result->findings};
    const bool any = findings_worst(result->findings) == VERDICT_VIOLATED;
    const Strings dots =
        string_words(arena, any ? isolate_text(arena, draw_findings, &drawing) : "", SEPARATOR);
    Figures figures = {0};
    for (size_t k = 0, next = 0; k < result->findings.count; k++) {
        const Finding *finding = &result->findings.items[k];
        if (finding->verdict == VERDICT_UNKNOWN)
            continue;
        const char *stem = string_printf(arena, "%s.%s", subject->name, finding->name);
        VEC_PUSH(arena, &figures, {stem, finding->trace ? dots.items[next++] : NULL, k});
        if (has_wait_graph(finding))
            VEC_PUSH(arena, &figures,
                     {string_printf(arena, "%s.wait-for", stem),
                      finding->trace ? dots.items[next++] : NULL, k});
    }
    return figures;
}

static Figure draw_run(const Narrator *narrator, const char *name, const char *what,
                       const Trace *trace) {
    const char *title = string_printf(narrator->arena, "%s: %s", name, what);
    return (Figure){.stem = string_printf(narrator->arena, "%s.%s", name, what),
                    .dot = trace ? trace_dot(narrator, trace, title, NULL) : NULL};
}

Figures figures_of_outcomes(Arena *arena, const Subject *subject, const Outcomes *outcomes) {
    const Narrator narrator = narrator_create(arena, subject->model);
    Figures figures = {0};
    VEC_PUSH(arena, &figures, draw_run(&narrator, subject->name, "error", outcomes->error));
    VEC_PUSH(arena, &figures, draw_run(&narrator, subject->name, "deadlock", outcomes->deadlock));
    for (size_t i = 0; i < MOST_OUTCOME_FIGURES; i++)
        VEC_PUSH(arena, &figures,
                 draw_run(&narrator, subject->name, string_printf(arena, "outcome-%zu", i + 1),
                          i < outcomes->list.count ? outcomes->list.items[i].trace : NULL));
    return figures;
}
