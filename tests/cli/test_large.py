"""Programs that are past the size at which a search is reduced, reviewed and probed."""
import json
import unittest

from support import SANITIZED, CommandTest

# No two are symmetric, and with 24 of them no search gets eight steps deep.
LOOK_THEN_SET = """bool flag[24], taken;
process P(i in 0..23) {
    while (true) { noncritical; flag[i] = true; while (taken || flag[(i + 1) % 24] && !flag[i]) ; taken = true;
        critical; taken = false; flag[i] = false; }
}"""
# Each uses a growing counter with something taken from it. `{k}` is 1 in a right program.
LOOKING_BACK = {
    "eventcounts": """const N = 2; int slot[N], in, out;
        process Producer {{ int n; while (true) {{ n++; await (out >= n - N * {k}); slot[(n - 1) % N] = 1; in++; }} }}
        process Consumer {{ int n; while (true) {{ n++; await (in >= n);
            assert(slot[(n - 1) % N]); slot[(n - 1) % N] = 0; out++; }} }}""",
    "a head and a count": """const N = 3; int slot[N], head, count;
        process Producer {{ while (true) atomic {{ await (count < N * {k}); slot[head++ % N] = 1; count++; }} }}
        process Consumer {{ while (true) atomic {{ await (count > 0);
            assert(slot[(head - count) % N]); slot[(head - count) % N] = 0; count--; }} }}""",
    "the ticket before": """int next, done;
        process P(i in 0..2) {{ while (true) {{ noncritical; int mine = fetch_and_add(&next, 1) + 1;
            await (done >= mine - {k}); critical; done = mine; }} }}""",
}
RING = """const N = 3; int buf[N], in, out;
process Producer {{ while (true) {{ while ({full}) ; buf[in % N] = 1; in++; }} }}
process Consumer {{ while (true) {{ while (in == out) ; assert(buf[out % N] == 1); buf[out % N] = 0; out++; }} }}"""
ANDERSON = """const N = 3; bool go[N] = {{true}}; int tail;
process P(i in 0..N-1) {{
    while (true) {{ noncritical; int slot = fetch_and_add(&tail, 1); while (!go[slot % N]) ;
        critical; go[slot % N] = false; go[(slot + {step}) % N] = true; }}
}}"""


class LargeTest(CommandTest):
    def check(self, *arguments, **options):
        return self.run_json("check", *arguments, **options)

    def verdicts(self, report):
        return {name: found.get("bound", found["verdict"]) for name, found in report["properties"].items()}

    def assert_replays(self, report, program, *flags):
        self.write("saved.json", json.dumps(report))
        replays = self.run_json("replay", program, "saved.json", *flags, status=1)["replays"]
        self.assertTrue(replays)
        self.assertEqual([replay["confirmed"] for replay in replays], [True] * len(replays))


class SymmetryTest(LargeTest):
    def test_thirty_in_a_queue_have_their_exact_bound(self):
        report = self.check("semaphore-strong", "-D", "N=30", status=0)
        self.assertEqual(self.verdicts(report)["bounded-waiting"], 29)
        self.assertTrue(report["complete"])

    def test_thirty_on_a_spin_lock_starve_as_two_do(self):
        few, many = (self.check("tas", "-D", f"N={size}", status=1) for size in (2, 30))
        self.assertEqual(self.verdicts(many), self.verdicts(few))
        self.assertEqual(*(len(report["properties"]["starvation-freedom"]["trace"]["steps"]) for report in (few, many)))
        self.assert_replays(many, "tas")

    def test_a_loop_that_needs_every_process_is_fair_to_each(self):
        self.write("p.ilv", "weak semaphore s = 1; int n;\n"
                            "process P(i in 0..8) { while (true) { P(s); n = 1 - n; V(s); } }\n"
                            "claim settles: eventually always n == 0;")
        report = self.check("p.ilv", "--fairness", "strong", status=1)
        trace = report["properties"]["settles"]["trace"]
        self.assertEqual(len({step["process"] for step in trace["steps"]}), 9)
        self.assert_replays(report, "p.ilv")

    @unittest.skipIf(SANITIZED, "takes half a minute under a sanitizer")
    def test_the_order_of_a_queue_is_left_out_where_nothing_needs_it(self):
        few, many = (self.check("readers-writers", "-D", f"READERS={size}", status=1) for size in (2, 14))
        self.assertEqual(self.verdicts(many), self.verdicts(few))
        self.assertLess(many["states"], 2 ** 17)  # the orders of the queue alone give several times that


class ReviewTest(LargeTest):
    def test_the_answers_are_those_of_the_whole_graph_at_any_number_of_threads(self):
        for program, size in ("philosophers", 7), ("dijkstra", 4):
            with self.subTest(program):
                one, four = (self.check(program, "-D", f"N={size}", "--threads", threads) for threads in (1, 4))
                self.assertEqual({**one, "seconds": 0}, {**four, "seconds": 0})
                small = self.check(program, "-D", "N=3")
                self.assertEqual(self.verdicts(one), self.verdicts(small))

    def test_a_deadlock_of_a_merged_graph_is_shown_by_a_shortest_run(self):
        report = self.check("philosophers", "-D", "N=7", "--check", "deadlock-freedom", status=1)
        self.assertEqual(len(report["properties"]["deadlock-freedom"]["trace"]["steps"]), 3 * 7)
        self.assertNotIn("shortest", " ".join(report["notes"]))

    @unittest.skipIf(SANITIZED, "takes a minute under a sanitizer")
    def test_the_run_of_a_probe_gives_way_to_a_shortest_one(self):
        report = self.check("bakery-wrapping", "-D", "N=4", "--check", "mutual-exclusion,bounded-waiting", status=1)
        self.assertEqual(len(report["properties"]["mutual-exclusion"]["trace"]["steps"]), 56)  # as with --no-reduce

    def test_a_search_ends_once_all_is_refuted(self):
        report = self.check("dijkstra", "-D", "N=12", "--check", "starvation-freedom,bounded-waiting", status=1)
        self.assertEqual(set(self.verdicts(report).values()), {"violated"})
        self.assertEqual((report["complete"], report["limit"]), (False, None))
        self.assertLess(report["states"], 10 ** 6)

    @unittest.skipIf(SANITIZED, "takes half a minute under a sanitizer")
    def test_a_fault_that_lies_too_deep_is_found_among_two_processes(self):
        report = self.check(self.write("p.ilv", LOOK_THEN_SET), "--check", "mutual-exclusion", status=1)
        self.assertIn("The run for mutual-exclusion may not be a shortest one", " ".join(report["notes"]))
        self.assert_replays(report, "p.ilv")


class GrowingCounterTest(LargeTest):
    def test_a_ring_is_proved_for_every_value(self):
        report = self.check("-", input=RING.format(full="in - out == N"), status=0)
        self.assertEqual(report["unbounded"], ["in, out"])
        self.assertIn("only differences and remainders matter", " ".join(report["notes"]))

    def test_a_ring_that_overfills_is_refuted_and_has_no_deadlock(self):
        report = self.check("-", input=RING.format(full="in - out > N"), status=1)
        self.assertEqual(self.verdicts(report), {"assertions": "violated", "deadlock-freedom": "holds"})

    def test_a_counter_may_be_used_with_something_taken_from_it(self):
        for name, program in LOOKING_BACK.items():
            with self.subTest(name):
                self.assertTrue(self.check("-", input=program.format(k=1), status=0)["unbounded"])
                broken = "mutual-exclusion" if "critical" in program else "assertions"
                self.check("-", "--check", broken, input=program.format(k=2), status=1)

    def test_an_offset_that_the_text_hides_still_takes_an_index_below_zero(self):
        program = ("int slot[3], in, back; process A { while (true) { in++; slot[(in - 1 + back) % 3] = 1; } }"
                   "process B { await (in % 50 == 0 && in); back = -60; }")
        self.check("-", "--check", "assertions", input=program, status=1)

    def test_without_reductions_a_ring_has_no_end(self):
        report = self.check("-", "--no-reduce", "--max-memory", "8M", input=RING.format(full="in - out == N"), status=3)
        self.assertIn("keeps growing", " ".join(report["notes"]))

    def test_andersons_lock_has_its_bound(self):
        self.assertEqual(self.verdicts(self.check("-", input=ANDERSON.format(step=1), status=0))["bounded-waiting"], 2)
        self.assertEqual(self.verdicts(self.check("-", input=ANDERSON.format(step=2), status=1))["progress"], "violated")

    def test_a_loop_may_move_the_counters_on_by_a_large_modulus(self):
        self.write("p.ilv", "int n; process A { while (true) n++; } claim rests: eventually always n % 500 != 7;")
        report = self.check("p.ilv", status=1)
        self.assertEqual(self.verdicts(report)["rests"], "violated")
        self.assert_replays(report, "p.ilv")

    def test_a_counter_that_comes_back_down_is_not_taken_for_a_residue(self):
        program = ("int n; process A { while (choose(0, 1)) n++; if (n % 2 == 0) { "
                   "for (int(0..60) k = 0; k < 60; k++) n--; assert(n % 100 != 20); } }")
        self.assertEqual(self.verdicts(self.check("-", "--check", "assertions", input=program))["assertions"], "violated")

    def test_a_store_of_an_equal_value_is_no_change_though_its_residue_differs(self):
        program = ("int a, b; process A { while (a < 3000 || choose(0, 1)) a += 2; a += 100; int t = a + 2; int u = t - 2; "
                   "while (a % 2 == 0) { b = u; b = a; } }")
        report = self.check("-", "--check", "deadlock-freedom", input=program)
        self.assertEqual(self.verdicts(report), {"deadlock-freedom": "violated"})
