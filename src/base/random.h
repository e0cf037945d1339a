// Random numbers that depend on the seed alone, and not on the C library: SplitMix64.
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state; // starts as the seed
} Random;

// One of 0..bound-1.
static inline size_t random_below(Random *random, size_t bound) {
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94d049bb133111eb);
    return (size_t)((bits ^ (bits >> 31)) % bound);
}

#endif
