"""What a report says where its verdicts alone would mislead."""
import unittest

from support import ROOT, SANITIZED, CommandTest

CASES = ROOT / "tests" / "programs" / "soundness"
BESIDE_A_CLOCK = CASES / "deadlock-beside-a-clock.ilv"
LOOP = "process P(i in 0..1) {{ while (true) {{ noncritical; {} critical; lock = false; }} }}"
SWAP_LOCK = """boolean lock;
void Swap(boolean *a, boolean *b) { boolean kept = *a; *a = *b; *b = kept; }
""" + LOOP.format("boolean key = true; while (key) Swap(&lock, &key);")
BOOK_BUFFER = """#define N 100
typedef int semaphore;
semaphore mutex = 1, empty = N, full = 0;
void producer(void) {{
    int item;
    while (TRUE) {{
        item = produce_item();
        {}
        /* critical section */
        up(&mutex);
        up(&full);
    }}
}}
void consumer(void) {{
    while (TRUE) {{
        down(&full);
        down(&mutex);
        /* critical section */
        up(&mutex);
        up(&empty);
    }}
}}
main() {{ cobegin {{ producer(); consumer(); }} }}
"""


class AdviceTest(CommandTest):
    def notes(self, program, *flags, status=0):
        return " ".join(self.run_json("check", "-", *flags, input=program, status=status)["notes"])


class EndingsTest(AdviceTest):
    def test_a_race_is_told_with_its_values(self):
        text = " ".join(self.run_command("check", "counter", status=0).stdout.split())
        for phrase in "count ends as 4, 5 or 6", "'interleave outcomes'", "'final ", "nothing but deadlock":
            self.assertIn(phrase, text)

    def test_kinds_of_difference(self):
        for program, phrase in [
                ('process A { print("a"); } process B { print("b"); }', 'the output is "ab" or "ba"'),
                ("process P(i in 0..2) { print(i); }", 'the output is one of 6 texts, such as "012"'),
                ("int x; process A { x = choose(1..20); }", "x ends as one of 20 values from 1 to 20"),
                ("int a[5]; process A { for (k in 0..4) a[k] = choose(0, 1); }", "5 variables differ in all"),
                ("semaphore s; process A { if (choose(0, 1)) V(s); }", "s ends as 0 or 1"),
                ("int n; process P(i in 0..1) { for (k in 1..100) n++; }", "in a few random ones, n ends as 1")]:
            with self.subTest(program):
                self.assertIn(phrase, self.notes(program))

    def test_what_a_daemon_does_after_the_end_is_no_ending(self):
        notes = self.notes("int x; bool done; process A { done = true; } daemon process D { await (done); x = 1; }")
        self.assertNotIn("ends as", notes)

    def test_one_ending_or_none_is_not_called_several(self):
        for program in "int x; process P(i in 0..1) { atomic { x++; } }", "int x; process A { while (true) x = 1 - x; }":
            notes = self.notes(program)
            self.assertNotIn("ends as", notes)
            self.assertIn("nothing but deadlock", notes)

    def test_a_program_that_states_something_gets_no_advice(self):
        race = "int x; process P(i in 0..1) {{ x++; {} }} {}"
        for program in race.format("assert(x > 0);", ""), race.format("", "final x > 0;"), race.format("", "invariant x < 3;"):
            self.assertEqual(self.notes(program), "")
        self.assertEqual(self.notes(race.format("", ""), "--check", "deadlock-freedom"), "")


class AtomicTest(AdviceTest):
    def test_verdicts_with_atomic_stand_beside_the_others(self):
        text = self.run_command("check", "-", input=SWAP_LOCK, status=1).stdout
        self.assertRegex(text, r"mutual-exclusion +violated .* holds with 'atomic'")
        self.assertRegex(text, r"starvation-freedom +violated .* still violated with 'atomic'")
        self.assertIn("Swap ran as ordinary code", text)

    def test_they_are_those_of_the_program_with_the_word(self):
        plain = self.run_json("check", "-", input=SWAP_LOCK)["properties"]
        marked = self.run_json("check", "-", input=SWAP_LOCK.replace("void Swap", "atomic void Swap"))["properties"]
        self.assertEqual({name: entry["with_atomic"] for name, entry in plain.items()},
                         {name: entry["verdict"] for name, entry in marked.items()})
        self.assertNotIn("with_atomic", marked["progress"])

    def test_a_function_that_nobody_calls_is_not_blamed(self):
        program = SWAP_LOCK.split("process")[0] + LOOP.format("")
        self.assertNotIn("atomic", self.notes(program, status=1))


class NamesTest(AdviceTest):
    def test_an_exchange_has_one_name(self):
        program = self.write("x.ilv", "int x; process A { exchange(&x, 1); assert(!x); }")
        for command in ["show", "--steps"], ["check"]:
            self.assertIn("SWAP x", self.run_command(*command, program).stdout)


class CoordinationTest(AdviceTest):
    def test_both_orders_of_the_buffer_get_the_answer_of_the_book(self):
        right = self.run_json("check", "-", input=BOOK_BUFFER.format("down(&empty); down(&mutex);"), status=0)
        self.assertIn("is owed a step", " ".join(right["assumptions"]))
        wrong = self.run_json("check", "-", input=BOOK_BUFFER.format("down(&mutex); down(&empty);"), status=1)
        self.assertEqual([wrong["properties"][name]["verdict"] for name in ("deadlock-freedom", "mutual-exclusion")],
                         ["violated", "holds"])
        self.run_command("check", "buffer-slot-first", status=0)

    def test_the_grader_owes_no_step(self):
        self.write("rubric.json", '{"schema": 1, "name": "buffer", "allow": ["semaphore"], "tests": [{"name": "progress", "property": "progress", "points": 1}]}')
        self.write("buffer.ilv", (CASES / "buffer-with-a-marked-section.ilv").read_text())
        self.assertIn("stays in noncritical", " ".join(self.run_command("grade", "rubric.json", "buffer.ilv", status=1).stdout.split()))


class DeadlockTest(AdviceTest):
    def test_those_that_are_stuck_are_named_and_drawn(self):
        finding = self.run_json("check", BESIDE_A_CLOCK, status=1)["properties"]["deadlock-freedom"]
        self.assertEqual((finding["summary"], finding["trace"]["stuck"]), ("deadlock of A and B", ["A", "B"]))
        self.assertIn("A waits at line 5 for b, which B holds. B waits at line 6 for a, which A holds", finding["explanation"])
        graph = (self.folder / finding["files"][1]).read_text()
        self.assertEqual((graph.count("held by"), graph.count("Clock")), (2, 0))

    def test_one_that_waits_only_for_a_moment_is_left_out(self):
        program = BESIDE_A_CLOCK.read_text() + "process Watcher { while (true) await (tick); }"
        self.assertNotIn("Watcher", self.run_json("check", "-", input=program)["properties"]["deadlock-freedom"]["explanation"])

    def test_the_other_commands_see_it_too(self):
        self.assertIn("violated at step 5", self.run_command("run", BESIDE_A_CLOCK, "--schedule", "A B Clock A B Clock", status=1).stdout)
        self.assertEqual(self.run_json("outcomes", BESIDE_A_CLOCK, status=1)["deadlock"]["trace"]["stuck"], ["A", "B"])
        self.assertIn("deadlock", self.run_command("graph", BESIDE_A_CLOCK, status=0).stdout.replace(BESIDE_A_CLOCK.stem, ""))
        self.write("saved.json", self.run_command("check", BESIDE_A_CLOCK, "--json").stdout)
        self.assertTrue(self.run_json("replay", BESIDE_A_CLOCK, "saved.json", status=1)["replays"][0]["confirmed"])

    @unittest.skipIf(SANITIZED, "takes minutes under a sanitizer")
    def test_a_spin_through_millions_of_states_is_one(self):
        program = "int x; process P { int k; while (x == 0) k = (k + 1) % 4300000; assert(k >= 0); }"
        report = self.run_json("check", "-", "--check", "deadlock-freedom", input=program, status=1)
        self.assertEqual(report["properties"]["deadlock-freedom"]["summary"], "deadlock")
