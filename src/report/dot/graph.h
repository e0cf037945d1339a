// Writes DOT through cgraph, which crashes when an allocation fails. So a graph is drawn in a child
// process (platform/isolate.h): only its text comes back, and running out of memory fails the
// arena.
#ifndef REPORT_DOT_GRAPH_H
#define REPORT_DOT_GRAPH_H

#include "base/text.h"

#include <graphviz/cgraph.h>
#include <stdint.h>

#define DOT_BAD "#c62828"
#define DOT_BAD_FILL "#fdecea"
#define DOT_CHANGED_FILL "#fff1a8"
#define DOT_FAINT "#6b7280"

typedef struct {
    Arena *arena;
    Agraph_t *graph;
} Dot;

// The text of the directed graph that draw() draws. The fonts are already set.
const char *dot_document(Arena *arena, const char *name, void (*draw)(Dot dot, const void *context),
                         const void *context);

// Finds or makes it. Names are the caller's own, never the user's text.
Agnode_t *dot_node(Dot dot, const char *name);
Dot dot_subgraph(Dot dot, const char *name);

// Always a new edge.
Agedge_t *dot_edge(Dot dot, Agnode_t *from, Agnode_t *to);

// `object` is a graph, a node or an edge. dot_set() takes the caller's own words, such as a shape.
void dot_set(Dot dot, void *object, const char *attribute, const char *value);
void dot_set_default(Dot dot, int kind, const char *attribute, const char *value); // AGNODE, AGEDGE

// Any text, shown as it is; a newline breaks the line.
void dot_set_text(Dot dot, void *object, const char *attribute, const char *text);

// An HTML-like label, with at least one tag. Put the user's text through dot_escape().
void dot_set_html(Dot dot, void *object, const char *attribute, const char *html);

// Any text for an HTML-like label, clipped to `width` columns; never empty.
const char *dot_escape(Arena *arena, const char *text, size_t width);

// The same, wrapped into lines of `width` columns.
const char *dot_escape_wrapped(Arena *arena, const char *text, size_t width);

// `#rrggbb`: a dark colour for a process's lines and text, and a pale one to go behind them.
const char *dot_process_colour(uint32_t process);
const char *dot_process_fill(uint32_t process);

#endif
