"""`interleave test`: each kind of expectation passes when true and fails when false."""
from support import CommandTest

LOCK = """
const N = 2;
semaphore s = 1;
process P(i in 0..N-1) { while (true) { noncritical; P(s); critical; V(s); } }
"""
RACE = """
int count = 5;
bool done[2];
process A { count++; done[0] = true; print("a"); }
process B { count--; print("b"); }
"""
UNDECLARED = "\nprocess P { turn = 1; }\n"


class Expectations(CommandTest):
    def passes(self, source, *flags, count=1):
        result = self.run_command("test", self.write("p.ilv", source), *flags, status=0)
        self.assertEqual(result.stdout, f"{count} passed, 0 failed\n")

    def fails(self, source, message, *flags):
        result = self.run_command("test", self.write("p.ilv", source), *flags, status=1)
        problem, total = result.stdout.splitlines()
        self.assertTrue(problem.startswith("p.ilv:1: "), problem)
        self.assertIn(message, problem)
        self.assertEqual(total, "0 passed, 1 failed")

    def test_verdicts(self):
        self.passes("// expect: mutual-exclusion=holds termination=violated" + LOCK)
        self.fails("// expect: progress=violated" + LOCK, "expected progress=violated, got holds")

    def test_a_bound_must_be_the_exact_one(self):
        self.passes("// expect: bounded-waiting=1\n// expect: bounded-waiting=holds" + LOCK, count=2)
        self.fails("// expect: bounded-waiting=0" + LOCK, "got 1")
        self.fails("// expect: bounded-waiting=2" + LOCK, "got 1")
        self.fails("// expect: bounded-waiting=0" + LOCK.replace("semaphore", "busy semaphore"),
                   "got violated")

    def test_flags_of_a_line_add_to_those_of_the_command_and_stay_on_that_line(self):
        self.passes("// expect -D N=2: bounded-waiting=1\n// expect: bounded-waiting=2" + LOCK,
                    "-D", "N=3", count=2)

    def test_outcomes_must_match_as_a_set(self):
        self.passes("// outcomes: count = 6 | 4 | 5\n"
                    "// outcomes --atomicity statement: count,done[0],done[1] = 5,1,0\n"
                    "// outcomes: output = ab | ba" + RACE, count=3)
        self.fails("// outcomes: count = 4 | 5" + RACE, "runs also end with 6")
        self.fails("// outcomes: count = 4 | 5 | 6 | 7" + RACE, "no run ends with 7")
        self.fails("// outcomes: total = 4" + RACE, "'total' is neither")

    def test_rejection_needs_the_line_and_the_word(self):
        self.passes("// rejected: 2 turn" + UNDECLARED)
        self.fails("// rejected: 3 turn" + UNDECLARED, "got line 2")
        self.fails("// rejected: 2 p.ilv" + UNDECLARED, "got line 2")
        late = "\n" * 12 + "int turn; int  = 1;"
        self.fails("// rejected: 13 turn" + late, "got line 13")  # only in the line that is echoed
        self.fails("// rejected: 13 turn\nprocess A { turn = 1; }", "got line 2")  # a column
        self.fails("// rejected: 2 urn" + UNDECLARED, "got line 2")
        self.fails("// rejected: 2 count" + RACE, "accepted")
        self.fails("// expect: assertions=holds" + UNDECLARED, "rejected: line 2")

    def test_a_limit_is_no_pass(self):
        self.fails("// expect -D N=12: mutual-exclusion=holds" + LOCK, "got unknown",
                   "--timeout", "0.01", "--no-reduce")

    def test_a_property_that_the_program_cannot_have(self):
        self.fails("// expect: mutual-exclusion=holds" + RACE, "cannot be checked")

    def test_malformed_lines(self):
        for line, message in {
            "expect:": "no property",
            "expect progress=holds": "':'",
            "expect: progress": "PROPERTY=VERDICT",
            "expect: progres=holds": "did you mean 'progress'",
            "expect: progress=hold": "not 'hold'",
            "expect: progress=1": "not '1'",
            "expect: bounded-waiting=4294967297": "not '4294967297'",
            "expect: progress=violated progress=holds": "twice",
            "expect --memory arm: progress=holds": "arm",
            "expect --nonsense: progress=holds": "--nonsense",
            "expect other.ilv: progress=holds": "not a flag",
            "outcomes: count": "'='",
            "rejected: turn": "line of the error",
        }.items():
            with self.subTest(line):
                self.fails(f"// {line}{LOCK}", message)

    def test_prose_is_not_an_expectation(self):
        self.passes("// expected: nothing\n// expect trouble\n// expect: progress=holds" + LOCK)

    def test_encodings(self):
        source = "// expect: progress=holds\n// café" + LOCK
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            with self.subTest(encoding):
                self.passes(source.replace("\n", "\r\n").encode(encoding))


class Files(CommandTest):
    def test_folders_are_searched_in_order_and_a_failure_stops_nothing(self):
        self.write("course/b/deep.ilv", "// expect: progress=violated" + LOCK)
        self.write("course/a.ilv", LOCK)
        self.write("course/c.ilv", "// expect: progress=holds" + LOCK)
        self.write("course/notes.txt", "not a program")
        (self.folder / "course" / "loop").symlink_to(".")
        lines = self.run_command("test", "course", status=1).stdout.splitlines()
        self.assertEqual([line.split(": ")[0] for line in lines],
                         ["course/a.ilv", "course/b/deep.ilv:1", "1 passed, 2 failed"])
        self.assertIn("no '// expect'", lines[0])

    def test_nothing_to_run_is_a_failure(self):
        result = self.run_command("test", ".", status=1)
        self.assertEqual(result.stdout, "0 passed, 0 failed\n")
        self.assertIn("nothing was tested", result.stderr)

    def test_a_missing_file_is_bad_input(self):
        present = self.write("p.ilv", "// expect: progress=holds" + LOCK)
        result = self.run_command("test", "no/such.ilv", present, status=2)
        self.assertEqual(result.stdout, "1 passed, 1 failed\n")
        self.assertIn("no/such.ilv", result.stderr)
