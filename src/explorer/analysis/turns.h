// Whose turn a step is, for fairness, in a graph of canonical states.
//
// There a process changes places along a path, so a place in a state is no name for it. What serves
// instead is its situation: its class, its private state and the first lock that it owns. Two that
// can move and are in one situation are twins, and the situation of one that can move changes only
// when it does move. So if some situation is owed a step in every state of a component, and no edge
// inside moves from it, then one process is there for ever and is passed over: no run that stays in
// the component is weakly fair. If there is no such situation, a run that goes round all of it, and
// gives each step to the twin that has waited longest, is fair. The same goes for strong fairness,
// with "in some state" for "in every state".
//
// A situation that nobody moves from is in every state of the component. So only those of one
// reference state count, and each is named by the first place that has it there. That makes a set
// of situations an ActorSet, and the rule of fairness the same as without symmetry.
//
// Renumbering tickets changes the situations of processes that do not move. It happens on no loop
// without STEP_GROWS, since only such a step adds a value. In a component that has one, exchanged
// processes are taken to be treated fairly. That can only add violations, and those are checked
// again without symmetry.
#ifndef EXPLORER_ANALYSIS_TURNS_H
#define EXPLORER_ANALYSIS_TURNS_H

#include "explorer/engine/graph.h"

// The situations of `actors` in `state`, as named in `reference`. Without symmetry, `actors`.
ActorSet turns_of(const StateGraph *graph, uint32_t reference, uint32_t state, ActorSet actors);

#endif
