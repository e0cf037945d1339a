// The search keeps a stack of the states whose component is still open, and a stack of roots that
// cuts it into stretches, each known to be strongly connected. An edge back into the stack merges
// the stretches above its target. What classify() needs is summed up in the roots on the way, so
// that the edges of a state are read only once.
#include "explorer/analysis/components.h"

#include "explorer/analysis/turns.h"

#include <assert.h>
#include <string.h>

// While a state is on the stack, its mark is its place there + MARK_FIRST_PLACE. That is below
// MARK_DONE, so the least mark of several is that of the deepest state on the stack.
enum { MARK_FIRST_PLACE = 1 };

// No edge that is followed has this flag. Among the pending edges, it lies below those of one state
// and has that state's mark as its target.
enum { END_OF_EDGES = EDGE_PREEMPTED };

typedef struct {
    ActorSet moved;    // have an edge inside that counts as a turn
    ActorSet not_owed; // are owed no step in one of the states
    ActorSet owed;     // are owed a step in one of them
} Turns;

// The fields of these two are those of Component and Turns.
typedef struct {
    ActorSet moved;
    uint32_t entries, inside;
} EdgeSum;

typedef struct {
    ComponentMark mark; // of the first state of its stretch
    bool is_tagged;
    EdgeSum edges;
    ActorSet not_owed, owed, blocked;
} Root;

// Each stage prefetches what the next one reads.
typedef enum { STAGE_PICK, STAGE_PREFETCH, STAGE_OPEN, STAGE_DONE, STAGE_FAILED } DfsStage;

typedef struct {
    Components *components;
    const StateGraph *graph;
    const Subgraph *subgraph;
    MarkSlot *slots;
    EdgeFilter filter;
    size_t height, root_count, pending_count;
    size_t visits;    // to a state, on the way down or up
    uint32_t no_slot; // see followed_target()
    DfsStage stage;
    Edges edges;    // of the next state to be opened
    uint32_t state; // that state
    // The states first_start..next_start have yet to be tried as the start of a search.
    uint32_t first_start, next_start;
    bool again; // a state has been given MARK_AGAIN
} Dfs;

// `present` has the actors that can move. A process counts as one of them if its store buffer does.
static ActorSet blocked_among(const StateGraph *graph, ActorSet present) {
    const size_t processes = graph->model->processes.count;
    return ~(processes < MODEL_MAX_PROCESSES ? present | present >> processes : present);
}

ActorSet graph_owed(const StateGraph *graph, uint32_t state, EdgeLabel not_owed) {
    const Edges edges = graph_edges(graph, state);
    ActorSet owed = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        owed |= edge_actor_unless(*edge, not_owed | STEP_OPTIONAL | EDGE_PREEMPTED);
    return owed;
}

ActorSet graph_blocked(const StateGraph *graph, uint32_t state) {
    const Edges edges = graph_edges(graph, state);
    ActorSet present = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        present |= edge_actor_unless(*edge, STEP_SPURIOUS);
    return blocked_among(graph, present) & ~(graph->twins ? graph->twins[state] : 0);
}

static MarkSlot slot_of_mark(ComponentMark mark) {
    return (MarkSlot)mark << SLOT_MARK_SHIFT;
}

static Root *top_root(const Dfs *dfs) {
    return (Root *)dfs->components->roots.start + dfs->root_count - 1;
}

static bool is_on_stack(ComponentMark mark) {
    return mark - MARK_FIRST_PLACE < MARK_DONE - MARK_FIRST_PLACE;
}

// The marks of neighbours are unpredictable, so this has no branch.
static inline EdgeSum add_edge(EdgeSum sum, Edge edge, ComponentMark target) {
    const uint32_t entries =
        ((target & MARK_COUNT) + ((edge.label & STEP_ENTERS) != 0)) & -(target >> 31);
    const ActorSet if_inside = -(ActorSet)is_on_stack(target);
    return (EdgeSum){sum.moved | (edge_actor_unless(edge, STEP_OPTIONAL) & if_inside),
                     entries > sum.entries ? entries : sum.entries,
                     sum.inside | (edge.label & (uint32_t)if_inside)};
}

static inline void add_to_root(Root *root, EdgeSum sum, ActorSet not_owed, ActorSet owed,
                               ActorSet blocked) {
    root->edges.moved |= sum.moved;
    root->edges.entries = sum.entries > root->edges.entries ? sum.entries : root->edges.entries;
    root->edges.inside |= sum.inside;
    root->not_owed |= not_owed;
    root->owed |= owed;
    root->blocked |= blocked;
}

static inline void push_root(Dfs *dfs, ComponentMark mark, bool is_tagged) {
    dfs->root_count++;
    *top_root(dfs) = (Root){.mark = mark, .is_tagged = is_tagged};
}

// Makes one stretch of all from the state with `mark` up.
static inline void merge_roots(Dfs *dfs, ComponentMark mark) {
    for (Root *top = top_root(dfs); top->mark > mark; top--, dfs->root_count--)
        add_to_root(top - 1, top->edges, top->not_owed, top->owed, top->blocked);
}

static void keep_for_next_round(Dfs *dfs, const Component *component, ActorSet passed_over) {
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->states[i];
        const ActorSet owed = graph_owed(dfs->graph, state, dfs->subgraph->not_owed);
        if (!(turns_of(dfs->graph, component->states[0], state, owed) & passed_over)) {
            dfs->slots[state] |= slot_of_mark(MARK_AGAIN);
            dfs->again = true;
        }
    }
}

static ActorSet moved_inside(const Dfs *dfs, uint32_t state) {
    const Edges edges = graph_edges(dfs->graph, state);
    ActorSet moved = 0;
    for (const Edge *edge = edges.begin; edge < edges.end; edge++)
        if (edge_passes(dfs->subgraph->filter, *edge) &&
            is_on_stack(slot_mark(dfs->slots[edge->target])))
            moved |= edge_actor_unless(*edge, STEP_OPTIONAL);
    return moved;
}

// The sets of a root go by places in each state. This makes them go by situations: see turns.h.
static Turns turns_by_situation(const Dfs *dfs, const Root *root, const uint32_t *states,
                                size_t count) {
    const StateGraph *graph = dfs->graph;
    const ActorSet exchanged = graph->symmetry->exchanged;
    if (graph->renumbers && root->edges.inside & STEP_GROWS)
        return (Turns){root->edges.moved | exchanged, root->not_owed, root->owed};
    Turns turns = {0};
    for (size_t i = 0; i < count && !budget_is_spent_at(dfs->components->budget, i); i++) {
        const ActorSet owed = turns_of(graph, states[0], states[i],
                                       graph_owed(graph, states[i], dfs->subgraph->not_owed));
        turns.moved |= turns_of(graph, states[0], states[i], moved_inside(dfs, states[i]));
        turns.not_owed |= ~owed;
        turns.owed |= owed;
    }
    return turns;
}

static void close_component(Dfs *dfs) {
    const Root *root = top_root(dfs);
    const size_t place = root->mark - MARK_FIRST_PLACE;
    const uint32_t *states = (const uint32_t *)dfs->components->stack.start + place;
    const Turns turns = dfs->graph->symmetry && root->edges.moved
                            ? turns_by_situation(dfs, root, states, dfs->height - place)
                            : (Turns){root->edges.moved, root->not_owed, root->owed};
    const bool weakly_fair = !~(turns.moved | turns.not_owed);
    const ActorSet passed_over = dfs->subgraph->strong_fairness ? turns.owed & ~turns.moved : 0;
    const Component component = {.states = states,
                                 .count = dfs->height - place,
                                 .inside = (EdgeLabel)root->edges.inside,
                                 .moved = root->edges.moved,
                                 .blocked = root->blocked,
                                 .entries = root->edges.entries,
                                 .fair = weakly_fair && !passed_over,
                                 .is_tagged = root->is_tagged};
    const ComponentMark mark =
        MARK_DONE | dfs->subgraph->classify(dfs->subgraph->context, &component);
    for (size_t i = 0; i < component.count; i++)
        dfs->slots[component.states[i]] = slot_of_mark(mark);
    if (weakly_fair && passed_over)
        keep_for_next_round(dfs, &component, passed_over);
    dfs->height = place;
    dfs->root_count--;
}

static bool has_room(Pages *pages, Budget *budget, size_t bytes) {
    return bytes <= pages->bytes || pages_reserve(pages, budget, bytes);
}

static bool can_open_state(Dfs *dfs) {
    Components *components = dfs->components;
    Budget *budget = components->budget;
    const size_t pending = dfs->pending_count + (size_t)(dfs->edges.end - dfs->edges.begin) + 2;
    return has_room(&components->stack, budget, (dfs->height + 1) * sizeof dfs->state) &&
           has_room(&components->roots, budget, (dfs->root_count + 1) * sizeof(Root)) &&
           has_room(&components->pending, budget, pending * sizeof(Edge)) &&
           !budget_is_spent_at(budget, dfs->visits++);
}

// An edge that is not followed leads to the slot after the last, which is outside every subgraph.
static inline uint32_t followed_target(const Dfs *dfs, Edge edge) {
    const bool is_excluded = (edge.label & dfs->filter.excluded_labels) |
                             (dfs->filter.excluded_actors >> edge_actor(edge) & 1);
    const uint32_t target = edge.target | -(uint32_t)is_excluded;
    return target < dfs->no_slot ? target : dfs->no_slot;
}

// Deals with the edges to states that have been seen, and leaves the others pending. A state with
// an edge back into the stack adds to the root there, and gets none of its own.
static void open_state(Dfs *dfs) {
    const unsigned not_owed = dfs->subgraph->not_owed | STEP_OPTIONAL | EDGE_PREEMPTED;
    const ComponentMark mark = (ComponentMark)dfs->height + MARK_FIRST_PLACE;
    const bool is_tagged = dfs->slots[dfs->state] & SLOT_TAGGED;
    Edge *pending = (Edge *)dfs->components->pending.start + dfs->pending_count;
    ComponentMark deepest = mark;
    EdgeSum sum = {0};
    ActorSet owed = 0, present = 0;
    dfs->slots[dfs->state] = slot_of_mark(mark);
    *pending++ = (Edge){mark, END_OF_EDGES};
    for (const Edge *at = dfs->edges.begin, *end = dfs->edges.end; at < end; at++) {
        const Edge edge = *at;
        const MarkSlot slot = dfs->slots[followed_target(dfs, edge)];
        const ComponentMark target = slot_mark(slot);
        deepest = target - 1 < deepest - 1 ? target : deepest; // MARK_OUTSIDE wraps round
        owed |= edge_actor_unless(edge, not_owed);
        present |= edge_actor_unless(edge, STEP_SPURIOUS);
        sum = add_edge(sum, edge, target);
        __builtin_prefetch(span_edges(dfs->graph, slot & -(slot & SLOT_UNSEEN)).begin);
        *pending = edge;
        pending += slot & SLOT_UNSEEN;
    }
    dfs->pending_count = (size_t)(pending - (Edge *)dfs->components->pending.start);
    ((uint32_t *)dfs->components->stack.start)[dfs->height++] = dfs->state;
    if (deepest == mark)
        push_root(dfs, mark, is_tagged);
    else
        merge_roots(dfs, deepest);
    add_to_root(top_root(dfs), sum, ~owed, owed, blocked_among(dfs->graph, present));
}

// An edge stays pending while its target is searched, and is then summed up like any other. Returns
// NO_STATE when none is left.
static uint32_t follow_pending(Dfs *dfs) {
    enum { LOOK_AHEAD = 6 };
    const Edge *pending = dfs->components->pending.start;
    for (; dfs->pending_count; dfs->pending_count--) {
        const Edge edge = pending[dfs->pending_count - 1];
        if (dfs->pending_count > LOOK_AHEAD)
            __builtin_prefetch(&dfs->slots[pending[dfs->pending_count - 1 - LOOK_AHEAD].target]);
        if (edge.label & END_OF_EDGES) {
            if (top_root(dfs)->mark == edge.target)
                close_component(dfs);
            continue;
        }
        if (dfs->slots[edge.target] & SLOT_UNSEEN)
            return edge.target;
        const ComponentMark target = slot_mark(dfs->slots[edge.target]);
        assert(target != MARK_OUTSIDE);
        merge_roots(dfs, target);
        top_root(dfs)->edges = add_edge(top_root(dfs)->edges, edge, target);
    }
    assert(dfs->height == 0); // every state that was reached is in a finished component
    return NO_STATE;
}

// Most edges lead to later states. So with starts taken from the last state back, most of their
// successors are finished already, and the stack stays shallow.
static uint32_t next_start(Dfs *dfs) {
    while (dfs->next_start > dfs->first_start)
        if (dfs->slots[--dfs->next_start] & SLOT_UNSEEN)
            return dfs->next_start;
    return NO_STATE;
}

static DfsStage pick_state(Dfs *dfs) {
    dfs->state = follow_pending(dfs);
    if (dfs->state == NO_STATE)
        dfs->state = next_start(dfs);
    if (dfs->state == NO_STATE)
        return STAGE_DONE;
    dfs->edges = span_edges(dfs->graph, dfs->slots[dfs->state]);
    __builtin_prefetch(dfs->edges.begin);
    __builtin_prefetch(dfs->edges.end);
    return STAGE_PREFETCH;
}

static DfsStage advance(Dfs *dfs) {
    switch (dfs->stage) {
    case STAGE_PREFETCH:
        for (const Edge *edge = dfs->edges.begin; edge < dfs->edges.end; edge++)
            __builtin_prefetch(&dfs->slots[followed_target(dfs, *edge)]);
        return STAGE_OPEN;
    case STAGE_OPEN:
        if (!can_open_state(dfs))
            return STAGE_FAILED;
        open_state(dfs);
        // fall through
    case STAGE_PICK:
        return pick_state(dfs);
    default:
        return dfs->stage;
    }
}

static bool run_by_turns(Dfs *searches, size_t count) {
    for (size_t going = count; going;) {
        going = 0;
        for (Dfs *dfs = searches; dfs < searches + count; dfs++) {
            dfs->stage = advance(dfs);
            if (dfs->stage == STAGE_FAILED)
                return false;
            going += dfs->stage != STAGE_DONE;
        }
    }
    return true;
}

static MarkSlot unseen_slot(const Dfs *dfs, uint32_t state) {
    const Subgraph *subgraph = dfs->subgraph;
    const bool is_tagged = subgraph->tags && subgraph->tags(subgraph->context, state);
    return (dfs->graph->spans[state] & ~(MarkSlot)SLOT_TAGGED) | (is_tagged ? SLOT_TAGGED : 0);
}

static bool start_search(Dfs *dfs, Components *components, const Subgraph *subgraph) {
    const StateGraph *graph = components->graph;
    if (budget_is_spent(components->budget) ||
        !pages_reserve(&components->slots, components->budget,
                       ((size_t)graph->count + 1) * sizeof(MarkSlot)))
        return false;
    *dfs = (Dfs){.components = components,
                 .graph = graph,
                 .subgraph = subgraph,
                 .slots = components->slots.start,
                 .filter = subgraph->filter,
                 .no_slot = graph->count,
                 .next_start = subgraph->state_limit};
    if (components->marked > subgraph->state_limit)
        memset(dfs->slots + subgraph->state_limit, 0,
               (components->marked - subgraph->state_limit) * sizeof(MarkSlot));
    components->marked = subgraph->state_limit;
    for (uint32_t state = 0; state < subgraph->state_limit; state++) {
        if (budget_is_spent_at(components->budget, state))
            return false;
        const bool is_inside =
            graph->spans[state] & SPAN_EXPANDED &&
            (!subgraph->contains || subgraph->contains(subgraph->context, state));
        dfs->slots[state] = is_inside ? unseen_slot(dfs, state) : slot_of_mark(MARK_OUTSIDE);
    }
    return true;
}

// Returns whether there is another round. In each, one more actor is owed no step in what is left
// of a component, so there are no more rounds than actors.
static bool start_next_round(Dfs *dfs, uint32_t end) {
    if (!dfs->again)
        return false;
    dfs->again = false;
    dfs->stage = STAGE_PICK;
    dfs->next_start = end;
    for (uint32_t state = 0; state < dfs->subgraph->state_limit; state++)
        if (slot_mark(dfs->slots[state]) & MARK_AGAIN)
            dfs->slots[state] = unseen_slot(dfs, state);
    return true;
}

bool components_mark_several(Components *components, const Subgraph *subgraphs, size_t count) {
    Dfs searches[MAX_INTERLEAVED];
    assert(count <= MAX_INTERLEAVED);
    for (size_t i = 0; i < count; i++)
        if (!start_search(&searches[i], &components[i], &subgraphs[i]))
            return false;
    for (bool again = true; again;) {
        if (!run_by_turns(searches, count))
            return false;
        again = false;
        for (size_t i = 0; i < count; i++)
            again |= start_next_round(&searches[i], subgraphs[i].state_limit);
    }
    return !components->budget->limit;
}

bool components_mark(Components *components, const Subgraph *subgraph) {
    return components_mark_several(components, subgraph, 1);
}

typedef struct {
    uint32_t root;
    bool must_be_fair;
} Isolation;

static ComponentMark mark_if_rooted_at(void *context, const Component *component) {
    const Isolation *isolation = context;
    return component->states[0] == isolation->root && (component->fair || !isolation->must_be_fair)
               ? MARK_FAULT
               : 0;
}

bool components_isolate(Components *components, const Subgraph *subgraph, uint32_t state) {
    Dfs dfs;
    if (!start_search(&dfs, components, subgraph))
        return false;
    Subgraph rooted = *subgraph;
    rooted.tags = NULL;
    rooted.classify = mark_if_rooted_at;
    rooted.context = &(Isolation){state, subgraph->strong_fairness};
    dfs.subgraph = &rooted;
    dfs.first_start = state;
    dfs.next_start = state + 1;
    do {
        if (!run_by_turns(&dfs, 1))
            return false;
    } while (slot_mark(dfs.slots[state]) & MARK_AGAIN && start_next_round(&dfs, state + 1));
    return !components->budget->limit;
}

void components_free(Components *components) {
    components->marked = 0;
    pages_free(&components->slots, components->budget);
    pages_free(&components->stack, components->budget);
    pages_free(&components->roots, components->budget);
    pages_free(&components->pending, components->budget);
}
