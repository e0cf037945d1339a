"""Rubrics, scores, classes and limits."""
import json
import os
import resource
import signal
import subprocess
import time

from grading import (ALTERNATION, EMPTY, HARNESS, PETERSON, VERSION_1, GradingTest, lock, one_test,
                     peterson)
from support import COMMAND

EXPLOSION = peterson("bool noise[40];", "for (k in 0..39) noise[k] = choose(0, 1);",
                     after="assert(max(noise) <= 1);")


def child_of(grader, least_ticks=0):
    """The first process that it starts, once that has used so much processor time."""
    while grader.poll() is None:
        for pid in filter(str.isdigit, os.listdir("/proc")):
            try:
                with open(f"/proc/{pid}/stat", encoding="latin-1") as status:
                    fields = status.read().rsplit(")", 1)[1].split()
            except OSError:
                continue
            if int(fields[1]) == grader.pid and int(fields[11]) + int(fields[12]) >= least_ticks:
                return int(pid)
        time.sleep(0.01)
    raise AssertionError("the grader ended first")


class Scores(GradingTest):
    def test_version_1_rubric_gives_the_scores_in_the_file_names(self):
        result = self.run_command("grade", VERSION_1 / "rubric.json", VERSION_1, "--format", "json",
                                  status=1)
        report = json.loads(result.stdout)
        self.assertEqual((report["schema"], len(report["submissions"])), (1, 7))
        for sheet in report["submissions"]:
            expected = int(os.path.basename(sheet["file"]).split("-")[0])
            self.assertEqual((sheet["score"], sheet["max_score"]), (expected, 10), sheet["file"])

    def test_exit_status(self):
        self.rubric()
        self.grade(self.write("good.ilv", PETERSON), status=0)
        self.grade("good.ilv", self.write("bad.ilv", EMPTY), status=1)
        self.grade("bad.ilv", "--exit-zero", status=0)
        self.assertIn("absent.ilv", self.grade("absent.ilv", "--exit-zero", status=2).stderr)
        self.grade(status=2)

    def test_a_failure_has_its_line_and_trace_and_skips_what_requires_it(self):
        self.rubric()
        tests = self.sheets(ALTERNATION)[0]["tests"]
        self.assertEqual([test["status"] for test in tests],
                         ["passed", "failed", "skipped", "skipped"])
        self.assertEqual(tests[1]["line"], 2)
        self.assertTrue(tests[1]["trace"]["steps"])

    def test_fractions_add_up_and_a_test_may_require_a_later_one(self):
        self.rubric(tests=[{"name": "a", "property": "progress", "points": 0.1, "requires": ["b"]},
                           {"name": "b", "property": "mutual-exclusion", "points": 0.2}])
        self.assertEqual(self.scores(PETERSON, ALTERNATION, EMPTY), [0.3, 0.2, 0])

    def test_max_bound_on_both_sides(self):
        for most, status, words in (1, "passed", "bound of 1"), (0, "failed", "1 time .* allows 0"):
            self.rubric(tests=one_test("bounded-waiting", max_bound=most))
            self.assert_mark(self.sheets(PETERSON)[0]["tests"][0], status, words)

    def test_a_bound_that_is_too_high_has_a_trace_of_one_entry_too_many(self):
        self.rubric(allow=["semaphore"],
                    tests=one_test("bounded-waiting", max_bound=1, defines={"N": 4}))
        self.write("s.ilv", lock("semaphore s = 1;", "P(s);", "V(s);"))
        test = self.sheets_of("s.ilv", "--out", "out")[0]["tests"][0]
        self.assert_mark(test, "failed", r"enter 3 times .* P\[\d\] is overtaken 2 times")
        self.assertEqual(test["line"], 2)
        self.assertIn("enters critical", test["trace"]["steps"][-1]["remarks"])
        self.assertIn("overtaken 2 times", (self.folder / "out/s/index.html").read_text())

    def test_request_is_advised_only_where_it_is_allowed(self):
        for allow in [], ["request"]:
            self.rubric(allow=allow, tests=one_test("bounded-waiting"))
            test = self.sheets(peterson("int warm;", "warm = 0;"))[0]["tests"][0]
            self.assertEqual((test["status"], "'request;'" in test["explanation"]),
                             ("failed", bool(allow)))

    def test_settings_apply_to_their_own_test(self):
        racy = lock("bool held;", "while (true) { bool was; was = held++; if (!was) break; }",
                    "held = false;")
        spurious = lock("mutex m; cond c; bool held; int asleep;",
                        "lock(m); if (held) { asleep++; wait(c, m); } held = true; unlock(m);",
                        "lock(m); if (asleep) { asleep--; signal(c); } else held = false; unlock(m);")
        for text, keys, statuses in [
                (PETERSON, {"options": {"memory": "tso"}}, ["passed", "failed"]),
                (PETERSON, {"defines": {"N": 3}}, ["passed", "failed"]),
                (racy, {"options": {"atomicity": "statement"}}, ["failed", "passed"]),
                (spurious, {"options": {"spurious": True}}, ["passed", "failed"])]:
            with self.subTest(keys=keys):
                self.rubric(allow=["mutex", "cond"],
                            tests=one_test("mutual-exclusion")
                            + one_test("mutual-exclusion", name="other", **keys))
                self.assertEqual([test["status"] for test in self.sheets(text)[0]["tests"]], statuses)

    def test_without_a_harness_the_submission_is_the_program(self):
        self.rubric(harness=None)
        self.assertEqual(self.scores(HARNESS + PETERSON, HARNESS + ALTERNATION), [10, 4])


class BadRubrics(GradingTest):
    def refusal(self, text):
        self.write("harness.ilv", HARNESS)
        self.write("rubric.json", text)
        result = self.grade(self.write("good.ilv", PETERSON), "--exit-zero", status=2)
        self.assertEqual(result.stdout, "")
        return result.stderr

    def test_each_mistake_is_reported_where_it_is(self):
        """In each case, ^ marks the place."""
        test = '{"name": "a", "property": "progress", "points": 1%s}'
        in_test = '{"schema": 1, "harness": "harness.ilv", "tests": [\n' + test + "]}"
        at_top = '{"schema": 1, "tests": [' + test % "" + "],\n%s}"
        for text, cause in [
                (at_top % '^"alow": []', "unknown key .*did you mean 'allow'"),
                (at_top % '"allow": ^"swap"', '"allow" must be a list'),
                (at_top % '"name": "é", "allow": [^"semaphores"]', "did you mean 'semaphore'"),
                (at_top % '^"schema": 1', "given twice"),
                (at_top % '"harness": ^"absent.ilv"', "cannot read absent.ilv"),
                (at_top % '"expose": ^["x"]', 'needs a "harness"'),
                (at_top % '"harness": "harness.ilv", "expose": [^"ente"]', 'has no "ente"'),
                (at_top % '"limits": {"seconds": ^0}', "must be a number from 0.001"),
                (at_top % '"limits": {"growth": ^39}', "whole number from 40"),
                (at_top % '"constants": ^["N"]', 'needs a "harness"'),
                (at_top % '"harness": "harness.ilv", "constants": [^"M"]', 'has no "M"'),
                (at_top % '"starter": ^"absent.ilv"', "cannot read absent.ilv"),
                (at_top % '"limits": {"memory": ^"lots"}', "must be a size"),
                (at_top % '"name": "a^\\u0000b"', "four hex digits"),
                (at_top % '"name": ^"a\\u001b[2J"', "no control characters"),
                (at_top % '"name": "a", ^', "no comma after"),
                (at_top % '^// note\n"name": "a"', "no comments"),
                (at_top % '"name": "a" ^"allow": []', "missing comma"),
                (in_test % ', "requires": [^"b"]', 'names "b", which is no test'),
                (in_test % ', "requires": [^"a"]', "would require itself"),
                (in_test % ', "max_bound": ^1', "only with bounded-waiting"),
                (in_test % ', "defines": {"M": ^3}', 'has no "M"'),
                (in_test % ', "defines": {"N": ^2.5}', "whole number"),
                (in_test % ', "options": {"memory": ^"arm"}', "sc, tso and pso"),
                (in_test % ', "options": {"spurious": ^1}', "true or false"),
                (in_test % ', "visibility": ^"secret"', "unknown visibility"),
                (in_test % '}, {"name": ^"a", "property": "progress", "points": 1', "another test"),
                (in_test % '}, ^{"name": "b", "property": "progress"', '"points" is missing'),
                (in_test % '}, {"name": "b", "property": "progress", "points": ^-1', "from 0"),
                (in_test % ', "requires": ["b"]}, {"name": "b", "property": "progress", '
                 '"points": 1, "requires": [^"a"]', "would require itself"),
                ('{"schema": ^2, "new": 1}', '"schema" must be 1'),
                ('{"schema": 1, "tests": ^[]}', "1 to 200 tests"),
                ("^```json\n{}\n```", "Markdown fence"),
                ("^[]", "must be an object"),
                ("^", "empty")]:
            with self.subTest(text=text):
                before = text.split("^")[0].split("\n")
                self.assertRegex(self.refusal(text.replace("^", "")),
                                 f"^rubric.json:{len(before)}:{len(before[-1]) + 1}: error: .*{cause}")

    def test_a_harness_that_does_not_parse_is_the_teachers_error(self):
        self.rubric(HARNESS.replace("enter(i);", "enter(i;"))
        self.assertRegex(self.grade(self.write("good.ilv", PETERSON), status=2).stderr,
                         r"^harness.ilv:7:\d+: error")

    def test_a_rubric_reads_the_same_however_it_was_saved(self):
        clean = (VERSION_1 / "rubric.json").read_text().replace("A lock", "Un problème")
        quoted = "".join(part + "“”"[k % 2] for k, part in enumerate(clean.split('"')))[:-1]
        self.write("harness.ilv", HARNESS)
        self.write("rubric.json", clean)
        expected = self.grade(self.write("s.ilv", ALTERNATION), status=1).stdout
        for saved in [clean.encode("utf-8-sig"), clean.encode("utf-16"), clean.encode("cp1252"),
                      clean.replace("\n", "\r\n"), clean.replace("\n", "\r"), quoted,
                      clean.replace(" ", "\u00a0"), clean.replace("-", "–")]:
            self.write("rubric.json", saved)
            result = self.grade("s.ilv", status=1)
            self.assertEqual(result.stdout, expected)
            self.assertEqual("Windows-1252" in result.stderr, saved == clean.encode("cp1252"))
        self.assertEqual(self.run_command("grade", "-", "s.ilv", input=clean).stdout, expected)


class Classes(GradingTest):
    def setUp(self):
        super().setUp()
        self.rubric()

    def files(self, *arguments):
        return [sheet["file"] for sheet in self.sheets_of(*arguments)]

    def test_folders_are_searched_in_order(self):
        for name in "b/lock.ilv", "a.ILV", "b/.hidden.ilv", "c/notes.md", "b/deep/er.ilv":
            self.write(f"class/{name}", EMPTY)
        self.assertEqual(self.files("class", "class/a.ILV"),
                         ["class/a.ILV", "class/b/deep/er.ilv", "class/b/lock.ilv", "class/c"])
        self.assertIn("class/c is not graded", self.grade("class").stderr)
        self.assertIn("no submission", self.grade("class/c", status=2).stderr)

    def test_the_report_is_the_same_at_any_number_of_jobs_and_shards(self):
        for k in range(7):
            self.write(f"class/{k}.ilv", [PETERSON, EMPTY, ALTERNATION][k % 3])
        whole = self.sheets_of("class", "--jobs", 1)
        self.assertEqual(self.sheets_of("class", "--jobs", 5), whole)
        for k in range(3):
            self.assertEqual(self.sheets_of("class", "--shard", f"{k + 1}/3"), whole[k::3])
        self.assertEqual(self.files("class", "--shard", "8/8"), [])
        for shard in "0/2", "3/2", "1", "1/", "1/-1", "-1/2", "1/2x":
            self.assertIn("K/N", self.grade("class", f"--shard={shard}", status=2).stderr)

    def test_only_regular_files_of_a_sane_size_are_read(self):
        self.write("solution/lock.ilv", PETERSON)
        self.write("class/huge.ilv", PETERSON)
        os.truncate(self.folder / "class/huge.ilv", 1 << 31)
        os.mkfifo(self.folder / "class/fifo.ilv")
        os.symlink("../solution/lock.ilv", self.folder / "class/link.ilv")
        os.symlink("../solution", self.folder / "class/linked-folder")
        self.write("class/noise.ilv", bytes(range(256)))
        self.write("class/ok.ilv", PETERSON)
        sheets = self.sheets_of("class")
        self.assertEqual([sheet["score"] for sheet in sheets], [0, 0, 0, 0, 10])
        for sheet, cause in zip(sheets, ["not a regular file", "larger than", "symbolic link"]):
            self.assertIn(cause, sheet["reason"])
        self.assertEqual(self.sheets_of("class/link.ilv")[0]["score"], 0)
        self.assertEqual(self.sheets_of("class/linked-folder/")[0]["score"], 10)

    def test_out_gives_each_student_a_folder_of_their_own(self):
        names = ["a b.ilv", "a-b-2.ilv", "a/b.ilv", "A-B.ilv", "x" * 250 + ".ilv"]
        for name in names:
            self.write(f"class/{name}", ALTERNATION)
        self.write("class/broken.ilv", "</script> (")
        sheets = self.sheets_of("class", "--out", "out")
        self.assertEqual(len({sheet["name"].lower() for sheet in sheets}), 6)
        for sheet in sheets:
            folder = self.folder / "out" / sheet["name"]
            page = (folder / "index.html").read_text()
            self.assertIn(f"{os.path.basename(sheet['file'])} scores {sheet['score']}", page)
            self.assertNotIn("</script> (", page)
            self.assertEqual(sorted(os.listdir(folder)),
                             ["index.html"] + ["progress.dot"] * (sheet["score"] == 4))

    def test_out_drops_the_figure_of_a_test_that_now_passes(self):
        figure = self.folder / "out/s/exclusion.dot"
        self.grade(self.write("s.ilv", EMPTY), "--out", "out", status=1)
        self.assertIn("digraph", figure.read_text())
        self.grade(self.write("s.ilv", PETERSON), "--out", "out", status=0)
        self.assertFalse(figure.exists())
        self.grade("s.ilv", "--out", "s.ilv", "--exit-zero", status=2)


class Limits(GradingTest):
    def test_a_limit_is_not_a_wrong_answer(self):
        for limits, words in [({"seconds": 0.2}, "time limit of 0.2 s"),
                              ({"seconds": 120, "memory": "8M"}, "memory limit of 8 MB")]:
            self.rubric(allow=["choose"], limits=limits)
            sheet = self.sheets(EXPLOSION)[0]
            self.assertEqual(sheet["score"], 0)
            self.assert_mark(sheet["tests"][0], "unknown", words)
        self.assertIn("limit reached: exclusion", self.grade("s0.ilv", status=1).stdout)

    def grade_after_a_hang(self, act):
        """The first submission is a standard input that never ends."""
        never, open_end = os.pipe()
        self.addCleanup(os.close, never)
        self.addCleanup(os.close, open_end)
        command = [COMMAND, "grade", "rubric.json", "-", self.write("good.ilv", PETERSON),
                   "--jobs", "1", "--format", "json", "--out", "out"]
        with subprocess.Popen(command, cwd=self.folder, stdin=never, stdout=subprocess.PIPE,
                              stderr=subprocess.DEVNULL) as grader:
            act(grader)
            hung, good = json.loads(grader.communicate(timeout=100)[0])["submissions"]
        self.assertEqual((hung["score"], good["score"]), (0, 10))
        self.assertTrue((self.folder / "out" / hung["name"] / "index.html").exists())
        return hung["tests"][0]

    def test_time_in_which_a_search_does_not_run_is_not_counted(self):
        """Stopping it stands for a machine that is busy with something else."""
        self.rubric(allow=["choose"], limits={"seconds": 1})
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        with subprocess.Popen([COMMAND, "grade", "rubric.json", self.write("s.ilv", EXPLOSION)], cwd=self.folder,
                              stdout=subprocess.PIPE, encoding="utf-8") as grader:
            child = child_of(grader, least_ticks=10)
            os.kill(child, signal.SIGSTOP)
            time.sleep(2)
            os.kill(child, signal.SIGCONT)
            self.assertIn("time limit of 1 s", grader.communicate(timeout=100)[0])
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        self.assertGreater(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, 0.7)

    def test_a_variable_that_keeps_growing_is_given_up_at_the_limit_on_growth(self):
        self.rubric(limits={"seconds": 120, "growth": 50})
        grows, tickets, wraps, overflows = self.sheets(
            peterson("int n, slot[2];", after="slot[n++ / 2 % 2] = 1;"),
            peterson("int next[N], seen[N];", after="next[i]++; if (seen[i] < next[i]) seen[i] = next[i];"),
            peterson("int n[N];", after="if (i) n[i] = (n[i] + 1) % 300;"),
            peterson("int n;", after="n += 5000000;"))
        self.assert_mark(grows["tests"][0], "unknown", "`n` keeps growing: it was explored from 0 to 50")
        self.assertNotIn("--timeout", grows["tests"][0]["explanation"])
        self.assertEqual([sheet["score"] for sheet in (tickets, wraps)], [10, 10])
        self.assertNotEqual(overflows["tests"][0]["status"], "passed")

    def test_a_crash_costs_only_itself(self):
        self.rubric()
        self.assert_mark(self.grade_after_a_hang(lambda grader: os.kill(child_of(grader), signal.SIGKILL)), "unknown", "died")

    def test_a_submission_cannot_flood_the_report(self):
        self.rubric()
        self.write("class/loud.ilv", lock("int x;", f'for (k in 1..100) x = /* {"x" * 5000} */ 1;'))
        self.write("class/long.ilv", lock("int n;", "for (k in 1..3000 * i) n = 0; if (i) assert(false);"))
        self.write("class/wrong.ilv", lock("", "\n".join(f"x{k} = 1;" for k in range(5000))))
        for form, most in ("text", 100_000), ("json", 700_000):
            output = self.grade("class", "--format", form, status=1).stdout
            self.assertLess(len(output), most)
            self.assertRegex(output, r"too\s+many\s+to\s+show")
