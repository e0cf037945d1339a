// Schedules as people type them. A word is `ACTOR`, `ACTOR:CHOICE`, or `start:CHOICE` before any
// step; an actor is a number or a name.
#ifndef SIMULATE_SCHEDULE_H
#define SIMULATE_SCHEDULE_H

#include "simulate/simulation.h"

// Spaces or commas separate the words.
Strings schedule_split(Arena *arena, const char *schedule);

// NONE unless `word` is all digits.
uint32_t schedule_number(const char *word);

// `P[0]`, or `P[0].buffer` for the actor that drains its store buffer.
const char *schedule_actor_name(const Narrator *narrator, uint32_t actor);

// The actor with that number or name, or NONE.
uint32_t schedule_find_actor(const Narrator *narrator, const char *word);

// Why `actor` has no step, as a clause: `P[0] has ended`.
const char *schedule_obstacle(const Simulation *simulation, uint32_t actor);

// Takes one word.
Problem schedule_follow(Simulation *simulation, const char *word);

// The word for a move, and the schedule that repeats a run.
const char *schedule_word(Arena *arena, Move move);
const char *schedule_of(Arena *arena, const Trace *trace);

#endif
