// One run in the making: what `run`, `step` and `replay` share.
#ifndef SIMULATE_SIMULATION_H
#define SIMULATE_SIMULATION_H

#include "explorer/runs/trace.h"
#include "report/json/subject.h"
#include "report/story/narrate.h"
#include "report/text/style.h"

typedef struct {
    const Subject *subject;
    Narrator narrator;
    Steps starts;
    Trace trace;
} Simulation;

// It stands at the first way to start.
Simulation simulation_create(Arena *arena, const Subject *subject);

// Forgets all steps, and stands at that one of `starts`.
void simulation_restart(Simulation *simulation, size_t start);

// Keeps only the first `count` steps.
void simulation_rewind(Simulation *simulation, size_t count);

// What `actor` can do now: nothing after an error. The steps live in `arena`.
Steps simulation_options(const Simulation *simulation, Arena *arena, uint32_t actor);

// `move` is that of one of those steps.
void simulation_take(Simulation *simulation, Move move);

bool simulation_finished(const Simulation *simulation);

typedef struct {
    Property property; // PROPERTY_NONE if there is none
    Trace trace;       // confirmed, and cut at the violation
} Violation;

// The safety property that the run violates where it stands.
Violation simulation_violation(const Simulation *simulation);

// The first one that it violates anywhere on the way.
Violation simulation_first_violation(const Simulation *simulation);

// Names the property, and explains how it is violated.
void simulation_write_violation(const Simulation *simulation, const Violation *violation,
                                Style style, Text *out);

// The steps, then the state that they lead to.
void simulation_write(const Simulation *simulation, Style style, Text *out);

// Adds the run as `replay` reads it.
void simulation_add_json(Json root, const Simulation *simulation, const Violation *violation);

#endif
