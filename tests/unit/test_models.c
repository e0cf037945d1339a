#include "compile.h"
#include "models/build.h"
#include "suite.h"

#include <string.h>

static const ModelOptions DEFAULTS = {0};

static const Code *first_code(const char *program, ModelOptions options) {
    return &compile_text(program, options)->processes.items[0].code;
}

static const Instruction *find(const Code *code, Opcode op, size_t skip) {
    for (size_t at = 0; at < code->instructions.count; at++)
        if (code->instructions.items[at].op == op && skip-- == 0)
            return &code->instructions.items[at];
    return NULL;
}

// The names of the variables that are live at the last STORE.
static const char *live_at_last_store(const Code *code) {
    const Instruction *store = find(code, OP_STORE, 0);
    for (size_t skip = 1; find(code, OP_STORE, skip); skip++)
        store = find(code, OP_STORE, skip);
    Text names = {.arena = test_arena};
    for (uint32_t k = 0; k < store->live_count; k++)
        if (code->registers.items[store->live[k]].name)
            text_printf(&names, "%s ", code->registers.items[store->live[k]].name);
    return text_string(&names);
}

START_TEST(constants_reach_addresses) {
    const Code *code = first_code("bool flag[3];"
                                  "int other(int me) { if (me == 0) return 2; return 0; }"
                                  "void raise(bool *f) { *f = true; }"
                                  "process P(i in 0..1) {"
                                  "  int j = 1 - i;"
                                  "  flag[j] = 1; flag[other(i)] = 1; raise(&flag[i ? 1 : 0]); }",
                                  DEFAULTS);
    const int32_t addresses[] = {1, 2, 0};
    for (size_t k = 0; k < COUNT_OF(addresses); k++) {
        ck_assert_int_eq(find(code, OP_STORE, k)->a.kind, OPERAND_CONSTANT);
        ck_assert_int_eq(find(code, OP_STORE, k)->a.value, addresses[k]);
    }
}
END_TEST

START_TEST(an_unused_read_is_still_a_step) {
    ck_assert_ptr_nonnull(find(first_code("int x; process A { x; }", DEFAULTS), OP_LOAD, 0));
}
END_TEST

START_TEST(a_fence_is_a_step_only_with_buffers) {
    const char *program = "process A { fence(); }";
    ck_assert_ptr_null(find(first_code(program, DEFAULTS), OP_FENCE, 0));
    ck_assert_ptr_nonnull(
        find(first_code(program, (ModelOptions){.memory = MEMORY_TSO}), OP_FENCE, 0));
}
END_TEST

START_TEST(instructions_know_their_source) {
    const Code *code = first_code("int x, y;\nprocess A {\n  x = 1 +\n    y;\n }\n", DEFAULTS);
    ck_assert_uint_eq(find(code, OP_STORE, 0)->location.line, 3);
    ck_assert_uint_eq(find(code, OP_LOAD, 0)->location.line, 4);
    ck_assert_uint_eq(find(code, OP_LOAD, 0)->location.column, 5);
    ck_assert_uint_eq(find(code, OP_END, 0)->location.line, 5);
    ck_assert_uint_eq(find(code, OP_END, 0)->location.column, 2);
}
END_TEST

START_TEST(dead_values_stay_only_on_request) {
    const char *program = "int x; process A { int once = x, used = x, cells[2];"
                          "  while (true) { int inner[2]; inner[x] = cells[x]; x = used; } }";
    ck_assert_str_eq(live_at_last_store(first_code(program, DEFAULTS)), "used cells ");
    ck_assert_str_eq(
        live_at_last_store(first_code(program, (ModelOptions){.keep_dead_values = true})),
        "once used cells inner ");
}
END_TEST

static const struct {
    const char *body;
    uint32_t line;  // of the first that is supplied, or 0
    size_t resting; // NONCRITICAL instructions
} SUPPLIED[] = {
    {"while (true) { noncritical; critical; }", 0, 1},
    {"x = 1; while (true) { noncritical; critical; }", 0, 2},
    {"critical;", 1, 1},
    {"while (x) ;\ncritical;", 1, 1},
    {"while (true)\nfor (k in 0..1) critical;", 2, 1},
    {"while (x) critical;\nwhile (x) critical;", 2, 3},
    {"top: if (x) goto top;\ncritical;\ngoto top;", 4, 2},
    {"top: critical;\nif (x) goto top;\ngoto top;", 3, 3},
    {"while (true) {\ntop: critical;\nif (x) goto top; }", 2, 1},
    {"top: while (x) critical;\ngoto top;", 3, 2},
    {"if (false) critical;", 1, 1},
};

START_TEST(noncritical_is_supplied) {
    const char *program = string_printf(test_arena, "int x; process A {\n%s }", SUPPLIED[_i].body);
    const Process *process = compile_text(program, DEFAULTS)->processes.items;
    ck_assert(process->has_noncritical && process->sections == 1);
    ck_assert_uint_eq(process->noncritical_supplied.line, SUPPLIED[_i].line);
    ck_assert_ptr_nonnull(find(&process->code, OP_NONCRITICAL, SUPPLIED[_i].resting - 1));
    ck_assert_ptr_null(find(&process->code, OP_NONCRITICAL, SUPPLIED[_i].resting));
}
END_TEST

static const char *const REFUSED[][2] = {
    {"process A { atomic { P(s); } }", "`P`, which may block, is not allowed inside the `atomic`"},
    {"bool f() { lock(m); return 1; } process A { await (f()); }", "inside the `await`"},
    {"process A { assert(M.get()); }", "entering a monitor"},
    {"atomic void f() { wait(c, m); } process A { f(); }", "`wait`"},
    {"hoare monitor H { cond d; void f() { atomic { signal(d); } } } process A { H.f(); }",
     "`signal`"},
    {"void f() { critical; } process A { atomic { f(); } }", "a section is not allowed"},
    {"void f() { critical; } process A { section s2 { f(); } }", "inside the section of line 1"},
    {"void f() { noncritical; } process A { critical { f(); } }", "`noncritical`"},
    {"void f() { critical; } init { f(); } process A { }", "not allowed in `init`"},
    {"int f() { return x++; } invariant f(); process A { }", "writing a shared variable"},
    {"int f() { return choose(1, 2); } final f(); process A { }", "`choose`"},
    {"int f() { await (x); return 1; } invariant f(); process A { }", "`await`"},
    {"process A(i in 0..1) cpu(i - 1) { }", "the cpu of A[0] is -1"},
    {"process A(i in 0..1) priority(1 / i) { }", "the priority of A[0]"},
};

START_TEST(misplaced_constructs_are_refused) {
    const char *program = string_printf(
        test_arena, "int x; semaphore s; mutex m; cond c; monitor M { int get() { return 1; } } %s",
        REFUSED[_i][0]);
    const char *errors = compile_errors(program, DEFAULTS);
    ck_assert_msg(strstr(errors, REFUSED[_i][1]), "%s", errors);
}
END_TEST

static const char *doubling_calls(int levels) {
    Text text = {.arena = test_arena};
    text_add(&text, "void f0() { }");
    for (int level = 1; level <= levels; level++)
        text_printf(&text, "void f%d() { f%d(); f%d(); }", level, level - 1, level - 1);
    text_printf(&text, "process A { f%d(); }", levels);
    return text_string(&text);
}

static const char *many_live_variables(int count) {
    Text text = {.arena = test_arena};
    text_add(&text, "process A { int sum = choose(0, 1);");
    for (int k = 0; k < count; k++)
        text_printf(&text, "int v%d = sum;", k);
    for (int k = 0; k < count; k++)
        text_printf(&text, "sum = v%d;", k);
    text_add(&text, "}");
    return text_string(&text);
}

START_TEST(code_has_limits) {
    compile_text(doubling_calls(12), DEFAULTS);
    ck_assert_ptr_nonnull(strstr(compile_errors(doubling_calls(60), DEFAULTS), "too large"));
    compile_text(many_live_variables(1000), DEFAULTS);
    ck_assert_ptr_nonnull(
        strstr(compile_errors(many_live_variables(4500), DEFAULTS), "too many private variables"));
}
END_TEST

START_TEST(buffers_have_limits) {
    ModelOptions options = {.memory = MEMORY_TSO};
    ck_assert_uint_eq(compile_text("process P(i in 1..32) { }", options)->options.buffer_size,
                      MODEL_DEFAULT_BUFFER_SIZE);
    ck_assert_ptr_nonnull(strstr(compile_errors("process P(i in 1..33) { }", options), "is 32"));
    options.buffer_size = MODEL_MAX_BUFFER_SIZE;
    compile_text("process A { }", options);
    options.buffer_size++;
    ck_assert_ptr_nonnull(strstr(compile_errors("process A { }", options), "store buffer"));
}
END_TEST

// Every case has `int x, y, z, a[2];`, and its statements run in an endless loop.
static const struct {
    const char *declarations, *statements;
    const char *growths; // of shared variables: each class, with its floor and modulus
} GROWTHS[] = {
    {"", "a[i] = max(a) + 1; await ((a[i], i) <= (a[1 - i], 0)); a[i] = 0;", "tickets(a)0"},
    {"int larger(int p, int q) { return p > q ? p : q; }",
     "int m = 0; for (k in 0..1) m = larger(m, a[k]); a[i] = m + 1;", "tickets(a)0"},
    {"struct Slot { bool busy; int number; } slots[2];",
     "struct Slot s = slots[1 - i]; s.number++; s.busy = 1; slots[i] = s; await (s.number);",
     "tickets(slots.number)0"},
    {"", "int mine = fetch_and_add(&x, 1); while (y != mine) ; y++;", "tickets(x, y)0"},
    {"", "x += 8; await (x != 1000);", "tickets(x)1000"},
    {"int t = 30, u = choose(40..50);", "t++; await (t); u++; await (u);",
     "tickets(t)30tickets(u)50"},
    {"", "x++; await (x); y = x;", "tickets(x, y)0"},
    {"", "int old = x; compare_and_swap(&x, old, old + 1); swap(&x, &y);", "tickets(x, y)0"},
    {"", "x += 9; await (x);", "residues(x)0%1"},
    {"", "x = y; await (x < y);", ""},
    {"", "a[i] = (max(a) + 1) % 256; await (a[i] < a[1 - i]);", ""},
    {"", "x++; await (x - y < 2);", ""},
    {"", "x++; y++; await (x - y < 2);", "positions(x, y)0%1"},
    {"", "x++; y++; await (x == y + 3); a[y % 2] = 1;", "positions(x, y)0%2"},
    {"", "a[x++ % 2] = 1; await (y++ & 5);", "residues(x)0%2residues(y)0%8"},
    {"", "x++; await (x % 4 + x % 6); if (x == 9) x = 3;", "residues(x)9%12"},
    {"int n = 5;", "x--; await (x % n);", "residues(x)0%5"},
    {"int n = 5;", "x--; await (x % n); n = n * 2 % 7;", ""},
    {"", "x++; for (k in 0..1) a[(x + k) % 2] = 1;", "residues(x)0%2"},
    {"", "x += 2000; await (x % 3);", "residues(x)0%3"},
    {"", "x += 2200; await (x % 3);", ""},
    {"", "x++; await (x % 100000);", ""},
    {"", "x++; await (x / 2 % 2);", ""},
    {"", "x++; await ((5 - x) % 2);", ""},
    {"", "x++; y++; await ((x + y) % 2);", "residues(x)0%2"},
    {"", "x++; await (x % 2 == x);", ""},
    {"", "x++; await ((x - 1) % 2);", "residues(x)1%2"},
    {"", "x++; await ((x - 1) % 2); y = x + 2; x = y - 2;", "residues(x, y)3%2"},
    {"", "x++; y = x - 2; await ((y - 3) % 2 && y > 4);", "residues(x, y)9%2"},
    {"int n = 5;", "x++; await ((x - n) % 2);", "residues(x)5%2"},
    {"", "x++; y++; await ((x - y) % 3); y--;", "residues(x)3%3"},
    {"", "x++; await ((x - 3) % 2); x--;", "residues(x)0%2"},
    {"", "x++; await ((x - 4096) % 2);", "residues(x)4096%2"},
    {"", "x++; await ((x - 4097) % 2);", "residues(x)0%2"},
    {"", "x++; await ((x - 1) % 2 && x < 2147483647);", "residues(x)2147483647%2"},
    {"", "x++; await (y == x - 1); y = x;", "positions(x, y)1%1"},
    {"", "x++; await (x + y < 2);", ""},
    {"", "x++; x--; await (x);", ""},
    {"", "x++; a[x] = 1;", ""},
    {"", "int own[2]; x++; own[x] = 1;", ""},
    {"", "int own[2]; x++; y = own[x];", ""},
    {"", "x++; print(x);", "residues(x)0%1"},
    {"", "x++; y = choose(0..x);", ""},
    {"", "x++; y = 1 / x;", ""},
    {"", "x++; y = 1 << x;", ""},
    {"", "x++; await (x); x = y < z;", ""},
    {"", "x++; await (!test_and_set(&x));", ""},
    {"bool b;", "x++; b = x;", ""},
    {"int(0..99) r;", "x++; r = x;", ""},
    {"int(0..99) r;", "r++;", ""},
    {"semaphore s;", "x++; sem_init(&s, x);", ""},
    {"invariant x % 2 < 2;", "x++;", "residues(x)0%2"},
    {"init { a[x] = 1; }", "x++;", ""},
    {"", "x++; await (x); y += x;", "counter(y)"},
    {"", "x++;", "counter(x)"},
    {"", "x -= 2; y = x * x; z = 5;", "counter(x, y)"},
    {"", "fetch_and_add(&x, z); await (z);", "counter(x)"},
    {"", "x = y + 1; y = x;", "counter(x, y)"},
    {"", "x = y * 2;", ""},
    {"", "x = (x + 1) % 100;", ""},
    {"", "x = (x + 1) & 63;", ""},
    {"", "x++; y = x % 100; z = y * 20000000;", "counter(x, y, z)"},
    {"", "x++; y = x % 100; z = y * 30000000;", "residues(x)0%100"},
    {"", "x++; y = 2147483600 + x;", ""},
    {"", "x++; y = x << 22;", ""},
    {"", "x += 2000000;", "counter(x)"},
    {"", "x += 2200000;", ""},
    {"int late = 2147483000;", "late--;", ""},
    {"", "x++; y = x; z = y; assert(z != 5);", "tickets(x, y, z)5"},
    {"semaphore s;", "V(s);", "counter(s)"},
    {"semaphore s;", "V(s); P(s);", ""},
    {"binary semaphore s;", "V(s);", ""},
};

START_TEST(growing_variables_are_classified) {
    const Model *model = compile_text(
        string_printf(test_arena, "int x, y, z, a[2]; %s process Q(i in 0..1) { for (;;) { %s } }",
                      GROWTHS[_i].declarations, GROWTHS[_i].statements),
        DEFAULTS);
    Text found = {.arena = test_arena};
    for (uint32_t number = 0; number < model->growths.count; number++) {
        const Growth *growth = &model->growths.items[number];
        bool is_shared = false;
        for (size_t k = 0; k < model->families.count; k++)
            is_shared |= model->families.items[k].growth == number;
        if (is_shared && growth->kind == GROWTH_TICKETS)
            text_printf(&found, "tickets(%s)%d", growth->name, growth->floor);
        else if (is_shared && growth->kind != GROWTH_COUNTER)
            text_printf(&found, "%s(%s)%d%%%d",
                        growth->kind == GROWTH_RESIDUES ? "residues" : "positions", growth->name,
                        growth->floor, growth->modulus);
        else if (is_shared)
            text_printf(&found, "counter(%s)", growth->name);
    }
    ck_assert_str_eq(text_string(&found), GROWTHS[_i].growths);
}
END_TEST

static const struct {
    const char *statements;
    uint32_t safe_updates;
} OVERFLOWS[] = {
    {"x++;", 1000000000},
    {"x += 3;", 100000000},
    {"x++; y += x;", 10000},
    {"x++; y = x * 5000;", 100000},
};

START_TEST(a_counter_knows_how_far_its_overflow_is) {
    const Model *model =
        compile_text(string_printf(test_arena, "int x, y; process A { for (;;) { %s } }",
                                   OVERFLOWS[_i].statements),
                     DEFAULTS);
    ck_assert_uint_eq(model->growths.count, 1);
    ck_assert_uint_eq(model->growths.items[0].safe_updates, OVERFLOWS[_i].safe_updates);
}
END_TEST

// Every case has `int x, y;`, and says whether x is bounded.
static const struct {
    const char *body;
    bool bounded;
} BOUNDS[] = {
    {"for (k in 0..99) x++;", true},
    {"for (int k = 0; k < 99; k += 2) { if (y) continue; x++; }", true},
    {"int k = 99; while (k--) x++;", true},
    {"int k = 99; do { x++; k--; } while (k > 0);", true},
    {"for (int k = 0; k != y; k++) x++;", true},
    {"for (y = 0; y <= 99 - 1; y++) x++;", true},
    {"for (k in 0..99) { while (y) ; x++; }", true},
    {"while (true) for (k in 0..99) x = k;", true},
    {"while (true) for (x = 0; x < 99; x++) ;", true},
    {"while (true) x = (x + 1) % 99;", true},
    {"cobegin { for (k in 0..99) x++; y = 1; }", true},
    {"while (true) cobegin { for (k in 0..99) x++; y = 1; }", false},
    {"while (true) for (k in 0..99) x++;", false},
    {"for (k in 0..99) while (y) x++;", false},
    {"for (int k = 0; k < 99; k--) x++;", false},
    {"int k; while (k < 99) { if (y) k++; x++; }", false},
    {"int k; while (k < 99) { k++; if (y) k = 0; x++; }", false},
    {"int k; while (k < y) { k++; y++; x++; }", false},
    {"int k; while (true) { k++; x = k; }", false},
    {"again: x++; goto again;", false},
};

START_TEST(a_fixed_count_bounds_what_it_repeats) {
    const Model *model = compile_text(
        string_printf(test_arena, "int x, y; process A { %s }", BOUNDS[_i].body), DEFAULTS);
    ck_assert_msg(model->families.items[0].bounded == BOUNDS[_i].bounded, "%s", BOUNDS[_i].body);
}
END_TEST

// A has a section, and B takes the part of the other side.
static const struct {
    const char *a, *b;
    bool owed;
} COORDINATION[] = {
    {"P(s); critical; V(s);", "P(s); V(s);", false},
    {"P(s); critical; V(t);", "P(t); V(s);", false},
    {"P(t); P(s); critical; V(s);", "V(t);", true},
    {"P(t); lock(m); critical; unlock(m);", "V(t);", true},
    {"P(t); M.touch(); critical;", "V(t);", true},
    {"P(t); P(s); critical; V(s);", "P(t); V(t);", false},
    {"P(s); critical; V(s); V(t);", "", false},
    {"lock(m); wait(c, m); critical;", "", true},
    {"P(all[0]); lock(m); critical;", "V(all[x]);", true},
    {"P(all[0]); lock(m); critical;", "V(all[0]); P(all[x]);", false},
    {"noncritical; P(t); lock(m); critical;", "V(t);", false},
};

START_TEST(a_supplied_noncritical_is_owed_where_a_program_coordinates) {
    const char *program = string_printf(
        test_arena,
        "int x; semaphore s, t, all[2]; mutex m; cond c; monitor M { void touch() { } }"
        "process A { %s } process B { %s }",
        COORDINATION[_i].a, COORDINATION[_i].b);
    ck_assert(compile_text(program, DEFAULTS)->processes.items[0].noncritical_owed ==
              COORDINATION[_i].owed);
    ck_assert(!compile_text(program, (ModelOptions){.always_rests = true})
                   ->processes.items[0]
                   .noncritical_owed);
}
END_TEST

static const struct {
    const char *statements;
    int32_t increment;
} STORES[] = {
    {"x++;", 1},
    {"x = 2 + x - 1;", 1},
    {"int t = x; t = t - 3; x = t;", -3},
    {"int k = y; a[k] = a[k] + 1;", 1},
    {"a[y]++;", 1},
    {"a[y] = a[y] + 1;", 0},
    {"int k = y, t = a[k]; k++; a[k] = t + 1;", 0},
    {"int k = y; bool one = k; a[one] = a[k] + 1;", 0},
    {"int t = x; fetch_and_add(&x, 1); x = t + 1;", 0},
    {"x = x + 1 - 1;", 0},
    {"x = y + 1;", 0},
    {"x += y;", 0},
    {"int t = x; if (y) t = 0; x = t + 1;", 0},
};

START_TEST(increments_are_marked) {
    const Code *code = first_code(
        string_printf(test_arena, "int x, y, a[2]; process A { %s }", STORES[_i].statements),
        DEFAULTS);
    ck_assert_int_eq(find(code, OP_STORE, 0)->increment, STORES[_i].increment);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, constants_reach_addresses);
    tcase_add_test(tests, an_unused_read_is_still_a_step);
    tcase_add_test(tests, a_fence_is_a_step_only_with_buffers);
    tcase_add_test(tests, instructions_know_their_source);
    tcase_add_test(tests, dead_values_stay_only_on_request);
    tcase_add_loop_test(tests, noncritical_is_supplied, 0, COUNT_OF(SUPPLIED));
    tcase_add_loop_test(tests, misplaced_constructs_are_refused, 0, COUNT_OF(REFUSED));
    tcase_add_test(tests, code_has_limits);
    tcase_add_test(tests, buffers_have_limits);
    tcase_add_loop_test(tests, growing_variables_are_classified, 0, COUNT_OF(GROWTHS));
    tcase_add_loop_test(tests, a_counter_knows_how_far_its_overflow_is, 0, COUNT_OF(OVERFLOWS));
    tcase_add_loop_test(tests, a_fixed_count_bounds_what_it_repeats, 0, COUNT_OF(BOUNDS));
    tcase_add_loop_test(tests, a_supplied_noncritical_is_owed_where_a_program_coordinates, 0,
                        COUNT_OF(COORDINATION));
    tcase_add_loop_test(tests, increments_are_marked, 0, COUNT_OF(STORES));
}
