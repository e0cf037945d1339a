#ifndef EXPLORER_INLINE_H
#define EXPLORER_INLINE_H

// For code that is specialised by constant arguments, and for every function that only prefetches:
// GCC takes such a one to have no effect, and drops the calls that it has not inlined yet.
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
