"""Short of memory, disk or a reader, a command says so and leaves no wrong answer or half a file.

Each run is compared with an undisturbed one. By default the calls that fail are a sample of those
that each binary makes; with INTERLEAVE_ALL_FAULTS=1, every call fails in turn.
"""
import collections
import json
import os
import pathlib
import resource
import shutil
import subprocess
import zipfile

from support import COMMAND, SANITIZED, CommandTest

TEST_BUILD = COMMAND.parent / "tests"
OWN_SAMPLE, FOREIGN_SAMPLE = (5, 2) if SANITIZED else (25, 4)
FOR_EVER = 2 ** 62
NOBODY = 65534

LOCK = """bool held;
void lock() { while (held) ; held = true; }
void unlock() { held = false; }
"""
FILES = {
    "lock.ilv": LOCK,
    "race.ilv": "int n;\nprocess P(i in 0..1) { n++; }\nfinal n == 2;\n",
    "stuck.ilv": "semaphore s;\nprocess A { P(s); }\n",
    # Only its very last state is bad, so a search that was cut short and says `holds` is caught.
    "wide.ilv": "int a[4];\nprocess P(i in 0..3) { for (k in 1..6) a[i]++; }\n"
                "invariant a[0] + a[1] + a[2] + a[3] < 24;\n",
    "claims.ilv": "busy semaphore s = 1; bool asked;\n"
                  "process A { asked = true; P(s); critical; asked = false; V(s); }\n"
                  "process B { while (true) { noncritical; P(s); critical; V(s); } }\n"
                  "claim a: asked leads to !asked; claim b: possible B@critical && asked;\n"
                  "claim c: always possible asked; claim d: A@critical leads to !asked;\n",
    "rubric.json": json.dumps({"schema": 1, "allow": ["test_and_set"], "tests": [
        {"name": "safe", "property": "mutual-exclusion", "points": 1},
        {"name": "live", "property": "deadlock-freedom", "points": 2}]}),
}

Run = collections.namedtuple("Run", "status output errors files")


def sample(calls, size):
    if os.environ.get("INTERLEAVE_ALL_FAULTS") or len(calls) <= size:
        return calls
    return [calls[(len(calls) - 1) * step // (size - 1)] for step in range(size)]


def report_of(run):
    return json.JSONDecoder().raw_decode(run.output)[0]


class FaultTest(CommandTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(name, text)
        self.out = self.folder / "out"

    def launch(self, arguments, program=COMMAND, fresh=True, **options):
        if fresh:
            shutil.rmtree(self.out, ignore_errors=True)
        options.setdefault("stdout", subprocess.PIPE)
        result = subprocess.run([program, *arguments.split()], cwd=self.folder, encoding="utf-8",
                                stderr=subprocess.PIPE, timeout=120, **options)
        self.assertIn(result.returncode, range(4), result.stderr)
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error")
        files = {str(path.relative_to(self.out)): path.read_bytes()
                 for path in self.out.rglob("*") if path.is_file()}
        return Run(result.returncode, result.stdout, result.stderr, files)

    def inject(self, kind, arguments, judge, program=COMMAND):
        def launch(**settings):
            return self.launch(arguments, program, env=dict(
                os.environ, LD_PRELOAD=str(TEST_BUILD / "libfailing_calls.so"), FAULT_KIND=kind,
                ASAN_OPTIONS="verify_asan_link_order=0", **settings))

        log = self.folder / "calls.log"
        log.unlink(missing_ok=True)
        good = launch(FAULT_LOG=str(log))
        self.assertIn(good.status, (0, 1), good.errors)
        calls = collections.defaultdict(list)
        for call, binary in enumerate(log.read_text().splitlines(), 1):
            calls[pathlib.Path(binary).name].append(call)
        disturbed = 0
        for binary, own in calls.items():
            for first in sample(own, OWN_SAMPLE if "interleave" in binary else FOREIGN_SAMPLE):
                for last in first, FOR_EVER:
                    with self.subTest(arguments, first=first, last=last, binary=binary):
                        run = launch(FAULT_FIRST=str(first), FAULT_LAST=str(last))
                        if run != good:
                            disturbed += 1
                            judge(run, good)
        self.assertGreater(disturbed, 0)

    def assert_whole_files(self, run, good):
        self.assertEqual([name for name in run.files if run.files[name] != good.files.get(name)], [])

    def assert_gave_up(self, run, good):
        self.assertEqual(run.status, 3, run.errors)
        self.assertIn("memory", run.errors + run.output)
        self.assert_whole_files(run, good)


class MemoryTest(FaultTest):
    def judge_verdicts(self, run, good):
        if not run.output or "out of memory" in run.errors:
            self.assertIn("out of memory", run.errors)
            self.assertEqual(run.status, 3)
            return self.assertTrue(all(text.endswith((b"}\n", b"</html>\n"))
                                       for text in run.files.values()))
        found, right = report_of(run)["properties"], report_of(good)["properties"]
        self.assertEqual(found.keys(), right.keys())
        for name, finding in found.items():
            if finding["verdict"] == "unknown":
                self.assertIn("memory", finding["reason"].lower())
            else:
                self.assertEqual(finding["verdict"], right[name]["verdict"], name)
                self.assertEqual(finding.get("bound"), right[name].get("bound"))
        verdicts = {finding["verdict"] for finding in found.values()}
        self.assertEqual(run.status, 1 if "violated" in verdicts else 3 * ("unknown" in verdicts))

    def test_check_of_a_broken_lock(self):
        self.inject("memory", "check lock.ilv --json", self.judge_verdicts)

    def test_check_of_a_proof(self):
        self.inject("memory", "check peterson --json", self.judge_verdicts)

    def test_check_with_threads_and_growing_tables(self):
        self.inject("memory", "check wide.ilv --json --threads 3 --no-reduce", self.judge_verdicts)

    def test_check_of_claims(self):
        self.inject("memory", "check claims.ilv --json --coverage --check a,b,c,d,first-come-first-served",
                    self.judge_verdicts)

    def test_check_with_a_page(self):
        self.inject("memory", "check stuck.ilv --json --html out/page.html", self.judge_verdicts)

    def test_the_library(self):
        self.inject("memory", "lock.ilv", self.judge_verdicts, TEST_BUILD / "client")

    def test_outcomes(self):
        def judge(run, good):
            if run.output and report_of(run)["complete"]:
                values = [[outcome["values"] for outcome in report_of(each)["outcomes"]]
                          for each in (run, good)]
                self.assertEqual((run.status, values[0]), (good.status, values[1]))
            else:
                self.assert_gave_up(run, good)

        self.inject("memory", "outcomes race.ilv --json", judge)

    def test_the_other_commands(self):
        self.write("trace.json", self.launch("check race.ilv --json").output)
        for arguments in ("graph race.ilv", "replay race.ilv trace.json", "run race.ilv --seed 1",
                          "fences peterson --memory tso"):
            self.inject("memory", arguments, self.assert_gave_up)

    def test_grade(self):
        def judge(run, good):
            if not run.output:
                return self.assert_gave_up(run, good)
            graded, right = (report_of(each)["submissions"][0] for each in (run, good))
            self.assertLessEqual(graded["score"], right["score"])
            self.assertNotEqual(run.status, 0)
            if graded["score"] < right["score"]:
                self.assertIn("memory", run.output.lower())

        def judge_archive(run, good):
            """libarchive and the loader word a failed allocation in their own ways."""
            if "Fatal Internal Error in libarchive" in run.errors:
                return self.assertEqual((run.status, run.output), (1, ""))
            if run.status == 2:
                return self.assertIn("cannot grade class.zip", run.errors)
            if "cannot be opened" not in run.output and "is damaged" not in run.output:
                judge(run, good)
            self.assertNotEqual(run.status, 0)

        self.inject("memory", "grade rubric.json lock.ilv --format json --out out", judge)
        with zipfile.ZipFile(self.folder / "class.zip", "w") as export:
            export.writestr("submission_metadata.yml", "submission_1:\n  :submitters:\n  - :name: A\n")
            export.write(self.folder / "lock.ilv", "submission_1/lock.ilv")
        self.inject("memory", "grade rubric.json class.zip --format json", judge_archive)
        self.write("marks.json", self.launch("grade rubric.json lock.ilv --format json").output)
        self.inject("memory", "merge marks.json --format json --out out", self.assert_gave_up)


class OutputTest(FaultTest):
    WRITERS = ["check race.ilv --html out/page.html", "check stuck.ilv --format svg",
               "graph race.ilv --out out", "grade rubric.json lock.ilv --out out"]
    PRINTERS = ["check lock.ilv", "check peterson", "check peterson --json", "outcomes race.ilv",
                "graph race.ilv", "grade rubric.json lock.ilv", "fences peterson --memory tso",
                "run peterson --seed 1 --steps 5", "show peterson", "list", "--help", "--version"]

    def assert_refused(self, run, cause):
        self.assertEqual(run.status, 2, run.errors)
        self.assertRegex(run.errors, f"cannot .*: {cause}")

    def test_a_disk_that_fills_at_any_point(self):
        def judge(run, good):
            self.assert_refused(run, "No space left on device")
            self.assert_whole_files(run, good)

        for arguments in self.WRITERS:
            self.inject("disk", arguments, judge)

    def test_a_limit_on_file_size_keeps_the_earlier_files(self):
        for arguments in self.WRITERS:
            with self.subTest(arguments):
                good = self.launch(arguments)
                run = self.launch(arguments, fresh=False, preexec_fn=lambda: resource.setrlimit(
                    resource.RLIMIT_FSIZE, (100, 100)))
                self.assert_refused(run, "File too large")
                self.assertEqual(run.files, good.files)

    def test_a_file_where_the_folder_should_be(self):
        self.out.write_text("mine")
        for arguments in self.WRITERS:
            with self.subTest(arguments):
                self.assert_refused(self.launch(arguments, fresh=False), "Not a directory")
        self.assertEqual(self.out.read_text(), "mine")

    def test_a_folder_that_may_not_be_written(self):
        self.folder.chmod(0o755)
        self.out.mkdir(0o555)
        program = shutil.copy(COMMAND, self.folder)
        user = NOBODY if os.geteuid() == 0 else None  # root may write anywhere
        for arguments in self.WRITERS:
            with self.subTest(arguments):
                run = self.launch(arguments, program, fresh=False, user=user)
                self.assert_refused(run, "Permission denied")
                self.assertEqual(run.files, {})

    def test_standard_output_on_a_full_disk(self):
        for arguments in self.PRINTERS:
            with self.subTest(arguments), open("/dev/full", "w") as full:
                self.assert_refused(self.launch(arguments, stdout=full), "No space left on device")

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for arguments in self.PRINTERS:
            with self.subTest(arguments):
                self.assert_refused(self.launch(arguments, stdout=writer), "Broken pipe")

    def test_the_figures_of_a_repaired_program_go(self):
        self.write("out/notes.txt", "mine")
        for name in "race", "stuck":
            broken = self.launch(f"check {name}.ilv --format svg", fresh=False)
            self.assertGreater(len(broken.files), 2)
            self.write(f"{name}.ilv", "int n;\nprocess A { n++; }\n")
            repaired = self.launch(f"check {name}.ilv", fresh=False)
            self.assertEqual((repaired.status, list(repaired.files)), (0, ["notes.txt"]))

    def test_the_figures_of_a_repaired_submission_go(self):
        arguments = "grade rubric.json lock.ilv --out out"
        self.assertTrue(any(name.endswith(".dot") for name in self.launch(arguments).files))
        self.write("lock.ilv", LOCK.replace("(held) ; held = true;", "(test_and_set(&held)) ;"))
        repaired = self.launch(arguments, fresh=False)
        self.assertEqual(repaired.status, 0, repaired.output)
        self.assertEqual([name for name in repaired.files if name.endswith(".dot")], [])
