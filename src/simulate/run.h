// One run under a scheduler, and its report.
#ifndef SIMULATE_RUN_H
#define SIMULATE_RUN_H

#include "simulate/simulation.h"

typedef enum { SCHEDULER_RANDOM, SCHEDULER_ROUND_ROBIN, SCHEDULER_GIVEN } SchedulerKind;

typedef struct {
    SchedulerKind kind;
    uint64_t seed;        // of a random one
    uint64_t quantum;     // of round robin: steps in each turn
    const char *schedule; // of a given one; see schedule.h
    size_t max_steps;
} Scheduler;

typedef struct {
    Scheduler scheduler;
    Simulation simulation;
    Violation violation; // the first; only a given schedule goes on after it
} ScheduledRun;

// A short seed that differs from call to call.
uint64_t run_fresh_seed(void);

// The problem is a step of a given schedule that cannot be taken.
Problem run_simulate(Arena *arena, const Subject *subject, Scheduler scheduler, ScheduledRun *run);

// About this run alone. It is unknown if a step was given up.
Verdict run_verdict(const ScheduledRun *run);

const char *run_text(Arena *arena, const ScheduledRun *run, Style style);
const char *run_json(Arena *arena, const ScheduledRun *run);

#endif
