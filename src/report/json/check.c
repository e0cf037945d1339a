#include "report/json/check.h"

#include "report/json/summary.h"
#include "report/json/trace.h"
#include "report/story/advice.h"
#include "report/story/explain.h"
#include "report/story/notes.h"

static void add_finding(Json properties, const Narrator *narrator, const CheckReport *report,
                        size_t index) {
    const Result *result = report->result;
    const Finding *finding = &result->findings.items[index];
    const Json entry = json_add_object(properties, finding->name);
    json_add_string(entry, "verdict", verdict_name(finding->verdict));
    if (result->with_atomic)
        json_add_string(entry, "with_atomic",
                        verdict_name(advice_verdict_with_atomic(result, finding)));
    if (finding->verdict == VERDICT_UNKNOWN) {
        json_add_string(entry, "reason", explain_finding(narrator, result, finding));
    } else if (finding->verdict == VERDICT_VIOLATED) {
        json_add_string(entry, "summary", explain_ending(narrator, finding->trace));
        json_add_string(entry, "explanation", explain_finding(narrator, result, finding));
        json_add_strings(entry, "files", report->files ? report->files[index] : (Strings){0});
        trace_json_add(entry, "trace", narrator, finding->trace);
    } else {
        if (finding->property == PROPERTY_BOUNDED_WAITING)
            json_add_integer(entry, result->bound_exact ? "bound" : "bound_at_most", result->bound);
        if (result->coverage.buffer_filled)
            json_add_integer(entry, "buffer_limit", narrator->model->options.buffer_size);
    }
}

static void add_qualifications(Json root, const Model *model, const Result *result) {
    const Json never_enter = json_add_array(root, "never_enter");
    for (size_t p = 0; p < model->processes.count; p++)
        if (result->never_enter & ACTOR_BIT(p))
            json_add_string(never_enter, NULL, model->processes.items[p].name);
    const Json unbounded = json_add_array(root, "unbounded");
    for (size_t i = 0; i < result->unbounded.count; i++)
        json_add_string(unbounded, NULL, result->unbounded.items[i].growth->name);
    json_add_string(root, "strongest_non_blocking", property_name(notes_strongest_class(result)));
}

static void fill_report(Json root, const void *context) {
    const CheckReport *report = context;
    const Model *model = report->subject->model;
    const Narrator narrator = narrator_create(root.arena, model);
    summary_add_json(root, report->subject, &report->result->coverage,
                     notes_of_result(root.arena, model, report->result));
    add_qualifications(root, model, report->result);
    const Json properties = json_add_object(root, "properties");
    for (size_t index = 0; index < report->result->findings.count; index++)
        add_finding(properties, &narrator, report, index);
}

const char *check_report_json(Arena *arena, const CheckReport *report) {
    return json_document(arena, fill_report, report);
}
