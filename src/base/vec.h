// Growable arrays in an arena. A zeroed VEC is empty. Growing one moves its items.
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "base/arena.h"

#define VEC(Type)                                                                                  \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

// Makes room for `extra` more items.
#define VEC_RESERVE(arena, vec, extra)                                                             \
    ((vec)->items = vec_reserve(arena, (vec)->items, (vec)->count, &(vec)->capacity, extra,        \
                                sizeof *(vec)->items))

// The item is evaluated first, so computing it may itself push to the same vector.
#define VEC_PUSH(arena, vec, ...)                                                                  \
    do {                                                                                           \
        __typeof__(*(vec)->items) vec_item = __VA_ARGS__;                                          \
        VEC_RESERVE(arena, vec, 1);                                                                \
        (vec)->items[(vec)->count++] = vec_item;                                                   \
    } while (0)

// Gives a copy of a vector items of its own.
#define VEC_UNSHARE(arena, vec)                                                                    \
    ((vec)->capacity = (vec)->count,                                                               \
     (vec)->items = (vec)->count                                                                   \
                        ? arena_copy(arena, (vec)->items, (vec)->count, sizeof *(vec)->items)      \
                        : NULL)

#define VEC_LAST(vec) ((vec)->items[(vec)->count - 1])

void *vec_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t extra,
                  size_t item_size) __attribute__((returns_nonnull));

typedef VEC(const char *) Strings;

#endif
