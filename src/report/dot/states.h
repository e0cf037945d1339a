// The whole state diagram as a figure.
#ifndef REPORT_DOT_STATES_H
#define REPORT_DOT_STATES_H

#include "explorer/runs/diagram.h"
#include "report/story/explain.h"

// The DOT text. `marked` is a run to pick out, or NULL. In SVG, node n has the class `state-n`.
const char *state_dot(const Narrator *narrator, const Diagram *diagram, const char *title,
                      const Counterexample *marked);

#endif
