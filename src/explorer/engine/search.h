// Breadth-first search, level by level, on all the threads of a team.
//
// Each thread has a share of the level, and helps with the others' when it is through. One that
// needs a table grown or a field widened asks for a pause, and does its chunk again afterwards;
// adding a state twice is harmless. Whether to go on is decided only between levels, so the states
// reached are always the same.
#ifndef EXPLORER_ENGINE_SEARCH_H
#define EXPLORER_ENGINE_SEARCH_H

#include "explorer/engine/halves.h"
#include "explorer/engine/memo.h"
#include "explorer/engine/survey.h"
#include "explorer/reductions/reduction.h"

// What one search is to do.
typedef struct {
    const Model *model;
    const SearchOptions *options;
    Budget *budget;
    Team *team;
    const Strings *violated; // for Progress
    PropertySet claims;      // whose conditions are evaluated in each state; only with edges
    Reduction reduction;     // a sweep that merges also uses footprints
    bool keeps_edges;        // builds a StateGraph; a search that does not is a sweep
    bool observes;           // runs invariants and finals
    bool for_outcomes;       // keeps the output, and does not go on from a finished state
    bool tracks;             // fills in Stepper.taken
    bool finds_races;        // only with edges
    // Of C. With marks, each edge is a transaction. The effort is about the time in tens of
    // nanoseconds, but is made of counts, so that where a search ends does not depend on the
    // computer.
    FamilyMarks *marks;
    uint64_t max_effort; // or 0
    Precision precision;
    // With this it ends once it has found something from each set of `stop_at` that is not empty,
    // and a state that decides each of `claims`.
    bool stops_early;
    Found stop_at[2];
    bool seeks_all_failures; // and, while that is little work, a failure of every observer
    bool *abstracted;        // by growth; or NULL
    bool may_abstract;       // adds to `abstracted` what it sees growing
    bool is_finite;          // no variable grows for ever, however it looks
    uint32_t ticket_gap;
    size_t max_states; // or 0
    // It pauses after the level that takes it past so many states, unless that is 0; or in which it
    // has found one of these.
    size_t pause_at;
    Found pause_on;
} Plan;

typedef enum {
    SEARCH_GOING,
    SEARCH_COMPLETE,
    SEARCH_FOUND,  // see Plan.stops_early
    SEARCH_PAUSED, // see Plan.pause_at
    SEARCH_CAPPED, // past Plan.max_states or max_effort, or at the end of what Reduction.movers can
                   // reach
    SEARCH_LIMITED,   // see Budget.limit
    SEARCH_ABSTRACTS, // it has added to Plan.abstracted, and should be run again
    SEARCH_NEEDS_GAP, // it should be run again with a greater ticket gap
    SEARCH_MARKS,     // it should be run again with the marks that it wants
} SearchEnd;

typedef struct Worker Worker;

typedef struct {
    Plan plan;
    SearchEnd end;
    Found found;
    uint64_t transitions;
    uint32_t depth;
    ValueRange runaway;    // a variable that was still growing at the end; no name if none
    StateGraph graph;      // with edges, once the search has ended or paused
    uint64_t runaway_work; // done while one was; see level_work()
    // If the search is cut short, only its first states are analysed. These count the states in
    // whole levels, up to about a million and up to about 32,000.
    uint32_t prefix, first_levels;

    Arena *arena;        // not a child of any other, since workers use it under the memo's lock
    size_t arena_charge; // what the budget has been charged for it
    bool *abstracted;    // what the plan had when it began; or NULL
    Stepper stepper;
    Memo memo;
    Survey survey;
    const Symmetry *symmetry; // or NULL
    bool is_exact;            // nothing is abstracted
    bool schedules;           // some processes share a processor
    bool normalises;          // see normal_form.h; or leaves out some actors
    bool has_invariants, has_finals;
    uint32_t actors;
    VEC(uint32_t) starts;
    Store store;
    Halves halves; // only where search_halves()
    Pages spans, edges, twins, valuation_numbers;
    Valuations valuations;
    Worker *workers;
    double reported_at;
    uint32_t worker_count;

    uint32_t threads; // that work on the level
    // So many states were found before the level, and so many are in it.
    size_t level_first, level_size;
    char padding[CACHE_LINE];
    atomic_size_t edge_count;
    atomic_bool paused;
} Search;

// The search must be freed however it ends.
void search_run(Search *search, const Plan *plan);
void search_free(Search *search);

// One of these follows SEARCH_PAUSED. The plan's pauses and stops may have been changed meanwhile.
void search_resume(Search *search);
void search_stop(Search *search, SearchEnd end);

// Of a packed state.
static inline uint32_t search_lanes(const Search *search) {
    return search->stepper.packing->lanes;
}

static inline bool search_halves(const Search *search) {
    return !search->plan.keeps_edges && search_lanes(search) > 1;
}

// How many states have been expanded, between levels.
static inline size_t search_expanded(const Search *search) {
    return search->level_first + search->level_size;
}

// Calls Options.on_progress if it is time to.
void search_report_progress(Search *search);

#endif
