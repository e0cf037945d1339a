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
#include "explorer/analysis/sections/trying_pass.h"

// First come, first served is only as good as the place of `request` too.
static bool wants_waits(const Analysis *analysis) {
    const Model *model = analysis->graph->model;
    bool has_request = false;
    for (uint32_t p = 0; p < model->processes.count; p++)
        has_request |= model->processes.items[p].has_request;
    return analysis_answer(analysis, PROPERTY_BOUNDED_WAITING) ||
           (has_request && analysis_answer(analysis, PROPERTY_FIRST_COME));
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

// A property, and the processes for which it fails.
typedef struct {
    Property property;
    ActorSet victims;
    Run stem;             // the shortest so far
    Location doorway_end; // of that stem's victim; no place once any victim has none
} Fault;

static void note_doorway(Analysis *analysis, Fault *fault, const TryingSummary *summary,
                         bool is_best) {
    const Location end = doorway_end(analysis->graph->model, summary);
    analysis->has_no_doorway |= rules_out_doorway(analysis->graph->model, summary);
    if (!fault->stem.started || (fault->doorway_end.source && (is_best || !end.source)))
        fault->doorway_end = end;
}

// In the components that `summary` is about.
static bool try_stem(Analysis *analysis, Fault *fault, const TryingSummary *summary) {
    const bool overtaking = fault->property == PROPERTY_BOUNDED_WAITING;
    Run run = {.victim = summary->process};
    if (!lasso_find_stem(analysis, overtaking ? MARK_OVERTAKEN : MARK_STARVES, &run))
        return false;
    const bool is_best = !fault->stem.started || run.moves.count < fault->stem.moves.count;
    if (overtaking)
        note_doorway(analysis, fault, summary, is_best);
    fault->stem = is_best ? run : fault->stem;
    return true;
}

// Two faults must have the same subgraphs, and the second be that of bounded waiting.
static bool find_stems(Analysis *analysis, Fault *faults, size_t count) {
    const Fault *last = &faults[count - 1];
    for (ActorSet rest = faults[0].victims | last->victims; rest; rest &= rest - 1) {
        TryingSummary summary;
        const uint32_t victim = (uint32_t)__builtin_ctzll(rest);
        const Subgraph subgraph = trying_subgraph(analysis, &summary, victim, last->property);
        summary.notes_positions = last->property == PROPERTY_BOUNDED_WAITING;
        if (!components_mark(analysis->components, &subgraph))
            return false;
        for (Fault *fault = faults; fault <= last; fault++)
            if (fault->victims & ACTOR_BIT(victim) && !try_stem(analysis, fault, &summary))
                return false;
    }
    return true;
}

static void add_loop(Analysis *analysis, const Fault *fault) {
    Answer *answer = analysis_answer(analysis, fault->property);
    const bool overtaking = fault->property == PROPERTY_BOUNDED_WAITING;
    TryingSummary summary;
    const Subgraph subgraph =
        trying_subgraph(analysis, &summary, fault->stem.victim, fault->property);
    const LoopCondition condition = {!overtaking, ~(ActorSet)0, .flags = STEP_ENTERS};
    answer->run = fault->stem;
    analysis->doorway_end = overtaking ? fault->doorway_end : analysis->doorway_end;
    if (lasso_add_loop(analysis, &subgraph, condition, &answer->run))
        answer->verdict = VERDICT_VIOLATED;
}

// In a large graph, only the first victim of each is tried.
static void answer_all(Analysis *analysis, Fault *faults, size_t count) {
    for (Fault *fault = faults; fault < faults + count; fault++) {
        if (analysis->state_limit > FEW_STATES)
            fault->victims &= -fault->victims;
        if (!fault->victims)
            analysis_answer(analysis, fault->property)->verdict = VERDICT_HOLDS;
    }
    if (!find_stems(analysis, faults, count))
        return;
    for (size_t i = 0; i < count; i++)
        if (faults[i].victims)
            add_loop(analysis, &faults[i]);
}

static void answer_for(Analysis *analysis, Property property, ActorSet victims) {
    answer_all(analysis, &(Fault){.property = property, .victims = victims}, 1);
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
             trying_pass_run(analysis, &pass, PROPERTY_PROGRESS,
                             suspects & analysis_competitors(analysis), NULL))
        answer_for(analysis, PROPERTY_PROGRESS, trying_pass_victims(&pass, MARK_STARVES));
}

static bool is_unanswered(const Analysis *analysis, Property property) {
    const Answer *answer = analysis_answer(analysis, property);
    return answer && answer->verdict == VERDICT_UNKNOWN;
}

// Where no bound is wanted, most states can be ruled out first.
static bool find_starving(Analysis *analysis, TryingPass *pass) {
    const ActorSet competitors = analysis_competitors(analysis);
    const bool done = trying_pass_run(
        analysis, pass, PROPERTY_STARVATION_FREEDOM, competitors,
        wants_waits(analysis) ? NULL : trimming_for_starvation(analysis, competitors));
    pages_free(&analysis->trimmed, analysis->budget);
    return done;
}

// Returns false if the budget ran out. Otherwise only those that can starve are left in `suspects`.
static bool analyse_each_process(Analysis *analysis, bool starvation, ActorSet *suspects) {
    const bool is_shared = starvation && !analysis->graph->model->options.spurious_wakeups &&
                           !analysis->strong_fairness;
    const bool bounded = analysis_answer(analysis, PROPERTY_BOUNDED_WAITING);
    TryingPass pass;
    if (starvation) {
        if (!find_starving(analysis, &pass))
            return false;
        *suspects = trying_pass_victims(&pass, MARK_STARVES);
        Fault faults[] = {{.property = PROPERTY_STARVATION_FREEDOM, .victims = *suspects},
                          {.property = PROPERTY_BOUNDED_WAITING,
                           .victims = trying_pass_victims(&pass, MARK_OVERTAKEN)}};
        answer_all(analysis, faults, is_shared && bounded ? 2 : 1);
    }
    if (!wants_waits(analysis))
        return true;
    if (!is_shared && !trying_pass_run(analysis, &pass, PROPERTY_BOUNDED_WAITING,
                                       analysis_competitors(analysis), NULL))
        return false;
    *suspects &= trying_pass_victims(&pass, MARK_STARVES);
    note_bound(analysis, &pass);
    if (bounded && !is_shared)
        answer_for(analysis, PROPERTY_BOUNDED_WAITING, trying_pass_victims(&pass, MARK_OVERTAKEN));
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
