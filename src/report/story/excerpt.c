#include "report/story/excerpt.h"

#include "base/text.h"
#include "report/story/narrate.h"

#include <string.h>

enum { LONGEST_BRIDGE = 4, TAB_WIDTH = 4 };

typedef enum { LINE_NO_CODE, LINE_FOREIGN, LINE_OWN } Ownership;

typedef struct {
    Arena *arena;
    const Source *source;
    uint32_t last;    // line
    Ownership *lines; // by number, with one to spare at each end
} Page;

static void claim(Page *page, Location location, Ownership ownership) {
    if (location.source == page->source && location.line && location.line <= page->last &&
        page->lines[location.line] < ownership)
        page->lines[location.line] = ownership;
}

static void claim_process(Page *page, const Process *process, Ownership ownership) {
    claim(page, process->location, ownership);
    for (size_t i = 0; i < process->code.instructions.count; i++)
        claim(page, process->code.instructions.items[i].location, ownership);
}

static const char *bare_line(const Page *page, uint32_t line) {
    return narrate_source(page->arena, (Location){page->source, line, 1});
}

static bool opens_block(const char *line) {
    return *line && line[strlen(line) - 1] == '{';
}

static bool closes_block(const char *line) {
    return *line == '}' || strncmp(line, "end", 3) == 0;
}

// Such as a declaration between two functions.
static bool at_margin(const Page *page, uint32_t line) {
    return !strchr(" \t", *source_line(page->arena, page->source, line));
}

// Braces, declarations and comments have no instructions, but the text reads badly without them.
static void add_surroundings(Page *page) {
    Ownership *lines = page->lines;
    for (uint32_t line = page->last; line >= 1; line--)
        if (lines[line] == LINE_NO_CODE && lines[line + 1] == LINE_OWN &&
            opens_block(bare_line(page, line)))
            lines[line] = LINE_OWN;
    for (uint32_t line = 1; line <= page->last; line++) {
        if (lines[line] != LINE_NO_CODE || lines[line - 1] != LINE_OWN)
            continue;
        uint32_t next = line;
        while (next <= page->last && next - line < LONGEST_BRIDGE && lines[next] == LINE_NO_CODE)
            next++;
        if ((lines[next] == LINE_OWN && !at_margin(page, line)) ||
            closes_block(bare_line(page, line)))
            lines[line] = LINE_OWN;
    }
}

const char *excerpt_line(Arena *arena, Location location) {
    Text text = {.arena = arena};
    for (const char *line = source_line(arena, location.source, location.line); *line; line++) {
        if (*line == '\t')
            text_printf(&text, "%*s", (int)(TAB_WIDTH - text.length % TAB_WIDTH), "");
        else
            text_add_char(&text, *line);
    }
    return text_string(&text);
}

Excerpt excerpt_of_process(Arena *arena, const Model *model, uint32_t process) {
    Excerpt excerpt = {0};
    for (size_t s = 0; s < model->sources.count; s++) {
        const Source *source = model->sources.items[s];
        Page page = {arena, source, (uint32_t)source->line_starts.count,
                     ARENA_ARRAY(arena, Ownership, source->line_starts.count + 2)};
        for (uint32_t p = 0; p < model->processes.count; p++)
            claim_process(&page, &model->processes.items[p],
                          p == process ? LINE_OWN : LINE_FOREIGN);
        add_surroundings(&page);
        for (uint32_t line = 1; line <= page.last; line++)
            if (page.lines[line] == LINE_OWN)
                VEC_PUSH(arena, &excerpt,
                         (ExcerptLine){{source, line, 1},
                                       excerpt_line(arena, (Location){source, line, 1}),
                                       excerpt.count && page.lines[line - 1] != LINE_OWN});
    }
    return excerpt;
}

uint32_t excerpt_find(Excerpt excerpt, Location location) {
    for (uint32_t i = 0; i < excerpt.count; i++)
        if (excerpt.items[i].location.source == location.source &&
            excerpt.items[i].location.line == location.line)
            return i;
    return NONE;
}
