// What checking and listing outcomes share: the searches of one call, their budget and their
// threads.
#ifndef EXPLORER_EXPLORATION_H
#define EXPLORER_EXPLORATION_H

#include "explorer/analysis/analysis.h"
#include "explorer/analysis/counting.h"
#include "explorer/engine/search.h"

typedef struct {
    Arena *arena; // the caller's
    const Model *model;
    const SearchOptions *options;
    Machine *machine; // exact, for replaying
    Budget budget;
    Team team;
    Search searches[2]; // the second is for a side search
    Search *search;     // the latest
    Analysis analysis;  // of its graph
    PathCounts counts;
    Strings violated; // see Progress
    Limit limit;      // the one that ended a search, kept after the budget has cleared it
    const char *limit_reason;
} Exploration;

// Runs `work`, and frees all that the exploration holds even if the arena fails meanwhile.
void exploration_run(Arena *arena, const Model *model, const SearchOptions *options,
                     void (*work)(Exploration *exploration, void *context), void *context);

// Replaces the latest search. The model, options, budget and team of `plan` are filled in.
Search *exploration_search(Exploration *exploration, Plan plan);

// The searches between these two leave the latest one alive, which is then the latest again, with
// no analysis. Only running out of time, or an interrupt, outlasts them as a limit. They do not
// nest.
Limit exploration_begin_side_search(Exploration *exploration);
void exploration_end_side_search(Exploration *exploration, Limit before);

// A sentence or two on the step that the latest search gave up.
const char *exploration_explain_giving_up(const Exploration *exploration);

// If the budget is spent, records why and clears its limit. Returns whether it was.
bool exploration_note_limit(Exploration *exploration);

// How much of a graph is analysed. Errors and mutual exclusion are always looked for in all of it.
typedef enum {
    SCOPE_FIRST_LEVELS, // what takes a moment
    SCOPE_PREFIX,       // what takes about a second, but all of it for deadlock
    SCOPE_INTERIM,      // all that a paused search has expanded
    SCOPE_WHOLE,
} Scope;

// Starts an analysis of the latest search. Returns NULL if that left no graph.
Analysis *exploration_analyse(Exploration *exploration, Scope scope);

Coverage exploration_coverage(const Exploration *exploration);

// Replays a run of the latest graph that has no loop. NULL if a step cannot be taken, or the budget
// runs out.
Trace *exploration_replay(Exploration *exploration, const Run *run);

// A real run that follows `run` and violates `property`, or shows it if it is a `possible`; or
// NULL. If `run` is from an `exact` graph, only a fault of the explorer, the end of the budget or
// Analysis.apart_needed can make that NULL.
const Trace *exploration_confirm(Exploration *exploration, Property property, const Run *run,
                                 bool exact);

#endif
