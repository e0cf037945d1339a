// Who waits for what at one point of a run, and who holds it.
#ifndef REPORT_STORY_WAITS_H
#define REPORT_STORY_WAITS_H

#include "explorer/runs/trace.h"
#include "report/story/narrate.h"

typedef enum {
    WAIT_NOTHING, // it can get on, or has ended
    WAIT_OBJECT,
    WAIT_SPIN,  // left alone, it goes round for ever and changes nothing
    WAIT_AWAIT, // for a condition
    WAIT_CPU,
    WAIT_OTHER, // for its children or its store buffer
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
    bool in_future;       // it is still in noncritical, and would wait so once it left
    Location location;    // where it waits
    uint32_t object;      // with WAIT_OBJECT
    const char *resource; // `mutex`, `flag[1] = 1`, the condition, `cpu 0`
    const char *obstacle; // as describe_obstacle() has it; NULL for a spinner
    ActorSet blamed;
    Blame blame;
    size_t lost_signal; // the step of the last signal on `object`, if that was lost; otherwise 0
} Wait;

typedef struct {
    const Word *state;
    Wait *of; // by process
} Waits;

// After `steps` steps of the trace.
Waits waits_find(const Narrator *narrator, const Trace *trace, size_t steps);

// `Consumer waits at line 14 for mutex, which Producer holds`; NULL with WAIT_NOTHING.
const char *waits_tell(const Narrator *narrator, const Waits *waits, uint32_t process);

// A sentence if a process waits for one that priority keeps from running; otherwise NULL.
const char *waits_tell_inversion(const Narrator *narrator, const Waits *waits);

// The wait-for graph, as DOT text.
const char *waits_dot(const Narrator *narrator, const Waits *waits, const char *title);

#endif
