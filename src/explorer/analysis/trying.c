// Progress, starvation and bounded waiting, from the components of the states in which one process
// is trying. A process that waits goes on waiting as long as it tries, so one walk serves for both
// starvation and the bound, unless there are spurious wake-ups.
#include "explorer/analysis/analysis.h"

#include "vm/layout.h"

// In a larger graph the first victim will do; in a smaller one, the one with the shortest stem.
enum { FEW_STATES = 100000 };

#define MARK_STARVES MARK_FAULT
#define MARK_OVERTAKEN MARK_OTHER_FAULT

// What one walk finds out about one process.
typedef struct {
    const Graph *graph;
    uint32_t process;
    bool done;
    Mark faults;
    uint32_t bound;
    bool waits_before_request;
    bool notes_positions;
    uint32_t first_wait, last_overtaken; // places in its code
} Suspect;

static bool is_trying(const void *context, uint32_t state) {
    const Suspect *suspect = context;
    return graph_place(suspect->graph, state, suspect->process) & PLACE_TRYING;
}

static void note_positions(Suspect *suspect, const Component *component, bool held_up,
                           bool overtaken) {
    const Field *field = &suspect->graph->packing->fields.items[suspect->process];
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t number =
            bits_get(field->bits, graph_state(suspect->graph, component->states[i]));
        const uint32_t pc =
            (uint32_t)((const Word *)field->contents->entries.items[number].bytes)[BLOCK_PC];
        if (held_up && pc < suspect->first_wait)
            suspect->first_wait = pc;
        if (overtaken && pc > suspect->last_overtaken)
            suspect->last_overtaken = pc;
    }
}

static Mark judge_trying(void *context, const Component *component) {
    Suspect *suspect = context;
    const bool waiting =
        graph_place(suspect->graph, component->states[0], suspect->process) & PLACE_WAITING;
    const bool held_up = (component->moved | component->absent) & ACTOR_BIT(suspect->process);
    const bool overtaken = waiting && component->inside & STEP_ENTERS;
    const Mark faults =
        (component_is_fair(component) ? MARK_STARVES : 0) | (overtaken ? MARK_OVERTAKEN : 0);
    const uint32_t entries = waiting ? component->entries : 0;
    suspect->faults |= faults;
    suspect->bound = entries > suspect->bound ? entries : suspect->bound;
    suspect->waits_before_request |= held_up && !waiting;
    if (suspect->notes_positions && (held_up || overtaken))
        note_positions(suspect, component, held_up, overtaken);
    return faults | entries;
}

// A fair run has only finitely many spurious wake-ups, so none in its loop.
static EdgeLabel excluded_from_loop(Property property) {
    if (property == PROPERTY_BOUNDED_WAITING)
        return 0;
    return property == PROPERTY_PROGRESS ? STEP_SPURIOUS | STEP_ENTERS : STEP_SPURIOUS;
}

static Region trying_region(const Analysis *analysis, Suspect *suspect, uint32_t process,
                            Property property) {
    *suspect = (Suspect){.graph = analysis->graph, .process = process, .first_wait = NONE};
    return (Region){.state_limit = analysis->state_limit,
                    .contains = is_trying,
                    .filter = {.excluded_labels = excluded_from_loop(property)},
                    .not_owed = STEP_IDLE,
                    .judge = judge_trying,
                    .context = suspect};
}

// The walks for several processes, shared out among threads.
typedef struct {
    Analysis *analysis;
    Property property;
    ActorSet processes;
    atomic_uint next;
    Suspect suspects[MODEL_MAX_PROCESSES];
} Inquiry;

static void inquire(void *context, uint32_t member) {
    Inquiry *inquiry = context;
    Analysis *analysis = inquiry->analysis;
    const size_t count = analysis->graph->model->processes.count;
    for (uint32_t p; member < count && (p = atomic_fetch_add(&inquiry->next, 1)) < count;) {
        Suspect suspect;
        const Region region = trying_region(analysis, &suspect, p, inquiry->property);
        suspect.done = !(inquiry->processes & ACTOR_BIT(p)) ||
                       components_mark(&analysis->components[member], &region);
        inquiry->suspects[p] = suspect;
    }
}

// Returns false if the budget ran out.
static bool run_inquiry(Analysis *analysis, Inquiry *inquiry, Property property,
                        ActorSet processes) {
    *inquiry = (Inquiry){.analysis = analysis, .property = property, .processes = processes};
    if (analysis->state_limit > FEW_STATES / 10)
        team_run(analysis->team, inquire, inquiry);
    else
        inquire(inquiry, 0);
    for (size_t i = 1; i < COUNT_OF(analysis->components); i++)
        components_free(&analysis->components[i]);
    bool done = true;
    for (size_t p = 0; p < analysis->graph->model->processes.count; p++)
        done &= inquiry->suspects[p].done;
    return done;
}

static ActorSet victims_of(const Inquiry *inquiry, Mark fault) {
    ActorSet victims = 0;
    for (uint32_t p = 0; p < inquiry->analysis->graph->model->processes.count; p++)
        victims |= inquiry->suspects[p].faults & fault ? ACTOR_BIT(p) : 0;
    return victims;
}

// The process is overtaken for ever only before the first place where it can be held up.
static Location doorway_end(const Model *model, const Suspect *suspect) {
    const Process *process = &model->processes.items[suspect->process];
    if (process->has_request || suspect->first_wait == NONE ||
        suspect->last_overtaken >= suspect->first_wait)
        return (Location){0};
    return process->code.instructions.items[suspect->first_wait].location;
}

static bool find_stem(Analysis *analysis, Property property, ActorSet victims, Run *best) {
    const bool overtaking = property == PROPERTY_BOUNDED_WAITING;
    bool only_in_doorways = overtaking;
    for (; victims; victims &= victims - 1) {
        Suspect suspect;
        Run run = {.victim = (uint32_t)__builtin_ctzll(victims)};
        const Region region = trying_region(analysis, &suspect, run.victim, property);
        suspect.notes_positions = overtaking;
        if (!components_mark(analysis->components, &region) ||
            !lasso_find_stem(analysis, overtaking ? MARK_OVERTAKEN : MARK_STARVES, &run))
            return false;
        const Location end = doorway_end(analysis->graph->model, &suspect);
        only_in_doorways &= end.source != NULL;
        if (!best->started || run.moves.count < best->moves.count) {
            *best = run;
            analysis->doorway_end = overtaking ? end : analysis->doorway_end;
        }
        if (analysis->state_limit > FEW_STATES)
            break;
    }
    if (overtaking && !only_in_doorways)
        analysis->doorway_end = (Location){0};
    return true;
}

static void answer_for(Analysis *analysis, Property property, ActorSet victims) {
    Answer *answer = &analysis->answers[property];
    if (!victims) {
        answer->verdict = VERDICT_HOLDS;
        return;
    }
    if (!find_stem(analysis, property, victims, &answer->run))
        return;
    Suspect suspect;
    const Region region = trying_region(analysis, &suspect, answer->run.victim, property);
    const Demand demand = {property != PROPERTY_BOUNDED_WAITING, ~(ActorSet)0, STEP_ENTERS};
    if (lasso_add_loop(analysis, &region, demand, &answer->run))
        answer->verdict = VERDICT_VIOLATED;
}

static void note_bound(Analysis *analysis, const Inquiry *inquiry) {
    const Model *model = analysis->graph->model;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const Suspect *suspect = &inquiry->suspects[p];
        if (suspect->bound > analysis->bound) {
            analysis->bound = suspect->bound;
            analysis->bound_victim = p;
        }
        if (suspect->waits_before_request && model->processes.items[p].has_request)
            analysis->waits_before_request |= ACTOR_BIT(p);
    }
}

void analyse_trying(Analysis *analysis, PropertySet wanted) {
    const Model *model = analysis->graph->model;
    ActorSet processes = 0;
    for (uint32_t p = 0; p < model->processes.count; p++)
        processes |= model->processes.items[p].sections ? ACTOR_BIT(p) : 0;
    Inquiry inquiry;
    const ActorSet competitors = processes;
    const bool starvation = wanted & PROPERTY_BIT(PROPERTY_STARVATION_FREEDOM);
    if (starvation) {
        if (!run_inquiry(analysis, &inquiry, PROPERTY_STARVATION_FREEDOM, competitors))
            return;
        processes = victims_of(&inquiry, MARK_STARVES); // only these can be kept from progress
        answer_for(analysis, PROPERTY_STARVATION_FREEDOM, processes);
    }
    if (wanted & PROPERTY_BIT(PROPERTY_BOUNDED_WAITING)) {
        if ((!starvation || model->options.spurious_wakeups) &&
            !run_inquiry(analysis, &inquiry, PROPERTY_BOUNDED_WAITING, competitors))
            return;
        processes &= victims_of(&inquiry, MARK_STARVES);
        note_bound(analysis, &inquiry);
        answer_for(analysis, PROPERTY_BOUNDED_WAITING, victims_of(&inquiry, MARK_OVERTAKEN));
    }
    if (wanted & PROPERTY_BIT(PROPERTY_PROGRESS) &&
        run_inquiry(analysis, &inquiry, PROPERTY_PROGRESS, processes))
        answer_for(analysis, PROPERTY_PROGRESS, victims_of(&inquiry, MARK_STARVES));
}

// Follows the states from which `left` more entries can go first.
typedef struct {
    const Components *components;
    uint32_t left;
} Countdown;

static bool has_count(const Countdown *countdown, uint32_t state, uint32_t count) {
    const Mark mark = components_mark_of(countdown->components, state);
    return mark & MARK_DONE && (mark & MARK_COUNT) == count;
}

static bool keeps_count(void *context, uint32_t state) {
    return has_count(context, state, ((const Countdown *)context)->left);
}

static bool counts_down(void *context, Edge edge) {
    return edge.label & STEP_ENTERS && edge.target != NO_STATE &&
           has_count(context, edge.target, ((const Countdown *)context)->left - 1);
}

bool analysis_reach_bound(Analysis *analysis, Run *run) {
    Suspect suspect;
    const Region region =
        trying_region(analysis, &suspect, analysis->bound_victim, PROPERTY_BOUNDED_WAITING);
    Countdown countdown = {analysis->components, analysis->bound};
    *run = (Run){.victim = analysis->bound_victim};
    bool going = components_mark(analysis->components, &region) &&
                 paths_extend(&analysis->paths,
                              &(PathQuery){.is_goal = keeps_count, .context = &countdown}, run);
    const PathQuery next_entry = {
        .allows = keeps_count, .is_goal_edge = counts_down, .context = &countdown};
    for (; going && countdown.left; countdown.left--)
        going = paths_extend(&analysis->paths, &next_entry, run);
    return going;
}
