// Recovers the effects of a step that was saved without `effects`, as version 0.1.0 saved them.
#ifndef SIMULATE_SAVED_EFFECTS_H
#define SIMULATE_SAVED_EFFECTS_H

#include "report/story/effects.h"
#include "report/story/narrate.h"

// Some of the effects: those that its changes show, and those that its text shows in that version's
// words. Text in any other words says nothing, and so is never a difference.
Effects saved_effects_recover(Arena *arena, const StepStory *story);

#endif
