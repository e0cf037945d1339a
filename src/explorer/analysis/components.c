#include "explorer/analysis/components.h"

#include <string.h>

// While a state is on the stack, its mark is its place there + MARK_FIRST_PLACE.
enum { MARK_UNSEEN = 1, MARK_FIRST_PLACE = 2 };

typedef struct {
    Edges rest;
    uint32_t state;
    Mark lowest; // place that it is known to reach
} Frame;

typedef struct {
    Components *components;
    const Graph *graph;
    const Region *region;
    Mark *marks;
    size_t height, depth; // of the stack and of the frames
    size_t visits;        // to a state, on the way down or up
} Walk;

static ActorSet blocked_among(const Graph *graph, ActorSet present) {
    const size_t processes = graph->model->processes.count;
    return ~(processes < MODEL_MAX_PROCESSES ? present | present >> processes : present);
}

ActorSet graph_owed(const Graph *graph, uint32_t state, EdgeLabel not_owed) {
    const Edges edges = graph_edges(graph, state);
    ActorSet owed = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        owed |= (ActorSet) !(edge->label & (not_owed | STEP_OPTIONAL | EDGE_PREEMPTED))
                << edge_actor(*edge);
    return owed;
}

ActorSet graph_blocked(const Graph *graph, uint32_t state) {
    const Edges edges = graph_edges(graph, state);
    ActorSet present = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        present |= (ActorSet) !(edge->label & STEP_SPURIOUS) << edge_actor(*edge);
    return blocked_among(graph, present);
}

// A target that is still on the stack is in this component.
static void sum_up_edge(const Walk *walk, Edge edge, Component *component) {
    const Mark mark = walk->marks[edge.target];
    if (mark & MARK_DONE) {
        const uint32_t entries = (mark & MARK_COUNT) + ((edge.label & STEP_ENTERS) != 0);
        component->entries = entries > component->entries ? entries : component->entries;
    } else if (mark != MARK_OUTSIDE) {
        component->inside |= edge.label;
        component->moved |= (ActorSet) !(edge.label & STEP_OPTIONAL) << edge_actor(edge);
    }
}

static void sum_up_state(const Walk *walk, uint32_t state, Component *component) {
    const Region *region = walk->region;
    const Edges edges = graph_edges(walk->graph, state);
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        if (edge_passes(region->filter, *edge))
            sum_up_edge(walk, *edge, component);
    component->excused |= ~graph_owed(walk->graph, state, region->not_owed);
    component->absent |= graph_blocked(walk->graph, state);
}

static bool close_component(Walk *walk, size_t place) {
    const uint32_t *stack = walk->components->stack.start;
    Component component = {.states = stack + place, .count = walk->height - place};
    for (size_t i = 0; i < component.count; i++) {
        if (budget_is_spent_at(walk->components->budget, i))
            return false;
        sum_up_state(walk, component.states[i], &component);
    }
    const Mark mark = MARK_DONE | walk->region->judge(walk->region->context, &component);
    for (size_t i = 0; i < component.count; i++)
        walk->marks[component.states[i]] = mark;
    walk->height = place;
    return true;
}

static bool has_room(Pages *pages, Budget *budget, size_t bytes) {
    return bytes <= pages->bytes || pages_reserve(pages, budget, bytes);
}

static bool open_state(Walk *walk, uint32_t state) {
    Components *components = walk->components;
    if (!has_room(&components->stack, components->budget, (walk->height + 1) * sizeof state) ||
        !has_room(&components->frames, components->budget, (walk->depth + 1) * sizeof(Frame)) ||
        budget_is_spent_at(components->budget, walk->visits++))
        return false;
    const Edges edges = graph_edges(walk->graph, state);
    // A walk jumps about the graph, and would wait for each of these in turn.
    __builtin_prefetch(graph_state(walk->graph, state));
    for (const Edge *edge = edges.begin; edge < edges.end; edge++) {
        const uint32_t target = edge->target == NO_STATE ? state : edge->target;
        __builtin_prefetch(&walk->marks[target]);
        __builtin_prefetch(&walk->graph->spans[target]);
    }
    walk->marks[state] = (Mark)walk->height + MARK_FIRST_PLACE;
    ((uint32_t *)components->stack.start)[walk->height++] = state;
    ((Frame *)components->frames.start)[walk->depth++] = (Frame){edges, state, walk->marks[state]};
    return true;
}

// Returns the next target that has not been seen, or NO_STATE.
static uint32_t next_unseen(const Walk *walk, Frame *frame) {
    const EdgeFilter filter = walk->region->filter;
    while (frame->rest.begin < frame->rest.end) {
        const Edge edge = *frame->rest.begin++;
        const Mark mark = edge_passes(filter, edge) ? walk->marks[edge.target] : MARK_DONE;
        if (mark == MARK_UNSEEN)
            return edge.target;
        if (mark != MARK_OUTSIDE && mark < frame->lowest)
            frame->lowest = mark;
    }
    return NO_STATE;
}

static bool walk_from(Walk *walk, uint32_t root) {
    if (!open_state(walk, root))
        return false;
    while (walk->depth) {
        Frame *frame = (Frame *)walk->components->frames.start + walk->depth - 1;
        const uint32_t next = next_unseen(walk, frame);
        if (next != NO_STATE) {
            if (!open_state(walk, next))
                return false;
            continue;
        }
        walk->depth--;
        if (budget_is_spent_at(walk->components->budget, walk->visits++))
            return false;
        if (frame->lowest == walk->marks[frame->state]) {
            if (!close_component(walk, frame->lowest - MARK_FIRST_PLACE))
                return false;
        } else if (frame->lowest < frame[-1].lowest) {
            frame[-1].lowest = frame->lowest;
        }
    }
    return true;
}

static bool start_walk(Walk *walk, Components *components, const Region *region) {
    const Graph *graph = components->graph;
    if (budget_is_spent(components->budget) ||
        !pages_reserve(&components->marks, components->budget, (size_t)graph->count * sizeof(Mark)))
        return false;
    *walk = (Walk){.components = components,
                   .graph = graph,
                   .region = region,
                   .marks = components->marks.start};
    if (components->marked > region->state_limit)
        memset(walk->marks + region->state_limit, 0,
               (components->marked - region->state_limit) * sizeof(Mark));
    components->marked = region->state_limit;
    for (uint32_t state = 0; state < region->state_limit; state++) {
        if (budget_is_spent_at(components->budget, state))
            return false;
        walk->marks[state] = graph->spans[state] & SPAN_EXPANDED &&
                                     (!region->contains || region->contains(region->context, state))
                                 ? MARK_UNSEEN
                                 : MARK_OUTSIDE;
    }
    return true;
}

bool components_mark(Components *components, const Region *region) {
    Walk walk;
    if (!start_walk(&walk, components, region))
        return false;
    // Most edges lead to later states. From the last state back, most walks end at once.
    for (uint32_t state = region->state_limit; state-- > 0;)
        if (walk.marks[state] == MARK_UNSEEN && !walk_from(&walk, state))
            return false;
    return true;
}

static Mark mark_if_rooted_at(void *root, const Component *component) {
    return component->states[0] == *(const uint32_t *)root ? MARK_FAULT : 0;
}

bool components_isolate(Components *components, const Region *region, uint32_t state) {
    Walk walk;
    if (!start_walk(&walk, components, region))
        return false;
    const Region rooted = {.filter = region->filter, .judge = mark_if_rooted_at, .context = &state};
    walk.region = &rooted;
    return walk_from(&walk, state);
}

void components_free(Components *components) {
    components->marked = 0;
    pages_free(&components->marks, components->budget);
    pages_free(&components->stack, components->budget);
    pages_free(&components->frames, components->budget);
}
