#ifndef BASE_NUMBERS_H
#define BASE_NUMBERS_H

#include <stddef.h>
#include <stdint.h>

static inline size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

static inline size_t round_up(size_t bytes, size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

// The greatest.
static inline uint32_t common_divisor(uint32_t one, uint32_t other) {
    return other == 0 ? one : common_divisor(other, one % other);
}

#endif
