// Progress, starvation-freedom and bounded waiting. For each process, the graph is restricted to
// the states in which that process is trying, and split into strongly connected components.
//
// It starves if one of them is fair. It is kept from progress if one is still fair without the
// edges that enter a section. It is overtaken without bound if it is waiting in one that has such
// an edge. Otherwise its bound is the most entries on a path through the components in which it
// waits.
//
// A process that waits goes on waiting for as long as it tries, so one search serves for both
// starvation and the bound, unless there are spurious wake-ups or fairness is strong.
#include "explorer/analysis/sections/stalling.h"
#include "explorer/analysis/sections/trimming.h"

#include "base/audit.h"
#include "base/numbers.h"
#include "vm/layout.h"

#define MARK_STARVES MARK_FAULT
#define MARK_OVERTAKEN MARK_OTHER_FAULT

// What the components say about one process.
typedef struct {
    const StateGraph *graph;
    const TrimmedSet *trimmed; // or NULL
    uint32_t process;
    ComponentMark faults;
    uint32_t bound;
    TrimmedSet bit; // of the process in `trimmed`
    bool waits_before_request;
    bool notes_positions;
    uint32_t first_wait, last_overtaken; // instructions of its code; see doorway_end()
} TryingSummary;

static bool is_trying(const void *context, uint32_t state) {
    const TryingSummary *summary = context;
    return graph_place(summary->graph, state, summary->process) & PLACE_TRYING;
}

static bool may_starve(const void *context, uint32_t state) {
    const TryingSummary *summary = context;
    return summary->trimmed[state] & summary->bit;
}

static bool is_waiting(const void *context, uint32_t state) {
    const TryingSummary *summary = context;
    return graph_place(summary->graph, state, summary->process) & PLACE_WAITING;
}

static void note_positions(TryingSummary *summary, const Component *component, bool held_up,
                           bool overtaken) {
    const PackedField *field = &summary->graph->packing->fields.items[summary->process];
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t number =
            bits_get(field->bits, graph_state(summary->graph, component->states[i]));
        const uint32_t pc =
            (uint32_t)((const Word *)field->contents->entries.items[number].bytes)[BLOCK_PC];
        if (held_up && pc < summary->first_wait)
            summary->first_wait = pc;
        if (overtaken && pc > summary->last_overtaken)
            summary->last_overtaken = pc;
    }
}

static bool waits_throughout_or_never(const TryingSummary *summary, const Component *component) {
    size_t waiting = 0;
    for (size_t i = 0; i < component->count; i++)
        waiting += is_waiting(summary, component->states[i]);
    return waiting == (component->is_tagged ? component->count : 0);
}

static ComponentMark classify_trying(void *context, const Component *component) {
    TryingSummary *summary = context;
    AUDIT(summary->trimmed || waits_throughout_or_never(summary, component));
    const bool waiting = component->is_tagged;
    const bool held_up = (component->moved | component->blocked) & ACTOR_BIT(summary->process);
    const bool overtaken = waiting && component->inside & STEP_ENTERS;
    const ComponentMark faults =
        (component->fair ? MARK_STARVES : 0) | (overtaken ? MARK_OVERTAKEN : 0);
    const uint32_t entries = waiting ? component->entries : 0;
    assert(entries <= MARK_COUNT);
    summary->faults |= faults;
    summary->bound = entries > summary->bound ? entries : summary->bound;
    summary->waits_before_request |= held_up && !waiting;
    if (summary->notes_positions && (held_up || overtaken))
        note_positions(summary, component, held_up, overtaken);
    return faults | entries;
}

// A fair run has only finitely many spurious wake-ups, so none in its loop.
static EdgeLabel excluded_from_loop(Property property) {
    if (property == PROPERTY_BOUNDED_WAITING)
        return 0;
    return property == PROPERTY_PROGRESS ? STEP_SPURIOUS | STEP_ENTERS : STEP_SPURIOUS;
}

static Subgraph trying_subgraph(const Analysis *analysis, TryingSummary *summary, uint32_t process,
                                Property property) {
    *summary = (TryingSummary){.graph = analysis->graph, .process = process, .first_wait = NONE};
    return (Subgraph){.state_limit = analysis->state_limit,
                      .contains = is_trying,
                      .tags = is_waiting,
                      .filter = {.excluded_labels = excluded_from_loop(property)},
                      .not_owed = STEP_IDLE,
                      .strong_fairness =
                          analysis->strong_fairness && property != PROPERTY_BOUNDED_WAITING,
                      .classify = classify_trying,
                      .context = summary};
}

// The summary then says only whether the process starves.
static void keep_to_trimmed(Subgraph *subgraph, TryingSummary *summary, const TrimmedSet *trimmed,
                            size_t index) {
    summary->trimmed = trimmed;
    summary->bit = (TrimmedSet)(1U << index);
    subgraph->contains = may_starve;
    subgraph->tags = NULL;
}

// One search for components for each of `processes`. Each thread takes a few at a time.
typedef struct {
    Analysis *analysis;
    Property property;
    uint32_t processes[MODEL_MAX_PROCESSES];
    size_t count, at_a_time;
    const TrimmedSet *trimmed; // or NULL
    atomic_size_t next;
    atomic_bool failed;
    TryingSummary summaries[MODEL_MAX_PROCESSES]; // by process
} TryingPass;

static void summarise_processes(void *context, uint32_t member) {
    TryingPass *pass = context;
    Analysis *analysis = pass->analysis;
    const size_t own = member * pass->at_a_time;
    for (size_t first; own < pass->count &&
                       (first = atomic_fetch_add(&pass->next, pass->at_a_time)) < pass->count;) {
        const size_t count = least(pass->at_a_time, pass->count - first);
        TryingSummary summaries[MAX_INTERLEAVED];
        Subgraph subgraphs[MAX_INTERLEAVED];
        for (size_t i = 0; i < count; i++) {
            subgraphs[i] = trying_subgraph(analysis, &summaries[i], pass->processes[first + i],
                                           pass->property);
            if (pass->trimmed)
                keep_to_trimmed(&subgraphs[i], &summaries[i], pass->trimmed, first + i);
        }
        if (!components_mark_several(&analysis->components[own], subgraphs, count))
            pass->failed = true;
        for (size_t i = 0; i < count; i++)
            pass->summaries[summaries[i].process] = summaries[i];
    }
}

// First come, first served is only as good as the place of `request` too.
static bool wants_waits(const Analysis *analysis) {
    const Model *model = analysis->graph->model;
    bool has_request = false;
    for (uint32_t p = 0; p < model->processes.count; p++)
        has_request |= model->processes.items[p].has_request;
    return analysis_answer(analysis, PROPERTY_BOUNDED_WAITING) ||
           (has_request && analysis_answer(analysis, PROPERTY_FIRST_COME));
}

// As many as give each thread the same number of turns, and as surely fit into memory.
static size_t searches_at_a_time(const Analysis *analysis, size_t count, size_t threads) {
    enum { BYTES_PER_STATE = 40 }; // more than a search takes, unless its path is very long
    const size_t each = (count + threads - 1) / threads;
    const size_t turns = (each + MAX_INTERLEAVED - 1) / MAX_INTERLEAVED;
    const size_t fitting = (analysis->budget->max_bytes - analysis->budget->bytes) /
                           ((size_t)analysis->graph->count * BYTES_PER_STATE * threads);
    return fitting ? least(least((each + turns - 1) / turns, fitting),
                           COUNT_OF(analysis->components) / least(threads, count))
                   : 1;
}

// `trimmed` may be NULL. Returns false if the budget ran out.
static bool run_pass(Analysis *analysis, TryingPass *pass, Property property, ActorSet processes,
                     const TrimmedSet *trimmed) {
    *pass = (TryingPass){
        .analysis = analysis, .property = property, .at_a_time = 1, .trimmed = trimmed};
    for (; processes; processes &= processes - 1)
        pass->processes[pass->count++] = (uint32_t)__builtin_ctzll(processes);
    if (analysis->state_limit > MIN_SHARED_STATES && pass->count > 1) {
        pass->at_a_time = searches_at_a_time(analysis, pass->count, analysis->team->size);
        team_run(analysis->team, summarise_processes, pass);
    } else {
        summarise_processes(pass, 0);
    }
    for (size_t i = 1; i < COUNT_OF(analysis->components); i++)
        components_free(&analysis->components[i]);
    return !pass->failed;
}

static ActorSet victims_of(const TryingPass *pass, ComponentMark fault) {
    ActorSet victims = 0;
    for (uint32_t p = 0; p < pass->analysis->graph->model->processes.count; p++)
        victims |= pass->summaries[p].faults & fault ? ACTOR_BIT(p) : 0;
    return victims;
}

// More states can only move the first wait up, and the last overtaking down.
static bool rules_out_doorway(const Model *model, const TryingSummary *summary) {
    return model->processes.items[summary->process].has_request ||
           summary->last_overtaken >= summary->first_wait;
}

// Where `request;` would give the process a bound: at the first instruction where it can be held
// up, if it is overtaken for ever only before that. Otherwise no place.
static Location doorway_end(const Model *model, const TryingSummary *summary) {
    const Process *process = &model->processes.items[summary->process];
    if (summary->first_wait == NONE || rules_out_doorway(model, summary))
        return (Location){0};
    return process->code.instructions.items[summary->first_wait].location;
}

static bool find_stem(Analysis *analysis, Property property, ActorSet victims, Run *best) {
    const bool overtaking = property == PROPERTY_BOUNDED_WAITING;
    bool only_in_doorways = overtaking;
    for (; victims; victims &= victims - 1) {
        TryingSummary summary;
        Run run = {.victim = (uint32_t)__builtin_ctzll(victims)};
        const Subgraph subgraph = trying_subgraph(analysis, &summary, run.victim, property);
        summary.notes_positions = overtaking;
        if (!components_mark(analysis->components, &subgraph) ||
            !lasso_find_stem(analysis, overtaking ? MARK_OVERTAKEN : MARK_STARVES, &run))
            return false;
        const Location end = doorway_end(analysis->graph->model, &summary);
        only_in_doorways &= end.source != NULL;
        analysis->has_no_doorway |=
            overtaking && rules_out_doorway(analysis->graph->model, &summary);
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
    Answer *answer = analysis_answer(analysis, property);
    if (!victims) {
        answer->verdict = VERDICT_HOLDS;
        return;
    }
    if (!find_stem(analysis, property, victims, &answer->run))
        return;
    TryingSummary summary;
    const Subgraph subgraph = trying_subgraph(analysis, &summary, answer->run.victim, property);
    const LoopCondition condition = {property != PROPERTY_BOUNDED_WAITING, ~(ActorSet)0,
                                     .flags = STEP_ENTERS};
    if (lasso_add_loop(analysis, &subgraph, condition, &answer->run))
        answer->verdict = VERDICT_VIOLATED;
}

static void note_bound(Analysis *analysis, const TryingPass *pass) {
    const Model *model = analysis->graph->model;
    for (uint32_t p = 0; p < model->processes.count; p++) {
        const TryingSummary *summary = &pass->summaries[p];
        if (summary->bound > analysis->bound) {
            analysis->bound = summary->bound;
            analysis->bound_victim = p;
        }
        if (summary->waits_before_request && model->processes.items[p].has_request)
            analysis->waits_before_request |=
                symmetry_spread(analysis->graph->symmetry, model, ACTOR_BIT(p));
    }
}

// `suspects` has all that can be kept from progress.
static void analyse_progress(Analysis *analysis, ActorSet suspects) {
    TryingPass pass;
    if (suspects & (suspects - 1) && !stalling_narrow_suspects(analysis, &suspects))
        return;
    if (!suspects)
        answer_for(analysis, PROPERTY_PROGRESS, 0);
    else if (analysis_require_apart(analysis, APART_COMPETITOR) &&
             run_pass(analysis, &pass, PROPERTY_PROGRESS, suspects & analysis_competitors(analysis),
                      NULL))
        answer_for(analysis, PROPERTY_PROGRESS, victims_of(&pass, MARK_STARVES));
}

static bool is_unanswered(const Analysis *analysis, Property property) {
    const Answer *answer = analysis_answer(analysis, property);
    return answer && answer->verdict == VERDICT_UNKNOWN;
}

// Where no bound is wanted, most states can be ruled out first.
static bool find_starving(Analysis *analysis, TryingPass *pass) {
    const ActorSet competitors = analysis_competitors(analysis);
    const bool done =
        run_pass(analysis, pass, PROPERTY_STARVATION_FREEDOM, competitors,
                 wants_waits(analysis) ? NULL : trimming_for_starvation(analysis, competitors));
    pages_free(&analysis->trimmed, analysis->budget);
    return done;
}

// Returns false if the budget ran out. Otherwise only those that can starve are left in `suspects`.
static bool analyse_each_process(Analysis *analysis, bool starvation, ActorSet *suspects) {
    TryingPass pass;
    if (starvation) {
        if (!find_starving(analysis, &pass))
            return false;
        *suspects = victims_of(&pass, MARK_STARVES);
        answer_for(analysis, PROPERTY_STARVATION_FREEDOM, *suspects);
    }
    if (!wants_waits(analysis))
        return true;
    if ((!starvation || analysis->graph->model->options.spurious_wakeups ||
         analysis->strong_fairness) &&
        !run_pass(analysis, &pass, PROPERTY_BOUNDED_WAITING, analysis_competitors(analysis), NULL))
        return false;
    *suspects &= victims_of(&pass, MARK_STARVES);
    note_bound(analysis, &pass);
    if (analysis_answer(analysis, PROPERTY_BOUNDED_WAITING))
        answer_for(analysis, PROPERTY_BOUNDED_WAITING, victims_of(&pass, MARK_OVERTAKEN));
    return true;
}

void analyse_trying(Analysis *analysis) {
    if (analysis->found & FOUND_STANDSTILL && analysis->is_interim)
        stalling_answer_by_standstill(analysis);
    const bool starvation = is_unanswered(analysis, PROPERTY_STARVATION_FREEDOM);
    ActorSet suspects = ~(ActorSet)0;
    if ((starvation || wants_waits(analysis)) &&
        analysis_require_apart(analysis, APART_COMPETITOR) &&
        !analyse_each_process(analysis, starvation, &suspects))
        return;
    if (is_unanswered(analysis, PROPERTY_PROGRESS))
        analyse_progress(analysis, suspects);
}

// Follows the states from which `left` more entries can go first.
typedef struct {
    const Components *components;
    uint32_t left;
} Countdown;

static bool has_count(const Countdown *countdown, uint32_t state, uint32_t count) {
    const ComponentMark mark = components_mark_of(countdown->components, state);
    return mark & MARK_DONE && (mark & MARK_COUNT) == count;
}

static bool keeps_count(void *context, uint32_t state) {
    return has_count(context, state, ((const Countdown *)context)->left);
}

static bool counts_down(void *context, uint32_t source, Edge edge) {
    (void)source;
    return edge.label & STEP_ENTERS && edge.target != NO_STATE &&
           has_count(context, edge.target, ((const Countdown *)context)->left - 1);
}

bool analysis_reach_bound(Analysis *analysis, Run *run) {
    TryingSummary summary;
    const Subgraph subgraph =
        trying_subgraph(analysis, &summary, analysis->bound_victim, PROPERTY_BOUNDED_WAITING);
    Countdown countdown = {analysis->components, analysis->bound};
    *run = (Run){.victim = analysis->bound_victim};
    bool going = components_mark(analysis->components, &subgraph) &&
                 paths_extend(&analysis->paths,
                              &(PathQuery){.is_goal = keeps_count, .context = &countdown}, run);
    const PathQuery next_entry = {
        .allows = keeps_count, .is_goal_edge = counts_down, .context = &countdown};
    for (; going && countdown.left; countdown.left--)
        going = paths_extend(&analysis->paths, &next_entry, run);
    return going;
}
