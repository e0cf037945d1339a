#include "report/dot/states.h"

#include "base/phrase.h"
#include "report/dot/label.h"
#include "report/dot/state_label.h"
#include "report/story/describe.h"

// Up to this many states, there is room for the names of variables and the action of each step.
enum { ROOMY_STATES = 24, TITLE_WIDTH = 60, ERROR_WIDTH = 28 };

#define DEADLOCK_FILL "#e3e5e9"

typedef enum { PART_NONE, PART_STEM, PART_LOOP } RunPart;

typedef struct {
    const Narrator *narrator;
    const Diagram *diagram;
    const char *title;
    const Counterexample *marked;
    const StateLabels *labels;
    uint32_t *route; // the node of the marked run after each number of steps
} StateFigure;

static bool on_route(const StateFigure *figure, uint32_t node) {
    for (size_t i = 0; figure->marked && i <= figure->marked->trace->steps.count; i++)
        if (figure->route[i] == node)
            return true;
    return false;
}

static const char *node_label(const StateFigure *figure, uint32_t index) {
    Arena *arena = figure->narrator->arena;
    const DiagramNode *node = &figure->diagram->nodes.items[index];
    const char *label = node->error ? dot_escape_wrapped(arena, node->error, ERROR_WIDTH)
                                    : state_labels_node(figure->labels, index);
    const char *fault = node->violation == PROPERTY_DEADLOCK_FREEDOM   ? "deadlock"
                        : node->violation == PROPERTY_MUTUAL_EXCLUSION ? "both inside"
                        : node->violation == PROPERTY_ASSERTIONS
                            ? (node->error ? "error" : "check fails")
                        : node->error ? "not explored"
                                      : NULL;
    if (!fault)
        return label;
    return string_printf(arena, "%s<br/><font color=\"" DOT_BAD "\"><b>%s</b></font>", label,
                         fault);
}

static void mark_node(Dot dot, const StateFigure *figure, DotNode *shape, uint32_t index) {
    const DiagramNode *node = &figure->diagram->nodes.items[index];
    if (on_route(figure, index)) {
        dot_set(dot, shape, "fillcolor", DOT_CHANGED_FILL);
        dot_set(dot, shape, "color", "black");
    }
    if (node->violation != PROPERTY_NONE) {
        dot_set(dot, shape, "color", DOT_BAD);
        dot_set(dot, shape, "penwidth", "2");
        dot_set(dot, shape, "fillcolor",
                node->violation == PROPERTY_DEADLOCK_FREEDOM ? DEADLOCK_FILL : DOT_BAD_FILL);
    }
    if (!node->depth)
        dot_set(dot, shape, "peripheries", "2");
}

static DotNode *draw_node(Dot dot, const StateFigure *figure, uint32_t index) {
    const DiagramNode *node = &figure->diagram->nodes.items[index];
    DotNode *shape = dot_node(dot, string_printf(dot.arena, "s%u", index));
    dot_set(dot, shape, "class", string_printf(dot.arena, "state-%u", index));
    dot_set_html(dot, shape, "label", node_label(figure, index));
    if (!node->error) {
        const ValueStories shared = describe_state(figure->narrator, node->state).shared;
        dot_set_text(dot, shape, "tooltip",
                     phrase_join(dot.arena, describe_values(dot.arena, shared), ", "));
    }
    mark_node(dot, figure, shape, index);
    return shape;
}

// Appends the numbers of the marked run's steps that take this edge.
static RunPart run_part(const StateFigure *figure, const DiagramEdge *edge, Strings *numbers) {
    Arena *arena = figure->narrator->arena;
    RunPart part = PART_NONE;
    for (size_t i = 0; figure->marked && i < figure->marked->trace->steps.count; i++) {
        const Trace *trace = figure->marked->trace;
        const Move move = trace->steps.items[i].move;
        if (figure->route[i] == edge->from && move.actor == edge->step.move.actor &&
            move.choice == edge->step.move.choice) {
            part = i >= trace->loop_start ? PART_LOOP : PART_STEM;
            VEC_PUSH(arena, numbers, string_printf(arena, "%zu", i + 1));
        }
    }
    return part;
}

static void draw_edge(Dot dot, const StateFigure *figure, const DiagramEdge *edge,
                      DotNode **shapes) {
    const DiagramNode *nodes = figure->diagram->nodes.items;
    const StepStory story = narrate_step(figure->narrator, nodes[edge->from].state, &edge->step);
    // Drawn backwards, an edge to an earlier state leaves the states in order of distance.
    const bool returns = nodes[edge->to].depth < nodes[edge->from].depth;
    DotEdge *arrow = returns ? dot_edge(dot, shapes[edge->to], shapes[edge->from])
                             : dot_edge(dot, shapes[edge->from], shapes[edge->to]);
    if (returns)
        dot_set(dot, arrow, "dir", "back");
    dot_set(dot, arrow, "color", dot_process_colour(story.process));
    dot_set(dot, arrow, "fontcolor", dot_process_colour(story.process));
    dot_set_text(
        dot, arrow, "tooltip",
        string_printf(dot.arena, "%s: %s", story.actor, narrate_summary(dot.arena, &story)));
    Strings numbers = {0};
    const RunPart part = run_part(figure, edge, &numbers);
    const char *label = phrase_join(dot.arena, numbers, ",");
    if (figure->diagram->nodes.count <= ROOMY_STATES)
        label = string_printf(dot.arena, "%s%s%s", label, *label ? ". " : "", story.action);
    if (*label)
        dot_set_text(dot, arrow, "label", string_printf(dot.arena, "  %s ", label));
    if (part != PART_NONE)
        dot_set(dot, arrow, "penwidth", "3.5");
    if (part == PART_LOOP)
        dot_set(dot, arrow, "style", "dashed");
}

static const char *caption(const StateFigure *figure) {
    Arena *arena = figure->narrator->arena;
    Text text = {.arena = arena};
    text_printf(&text,
                "<table border=\"0\" cellspacing=\"0\" cellpadding=\"1\"><tr><td colspan=\"2\">"
                "<b>%s</b>: %s, %s; a double border is a start</td></tr>",
                dot_escape(arena, figure->title, TITLE_WIDTH),
                phrase_count(arena, figure->diagram->nodes.count, "state"),
                phrase_count(arena, figure->diagram->edges.count, "step"));
    if (figure->marked)
        text_printf(&text,
                    "<tr><td colspan=\"2\" bgcolor=\"" DOT_CHANGED_FILL
                    "\">The thick run violates %s%s</td></tr>",
                    dot_escape_wrapped(arena, figure->marked->title, TITLE_WIDTH),
                    figure->marked->trace->loop_start == NO_LOOP ? ""
                                                                 : "; its dashed part repeats");
    text_printf(&text, "%s</table>", state_labels_key(figure->labels));
    return text_string(&text);
}

static void set_defaults(Dot dot) {
    static const struct {
        DotKind kind;
        const char *attribute, *value;
    } defaults[] = {
        {DOT_GRAPH, "nodesep", "0.12"},   {DOT_GRAPH, "ranksep", "0.3"},
        {DOT_GRAPH, "fontsize", "12"},    {DOT_GRAPH, "mclimit", "4"},
        {DOT_NODE, "shape", "box"},       {DOT_NODE, "style", "rounded,filled"},
        {DOT_NODE, "fillcolor", "white"}, {DOT_NODE, "color", DOT_FAINT},
        {DOT_NODE, "fontsize", "12"},     {DOT_NODE, "margin", "0.06,0.03"},
        {DOT_NODE, "width", "0.3"},       {DOT_NODE, "height", "0.3"},
        {DOT_EDGE, "fontsize", "11"},     {DOT_EDGE, "arrowsize", "0.6"},
    };
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        dot_set_default(dot, defaults[i].kind, defaults[i].attribute, defaults[i].value);
}

static void draw(Dot dot, const void *context) {
    const StateFigure *figure = context;
    const Diagram *diagram = figure->diagram;
    set_defaults(dot);
    dot_set_html(dot, dot.graph, "label", caption(figure));
    DotNode **shapes = ARENA_ARRAY(dot.arena, DotNode *, diagram->nodes.count);
    for (uint32_t i = 0; i < diagram->nodes.count; i++)
        shapes[i] = draw_node(dot, figure, i);
    for (size_t i = 0; i < diagram->edges.count; i++)
        draw_edge(dot, figure, &diagram->edges.items[i], shapes);
}

const char *state_dot(const Narrator *narrator, const Diagram *diagram, const char *title,
                      const Counterexample *marked) {
    StateFigure figure = {
        narrator,
        diagram,
        title,
        marked,
        state_labels_create(narrator, diagram, diagram->nodes.count <= ROOMY_STATES),
        NULL};
    if (marked) {
        figure.route = ARENA_ARRAY(narrator->arena, uint32_t, marked->trace->steps.count + 1);
        for (size_t i = 0; i <= marked->trace->steps.count; i++)
            figure.route[i] = diagram_locate(diagram, marked->trace, i);
    }
    return dot_document(narrator->arena, "states", draw, &figure);
}
