#include "report/dot/graph.h"

#include "base/printable.h"
#include "platform/isolate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// dot rejects an unbroken label of 16,384 bytes, and an escape takes up to six for a column.
enum { WIDEST_LINE = 200, MOST_LINES = 12 };

static const struct {
    const char *colour, *fill;
} PALETTE[] = {
    {"#0b62a4", "#e1effa"}, {"#b85c00", "#fdeedc"}, {"#00795c", "#dff4ec"}, {"#8e3f97", "#f4e6f6"},
    {"#6b6b00", "#f3f3d6"}, {"#00758a", "#dcf3f7"}, {"#7a4b32", "#f1e8e2"}, {"#4646b8", "#e7e7fa"},
};

typedef struct {
    Dot dot;
    const char *name;
    void (*draw)(Dot dot, const void *context);
    const void *context;
    char *written;
    const char *text;
} DotDocument;

// cgraph takes `char *` for strings that it only reads.
static char *writable(Arena *arena, const char *text) {
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

static void *required(Dot dot, void *object) {
    if (!object)
        arena_fail(dot.arena);
    return object;
}

static void build_document(void *context) {
    DotDocument *document = context;
    const Dot dot = document->dot;
    dot_set(dot, dot.graph, "fontname", "Helvetica");
    dot_set_default(dot, AGNODE, "fontname", "Helvetica");
    dot_set_default(dot, AGEDGE, "fontname", "Helvetica");
    dot_set_default(dot, AGNODE, "label", "\\N");
    document->draw(dot, document->context);

    size_t length;
    FILE *stream = required(dot, open_memstream(&document->written, &length));
    const bool written = agwrite(dot.graph, stream) == 0 && !ferror(stream);
    if (fclose(stream) == 0 && written && document->written)
        document->text = string_copy(dot.arena, document->written, length);
}

static const char *write_document(void *context) {
    DotDocument *document = context;
    Arena *arena = document->dot.arena;
    document->dot.graph = agopen(writable(arena, document->name), Agdirected, NULL);
    required(document->dot, document->dot.graph);
    const bool built = arena_try(arena, build_document, document);
    free(document->written);
    agclose(document->dot.graph);
    if (!built || !document->text)
        arena_fail(arena);
    return document->text;
}

const char *dot_document(Arena *arena, const char *name, void (*draw)(Dot dot, const void *context),
                         const void *context) {
    DotDocument document = {
        .dot = {.arena = arena}, .name = name, .draw = draw, .context = context};
    return isolate_text(arena, write_document, &document);
}

Agnode_t *dot_node(Dot dot, const char *name) {
    return required(dot, agnode(dot.graph, writable(dot.arena, name), 1));
}

Dot dot_subgraph(Dot dot, const char *name) {
    return (Dot){dot.arena, required(dot, agsubg(dot.graph, writable(dot.arena, name), 1))};
}

Agedge_t *dot_edge(Dot dot, Agnode_t *from, Agnode_t *to) {
    return required(dot, agedge(dot.graph, from, to, NULL, 1));
}

static void set_attribute(Dot dot, void *object, const char *attribute, char *value) {
    char unset[] = "";
    if (agsafeset(object, writable(dot.arena, attribute), value, unset) != 0)
        arena_fail(dot.arena);
}

void dot_set(Dot dot, void *object, const char *attribute, const char *value) {
    set_attribute(dot, object, attribute, writable(dot.arena, value));
}

void dot_set_default(Dot dot, int kind, const char *attribute, const char *value) {
    required(dot,
             agattr(dot.graph, kind, writable(dot.arena, attribute), writable(dot.arena, value)));
}

// Graphviz reads entities in plain labels too. Escaping `<` there also keeps a plain label from
// equalling an HTML one, with which cgraph would confuse it.
static void add_escaped(Text *out, const char *text) {
    for (const char *start = text; *text; text++) {
        if (*text == '\\')
            text_add(out, "\\\\");
        else if (*text == '&')
            text_add(out, "&amp;");
        else if (*text == '<')
            text_add(out, "&lt;");
        else if (*text == '>')
            text_add(out, "&gt;");
        else if (*text == '"')
            text_add(out, "&quot;");
        else if (*text ==
                 ']') // Graphviz misplaces one that opens a text, and refuses a run of them
            text_add(out, text == start || text[1] == ']' ? "&#93;" : "]");
        else
            text_add_char(out, *text);
    }
}

void dot_set_text(Dot dot, void *object, const char *attribute, const char *text) {
    Text label = {.arena = dot.arena};
    for (;;) {
        const char *end = string_find_or_end(text, '\n');
        const char *line = printable(dot.arena, string_copy(dot.arena, text, (size_t)(end - text)));
        add_escaped(&label, printable_clip(dot.arena, line, WIDEST_LINE));
        if (!*end)
            break;
        text_add(&label, "\\n");
        text = end + 1;
    }
    dot_set(dot, object, attribute, text_string(&label));
}

void dot_set_html(Dot dot, void *object, const char *attribute, const char *html) {
    // A line break inside a tag shows nothing, and keeps the label within dot's limit on a line.
    Text broken = {.arena = dot.arena};
    for (; *html; html++) {
        if (strncmp(html, "<tr>", 4) == 0 || strncmp(html, "<br", 3) == 0) {
            text_add_bytes(&broken, html, 3);
            text_add_char(&broken, '\n');
            html += 3;
            if (!*html)
                break;
        }
        text_add_char(&broken, *html);
    }
    // The reference is left for agclose(), since Graphviz versions disagree about agstrfree().
    char *label = agstrdup_html(dot.graph, writable(dot.arena, text_string(&broken)));
    set_attribute(dot, object, attribute, required(dot, label));
}

const char *dot_escape(Arena *arena, const char *text, size_t width) {
    Text escaped = {.arena = arena};
    add_escaped(&escaped, printable_clip(arena, printable(arena, text), width));
    return escaped.length ? text_string(&escaped) : " ";
}

const char *dot_escape_wrapped(Arena *arena, const char *text, size_t width) {
    const char *clipped = printable_clip(arena, printable(arena, text), width * MOST_LINES);
    const Strings lines = printable_wrap(arena, clipped, width);
    Text escaped = {.arena = arena};
    for (size_t i = 0; i < lines.count; i++)
        text_printf(&escaped, "%s%s", i ? "<br/>" : "", dot_escape(arena, lines.items[i], width));
    return text_string(&escaped);
}

const char *dot_process_colour(uint32_t process) {
    return PALETTE[process % COUNT_OF(PALETTE)].colour;
}

const char *dot_process_fill(uint32_t process) {
    return PALETTE[process % COUNT_OF(PALETTE)].fill;
}
