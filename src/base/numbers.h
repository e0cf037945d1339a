#ifndef BASE_NUMBERS_H
#define BASE_NUMBERS_H

#include <stddef.h>

static inline size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

static inline size_t round_up(size_t bytes, size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

#endif
