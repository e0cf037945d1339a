// Tries every interleaving of a Model. Results are plain data in the caller's arena, and are the
// same at any number of threads, unless time, memory or an interrupt ended the search.
#ifndef EXPLORER_EXPLORER_H
#define EXPLORER_EXPLORER_H

#include "explorer/findings.h"

#include <stdatomic.h>

typedef struct {
    uint64_t states;
    uint32_t depth;
    size_t bytes;
    double seconds;
    const Strings *violated; // the names of the properties that are, so far
} Progress;

// When variables that may grow are abstracted. The last two let tests try an abstraction on
// programs that are small enough to search exactly.
typedef enum {
    ABSTRACT_WHEN_GROWING,
    ABSTRACT_AT_ONCE, // from the first state; real values are searched afterwards, as usual
    ABSTRACT_ONLY,    // from the first state, and real values are never searched
} AbstractionPolicy;

// When a search with edges is reduced. The last two let tests try that on small programs.
typedef enum {
    REDUCE_WHEN_LARGE,
    REDUCE_EARLY,   // the same stages, but a few dozen states count as large
    REDUCE_AT_ONCE, // from the first state, and it never pauses
} ReductionPolicy;

// A zeroed one gives the defaults.
typedef struct {
    PropertySet properties; // 0: properties_default()
    uint32_t threads;       // 0: the cores that this process may use
    size_t max_memory;      // 0: a safe share of what the machine or container has
    double timeout;         // seconds; 0: none, and a variable that keeps growing ends it by counts
    bool on_processor_time; // with one thread: the timeout counts that, not wall time
    // 0, or how many levels a variable that keeps growing is followed for, if it is not abstracted.
    uint32_t growth_limit;
    bool no_reduce;       // goes with ModelOptions.keep_dead_values
    const Trace *earlier; // search on from the end of this run, instead of from the start
    bool wants_bound_trace;
    bool wants_rounds; // Result.finitely_many_entries and Result.exits_end
    bool wants_advice; // what Result and Finding have only with this; it may take more searching
    bool wants_lines;  // Result.reached, even if the verdicts do not need every state
    AbstractionPolicy abstraction;
    ReductionPolicy reduction;
    const atomic_bool *interrupted;
    void (*on_progress)(const Progress *progress, void *context); // a few times a second
    void *progress_context;
} SearchOptions;

// The state that a search starts from, or NULL for the program's own starts.
static inline const Word *search_origin(const SearchOptions *options) {
    return options->earlier ? trace_last_step(options->earlier)->state : NULL;
}

typedef enum {
    LIMIT_NONE,
    LIMIT_TIME,
    LIMIT_MEMORY,
    LIMIT_INTERRUPT,
    LIMIT_GROWTH, // a variable kept growing
    LIMIT_STEP,   // one step was too much work
    LIMIT_SIZE,   // a search of C with no timeout has done as much as it does
} Limit;

// How far a search went, and what qualifies its answers.
typedef struct {
    uint64_t states, transitions;
    bool complete; // every state was explored; false after a limit, or once all was found violated
    Limit limit;
    const char *limit_reason; // a sentence or two: what was reached, and what to do
    bool errors_cut_runs;     // the verdicts cover only the runs without an error
    bool buffer_filled;       // a full store buffer stopped a store
} Coverage;

// Variables that a proof abstracted.
typedef struct {
    const Growth *growth;
    bool endless; // a real run was seen to make them grow for ever
} Unbounded;

// The values that one shared cell can end with.
typedef struct {
    uint32_t address;
    VEC(Word) values; // ascending
} CellEndings;

// How the endings of a program differ.
typedef struct {
    VEC(CellEndings) cells; // those with several
    size_t output_count;    // of distinct outputs
    Strings outputs;        // the first few, if there are several
    bool complete;          // otherwise there were too many states, and these are from a few runs
} Variation;

typedef struct Result {
    Findings findings;
    Coverage coverage;
    const char *internal_error; // a counterexample did not replay; no finding may be shown

    // Where bounded waiting holds: no more entries than this go first. If exact, a run has so many.
    uint32_t bound;
    bool bound_exact;
    const Trace *bound_trace; // such a run, for its `victim`, if one was wanted and found
    // Where it is violated only before the victim first has to wait: `request;` would go above
    // this.
    Location doorway_end;
    // Where it was checked: processes that can spin or block before they pass their `request`.
    ActorSet waits_before_request;

    // With a complete search: processes that have a section and never enter one, and sections that
    // nobody enters.
    ActorSet never_enter;
    uint64_t sections_never_entered;
    ActorSet entry_unconfirmed; // enter with tickets abstracted, but in no real run that was seen

    // These two need `wants_rounds`, and progress or starvation-freedom among the properties. Where
    // one is violated: processes that enter a section only finitely often in every run. An
    // abstraction's extra runs may hide some.
    ActorSet finitely_many_entries;
    bool exits_end; // it is proved that no fair run keeps a process in its section or exit code

    // By statement, whether a run gets there. NULL without a complete search, and unless
    // `wants_lines` is set, or `wants_advice` and the program has an `assert`.
    const bool *reached;
    bool lists_lines;        // `wants_lines` was set
    bool reached_abstractly; // some may be reached only in runs that no real tickets have

    // With `wants_advice`, where assertions are violated: the search ended before it could tell
    // whether these fail too.
    VEC(const Observer *) undecided_observers;

    // The proof covers every value of these, and leaves their overflow out.
    VEC(Unbounded) unbounded;

    // Of C: some proof used these abstractions; and no run gets to a pthread_create().
    bool ignores_values, repeats_loops;
    bool creates_no_thread;

    // With `wants_advice`. The default properties were checked, and the program has no section,
    // assertion, invariant, final or claim for them to be about.
    bool states_nothing;
    Variation variation; // of such a program
    // The same check with ModelOptions.atomic_instructions, which driver_check() may add; or NULL.
    const struct Result *with_atomic;
} Result;

const Result *explorer_check(Arena *arena, const Model *model, const SearchOptions *options);

typedef struct {
    const Trace *trace; // a shortest run to it; the last state has the values
    const char *output;
    const char *interleavings; // how many end so, in decimal; NULL if endless or not known
} Outcome;

typedef struct {
    VEC(Outcome) list;         // sorted by values, then output
    const char *interleavings; // of all outcomes together, as above
    const Trace *error;        // a shortest run that ends in an error, or NULL
    const Trace *deadlock;     // a shortest run to a deadlock, or NULL
    Coverage coverage;
    const char *internal_error;
} Outcomes;

// An outcome is the first moment at which view_finished() is true. Two are the same if they agree
// in the output, in every cell outside an object, and in each semaphore's tokens.
const Outcomes *explorer_outcomes(Arena *arena, const Model *model, const SearchOptions *options);

#endif
