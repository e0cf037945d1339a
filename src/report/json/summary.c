#include "report/json/summary.h"

#include "report/story/notes.h"

static void add_warnings(Json root, const Diagnostics *diagnostics) {
    const Json warnings = json_add_array(root, "warnings");
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++) {
        const Diagnostic *diagnostic = &diagnostics->list.items[i];
        if (diagnostic->severity != SEVERITY_WARNING)
            continue;
        const Json warning = json_add_object(warnings, NULL);
        json_add_integer(warning, "line", diagnostic->location.line);
        json_add_string(warning, "message", diagnostic->message);
    }
}

void summary_add_json(Json root, const Subject *subject, const Coverage *coverage, Strings notes) {
    static const char *const limits[] = {
        [LIMIT_NONE] = NULL,       [LIMIT_TIME] = "time",           [LIMIT_MEMORY] = "memory",
        [LIMIT_GROWTH] = "growth", [LIMIT_INTERRUPT] = "interrupt", [LIMIT_STEP] = "step",
        [LIMIT_SIZE] = "size",
    };
    subject_add_json(root, subject);
    json_add_integer(root, "states", (int64_t)coverage->states);
    json_add_integer(root, "transitions", (int64_t)coverage->transitions);
    json_add_bool(root, "complete", coverage->complete);
    json_add_string(root, "limit", limits[coverage->limit]);
    json_add_bool(root, "errors_cut_runs", coverage->errors_cut_runs);
    json_add_bool(root, "buffer_filled", coverage->buffer_filled);
    json_add_strings(root, "assumptions",
                     notes_assumptions(root.arena, subject->model, subject->diagnostics));
    add_warnings(root, subject->diagnostics);
    json_add_strings(root, "notes", notes);
}
