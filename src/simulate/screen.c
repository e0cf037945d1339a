#include "simulate/screen.h"

#include "base/numbers.h"
#include "base/phrase.h"
#include "base/printable.h"
#include "report/story/describe.h"
#include "report/story/excerpt.h"
#include "report/text/table.h"
#include "simulate/schedule.h"

#include <string.h>

enum {
    NARROWEST_COLUMN = 32,
    COLUMN_MARGIN = 3,
    FEWEST_SOURCE_LINES = 3,
    LINES_PER_BAND = 3,   // round the source: the name, the private values and a rule
    LINES_ELSEWHERE = 11, // besides the bands and the moves
    MOST_CHOICES_SHOWN = 6,
};

static size_t common_indent(Excerpt excerpt, size_t first, size_t end) {
    size_t indent = SIZE_MAX;
    for (size_t i = first; i < end; i++) {
        const char *text = excerpt.items[i].text;
        if (text[strspn(text, " ")])
            indent = least(indent, strspn(text, " "));
    }
    return indent;
}

typedef struct {
    const Narrator *narrator;
    Table table;
    size_t width, lines; // for the source of one process
} ShownSources;

static void put_source(ShownSources *sources, uint32_t process, Location location) {
    Arena *arena = sources->table.arena;
    const Excerpt excerpt = excerpt_of_process(arena, sources->narrator->model, process);
    const size_t lines = least(sources->lines, excerpt.count);
    const uint32_t current = excerpt_find(excerpt, location);
    const size_t centre = current == NONE ? excerpt.count : current;
    const size_t first = least(centre - least(centre, lines / 2), excerpt.count - lines);
    const size_t indent = common_indent(excerpt, first, first + lines);
    for (size_t i = first; i < first + lines; i++) {
        const ExcerptLine *line = &excerpt.items[i];
        const char *text =
            string_printf(arena, "%s%3u %s", i == current ? "▶" : " ", line->location.line,
                          line->text + least(indent, strlen(line->text)));
        table_put(&sources->table, process % sources->table.columns,
                  i == current ? style_process_ink(process) : INK_PLAIN,
                  printable_clip(arena, printable(arena, text), sources->width));
    }
}

static void put_details(Table *table, size_t column, const ProcessStory *story) {
    table_put(table, column, INK_FAINT,
              phrase_join(table->arena, describe_values(table->arena, story->locals), ", "));
    if (story->buffer)
        table_put(table, column, INK_WARNING,
                  string_printf(table->arena, "store buffer: %s", story->buffer));
    table_put(table, column, INK_FAINT, story->processor);
}

// Processes stand side by side, in as many bands as the width needs.
static void write_sources(const Narrator *narrator, const StateStory *story, Style style,
                          size_t height, Text *out) {
    const size_t count = narrator->model->processes.count;
    const size_t fitting = least(count, style_width(style) / NARROWEST_COLUMN);
    const size_t columns = fitting ? fitting : 1;
    const size_t bands = count > columns ? (count - 1) / columns + 1 : 1;
    const size_t room = height - least(height, LINES_ELSEWHERE + count + bands * LINES_PER_BAND);
    ShownSources sources = {narrator,
                            {.arena = out->arena, .columns = columns, .ruled = true},
                            style_width(style) / columns - COLUMN_MARGIN,
                            room > bands * FEWEST_SOURCE_LINES ? room / bands
                                                               : FEWEST_SOURCE_LINES};
    for (uint32_t p = 0; p < count; p++) {
        if (p % columns == 0) {
            table_add_rule(&sources.table, NULL);
            table_add_row(&sources.table);
        }
        const ProcessStory *process = &story->processes[p];
        table_put(&sources.table, p % columns, style_process_ink(p),
                  string_printf(out->arena, "%s: %s", process->name, process->position));
        put_source(&sources, p, process->location);
        put_details(&sources.table, p % columns, process);
    }
    table_add_rule(&sources.table, NULL);
    table_write(&sources.table, style, out);
}

static void add_move(Table *table, const char *word, const char *who, Ink ink, const char *what) {
    table_add_row(table);
    table_put(table, 0, INK_BOLD, string_printf(table->arena, "  %s", word));
    table_put(table, 1, ink, who);
    table_put(table, 2, ink == INK_FAINT ? INK_FAINT : INK_PLAIN, what);
}

static const char *shared_values(const Narrator *narrator, const Word *state) {
    const ValueStories shared = describe_state(narrator, state).shared;
    return phrase_join(narrator->arena, describe_values(narrator->arena, shared), ", ");
}

static const char *option_text(const Narrator *narrator, const Word *before, const Step *step) {
    const StepStory story = narrate_step(narrator, before, step);
    const char *summary = narrate_summary(narrator->arena, &story);
    return before ? summary
                  : string_printf(narrator->arena, "%s (%s)", summary,
                                  shared_values(narrator, step->state));
}

static void add_options(Table *table, const Narrator *narrator, const Word *before, Steps options,
                        const char *who, Ink ink) {
    const size_t shown = least(options.count, MOST_CHOICES_SHOWN);
    for (size_t i = 0; i < shown; i++)
        add_move(table, schedule_word(table->arena, options.items[i].move), who, ink,
                 option_text(narrator, before, &options.items[i]));
    if (shown < options.count)
        add_move(table, "…", who, INK_FAINT,
                 string_printf(table->arena, "and so on, up to %s",
                               schedule_word(table->arena, VEC_LAST(&options).move)));
}

static void write_moves(const Simulation *simulation, Style style, Text *out) {
    const Narrator *narrator = &simulation->narrator;
    const Step *last = trace_last_step(&simulation->trace);
    Table table = {.arena = out->arena, .columns = 3};
    for (uint32_t actor = 0; !last->error && actor < vm_actor_count(narrator->model); actor++) {
        const Steps options = simulation_options(simulation, out->arena, actor);
        const char *name = schedule_actor_name(narrator, actor);
        add_options(&table, narrator, last->state, options, name,
                    style_process_ink(vm_actor_process(narrator->model, actor)));
        if (!options.count && actor < narrator->model->processes.count)
            add_move(&table, "-", name, INK_FAINT, describe_obstacle(narrator, last->state, actor));
    }
    if (!simulation->trace.steps.count && simulation->starts.count > 1)
        add_options(&table, narrator, NULL, simulation->starts, NULL, INK_PLAIN);
    if (table.rows.count) {
        text_add(out, "Next:\n");
        table_write(&table, style, out);
    }
}

static void write_last_step(const Simulation *simulation, Style style, Text *out) {
    const Trace *trace = &simulation->trace;
    const size_t count = trace->steps.count;
    if (!count) {
        style_add_paragraph(out, style, "Start of ", simulation->subject->label);
        return;
    }
    const StepStory story =
        narrate_step(&simulation->narrator, trace_state(trace, count - 1), trace_last_step(trace));
    Strings parts = {0};
    VEC_PUSH(out->arena, &parts,
             string_printf(out->arena, "%s: %s", story.actor, narrate_summary(out->arena, &story)));
    for (size_t i = 0; i < story.changes.count; i++)
        VEC_PUSH(out->arena, &parts, narrate_change(out->arena, &story.changes.items[i]));
    style_add_paragraph(out, style, string_printf(out->arena, "Step %zu. ", count),
                        phrase_join(out->arena, parts, "; "));
}

void screen_write(const Simulation *simulation, Style style, size_t height, Text *out) {
    const Narrator *narrator = &simulation->narrator;
    const Word *state = trace_last_step(&simulation->trace)->state;
    const StateStory story = describe_state(narrator, state);
    write_last_step(simulation, style, out);
    write_sources(narrator, &story, style, height, out);
    if (story.shared.count)
        style_add_paragraph(out, style, "Memory: ", shared_values(narrator, state));
    const char *output = trace_output(out->arena, &simulation->trace);
    if (*output)
        style_add_paragraph(out, style, "Output: ", output);
    write_moves(simulation, style, out);
}
