// The partial-order reduction for C, after Lipton: steps of one thread are joined into a
// transaction, and only the states between transactions are stored. It needs no static analysis. It
// takes the program to be free of races, finds out where it is not, and is then tried again with
// those cells marked.
//
// A transaction is some right movers, then any one step, then some left movers:
//
// - Right movers are plain accesses to unmarked cells, prints and sleeps, a start, a join, and at
//   most one acquisition of a lock or a token. Any run can put each off until its thread's next
//   step.
// - Left movers are releases, the end of the thread, and prints and sleeps. Any run can take each
//   right after its thread's step before. No access comes among them.
//
// It ends sooner where the next step is blocked, fails or is given up, so that the others may move
// first; after a step with choices; and when it has come round in a loop, or is very long.
//
// One that would only lead up to a wait for an object, having acquired nothing, is put off until
// the object is free: the thread counts as blocked already. Its accesses still count as pending. An
// exit looks for threads that wait for each other's mutexes, so this is not done for one that holds
// any.
//
// Take any run, and suppose that in no prefix of it two threads are about to make conflicting
// accesses to an unmarked cell. Then the moves above swap only steps that commute, and turn it into
// a row of transactions, after which each thread has some right movers pending. For each property:
//
// - Races. Let the run end with the first such pair, of threads p and q. Drop what the others have
//   pending. What is left reaches a stored state, from which the transactions of p and of q have
//   the two accesses, and can both get that far. So comparing the transactions of each stored state
//   finds a race, unless there is none; and the earliest two accesses that it finds can be made
//   adjacent. Their cells are marked, and the search starts again. One that ends with no new mark
//   has thus had the supposition right.
// - Errors. A step that fails is the first of its transaction, and the steps that the others have
//   pending cannot affect it.
// - Deadlock, and being blocked for ever. Let each thread go on to the end of a transaction: first
//   those with an acquisition pending, which is their only one, and then the rest. That reaches a
//   stored state by real steps, but for what is put off, so whoever was blocked for ever still is.
//   A thread is freed only by a step that ends a transaction or by a left mover, after which its
//   releaser takes nothing back, so nobody who can be freed seems stuck either.
//
// Two things spoil a mover, and are marked in the same way when the search first meets them. A call
// that polls an object can tell that it is taken, so no call on it moves. And a release is a use of
// its object, which might come too late; so it is no left mover if the object is ever set up,
// destroyed or freed while another thread has not been joined.
//
// In an abstraction, two accesses that race may still commute, since one of them ignores its value.
// Such a pair is a race, but needs no mark.
//
// It keeps nothing about fairness, so termination is decided without it.
#ifndef EXPLORER_REDUCTIONS_TRANSACTIONS_H
#define EXPLORER_REDUCTIONS_TRANSACTIONS_H

#include "explorer/reductions/conflicts.h"
#include "vm/raw.h"

enum { TRANSACTION_MAX_STEPS = 1 << 10 };

typedef struct {
    Arena *arena;
    Machine *machine;
    FamilyMarks *marks;   // NULL for none, and to learn none
    bool keeps_each_step; // accesses of different steps are never joined into one

    // About the last one.
    const Word *last_from;  // the state from which its last step is taken
    uint32_t earlier_steps; // those before that, each its thread's only one
    StepFlags earlier_flags;
    Accesses accesses;
    WordList touched; // as vm_touched(), of all steps that it has looked at; some come twice
    bool is_put_off;  // it only leads up to a wait, and makes no edge
    bool reads_all, has_news;

    Word *buffers[4];
} Transaction;

// The first three fields must be set.
void transaction_init(Transaction *transaction);

// Works out that of `process`. Its results are those of the last step, which the caller takes.
void transaction_plan(Transaction *transaction, const Word *state, uint32_t process);

#endif
