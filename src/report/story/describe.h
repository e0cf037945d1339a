// Puts one state into words.
#ifndef REPORT_STORY_DESCRIBE_H
#define REPORT_STORY_DESCRIBE_H

#include "explorer/runs/reads.h"
#include "report/story/narrate.h"
#include "vm/view.h"

// The value of a variable of C that is dead, or was never set.
#define NO_VALUE "-"

typedef struct {
    const char *name;
    const char *value; // `1`; of an object: `0, queue: P[1], P[0]`, `held by P[0]`, `free`
    uint32_t address;  // NONE for a private variable
    uint32_t object;   // or NONE
} ValueStory;

typedef VEC(ValueStory) ValueStories;

typedef struct {
    const char *name;
    ProcessView view;
    Location location;     // of its next action; no source once it has ended
    const char *position;  // `noncritical`, `in critical`, `line 12`, `blocked on full`, `ended`
    const char *obstacle;  // why it cannot move; NULL if it can, or has ended
    const char *buffer;    // `flag[0]=1, turn=1`, oldest first; NULL if empty
    const char *processor; // `cpu 0, priority 2 (inherited), interrupts off`; or NULL
    ValueStories locals;   // the named private variables that still matter
} ProcessStory;

typedef struct {
    ValueStories shared;     // by address, each object once: the same rows in every state
    ProcessStory *processes; // one for each process of the model
} StateStory;

StateStory describe_state(const Narrator *narrator, const Word *state);

// Why an actor cannot move, to follow its name: `waits for m, which P[1] holds`. NULL if it can.
const char *describe_obstacle(const Narrator *narrator, const Word *state, uint32_t actor);

// `turn = 1, flag = [1, 0], m = held by P[0]`, as separate items, with arrays gathered.
Strings describe_values(Arena *arena, ValueStories values);

// How many of `values`, from `first` on, are shown as one array: at least 1.
size_t describe_array_length(ValueStories values, size_t first);

// `flag` for an array of `length` values from `flag[0]` on; the value's own name if there is one.
const char *describe_array_name(Arena *arena, const ValueStory *first, size_t length);

// `P[0]`, or `P[0]'s buffer`.
const char *describe_actor(const Narrator *narrator, uint32_t actor);

// `line 12`; with its file, where a program of C has several.
const char *describe_line(const Narrator *narrator, Location location);

// The names, with commas between; "" for none.
const char *describe_queue(Arena *arena, const Model *model, const ProcessList *queue);

// As ProcessStory.buffer.
const char *describe_buffer(const Narrator *narrator, const Word *state, uint32_t process);

// `flag[1] = 1 and turn = 1`; "" if there are none.
const char *describe_reads(Arena *arena, const Model *model, const Reads *reads);

// `: x = 1 and P[0] is in critical`, for what the observer may read; "" if there is nothing.
const char *describe_observed(const Narrator *narrator, const Observer *observer,
                              const Word *state);

#endif
