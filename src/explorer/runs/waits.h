// Who waits for what at one point of a run, and who holds it.
#ifndef EXPLORER_RUNS_WAITS_H
#define EXPLORER_RUNS_WAITS_H

#include "explorer/runs/reads.h"
#include "explorer/runs/trace.h"

typedef enum {
    WAIT_NOTHING, // it can get on, or has ended
    WAIT_OBJECT,
    WAIT_SPIN,  // left alone, it goes round for ever and changes nothing
    WAIT_AWAIT, // for a condition
    WAIT_CPU,
    WAIT_OTHER, // for its children, a thread or its store buffer
} WaitKind;

// What the processes that it waits for have to do with it.
typedef enum {
    BLAME_HOLDS,   // they own it, or took a token and have not given it back
    BLAME_SIGNALS, // their code would signal it
    BLAME_WROTE,   // they wrote the values that it reads
    BLAME_RUNS,    // they have its processor, or are its children
} Blame;

typedef struct {
    WaitKind kind;
    bool in_future;    // it is still in noncritical, and would wait so once it left
    Location location; // where it waits
    uint32_t object;   // with WAIT_OBJECT
    Obstacle obstacle; // what stops it, unless it spins
    const Word *state; // in which that does
    Reads reads;       // with WAIT_SPIN: what it keeps reading
    ActorSet blamed;
    Blame blame;
    size_t lost_signal; // the step of the last signal on `object`, if that was lost; otherwise 0
} Wait;

typedef struct {
    const Word *state;
    Wait *of; // by process
} Waits;

// Who holds the object after `steps` steps. A semaphore is held by those who took it and would give
// it.
ActorSet waits_holders(const Model *model, const Trace *trace, size_t steps, uint32_t object);

// After `steps` steps of the trace. Each process is run alone from there, to see where it stops.
Waits waits_find(Arena *arena, const Model *model, const Trace *trace, size_t steps);

#endif
