// What to say where the verdicts alone would mislead: when they test next to nothing, and when they
// are about a function that its author meant to be one instruction.
#ifndef REPORT_STORY_ADVICE_H
#define REPORT_STORY_ADVICE_H

#include "explorer/explorer.h"

// Whole sentences, for the notes of a report.
Strings advice_notes(Arena *arena, const Model *model, const Result *result);

// What the verdict becomes with `atomic`; VERDICT_UNKNOWN if that was not asked or not found out.
Verdict advice_verdict_with_atomic(const Result *result, const Finding *finding);

// The same in a few words, to stand beside the verdict; NULL if there is nothing to say.
const char *advice_beside_verdict(Arena *arena, const Result *result, const Finding *finding);

#endif
