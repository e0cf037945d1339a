#include "report/dot/waits.h"

#include "base/intern.h"
#include "report/dot/label.h"
#include "report/story/describe.h"

#include <string.h>

enum { LABEL_WIDTH = 28, TITLE_WIDTH = 80 };

typedef struct {
    const Narrator *narrator;
    const Waits *waits;
    const char *title;
} Drawing;

static DotNode *process_node(Dot dot, const Drawing *drawing, const StateStory *story,
                             uint32_t process) {
    const ProcessStory *about = &story->processes[process];
    const char *place = about->location.line && !drawing->waits->of[process].in_future
                            ? string_printf(dot.arena, "line %u", about->location.line)
                            : about->position;
    DotNode *node = dot_node(dot, string_printf(dot.arena, "p%u", process));
    dot_set(dot, node, "shape", "ellipse");
    dot_set(dot, node, "color", dot_process_colour(process));
    dot_set(dot, node, "fillcolor", dot_process_fill(process));
    dot_set_html(dot, node, "label",
                 string_printf(dot.arena, "<b>%s</b><br/><font point-size=\"11\">%s</font>",
                               dot_escape(dot.arena, about->name, LABEL_WIDTH),
                               dot_escape(dot.arena, place, LABEL_WIDTH)));
    return node;
}

static const char *resource_kind(const Model *model, const Wait *wait) {
    static const char *const objects[] = {
        [OBJECT_SEMAPHORE] = "semaphore",    [OBJECT_MUTEX] = "mutex",
        [OBJECT_COND] = "condition",         [OBJECT_MONITOR] = "monitor",
        [OBJECT_RWLOCK] = "read-write lock", [OBJECT_BARRIER] = "barrier"};
    _Static_assert(COUNT_OF(objects) == OBJECT_KIND_COUNT, "a word for each kind");
    if (wait->kind == WAIT_OBJECT)
        return objects[model->objects.items[wait->object].kind];
    return wait->kind == WAIT_SPIN ? "a change to" : wait->kind == WAIT_AWAIT ? "await" : " ";
}

static DotNode *resource_node(Dot dot, const Model *model, const Wait *wait, const char *resource,
                              uint32_t number) {
    DotNode *node = dot_node(dot, string_printf(dot.arena, "r%u", number));
    const char *name = *resource ? resource : "nothing that it reads";
    dot_set(dot, node, "shape", "box");
    dot_set(dot, node, "color", DOT_FAINT);
    dot_set(dot, node, "fillcolor", "#f3f4f6");
    dot_set_html(dot, node, "label",
                 string_printf(dot.arena, "<font point-size=\"11\">%s</font><br/><b>%s</b>",
                               resource_kind(model, wait),
                               dot_escape_wrapped(dot.arena, name, LABEL_WIDTH)));
    return node;
}

static void draw_arrow(Dot dot, DotNode *from, DotNode *to, const char *label, const char *colour,
                       bool dashed) {
    DotEdge *edge = dot_edge(dot, from, to);
    dot_set_html(dot, edge, "label",
                 string_printf(dot.arena,
                               "<table border=\"0\" cellspacing=\"0\" "
                               "bgcolor=\"white\"><tr><td>%s</td></tr></table>",
                               label));
    dot_set(dot, edge, "color", colour);
    dot_set(dot, edge, "fontcolor", colour);
    dot_set(dot, edge, "style", dashed ? "dashed" : "solid");
}

static void draw_waits(Dot dot, const Drawing *drawing) {
    static const char *const blames[] = {"held by", "needs a signal from", "written by", "held by"};
    const Model *model = drawing->narrator->model;
    const StateStory story = describe_state(drawing->narrator, drawing->waits->state);
    Interner resources = {.arena = dot.arena};
    ActorSet drawn[MODEL_MAX_PROCESSES] = {0}; // by resource: the holders that it points to
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Wait *wait = &drawing->waits->of[p];
        if (wait->kind == WAIT_NOTHING)
            continue;
        DotNode *waiter = process_node(dot, drawing, &story, p);
        if (wait->obstacle.kind == OBSTACLE_JOIN) {
            draw_arrow(dot, waiter, process_node(dot, drawing, &story, wait->obstacle.thread),
                       "joins", DOT_BAD, wait->in_future);
            continue;
        }
        const char *name = waits_resource(drawing->narrator, drawing->waits, p);
        const uint32_t number = intern_add(&resources, name, strlen(name));
        DotNode *resource = resource_node(dot, model, wait, name, number);
        draw_arrow(dot, waiter, resource, wait->in_future ? "will wait for" : "waits for", DOT_BAD,
                   wait->in_future);
        for (uint32_t holder = 0; holder < model->processes.count; holder++)
            if (wait->blamed & ~drawn[number] & ACTOR_BIT(holder))
                draw_arrow(dot, resource, process_node(dot, drawing, &story, holder),
                           blames[wait->blame], dot_process_colour(holder),
                           wait->blame == BLAME_SIGNALS);
        drawn[number] |= wait->blamed;
    }
}

static void draw(Dot dot, const void *context) {
    const Drawing *drawing = context;
    dot_set(dot, dot.graph, "layout", "circo");
    dot_set(dot, dot.graph, "mindist", "0.9");
    dot_set(dot, dot.graph, "pad", "0.3");
    dot_set(dot, dot.graph, "labelloc", "t");
    dot_set_html(dot, dot.graph, "label",
                 string_printf(dot.arena, "<font point-size=\"18\"><b>%s</b></font><br/> ",
                               dot_escape(dot.arena, drawing->title, TITLE_WIDTH)));
    dot_set_default(dot, DOT_NODE, "style", "filled");
    dot_set_default(dot, DOT_NODE, "penwidth", "1.6");
    dot_set_default(dot, DOT_EDGE, "penwidth", "1.6");
    dot_set_default(dot, DOT_EDGE, "fontsize", "12");
    draw_waits(dot, drawing);
}

const char *waits_dot(const Narrator *narrator, const Waits *waits, const char *title) {
    const Drawing drawing = {narrator, waits, title};
    return dot_document(narrator->arena, "wait_for", draw, &drawing);
}
