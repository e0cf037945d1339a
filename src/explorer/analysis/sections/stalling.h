// What can be said about progress for all processes at once. trying.c asks about each alone.
#ifndef EXPLORER_ANALYSIS_SECTIONS_STALLING_H
#define EXPLORER_ANALYSIS_SECTIONS_STALLING_H

#include "explorer/analysis/analysis.h"

// A loop that keeps a process from progress has no entry, and the component that it is in, among
// all the states, is weakly fair too. So this leaves only those that try somewhere in such a
// component. Returns false if the budget ran out.
bool stalling_narrow_suspects(Analysis *analysis, ActorSet *suspects);

// A state in which one is trying and nobody is owed a step refutes both progress and
// starvation-freedom, and takes no components to find.
void stalling_answer_by_standstill(Analysis *analysis);

#endif
