// The shortest way from where a run stands to a violation.
#ifndef SIMULATE_HINT_H
#define SIMULATE_HINT_H

#include "cli/cli.h"
#include "simulate/simulation.h"

typedef struct {
    Property property;
    const Trace *way; // from where the run stood; NULL if none was found
    const char *text; // what to tell the user
} Hint;

// `only` is a property to look for, or PROPERTY_COUNT for those of --check or the defaults.
Hint step_hint_find(const Cli *cli, const Simulation *simulation, Property only);

// Takes the hint's steps, and returns the violation that they lead to.
Violation step_hint_follow(Simulation *simulation, const Hint *hint);

#endif
