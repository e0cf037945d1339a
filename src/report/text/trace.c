#include "report/text/trace.h"

#include "base/phrase.h"
#include "base/printable.h"
#include "base/utf8.h"
#include "report/story/describe.h"
#include "report/text/table.h"

#include <string.h>

enum { COLUMN_STEP, COLUMN_SOURCE, COLUMN_FIRST_PROCESS };

enum {
    MOST_CHANGES = 12,
    NARROWEST_SOURCE = 16,
    WIDEST_SOURCE = 44,
    LANE_WIDTH = 21,         // the least in which a process's actions read well
    WIDTH_BESIDE_LANES = 48, // the same for the other columns together
    ABRIDGED_EDGE = 60,      // steps kept at each end of a stem or loop
};

typedef struct {
    const Narrator *narrator;
    const Trace *trace;
    Table table;
    ActorSet lanes; // the processes that have a column; none where one column names the mover
    size_t source_width;
} TraceTable;

static size_t count_of(ActorSet set) {
    return (size_t)__builtin_popcountll(set);
}

static ActorSet choose_lanes(const Model *model, const Trace *trace, Style style) {
    const size_t width = style_width(style);
    const size_t room =
        width < WIDTH_BESIDE_LANES + 2 * LANE_WIDTH ? 2 : (width - WIDTH_BESIDE_LANES) / LANE_WIDTH;
    ActorSet lanes = 0;
    for (size_t p = 0; model->processes.count <= room && p < model->processes.count; p++)
        lanes |= ACTOR_BIT(p);
    for (size_t i = 0; i < trace->steps.count; i++)
        lanes |= ACTOR_BIT(vm_actor_process(model, trace->steps.items[i].move.actor));
    return count_of(lanes) <= room ? lanes : 0;
}

static size_t choose_source_width(ActorSet lanes, Style style) {
    const size_t taken = WIDTH_BESIDE_LANES + LANE_WIDTH * (lanes ? count_of(lanes) : 2);
    const size_t spare = style_width(style) > taken ? style_width(style) - taken : 0;
    const size_t share = NARROWEST_SOURCE + spare * 2 / 3; // the rest goes to actions and changes
    return share < WIDEST_SOURCE ? share : WIDEST_SOURCE;
}

static size_t action_column(const TraceTable *listing, uint32_t process) {
    return COLUMN_FIRST_PROCESS +
           (listing->lanes ? count_of(listing->lanes & (ACTOR_BIT(process) - 1)) : 1);
}

static void add_heading(TraceTable *listing, const StateStory *start) {
    Table *table = &listing->table;
    table_add_row(table);
    table_put(table, COLUMN_STEP, INK_BOLD, "step");
    table_put(table, COLUMN_SOURCE, INK_BOLD, "line");
    table_put(table, table->columns - 1, INK_BOLD, "changes");
    if (!listing->lanes) {
        table_put(table, COLUMN_FIRST_PROCESS, INK_BOLD, "process");
        table_put(table, COLUMN_FIRST_PROCESS + 1, INK_BOLD, "action");
    }
    for (uint32_t p = 0; p < listing->narrator->model->processes.count; p++) {
        if (listing->lanes & ACTOR_BIT(p)) {
            table_put(table, action_column(listing, p), style_process_ink(p),
                      start->processes[p].name);
            table_put(table, action_column(listing, p), INK_FAINT, start->processes[p].processor);
        }
    }
    table_add_rule(table, NULL);
}

// The statement at `column` of a line that has several, with an ellipsis for the others.
static const char *statement_at(Arena *arena, const char *line, uint32_t column) {
    size_t start = 0, end = 0;
    int depth = 0;
    for (uint32_t at = 0; line[end]; end++) {
        at += utf8_starts_character(line[end]);
        depth += (line[end] == '(') - (line[end] == ')');
        if (depth > 0 || !strchr(";{}", line[end]))
            continue;
        if (at >= column && line[end] != '{')
            break;
        start = at < column ? end + 1 : start;
    }
    end += line[end] != '\0';
    start += strspn(line + start, " ");
    return string_printf(arena, "%s%.*s%s", start ? "… " : "", (int)(end - start), line + start,
                         line[end] ? " …" : "");
}

static const char *source_excerpt(Arena *arena, const StepStory *story, size_t width) {
    const char *text = story->source;
    if (printable_width(text) > width) {
        const char *line = source_line(arena, story->location.source, story->location.line);
        const uint32_t indent = (uint32_t)strspn(line, " \t");
        text = statement_at(arena, text, story->location.column - indent);
    }
    return printable_clip(arena, printable(arena, text), width);
}

static void add_changes(Table *table, const StepStory *story) {
    const size_t column = table->columns - 1;
    for (size_t i = 0; i < story->changes.count && i < MOST_CHANGES; i++)
        table_put(table, column, story->changes.items[i].shared ? INK_BOLD : INK_FAINT,
                  narrate_change(table->arena, &story->changes.items[i]));
    if (story->changes.count > MOST_CHANGES)
        table_put(table, column, INK_FAINT,
                  string_printf(table->arena, "and %zu more", story->changes.count - MOST_CHANGES));
}

static void add_step(TraceTable *listing, size_t index) {
    Table *table = &listing->table;
    Arena *arena = table->arena;
    const StepStory story = narrate_step(listing->narrator, trace_state(listing->trace, index),
                                         &listing->trace->steps.items[index]);
    const size_t column = action_column(listing, story.process);
    const Ink ink = style_process_ink(story.process);
    table_add_row(table);
    table_put(table, COLUMN_STEP, INK_FAINT, string_printf(arena, "%4zu", index + 1));
    if (story.location.line)
        table_put(table, COLUMN_SOURCE, INK_PLAIN,
                  string_printf(arena, "%2u  %s", story.location.line,
                                source_excerpt(arena, &story, listing->source_width)));
    if (!listing->lanes)
        table_put(table, COLUMN_FIRST_PROCESS, ink, story.actor);
    table_put(table, column, ink, story.action);
    for (size_t i = 0; i < story.remarks.count; i++)
        table_put(table, column, ink, story.remarks.items[i]);
    if (story.error)
        table_put(table, column, INK_BAD, string_printf(arena, "error: %s", story.error));
    add_changes(table, &story);
}

static void add_steps(TraceTable *listing, size_t first, size_t end, bool abridged) {
    for (size_t index = first; index < end; index++) {
        if (abridged && index == first + ABRIDGED_EDGE && end - index > 2 * ABRIDGED_EDGE) {
            table_add_rule(&listing->table,
                           string_printf(listing->table.arena,
                                         "steps %zu–%zu are left out here; --json has them",
                                         index + 1, end - ABRIDGED_EDGE));
            index = end - ABRIDGED_EDGE;
        }
        add_step(listing, index);
    }
}

static void write_values(Arena *arena, const char *lead, ValueStories values, Style style,
                         Text *out) {
    if (values.count)
        style_add_paragraph(out, style, lead,
                            phrase_join(arena, describe_values(arena, values), ", "));
}

static void write_trace(const Narrator *narrator, const Trace *trace, Style style, bool abridged,
                        Text *out) {
    Arena *arena = narrator->arena;
    const StateStory start = describe_state(narrator, trace->start.state);
    write_values(arena, "  Start: ", start.shared, style, out);
    if (!trace->steps.count)
        return;
    const ActorSet lanes = choose_lanes(narrator->model, trace, style);
    const Table table = {.arena = arena,
                         .columns = COLUMN_FIRST_PROCESS + (lanes ? count_of(lanes) : 2) + 1,
                         .ruled = true,
                         .rigid = 1 << COLUMN_SOURCE};
    TraceTable listing = {narrator, trace, table, lanes, choose_source_width(lanes, style)};
    add_heading(&listing, &start);
    const bool loops = trace->loop_start != NO_LOOP;
    add_steps(&listing, 0, loops ? trace->loop_start : trace->steps.count, abridged);
    if (loops) {
        table_add_rule(&listing.table, "the loop starts here");
        add_steps(&listing, trace->loop_start, trace->steps.count, abridged);
        table_add_rule(&listing.table,
                       string_printf(arena, "back to step %zu, for ever", trace->loop_start + 1));
    }
    text_add_char(out, '\n');
    table_write(&listing.table, style, out);
}

void trace_text_write(const Narrator *narrator, const Trace *trace, Style style, Text *out) {
    write_trace(narrator, trace, style, false, out);
}

void trace_text_write_abridged(const Narrator *narrator, const Trace *trace, Style style,
                               Text *out) {
    write_trace(narrator, trace, style, true, out);
}

void trace_text_write_state(const Narrator *narrator, const Word *state, Style style, Text *out) {
    Arena *arena = narrator->arena;
    const StateStory story = describe_state(narrator, state);
    Table table = {.arena = arena, .columns = 3};
    for (uint32_t p = 0; p < narrator->model->processes.count; p++) {
        const ProcessStory *process = &story.processes[p];
        table_add_row(&table);
        table_put(&table, 0, style_process_ink(p), process->name);
        table_put(&table, 1, INK_PLAIN, process->position);
        table_put(&table, 2, INK_PLAIN, process->obstacle);
        table_put(&table, 2, INK_FAINT, process->processor);
        table_put(&table, 2, INK_FAINT,
                  phrase_join(arena, describe_values(arena, process->locals), ", "));
        if (process->buffer)
            table_put(&table, 2, INK_PLAIN, string_printf(arena, "buffer = {%s}", process->buffer));
    }
    table_write(&table, style, out);
    write_values(arena, "  Shared: ", story.shared, style, out);
}
