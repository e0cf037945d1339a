// Writes DOT. This is the only interface to cgraph, and graph.c the only file that calls it.
//
// cgraph crashes when an allocation fails. So a graph is drawn in a child process
// (platform/isolate.h): only its text comes back, and running out of memory fails the arena.
#ifndef REPORT_DOT_GRAPH_H
#define REPORT_DOT_GRAPH_H

#include "base/text.h"

typedef struct DotNode DotNode;
typedef struct DotEdge DotEdge;
typedef enum { DOT_GRAPH, DOT_NODE, DOT_EDGE } DotKind;

// A graph or a subgraph.
typedef struct {
    Arena *arena;
    void *graph;
} Dot;

// The text of the directed graph that draw() draws. The fonts are already set.
const char *dot_document(Arena *arena, const char *name, void (*draw)(Dot dot, const void *context),
                         const void *context);

// Finds or makes it. Names are the caller's own, never the user's text.
DotNode *dot_node(Dot dot, const char *name);
Dot dot_subgraph(Dot dot, const char *name);

// Always a new edge.
DotEdge *dot_edge(Dot dot, DotNode *from, DotNode *to);

// One that has been made, or NULL.
DotEdge *dot_find_edge(Dot dot, DotNode *from, DotNode *to);

// `object` is a graph, a node or an edge. dot_set() takes the caller's own words, such as a shape.
void dot_set(Dot dot, void *object, const char *attribute, const char *value);
void dot_set_default(Dot dot, DotKind kind, const char *attribute, const char *value);
const char *dot_get(Dot dot, void *object, const char *attribute); // "" if it is not set

// An HTML-like label, with at least one tag. Put the user's text through dot_escape().
void dot_set_html(Dot dot, void *object, const char *attribute, const char *html);

#endif
