#include "report/json/outcomes.h"

#include "report/json/summary.h"
#include "report/json/trace.h"
#include "report/story/explain.h"
#include "report/story/notes.h"

enum { MOST_TRACES = 200 }; // each takes kilobytes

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
        trace_json_add_values(entry, "values", model, trace_last_step(outcome->trace)->state);
        json_add_string(entry, "output", outcome->output);
        json_add_number(entry, "interleavings", outcome->interleavings);
        json_add_string(entry, "schedule",
                        narrate_schedule(root.arena, model, outcome->trace, SIZE_MAX));
        if (i < MOST_TRACES)
            trace_json_add(entry, "trace", &narrator, outcome->trace);
    }
    add_failure(root, "error", &narrator, PROPERTY_ASSERTIONS, outcomes->error);
    add_failure(root, "deadlock", &narrator, PROPERTY_DEADLOCK_FREEDOM, outcomes->deadlock);
}

const char *outcomes_report_json(Arena *arena, const OutcomesReport *report) {
    return json_document(arena, fill_report, report);
}
