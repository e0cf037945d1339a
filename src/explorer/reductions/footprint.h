// What a step reads and writes, for skipping one of two orders of independent steps.
//
// Let a state have been found by a step of actor a, and let b < a have a step there that is
// independent of that one. The same state follows from taking b's step first and a's second, so the
// search leaves it to that order. If that step is skipped too, it is in favour of a still higher
// actor, and in the end one is taken. So every state is still found, and at the same depth.
#ifndef EXPLORER_REDUCTIONS_FOOTPRINT_H
#define EXPLORER_REDUCTIONS_FOOTPRINT_H

#include "base/audit.h"

#include <stdbool.h>
#include <stdint.h>

// From the top: 6 bits for the actor, 29 for the words written, and 29 for the words read or
// written. Word w has bit w % 29, so two words may share a bit; that can only make steps seem
// dependent, which is safe. After a footprint of 0, such as a start's, nothing is skipped.
typedef uint64_t Footprint;

enum { FOOTPRINT_WORD_BITS = 29, FOOTPRINT_ACTOR_SHIFT = 2 * FOOTPRINT_WORD_BITS };

static inline Footprint footprint_of_word(uint32_t word, bool written) {
    const Footprint bit = UINT64_C(1) << word % FOOTPRINT_WORD_BITS;
    return written ? bit | bit << FOOTPRINT_WORD_BITS : bit;
}

static inline Footprint footprint_of_actor(uint32_t actor) {
    AUDIT(actor >> (64 - FOOTPRINT_ACTOR_SHIFT) == 0);
    return (Footprint)actor << FOOTPRINT_ACTOR_SHIFT;
}

// Whether `next` can be skipped in a state that was found by `last`: its actor is lower, and
// neither writes a word that the other touches.
static inline bool footprint_skips(Footprint last, Footprint next) {
    const Footprint words = (UINT64_C(1) << FOOTPRINT_WORD_BITS) - 1;
    const Footprint clash =
        (last >> FOOTPRINT_WORD_BITS & next) | (next >> FOOTPRINT_WORD_BITS & last);
    return (next >> FOOTPRINT_ACTOR_SHIFT < last >> FOOTPRINT_ACTOR_SHIFT) & !(clash & words);
}

#endif
