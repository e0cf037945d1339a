// Short labels for the states of a diagram, and the key that explains them. Both are HTML-like
// labels for DOT. What is the same in every state is left out of the states.
#ifndef REPORT_DOT_STATE_LABEL_H
#define REPORT_DOT_STATE_LABEL_H

#include "explorer/runs/diagram.h"
#include "report/story/narrate.h"

typedef struct StateLabels StateLabels;

// With `named`, each label has the names of the shared variables; otherwise only the key does.
const StateLabels *state_labels_create(const Narrator *narrator, const Diagram *diagram,
                                       bool named);

const char *state_labels_node(const StateLabels *labels, uint32_t node);

// Rows of a table with two columns.
const char *state_labels_key(const StateLabels *labels);

#endif
