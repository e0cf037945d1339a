// Puts one program to both the explorer and the plain checker, and lists where they disagree.
#ifndef ORACLE_TRIAL_H
#define ORACLE_TRIAL_H

#include "explorer/explorer.h"
#include "lang/lang.h"
#include "plain/opinion.h"

enum { MANY_THREADS = 4, SEARCH_MEMORY = 1 << 30 };

// What has been compared, to show that agreement means something.
typedef struct {
    size_t programs;
    size_t partial;  // of those: too large or endless, so that only violations could be compared
    size_t threaded; // with a level wide enough for the explorer to start threads
    size_t reduced;  // of which a reduction left states out
    size_t reduced_graphs; // of which one did so from a graph
    size_t proofs;         // proved for unbounded values
    size_t shifted;        // counterexamples whose loop shifts
    size_t outcomes;
    size_t forced;                         // finite programs that were abstracted from the start
    size_t forced_proofs, forced_unknowns; // verdicts of the abstraction alone
    size_t strong_helps, empty_premises, further_failures, unreached; // as the advice says
    // By property; those of all claims by their kind, from PROPERTY_FIRST_CLAIM on.
    size_t verdicts[PROPERTY_SET_BITS][VERDICT_VIOLATED + 1];
} Tally;

typedef struct {
    Arena *arena;
    const char *text;
    const char *flags; // as on the command line
    size_t max_states; // of the plain checker
    bool allow_partial;
    Tally *tally;
    bool is_about_reductions;  // so it is tried with each policy, not just one
    ReductionPolicy reduction; // of the searches in hand
    const char *setting;       // of the search in hand, for complaints
    Strings complaints;
} Trial;

// Returns NULL if the text or the flags are refused.
const Model *trial_load(const Trial *trial, bool keep_dead_values);

// Returns false if the program is refused, or has too many states.
bool trial_run(Trial *trial);

void trial_complain(Trial *trial, const char *format, ...) PRINTF_LIKE(2, 3);

// Complains unless the explorer's number is the plain checker's. NONE is shown as -1.
void trial_expect(Trial *trial, const char *what, uint64_t explorer, uint64_t plain);

// Either may be NULL.
bool traces_equal(const Trace *left, const Trace *right);

// verdicts.c and outcomes.c: each searches at one thread and at many.
void compare_verdicts(Trial *trial, const Opinion *opinion, PropertySet properties);
void compare_outcomes(Trial *trial, const Model *model);

// advice.c: what is said beside the verdicts of a finite program.
void compare_advice(Trial *trial, const Opinion *opinion, PropertySet properties);

// abstraction.c: abstracts a finite program from its first state, and lets its complete graph
// judge.
void compare_abstraction(Trial *trial, const Opinion *opinion, PropertySet properties);

// reductions.c: reduces a program that is too small for the explorer to do so by itself.
void compare_reductions(Trial *trial, const Opinion *opinion, PropertySet properties);

#endif
