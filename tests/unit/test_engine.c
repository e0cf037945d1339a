// The engine's containers, on their own.
#include "compile.h"
#include "explorer/engine/store.h"
#include "suite.h"

enum { THREADS = 4, DISTINCT = 300000, LANES = 2 };

typedef struct {
    Budget budget;
    Team team;
    Store store;
    uint32_t *numbers[THREADS];
    size_t done[THREADS];
} Fixture;

static Fixture *open_fixture(size_t max_memory, bool numbered) {
    Fixture *fixture = ARENA_NEW(test_arena, Fixture);
    budget_init(&fixture->budget, &(SearchOptions){.max_memory = max_memory});
    team_init(&fixture->team, THREADS);
    store_init(&fixture->store, numbered, numbered ? LANES : 1);
    for (size_t i = 0; i < THREADS; i++)
        fixture->numbers[i] = ARENA_ARRAY(test_arena, uint32_t, DISTINCT);
    return fixture;
}

static void close_fixture(Fixture *fixture) {
    store_free(&fixture->store, &fixture->budget);
    team_destroy(&fixture->team);
    ck_assert_uint_eq(fixture->budget.bytes, 0);
}

// Every thread adds the same states, so that they keep meeting each other's claims.
static void add_until_full(void *context, uint32_t member) {
    enum { BATCH = 100 };
    Fixture *fixture = context;
    const size_t lanes = fixture->store.lanes;
    for (size_t *done = &fixture->done[member]; *done < DISTINCT; *done += BATCH) {
        Lane states[BATCH * LANES] = {0};
        FrontierState keys[BATCH], fresh[BATCH];
        uint64_t hashes[BATCH];
        for (size_t i = 0; i < BATCH; i++) {
            states[i * lanes + lanes - 1] = *done + i;
            keys[i] = (FrontierState){.state = *done + i};
            hashes[i] = store_hash(&states[i * lanes], lanes);
        }
        if (fixture->store.numbered
                ? !store_add_numbered(&fixture->store, states, hashes, BATCH,
                                      fixture->numbers[member] + *done)
                : !store_add_keys(&fixture->store, keys, hashes, BATCH, fresh, &(size_t){0}))
            return;
    }
}

static bool add_all(Fixture *fixture) {
    for (size_t member = 0; member < THREADS; member++)
        while (fixture->done[member] < DISTINCT) {
            if (!store_reserve(&fixture->store, &fixture->budget, &fixture->team,
                               fixture->store.count, THREADS))
                return false;
            team_run(&fixture->team, add_until_full, fixture);
        }
    return true;
}

START_TEST(a_keys_only_store_keeps_each_state_once_while_it_grows) {
    Fixture *fixture = open_fixture(1 << 30, false);
    for (int round = 0; round < 2; round++) {
        ck_assert(add_all(fixture));
        ck_assert_uint_eq(fixture->store.count, DISTINCT);
        fixture->done[0] = 0;
    }
    close_fixture(fixture);
}
END_TEST

START_TEST(all_threads_get_the_same_number_for_a_state) {
    Fixture *fixture = open_fixture(1 << 30, true);
    ck_assert(add_all(fixture));
    ck_assert_uint_eq(fixture->store.count, DISTINCT);
    const Lane *states = fixture->store.states.start;
    size_t wrong = 0;
    for (size_t member = 0; member < THREADS; member++)
        for (size_t i = 0; i < DISTINCT; i++)
            wrong += states[(size_t)fixture->numbers[member][i] * LANES + 1] != i;
    ck_assert_uint_eq(wrong, 0);
    close_fixture(fixture);
}
END_TEST

// The small steps are the hard ones: most slots move only a little way.
START_TEST(a_table_short_of_memory_grows_in_small_steps_and_loses_nothing) {
    Fixture *fixture = open_fixture(4 << 20, false);
    HashTable *table = &fixture->store.table;
    uint64_t count = 0;
    while (hash_table_reserve(table, &fixture->budget, &fixture->team, count + 1))
        hash_table_add(table, hash_table_mix(++count));
    ck_assert_int_eq(fixture->budget.limit, LIMIT_MEMORY);
    ck_assert_uint_gt(count, 170000); // more than whole steps of four would have allowed
    size_t lost = 0;
    for (uint64_t key = 1; key <= count; key++) {
        size_t index = hash_table_home(table, hash_table_mix(key));
        while (table->slots[index] && table->slots[index] != hash_table_mix(key))
            index = hash_table_next(table, index);
        lost += !table->slots[index];
    }
    ck_assert_uint_eq(lost, 0);
    close_fixture(fixture);
}
END_TEST

// The worked example of docs/architecture.md.
START_TEST(petersons_lock_packs_as_the_manual_shows) {
    static const Word words[] = {1, 0, 1, 0, 0, 0, 0, 0, 4, 14, 0, 0, 0, 2, 10, 0, 0, 0};
    static const uint32_t movers[] = {0, 0, 0, 1, 1};
    static const Lane before_each_move[] = {0, 1, 2, 0x100000003, 0x100010003};
    const Model *model =
        compile_text("bool flag[2]; int turn; process P(i in 0..1) { while (true) { noncritical;\n"
                     "flag[i] = true; turn = 1 - i; while (flag[1 - i] && turn == 1 - i) ;\n"
                     "critical; flag[i] = false; } }",
                     (ModelOptions){0});
    Packing *packing =
        packing_create(test_arena, model, sharing_find(test_arena, model, 0), NULL, false);
    Machine *machine = vm_create(test_arena, model);
    const Word *state = vm_starts(machine, test_arena).items[0].state;
    ck_assert_uint_eq(packing->lanes, 1);
    Lane packed;
    for (size_t i = 0; i < COUNT_OF(movers); i++) {
        packing_pack(packing, state, &packed);
        ck_assert_uint_eq(packed, before_each_move[i]);
        state = vm_steps(machine, test_arena, state, movers[i]).items[0].state;
    }
    Word unpacked[COUNT_OF(words)];
    ck_assert_uint_eq(vm_state_size(model), COUNT_OF(words));
    packing_unpack(packing, &packed, unpacked);
    ck_assert_mem_eq(unpacked, words, sizeof words);
    Lane next;
    packing_pack(packing, state, &next);
    ck_assert_uint_eq(next ^ packed, 0x30000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, petersons_lock_packs_as_the_manual_shows);
    tcase_add_test(tests, a_keys_only_store_keeps_each_state_once_while_it_grows);
    tcase_add_test(tests, all_threads_get_the_same_number_for_a_state);
    tcase_add_test(tests, a_table_short_of_memory_grows_in_small_steps_and_loses_nothing);
}
