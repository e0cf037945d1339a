#include "report/text/summary.h"

#include "base/phrase.h"
#include "base/printable.h"
#include "report/story/notes.h"

void summary_write_heading(const Subject *subject, const Coverage *coverage, Style style,
                           Text *out) {
    Arena *arena = out->arena;
    const size_t processes = subject->model->processes.count;
    style_add(out, style, INK_BOLD, printable(arena, subject->label));
    const Strings defines = settings_spell_defines(arena, &subject->settings);
    if (defines.count)
        text_printf(out, " (%s)", printable(arena, phrase_join(arena, defines, ", ")));
    text_printf(out, ": %zu %s, %s%s\n", processes,
                subject->model->c ? (processes == 1 ? "thread" : "threads")
                : processes == 1  ? "process"
                                  : "processes",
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
