// Decides properties on a StateGraph. A violation found in a part of the graph is one of the whole.
#ifndef EXPLORER_ANALYSIS_ANALYSIS_H
#define EXPLORER_ANALYSIS_ANALYSIS_H

#include "explorer/analysis/components.h"
#include "explorer/engine/stepper.h"
#include "platform/team.h"

enum {
    // In a graph of up to this many states, the counterexample is the shortest of those for all
    // processes, or all parts of a claim. In a larger one, the first that has one will do.
    FEW_STATES = 100000,
    MIN_SHARED_STATES = 10000, // on a smaller graph, threads cost more than they save
};

typedef struct {
    Verdict verdict; // about the states that were looked at; unknown if the budget ran out
    Run run;         // with VERDICT_VIOLATED
    bool too_large;  // it is unknown because the automaton of a formula is
} Answer;

typedef struct {
    Property property;
    Answer answer;
} PropertyAnswer;

typedef struct Product Product; // see product.h

typedef struct {
    const StateGraph *graph;
    Found found;
    uint32_t state_limit;    // costly analyses look only at the states below this
    uint32_t deadlock_limit; // and that of deadlock only at those below this
    bool strong_fairness;
    // The search is to go on, so a violation is an answer only if the whole graph would give no
    // better one. Up to this depth, every state has been expanded.
    bool is_interim;
    uint32_t depth;
    const Trace *earlier; // see SearchOptions
    Machine *machine;     // to look at its states
    Budget *budget;
    Team *team;
    Arena *arena;
    PathFinder paths;
    Pages traps;                                // see traps.h
    Pages trimmed;                              // see sections/trimming.h
    Pages enterers;                             // see sections/first_come.c
    Product *product;                           // or NULL
    Components components[MODEL_MAX_PROCESSES]; // for each thread that has a process to look at

    VEC(PropertyAnswer) answers; // one for each property that is wanted
    Apart apart_needed;          // an answer is unknown because too few processes were kept apart
    uint32_t bound, bound_victim;
    Location doorway_end;
    bool has_no_doorway; // no more states could give it a `doorway_end`
    ActorSet waits_before_request;
} Analysis;

// The fields up to `arena` must be set.
void analysis_init(Analysis *analysis);
void analysis_free(Analysis *analysis);

// Fills in `answers`, for built-in properties. Once for each analysis.
void analysis_decide(Analysis *analysis, PropertySet wanted);

// NULL if the property is not wanted.
Answer *analysis_answer(const Analysis *analysis, Property property);

// Whether as many processes are apart. If not, notes that they have to be.
bool analysis_require_apart(Analysis *analysis, Apart apart);

// The processes with a section, or with symmetry one of each class, after analysis_require_apart().
ActorSet analysis_competitors(const Analysis *analysis);

// The parts of analysis_decide(). Each answers those of its properties that are wanted.
void analyse_safety(Analysis *analysis); // assertions, exclusion, races
void analyse_deadlock(Analysis *analysis);
void analyse_trying(Analysis *analysis); // progress, starvation, waiting
void analyse_first_come(Analysis *analysis);
void analyse_termination(Analysis *analysis);
void analyse_non_blocking(Analysis *analysis);

// A shortest run to a state in which the condition has one of `truths`: see valuations_truths().
bool analysis_reach_truth(Analysis *analysis, uint32_t condition, unsigned truths, Run *run);

// Whether a state in which the condition is true can be reached from every state.
Answer analyse_always_possible(Analysis *analysis, uint32_t condition);

// For each part of a formula, whether it holds, where that can be told at little cost and with no
// run. It is unknown for the others, and for some of those after the first that is violated.
const Verdict *analyse_in_layers(Analysis *analysis, const Claim *claim);

// Whether every fair run satisfies that node of the part.
Answer analyse_formula(Analysis *analysis, const ClaimPart *part, uint32_t node);

// Whether that is so, at the least cost, for a caller that needs no run.
bool analysis_proves_formula(Analysis *analysis, const ClaimPart *part, uint32_t node);

// A run in which `bound` others enter while `bound_victim` waits, after analyse_trying().
bool analysis_reach_bound(Analysis *analysis, Run *run);

// A shortest run in which `process`, or another of its class, enters a section.
bool analysis_reach_entry(Analysis *analysis, uint32_t process, Run *run);

// The processes with a section that enter one in no loop of a whole graph, and so only finitely
// often in any run. None if the budget ran out.
ActorSet analysis_finitely_many_entries(Analysis *analysis);

// Whether, in every fair run of a whole graph, a process that has entered its section gets back to
// `noncritical` or ends. False if the budget ran out.
bool analysis_exits_end(Analysis *analysis);

// Whether a loop computes new tickets or counters, so that they may really grow without end.
bool analysis_grows_for_ever(Analysis *analysis);

// As view_must_end(), for C.
ActorSet graph_threads_that_must_end(const StateGraph *graph, uint32_t state);

// Whether a process that is no daemon has not ended.
bool graph_is_unfinished(const StateGraph *graph, uint32_t state);

// Whether all those have ended, and their stores have reached memory.
bool graph_is_finished(const StateGraph *graph, uint32_t state);

// What a loop must have in it.
typedef struct {
    bool fair;        // as Component.fair
    ActorSet turn_of; // or else a turn of one of these
    EdgeLabel flags;  // which has these flags
    // NULL, or the eventualities that a state puts off: none may be in every state of the loop. It
    // gets the subgraph's context.
    uint64_t (*postponed)(const void *context, uint32_t state);
} LoopCondition;

// Starts `run` with a shortest way to a state that the first components have marked with `fault`.
bool lasso_find_stem(Analysis *analysis, ComponentMark fault, Run *run);

// Adds a short loop within the component of `subgraph` at the end of `run`. A fair run needs none
// where nobody is owed a step, unless the condition has `postponed`.
bool lasso_add_loop(Analysis *analysis, const Subgraph *subgraph, LoopCondition condition,
                    Run *run);

// Marks the components of `subgraph`. If its classify() gives any MARK_FAULT, the answer is a lasso
// that ends in one: a stem from a start, and then a loop.
void lasso_answer(Analysis *analysis, const Subgraph *subgraph, LoopCondition condition,
                  Answer *answer);

#endif
