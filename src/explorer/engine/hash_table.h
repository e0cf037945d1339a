// A lock-free hash table with linear probing. An entry is one nonzero 64-bit word, and 0 marks a
// free slot. Threads fill free slots by compare-and-swap, and nothing is ever removed.
//
// An entry carries its own hash in its high bits. Its home, where probing starts, is that hash
// scaled to the size of the table. So entries lie nearly sorted by hash, at any size, and the table
// can grow in place by any factor: each entry only moves up.
#ifndef EXPLORER_ENGINE_HASH_TABLE_H
#define EXPLORER_ENGINE_HASH_TABLE_H

#include "explorer/engine/charged_pages.h"
#include "explorer/inline.h"
#include "platform/team.h"

typedef _Atomic(uint64_t) Slot;

typedef struct {
    Pages pages;
    Slot *slots;
    size_t size;
    size_t room;        // how many entries it should hold at most
    bool is_frugal;     // it grows in small steps, and is kept fuller, even while it is not huge
    uint64_t hash_mask; // the bits of an entry that are its hash
} HashTable;

// hash / 2^64 * size, rounded down.
static inline size_t hash_table_home(const HashTable *table, uint64_t slot) {
    return (size_t)(__extension__(unsigned __int128)(slot & table->hash_mask) * table->size >> 64);
}

static inline size_t hash_table_next(const HashTable *table, size_t index) {
    return index + 1 == table->size ? 0 : index + 1;
}

// Prefetches a slot's cache line for writing. A plain prefetch would leave it shared with other
// cores, and the compare-and-swap would then stall until they gave it up.
ALWAYS_INLINE void hash_table_prefetch_to_write(const Slot *slot) {
#ifdef __x86_64__
    // Compilers emit this only when told the model of processor. Models that lack it treat it as a
    // no-op.
    __asm__("prefetchw (%0)" : : "r"(slot));
#else
    __builtin_prefetch(slot, 1);
#endif
}

// A hash that is a bijection: multiplying by an odd number and an xor-shift can each be undone. So
// different keys never collide, and only 0 hashes to 0.
static inline uint64_t hash_table_mix(uint64_t key) {
    key *= 0x9E3779B97F4A7C15U;
    key ^= key >> 32;
    return key * 0xD6E8FEB86659FD93U;
}

// Grows until it has room for `entries`, while no other thread uses it. Returns false if the memory
// is refused, which reaches LIMIT_MEMORY, or if the budget runs out meanwhile. The table is then
// good only for freeing.
bool hash_table_reserve(HashTable *table, Budget *budget, Team *team, size_t entries);

// Adds an entry that is known not to be there.
void hash_table_add(HashTable *table, uint64_t slot);

void hash_table_clear(HashTable *table);
void hash_table_free(HashTable *table, Budget *budget);

#endif
