#include "report/dot/graph.h"

#include "platform/isolate.h"

#include <graphviz/cgraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
    dot_set_default(dot, DOT_NODE, "fontname", "Helvetica");
    dot_set_default(dot, DOT_EDGE, "fontname", "Helvetica");
    dot_set_default(dot, DOT_NODE, "label", "\\N");
    document->draw(dot, document->context);

    size_t length;
    FILE *stream = required(dot, open_memstream(&document->written, &length));
    const bool written = agwrite(dot.graph, stream) == 0 && !ferror(stream);
    if (fclose(stream) == 0 && written && document->written)
        document->text = string_copy(dot.arena, document->written, length);
}

// cgraph writes subgraphs in the order of their ids, and by default a named object's id is the
// address of its name, which varies with the heap. Where this declines a name, cgraph keeps the
// name itself and takes the next serial number, so they come out in the order they were made.
static long map_name_to_id(void *state, int kind, char *name, IDTYPE *id, int create) {
    return kind == AGRAPH && name ? 0 : AgIdDisc.map(state, kind, name, id, create);
}

static const char *write_document(void *context) {
    DotDocument *document = context;
    Arena *arena = document->dot.arena;
    Agiddisc_t ids = AgIdDisc;
    ids.map = map_name_to_id;
    Agdisc_t discipline = AgDefaultDisc;
    discipline.id = &ids;
    document->dot.graph = agopen(writable(arena, document->name), Agdirected, &discipline);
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

DotNode *dot_node(Dot dot, const char *name) {
    return required(dot, agnode(dot.graph, writable(dot.arena, name), 1));
}

Dot dot_subgraph(Dot dot, const char *name) {
    return (Dot){dot.arena, required(dot, agsubg(dot.graph, writable(dot.arena, name), 1))};
}

DotEdge *dot_edge(Dot dot, DotNode *from, DotNode *to) {
    return required(dot, agedge(dot.graph, (Agnode_t *)from, (Agnode_t *)to, NULL, 1));
}

DotEdge *dot_find_edge(Dot dot, DotNode *from, DotNode *to) {
    return (DotEdge *)agedge(dot.graph, (Agnode_t *)from, (Agnode_t *)to, NULL, 0);
}

static void set_attribute(Dot dot, void *object, const char *attribute, char *value) {
    char unset[] = "";
    if (agsafeset(object, writable(dot.arena, attribute), value, unset) != 0)
        arena_fail(dot.arena);
}

void dot_set(Dot dot, void *object, const char *attribute, const char *value) {
    set_attribute(dot, object, attribute, writable(dot.arena, value));
}

void dot_set_default(Dot dot, DotKind kind, const char *attribute, const char *value) {
    static const int kinds[] = {[DOT_GRAPH] = AGRAPH, [DOT_NODE] = AGNODE, [DOT_EDGE] = AGEDGE};
    required(dot, agattr(dot.graph, kinds[kind], writable(dot.arena, attribute),
                         writable(dot.arena, value)));
}

const char *dot_get(Dot dot, void *object, const char *attribute) {
    const char *value = agget(object, writable(dot.arena, attribute));
    return value ? value : "";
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
