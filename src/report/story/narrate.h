// Puts one step into words.
//
// Here and in describe.h, explain.h and notes.h, strings hold the user's text as it is. Whoever
// shows them escapes them: printable.h, table.h, json.h and label.h do.
#ifndef REPORT_STORY_NARRATE_H
#define REPORT_STORY_NARRATE_H

#include "explorer/runs/trace.h"

// What reports need to read states. All that they return lives in `arena`. They only ask `machine`
// why a process cannot move, and never take a step.
typedef struct {
    Arena *arena;
    const Model *model;
    Machine *machine;
} Narrator;

Narrator narrator_create(Arena *arena, const Model *model);

typedef struct {
    const char *name;
    const char *old; // NULL for a private variable, a queue or a buffer
    const char *value;
    bool shared;
} Change;

typedef struct {
    uint32_t process;    // NONE for a start
    const char *actor;   // `P[0]`; `P[0]'s buffer` for a drain; `start`
    Location location;   // no source for a drain or a start
    const char *source;  // that line, without indentation and comment; or ""
    const char *action;  // `LOAD flag[1] → 0`, `V(full) wakes Consumer`
    Strings remarks;     // what else happened, in order: `enters critical`, `prints "a"`
    VEC(Change) changes; // shared values and tokens that differ, then private variables
    const char *error;   // the cause, or NULL
} StepStory;

// `before` is the state that the step was taken from; NULL for a start.
StepStory narrate_step(const Narrator *narrator, const Word *before, const Step *step);

// `turn: 0 → 1`, or `j = 1` for a private variable.
const char *narrate_change(Arena *arena, const Change *change);

// The action, then the remarks and the error, on one line.
const char *narrate_summary(Arena *arena, const StepStory *story);

// A line of the program without its indentation and trailing comment; "" where there is none.
const char *narrate_source(Arena *arena, Location location);

// The moves of a run, as `run --schedule` takes them. Past `most` steps it ends in an ellipsis.
const char *narrate_schedule(Arena *arena, const Model *model, const Trace *trace, size_t most);

#endif
