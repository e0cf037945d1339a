"""The ready assignments, `interleave new` and `grade --audit`."""
import json
import os
import re
import subprocess

from grading import ANSWERS, EXAMPLES, HARNESS, PETERSON, GradingTest, lock, one_test
from support import SANITIZED

NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/rubric.json"))
# The changes to each solution that are right too.
SURVIVORS = {
    "barrier": [],
    "bounded-buffer": ["'V(guard);' and 'V(items);' change places", "'V(guard);' and 'V(slots);' change places"],
    "dining-philosophers": ["in the start of 'seats', 'N - 1' becomes 'N - 1 - 1'",
                            "'P(fork[i]);' and 'P(fork[(i + 1) % N]);' change places",
                            "'V(fork[i]);' and 'V(fork[(i + 1) % N]);' change places",
                            "'V(fork[(i + 1) % N]);' and 'V(seats);' change places"],
    "item-buffer": ["'P(slots);' and 'P(put_guard);' change places", "'V(put_guard);' and 'V(items);' change places",
                    "'P(items);' and 'P(take_guard);' change places", "'V(take_guard);' and 'V(slots);' change places"],
    "n-process-lock": ["in a range, '1' becomes '0'", "in a range, 'N - 1' becomes 'N - 1 + 1'"],
    "readers-writers": ["'V(guard);' and 'V(turnstile);' change places"],
    "two-process-lock": ["'turn' starts at 1"],
}


class Assignments(GradingTest):
    def start(self, name):
        """A sanitized build is slow, so it gets more time."""
        self.run_command("new", name, name, status=0)
        rubric = self.folder / name / "rubric.json"
        rubric.write_text(re.sub(r'"seconds": \d+', '"seconds": 500', rubric.read_text()))
        return rubric

    def test_every_right_answer_gets_full_marks_and_no_wrong_one_does(self):
        self.assertEqual(sorted(os.listdir(ANSWERS)), NAMES)
        for name in NAMES:
            answers = sorted((ANSWERS / name).iterdir())[::5 if SANITIZED else 1]
            result = self.run_command("grade", self.start(name), f"{name}/starter.ilv", f"{name}/solution.ilv", *answers,
                                      "--format", "json")
            starter, solution, *sheets = json.loads(result.stdout)["submissions"]
            self.assertEqual([(sheet["reason"], sheet["score"]) for sheet in (starter, solution)], [(None, 0), (None, 10)])
            for answer, sheet in zip(answers, sheets, strict=True):
                self.assertEqual(sheet["score"] == 10, answer.name.startswith("right"), answer)

    def test_only_right_changes_to_a_solution_keep_full_marks(self):
        for name in NAMES[-1:] if SANITIZED else NAMES:
            result = self.run_command("grade", self.start(name), "--audit", f"{name}/solution.ilv", "--format", "json",
                                      status=int(bool(SURVIVORS[name])))
            report = json.loads(result.stdout)
            self.assertEqual([each["change"] for each in report["changes"] if each["result"] == "full marks"],
                             SURVIVORS[name])
            self.assertEqual(report["revealing_constants"], [])

    def test_new_lists_copies_and_overwrites_nothing(self):
        self.assertEqual(self.run_command("new", status=0).stdout.split(), NAMES)
        self.run_command("new", "barrier", "deep/er", status=0)
        self.assertEqual({path.name: path.read_bytes() for path in (self.folder / "deep/er").iterdir()},
                         {path.name: path.read_bytes() for path in (EXAMPLES / "barrier").iterdir()})
        self.write("mine/starter.ilv", "mine")
        self.assertIn("exists already", self.run_command("new", "barrier", "mine", status=2).stderr)
        self.assertEqual(os.listdir(self.folder / "mine"), ["starter.ilv"])
        self.assertIn("did you mean 'barrier'", self.run_command("new", "barier", "x", status=2).stderr)
        for arguments in ("ci", "x"), ("barrier",), ("barrier", ""), ("barrier", "mine/starter.ilv"):
            self.run_command("new", *arguments, status=2)


MONITOR = """monitor M {
    int free = 1;
    cond c;
    void get() {
        while (free < 1) wait(c);
        free--;
    }
    void put() { free++; broadcast(c); }
}
void enter(int i) { M.get(); }
void leave(int i) { if (i >= 0) M.put(); }"""


class Audit(GradingTest):
    def changes(self, text):
        result = self.grade("--audit", self.write("solution.ilv", text), "--format", "json", "--exit-zero", status=0)
        return {each["change"]: each["result"] for each in json.loads(result.stdout)["changes"]}

    def test_each_kind_of_change_is_tried(self):
        self.rubric(tests=one_test("mutual-exclusion"), allow=["monitor"], limits={"seconds": 120, "growth": 40})
        changes = self.changes(MONITOR)
        for change, result in [("'M.get();' is dropped", "loses marks"), ("'while' becomes 'if'", "loses marks"),
                               ("'free++;' and 'broadcast(c);' change places", "full marks"),
                               ("'broadcast(c)' wakes only one", "full marks"),
                               ("in 'free < 1', '1' becomes '0'", "loses marks"),
                               ("in 'i >= 0', '0' becomes '-1'", "full marks"),
                               ("in the start of 'free', '1' becomes '2'", "loses marks")]:
            self.assertEqual(changes[change], result, change)

    def test_what_cannot_matter_is_not_changed(self):
        self.rubric()
        noisy = PETERSON.replace("flag[i] = false;", 'flag[i] = false; sched_yield(); print(i); assert(i < 2);')
        self.assertNotEqual(noisy, PETERSON)
        self.assertEqual(self.changes(noisy), self.changes(PETERSON))

    def test_a_tighter_rubric_lets_fewer_through(self):
        self.rubric(tests=one_test("mutual-exclusion"))
        self.assertEqual(self.changes(PETERSON)["'flag[i] = false;' is dropped"], "full marks")
        self.rubric()
        self.assertEqual(self.changes(PETERSON)["'flag[i] = false;' is dropped"], "loses marks")

    def test_each_diff_applies_and_gives_a_program_with_full_marks(self):
        self.rubric(tests=one_test("mutual-exclusion"), allow=["monitor"], limits={"seconds": 120, "growth": 40})
        output = self.grade("--audit", self.write("my solution.ilv", MONITOR), status=1).stdout
        diffs = re.findall(r"^Keeps full marks.*\n((?:.+\n)+)", output, re.M)
        self.assertIn(f"Keep full marks: {len(diffs)}.", output)
        patched = []
        for diff in diffs:
            subprocess.run(["patch", "-s", "-F0", "-o", "patched.ilv"], input=diff, text=True, cwd=self.folder, check=True)
            patched.append((self.folder / "patched.ilv").read_text())
        self.assertEqual(len(set(patched) - {MONITOR}), len(diffs))
        self.assertEqual(self.scores(*patched), [1] * len(diffs))

    def test_a_dialect_is_changed_in_its_own_words(self):
        self.rubric(tests=one_test("progress"), allow=["semaphore"], limits={"seconds": 120, "growth": 40})
        changes = self.changes("var s: semaphore := 1;\nprocedure enter(i: integer);\nbegin\n  wait(s)\nend;\n"
                               "procedure leave(i: integer);\nbegin\n  signal(s)\nend;\n")
        self.assertEqual({result for change, result in changes.items() if "signal(s)" in change}, {"loses marks"})

    def test_a_constant_that_only_tells_the_tests_apart_is_named(self):
        tests = one_test("mutual-exclusion", defines={"MODE": 1, "N": 2})
        for keys, is_named in ({}, True), ({"constants": ["N"]}, False):
            self.rubric("const MODE = 0;" + HARNESS, tests, **keys)
            output = self.grade("--audit", self.write("solution.ilv", PETERSON)).stdout
            self.assertEqual("by reading MODE, which" in output, is_named)

    def test_bad_usage(self):
        self.rubric()
        self.write("good.ilv", PETERSON)
        result = self.grade("--audit", self.write("bad.ilv", lock()), status=2)
        self.assertRegex(result.stderr, r"failed: exclusion[\s\S]*earns full marks")
        self.assertIn("absent.ilv", self.grade("--audit", "absent.ilv", status=2).stderr)
        for more in ["good.ilv"], ["--out", "x"], ["--format", "csv"], ["--shard", "1/2"], ["--save", "json=x"]:
            self.assertIn("--audit", self.grade("--audit", "good.ilv", *more, status=2).stderr)
