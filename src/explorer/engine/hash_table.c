#include "explorer/engine/hash_table.h"

#include "base/audit.h"

#include <string.h>

enum {
    FIRST_SLOTS = 1 << 11,
    SET_ASIDE_SLOTS = 1 << 15, // see grow()
    DENSE_SLOTS = 1 << 27,     // a larger table grows in small steps, and is kept fuller
    SLICE_SLOTS = 1 << 14,
    LOOK_AHEAD_SLOTS = 128,
};

void hash_table_add(HashTable *table, uint64_t slot) {
    AUDIT(slot != 0);
    for (size_t index = hash_table_home(table, slot);; index = hash_table_next(table, index)) {
        uint64_t empty = 0;
        if (!atomic_load_explicit(&table->slots[index], memory_order_relaxed) &&
            atomic_compare_exchange_strong(&table->slots[index], &empty, slot))
            return;
    }
}

// The slots next..end, all of whose entries have their new homes at or above `end`. Moving one
// never disturbs another of them, so threads can take slices in any order.
typedef struct {
    HashTable *table;
    Budget *budget;
    atomic_size_t next;
    size_t end;
} RehashRange;

static void rehash_range(void *context, uint32_t member) {
    (void)member;
    RehashRange *range = context;
    Slot *slots = range->table->slots;
    for (size_t begin; (begin = atomic_fetch_add(&range->next, SLICE_SLOTS)) < range->end;) {
        if (budget_is_spent(range->budget))
            return;
        const size_t end = begin + SLICE_SLOTS < range->end ? begin + SLICE_SLOTS : range->end;
        for (size_t index = begin; index < end; index++) {
            const uint64_t slot = atomic_load_explicit(&slots[index], memory_order_relaxed);
            if (!slot)
                continue;
            AUDIT(hash_table_home(range->table, slot) >= range->end);
            // Later entries go a little further up, so fetch those lines now.
            const size_t soon = hash_table_home(range->table, slot) + LOOK_AHEAD_SLOTS;
            hash_table_prefetch_to_write(&slots[soon < range->table->size ? soon : index]);
            hash_table_prefetch_to_write(
                &slots[index + LOOK_AHEAD_SLOTS < end ? index + LOOK_AHEAD_SLOTS : index]);
            atomic_store_explicit(&slots[index], 0, memory_order_relaxed);
            hash_table_add(range->table, slot);
        }
    }
}

// The first free slot in index..end, or `end`. Probing never crosses a free slot, so every entry
// above it also has its home above it.
static size_t next_gap(const HashTable *table, size_t index, size_t end) {
    while (index < end && table->slots[index])
        index++;
    return index < end ? index : end;
}

// Rehashes the slots set_aside..old_size in place, one range at a time from the top. Each range
// starts as low as it can while its entries still all land above it, in slots that are already
// rehashed.
static bool move_up(HashTable *table, Budget *budget, Team *team, size_t set_aside,
                    size_t old_size) {
    const double shrink = (double)old_size / (double)table->size;
    for (size_t end = old_size; end > set_aside;) {
        const size_t lowest = (size_t)((double)end * shrink) + 2;
        const size_t begin = lowest <= set_aside ? set_aside : next_gap(table, lowest, end);
        if (begin == end)
            return false; // a run of thousands of full slots, which a good hash never makes
        RehashRange range = {table, budget, begin, end};
        if (end - begin > 2 * SLICE_SLOTS)
            team_run(team, rehash_range, &range);
        else
            rehash_range(&range, 0);
        if (budget->limit)
            return false;
        end = begin;
    }
    return true;
}

// How many entries a probe from their home would find.
static size_t count_findable(const HashTable *table) {
    size_t count = 0;
    for (size_t index = 0; index < table->size; index++) {
        size_t at = hash_table_home(table, table->slots[index]);
        while (table->slots[index] && at != index && table->slots[at])
            at = hash_table_next(table, at);
        count += table->slots[index] && at == index;
    }
    return count;
}

// Near the bottom of the table an entry moves up too little to leave its own range. So the lowest
// slots are copied out first, and their entries are added again at the end.
static bool grow(HashTable *table, Budget *budget, Team *team, size_t size) {
    const size_t old_size = table->size, set_aside = next_gap(table, SET_ASIDE_SLOTS, old_size);
    const size_t entries = AUDITING ? count_findable(table) : 0;
    Pages aside = {0};
    bool grown = pages_try_grow(&aside, budget, set_aside * sizeof(Slot)) &&
                 pages_try_grow(&table->pages, budget, size * sizeof(Slot));
    if (grown) {
        table->slots = table->pages.start;
        table->size = size;
        memcpy(aside.start, table->pages.start, set_aside * sizeof(Slot));
        memset(table->pages.start, 0, set_aside * sizeof(Slot));
        grown = move_up(table, budget, team, set_aside, old_size);
        if (!grown)
            budget_reach(budget, LIMIT_MEMORY);
        for (size_t i = 0; grown && i < set_aside; i++)
            if (((const uint64_t *)aside.start)[i])
                hash_table_add(table, ((const uint64_t *)aside.start)[i]);
    }
    AUDIT(!grown || count_findable(table) == entries);
    pages_free(&aside, budget);
    return grown;
}

static size_t preferred_size(const HashTable *table) {
    const size_t size = table->size;
    if (size < SET_ASIDE_SLOTS * 16)
        return size ? size * 4 : FIRST_SLOTS;
    return size < DENSE_SLOTS / 2 && !table->is_frugal ? size * 2 : size + size / 7;
}

bool hash_table_reserve(HashTable *table, Budget *budget, Team *team, size_t entries) {
    while (table->room < entries) {
        const size_t size = table->size;
        const bool roomy = grow(table, budget, team, preferred_size(table));
        if (!roomy && (!size || budget->limit || !grow(table, budget, team, size + size / 7))) {
            budget_reach(budget, LIMIT_MEMORY);
            return false;
        }
        const bool is_dense = !roomy || table->is_frugal || table->size >= DENSE_SLOTS;
        table->room = table->size / 100 * (is_dense ? 82 : 75);
    }
    return true;
}

void hash_table_clear(HashTable *table) {
    if (table->size)
        memset(table->pages.start, 0, table->size * sizeof(Slot));
}

void hash_table_free(HashTable *table, Budget *budget) {
    pages_free(&table->pages, budget);
    *table = (HashTable){.hash_mask = table->hash_mask};
}
