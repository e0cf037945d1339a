// A check under way: what has been decided, and how a finished search adds to that.
#ifndef EXPLORER_VERDICTS_H
#define EXPLORER_VERDICTS_H

#include "explorer/exploration.h"

// How large the graphs have turned out, and so how they are reduced. See stages.h.
typedef enum { GRAPH_PLAIN, GRAPH_SYMMETRIC, GRAPH_MERGED } GraphStage;

typedef struct {
    Exploration *exploration;
    Result *result;
    PropertySet open;               // not yet decided
    PropertySet provisional;        // proved, but only with variables abstracted
    PropertySet refuted_abstractly; // by a real run that such a graph suggested
    bool *abstracted;               // by growth
    bool real_errors;               // a search with real values has met an error
    bool lacks_marks;      // the transactions of the last search may have shown a race that is none
    bool may_end;          // a complete graph has a finished state; only with Result.states_nothing
    uint32_t real_bound;   // some real run has so many entries go first
    ActorSet really_enter; // have entered a section in a search with real values
    const Trace **witnesses; // by condition: a real run to a state where a `possible` has it true
    bool *observers_hold;    // by observer: it was seen to in a complete graph
    PropertySet tried_strongly; // violated, and analysed under strong fairness too
    const char *doubt;          // why the open properties are unknown, if no limit says so

    GraphStage stage;
    Apart apart;              // that an analysis has asked for
    bool has_forgotten_order; // see side_searches.h
    // Their runs should be shortest ones, but are from a merged graph or a probe.
    PropertySet long_runs, probed_runs;
    bool lacks_doorway; // bounded waiting was refuted early, so Result.doorway_end is not known
} Check;

// What a sweep can decide: a search that is reduced, and keeps no edges.
#define SWEEPABLE properties_with(IS_SWEEPABLE)

// What a search finds where those of `properties` that are sweepable are violated.
Found check_evidence_against(PropertySet properties);

// Makes `plan` that of a search with edges, which ends early if it can.
Plan check_graph_plan(const Check *check, PropertySet wanted, Plan plan);

// Violated properties about which a complete graph could give advice.
PropertySet check_lacks_advice(const Check *check);

// Whether a search is to track which statements are reached.
bool check_tracks_statements(const Check *check);

// Whether a limit was reached, or there was an internal error.
bool check_must_stop(const Check *check);

bool check_is_open(const Check *check, Property property);
// The verdict is not provisional.
void check_settle(Check *check, Property property, Verdict verdict, const Trace *trace);

// Settles it by the latest graph, which is complete: as holding, or a `possible` as violated.
void check_prove(Check *check, Property property, bool exact);

// The real run that follows `run`, or NULL; which for an `exact` graph is an internal error.
const Trace *check_confirm(Check *check, Property property, const Run *run, bool exact);

// Settles it as violated by such a run.
void check_refute(Check *check, Property property, const Trace *trace, bool exact);

// Takes a provisional proof back.
void check_reopen(Check *check, Property property);

// Makes the latest search the one that the result describes.
void check_note_coverage(Check *check);

// Settles those of `wanted` that the latest graph decides, whatever was said of them before. Where
// nothing was abstracted, a counterexample that does not replay is an internal error.
void check_analyse(Check *check, PropertySet wanted);

// The same for a search that has paused. It refutes only what the whole graph would refute no
// better.
void check_review(Check *check, PropertySet wanted);

#endif
