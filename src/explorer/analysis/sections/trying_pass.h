// Splits the states in which a process is trying into components, and sums up what they say of it.
#ifndef EXPLORER_ANALYSIS_SECTIONS_TRYING_PASS_H
#define EXPLORER_ANALYSIS_SECTIONS_TRYING_PASS_H

#include "explorer/analysis/sections/trimming.h"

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

// The subgraph in which `property` is judged for `process`. A search of it fills in `summary`, and
// marks each component with its faults and the most entries that can go first from there.
Subgraph trying_subgraph(const Analysis *analysis, TryingSummary *summary, uint32_t process,
                         Property property);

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

// `trimmed` may be NULL. Returns false if the budget ran out.
bool trying_pass_run(Analysis *analysis, TryingPass *pass, Property property, ActorSet processes,
                     const TrimmedSet *trimmed);

ActorSet trying_pass_victims(const TryingPass *pass, ComponentMark fault);

#endif
