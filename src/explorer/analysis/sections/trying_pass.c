#include "explorer/analysis/sections/trying_pass.h"

#include "base/audit.h"
#include "base/numbers.h"
#include "vm/layout.h"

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

Subgraph trying_subgraph(const Analysis *analysis, TryingSummary *summary, uint32_t process,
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

bool trying_pass_run(Analysis *analysis, TryingPass *pass, Property property, ActorSet processes,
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

ActorSet trying_pass_victims(const TryingPass *pass, ComponentMark fault) {
    ActorSet victims = 0;
    for (uint32_t p = 0; p < pass->analysis->graph->model->processes.count; p++)
        victims |= pass->summaries[p].faults & fault ? ACTOR_BIT(p) : 0;
    return victims;
}
