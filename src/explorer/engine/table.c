#include "explorer/engine/table.h"

#include <string.h>

enum {
    FIRST_SLOTS = 1 << 11,
    LIFTED_SLOTS = 1 << 15, // the lowest slots have nowhere to move to, so they are taken out
    DENSE_SLOTS = 1 << 27,  // from here on, memory counts for more than speed
    SLICE_SLOTS = 1 << 14,
    LOOK_AHEAD_SLOTS = 128,
};

void table_add(Table *table, uint64_t slot) {
    for (size_t index = table_home(table, slot);; index = table_next(table, index)) {
        uint64_t empty = 0;
        if (!atomic_load_explicit(&table->slots[index], memory_order_relaxed) &&
            atomic_compare_exchange_strong(&table->slots[index], &empty, slot))
            return;
    }
}

// Slots that all move to above the highest of them, so that threads can share them out.
typedef struct {
    Table *table;
    Budget *budget;
    atomic_size_t next;
    size_t end;
} Wave;

static void move_wave(void *context, uint32_t member) {
    (void)member;
    Wave *wave = context;
    Slot *slots = wave->table->slots;
    for (size_t begin; (begin = atomic_fetch_add(&wave->next, SLICE_SLOTS)) < wave->end;) {
        if (budget_is_spent(wave->budget))
            return;
        const size_t end = begin + SLICE_SLOTS < wave->end ? begin + SLICE_SLOTS : wave->end;
        for (size_t index = begin; index < end; index++) {
            const uint64_t slot = atomic_load_explicit(&slots[index], memory_order_relaxed);
            if (!slot)
                continue;
            const size_t soon = table_home(wave->table, slot) + LOOK_AHEAD_SLOTS;
            table_prefetch_to_write(&slots[soon < wave->table->size ? soon : index]);
            table_prefetch_to_write(
                &slots[index + LOOK_AHEAD_SLOTS < end ? index + LOOK_AHEAD_SLOTS : index]);
            atomic_store_explicit(&slots[index], 0, memory_order_relaxed);
            table_add(wave->table, slot);
        }
    }
}

// No slot from the returned index on has been pushed there from below it.
static size_t next_gap(const Table *table, size_t index, size_t end) {
    while (index < end && table->slots[index])
        index++;
    return index < end ? index : end;
}

// Moves slots lifted..old_size to their new homes, the highest first.
static bool move_up(Table *table, Budget *budget, Team *team, size_t lifted, size_t old_size) {
    const double shrink = (double)old_size / (double)table->size;
    for (size_t end = old_size; end > lifted;) {
        const size_t lowest = (size_t)((double)end * shrink) + 2;
        const size_t begin = lowest <= lifted ? lifted : next_gap(table, lowest, end);
        if (begin == end)
            return false; // a run of thousands of full slots, which a fair hash never makes
        Wave wave = {table, budget, begin, end};
        if (end - begin > 2 * SLICE_SLOTS)
            team_run(team, move_wave, &wave);
        else
            move_wave(&wave, 0);
        if (budget->limit)
            return false;
        end = begin;
    }
    return true;
}

static bool grow(Table *table, Budget *budget, Team *team, size_t size) {
    const size_t old_size = table->size, lifted = next_gap(table, LIFTED_SLOTS, old_size);
    Pages aside = {0};
    bool grown = pages_try_grow(&aside, budget, lifted * sizeof(Slot)) &&
                 pages_try_grow(&table->pages, budget, size * sizeof(Slot));
    if (grown) {
        table->slots = table->pages.start;
        table->size = size;
        memcpy(aside.start, table->pages.start, lifted * sizeof(Slot));
        memset(table->pages.start, 0, lifted * sizeof(Slot));
        grown = move_up(table, budget, team, lifted, old_size);
        if (!grown)
            budget_reach(budget, LIMIT_MEMORY);
        for (size_t i = 0; grown && i < lifted; i++)
            if (((const uint64_t *)aside.start)[i])
                table_add(table, ((const uint64_t *)aside.start)[i]);
    }
    pages_free(&aside, budget);
    return grown;
}

static size_t preferred_size(size_t size) {
    if (size < LIFTED_SLOTS * 16)
        return size ? size * 4 : FIRST_SLOTS;
    return size < DENSE_SLOTS / 2 ? size * 2 : size + size / 7;
}

bool table_reserve(Table *table, Budget *budget, Team *team, size_t entries) {
    while (table->room < entries) {
        const size_t size = table->size;
        const bool roomy = grow(table, budget, team, preferred_size(size));
        if (!roomy && (!size || budget->limit || !grow(table, budget, team, size + size / 7))) {
            budget_reach(budget, LIMIT_MEMORY);
            return false;
        }
        table->room = table->size / 100 * (roomy && table->size < DENSE_SLOTS ? 75 : 82);
    }
    return true;
}

void table_clear(Table *table) {
    if (table->size)
        memset(table->pages.start, 0, table->size * sizeof(Slot));
}

void table_free(Table *table, Budget *budget) {
    pages_free(&table->pages, budget);
    *table = (Table){.hash_mask = table->hash_mask};
}
