#include "report/text/summary.h"

#include "base/phrase.h"
#include "base/printable.h"
#include "report/story/notes.h"

void summary_write_heading(const Subject *subject, const Coverage *coverage, Style style,
                           Text *out) {
    Arena *arena = out->arena;
    const size_t processes = subject->model->processes.count;
    style_add(out, style, INK_BOLD, printable(arena, subject->label));
    if (subject->defines.count)
        text_printf(out, " (%s)", printable(arena, phrase_join(arena, subject->defines, ", ")));
    text_printf(out, ": %zu process%s, %s%s\n", processes, processes == 1 ? "" : "es",
                phrase_count(arena, coverage->states, "state"),
                coverage->limit == LIMIT_NONE || coverage->complete
                    ? ""
                    : " before the search was cut short");
}

void summary_write_title(const char *title, Ink ink, Style style, Text *out) {
    text_add_char(out, '\n');
    style_add(out, style, ink, printable(out->arena, title));
    text_add_char(out, '\n');
}

static void write_list(const char *title, Ink ink, Strings items, Style style, Text *out) {
    if (items.count)
        summary_write_title(title, ink, style, out);
    for (size_t i = 0; i < items.count; i++)
        style_add_paragraph(out, style, "  - ", items.items[i]);
}

void summary_write_notes(const Subject *subject, Strings notes, Style style, Text *out) {
    write_list("Assumed", INK_BOLD,
               notes_assumptions(out->arena, subject->model, subject->diagnostics), style, out);
    write_list("Note", INK_WARNING, notes, style, out);
}

void summary_write_files(Strings files, Text *out) {
    for (size_t i = 0; i < files.count; i++)
        text_printf(out, "%s%s\n",
                    i ? "          " : "\n  Figure: ", printable(out->arena, files.items[i]));
}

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
