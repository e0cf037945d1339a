// An open-addressing table of nonzero 64-bit slots. Threads fill free slots by compare-and-swap,
// and nothing is ever removed. A slot's high bits say where it belongs, so slots stand nearly in
// order and the table can grow in place, by any factor.
#ifndef EXPLORER_ENGINE_HASH_TABLE_H
#define EXPLORER_ENGINE_HASH_TABLE_H

#include "explorer/engine/charged_pages.h"
#include "platform/team.h"

typedef _Atomic(uint64_t) Slot;

typedef struct {
    Pages pages;
    Slot *slots;
    size_t size;
    size_t room;        // how many entries it should hold at most
    uint64_t hash_mask; // the bits of a slot that are hash
} HashTable;

static inline size_t hash_table_home(const HashTable *table, uint64_t slot) {
    return (size_t)(__extension__(unsigned __int128)(slot & table->hash_mask) * table->size >> 64);
}

static inline size_t hash_table_next(const HashTable *table, size_t index) {
    return index + 1 == table->size ? 0 : index + 1;
}

// Asks for a slot's cache line with the right to write it. Taking it from another core is slow, and
// a compare-and-swap would wait for that alone.
static inline void hash_table_prefetch_to_write(const Slot *slot) {
#ifdef __x86_64__
    // Compilers hold this back unless told the processor. Those without it take it for a no-op.
    __asm__("prefetchw (%0)" : : "r"(slot));
#else
    __builtin_prefetch(slot, 1);
#endif
}

// One-to-one, and 0 only for 0.
static inline uint64_t hash_table_mix(uint64_t key) {
    key *= 0x9E3779B97F4A7C15U;
    key ^= key >> 32;
    return key * 0xD6E8FEB86659FD93U;
}

// Grows until it has room for `entries`. A refusal reaches LIMIT_MEMORY. If the budget is spent
// meanwhile, it returns false too, and the table is good only for freeing.
bool hash_table_reserve(HashTable *table, Budget *budget, Team *team, size_t entries);

// Adds a slot that is known not to be there.
void hash_table_add(HashTable *table, uint64_t slot);

void hash_table_clear(HashTable *table);
void hash_table_free(HashTable *table, Budget *budget);

#endif
