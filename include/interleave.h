// libinterleave: checks concurrent pseudo-code by trying every interleaving.
//
// Create a checker, set its options, load a program, check it, and read the result:
//
//     Interleave *checker = interleave_create();
//     if (interleave_load_builtin(checker, "peterson") == INTERLEAVE_OK &&
//         interleave_check(checker, NULL) == INTERLEAVE_OK)
//         puts(interleave_report(checker));
//     else
//         puts(interleave_message(checker));
//     interleave_free(checker);
//
// The library has no global state, prints nothing and writes no file. Checkers are independent, and
// each serves one thread at a time. Strings are UTF-8. Those passed in are copied. Those returned
// belong to the checker, and last until its next load or check.
#ifndef INTERLEAVE_H
#define INTERLEAVE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct Interleave Interleave;

// After a failure interleave_message() has the cause, and the checker can still be used.
typedef enum {
    INTERLEAVE_OK = 0,
    INTERLEAVE_BAD_PROGRAM = 1,    // it cannot be read, or has errors
    INTERLEAVE_BAD_CALL = 2,       // a wrong argument, or a call out of order
    INTERLEAVE_OUT_OF_MEMORY = 3,  // a search that runs out gives INTERLEAVE_UNKNOWN instead
    INTERLEAVE_INTERNAL_ERROR = 4, // a counterexample did not replay, so no verdict is given
} InterleaveStatus;

typedef enum {
    INTERLEAVE_NOT_CHECKED = 0,
    INTERLEAVE_HOLDS = 1,    // in every state and run; a `possible` claim, in one that was replayed
    INTERLEAVE_VIOLATED = 2, // by a run that was replayed; a `possible` claim, by every state
    INTERLEAVE_UNKNOWN = 3,  // a limit was reached first
} InterleaveVerdict;

// Each is the command's flag of that name. All start at 0, which gives the default.
typedef enum {
    // Read by the next load:
    INTERLEAVE_MEMORY = 0,              // an InterleaveMemory
    INTERLEAVE_BUFFER_SIZE = 1,         // entries in a store buffer, up to 64
    INTERLEAVE_STATEMENT_ATOMICITY = 2, // 1: each assignment and each test is one step
    INTERLEAVE_SPURIOUS = 3,            // 1: a sleeper on a Mesa condition may wake unprompted
    INTERLEAVE_STRICT = 4,              // 1: refuse calls of functions that are not defined
    INTERLEAVE_NO_REDUCE = 5,           // 1: turn every reduction off
    // Read by the next check:
    INTERLEAVE_THREADS = 6,    // up to 256; by default one for each core
    INTERLEAVE_MAX_MEMORY = 7, // bytes; by default a safe share of what there is
    INTERLEAVE_TIMEOUT_MS = 8, // milliseconds
    // Read by the next load:
    INTERLEAVE_DIALECT = 9,          // an InterleaveDialect
    INTERLEAVE_STRONG_FAIRNESS = 10, // 1: a process that can move again and again does move
} InterleaveOption;

typedef enum {
    INTERLEAVE_AUTO = 0,
    INTERLEAVE_CORE = 1,
    INTERLEAVE_C_LIKE = 2,
    INTERLEAVE_PASCAL = 3,
    INTERLEAVE_FRENCH = 4,
    INTERLEAVE_SPANISH = 5,
    INTERLEAVE_INDENTED = 6,
    INTERLEAVE_PYTHON = 7,
    INTERLEAVE_ANDREWS = 8,
    INTERLEAVE_BACI = 9,
    INTERLEAVE_JAVA = 10,
    INTERLEAVE_C = 11, // real C, with POSIX threads
} InterleaveDialect;

typedef enum { INTERLEAVE_SC = 0, INTERLEAVE_TSO = 1, INTERLEAVE_PSO = 2 } InterleaveMemory;

// Such as "1.2.3".
const char *interleave_version(void);

// Returns NULL when memory is short. Every function accepts that NULL, and reports the shortage.
Interleave *interleave_create(void);
void interleave_free(Interleave *checker);

// Why the last failing call failed; after a load that succeeded, its warnings or "". Errors in a
// program read `file:line:column: error: cause`, then the line and a caret. Never NULL.
const char *interleave_message(const Interleave *checker);

InterleaveStatus interleave_set(Interleave *checker, InterleaveOption option, uint64_t value);

// Overrides a constant, as `-D NAME=VALUE` does, in every later load.
InterleaveStatus interleave_define(Interleave *checker, const char *name, int32_t value);

// Names the functions that take and release the lock, in a program with no process. Either may be
// NULL, to have it guessed.
InterleaveStatus interleave_set_lock(Interleave *checker, const char *entry, const char *exit);

// Each drops the earlier program and its result, even if it fails. `name` stands for the text in
// messages; a built-in program is one that `interleave list` shows.
InterleaveStatus interleave_load_file(Interleave *checker, const char *path);
InterleaveStatus interleave_load_text(Interleave *checker, const char *name, const char *text,
                                      size_t length);
InterleaveStatus interleave_load_builtin(Interleave *checker, const char *name);

// Checks the properties named, such as "mutual-exclusion,progress", or with NULL the default ones.
// A claim of the program is a property under its own name, and is checked by default.
// INTERLEAVE_OK means that there are verdicts to read, not that they hold.
InterleaveStatus interleave_check(Interleave *checker, const char *properties);

// Stops the running check, or else the next one; what it has not decided is INTERLEAVE_UNKNOWN.
// This alone may be called from another thread or a signal handler.
void interleave_interrupt(Interleave *checker);

// The properties that were checked, from index 0; NULL past the last.
const char *interleave_property(const Interleave *checker, size_t index);

// With NULL, the worst of all verdicts: violated, then unknown, then holds.
InterleaveVerdict interleave_verdict(const Interleave *checker, const char *property);

// Where bounded waiting holds, the most entries that go before a waiting process; otherwise -1.
// `*exact` says whether some run has that many. `exact` may be NULL.
int64_t interleave_bound(const Interleave *checker, bool *exact);

// How many states were explored.
uint64_t interleave_states(const Interleave *checker);

// The next four return NULL, and set the message, if there is no such text or no memory for it.

// What went wrong, for a violated property; which limit was reached, for an unknown one; what
// the run shows, for a `possible` claim that holds.
const char *interleave_explanation(Interleave *checker, const char *property);

// The run that violates a property or shows a `possible` claim, as a table with a row for each
// step.
const char *interleave_trace(Interleave *checker, const char *property);

// What `interleave check` prints, without and with --json. These also carry what qualifies a
// verdict, such as a store buffer that filled or errors that cut runs short.
const char *interleave_report(Interleave *checker);
const char *interleave_json(Interleave *checker);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
