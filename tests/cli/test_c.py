"""Real C: which files are taken for it, what is refused, and each command on it."""
import json
import os

from support import ROOT, SANITIZED, CommandTest

HEADERS = "#include <assert.h>\n#include <pthread.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
RACE = HEADERS + """pthread_mutex_t left = PTHREAD_MUTEX_INITIALIZER;
struct { int hits; } stats;
void *visit(void *unused) {
    pthread_mutex_lock(&left);
    stats.hits = 1;
    pthread_mutex_unlock(&left);
    return NULL;
}
int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, visit, NULL);
    printf("%d\\n", stats.hits);
    pthread_join(thread, NULL);
}
"""


def with_thread(body, top=""):
    """The body is on line 6, and `top` on line 5."""
    return (f"{HEADERS}{top}\nvoid *work(void *argument) {{ {body} return NULL; }}\n"
            "int main(int argc, char **argv) {\n"
            "    pthread_t t; pthread_create(&t, NULL, work, argv); pthread_join(t, NULL);\n}\n")


class CTest(CommandTest):
    def check(self, program, *flags, **options):
        return self.run_json("check", self.write("p.c", program), *flags, **options)

    def verdict(self, program, *flags):
        return self.check(program, *flags)["properties"]["assertions"]["verdict"]

    def refusal(self, program, *flags, **options):
        return self.run_command("check", self.write("p.c", program), *flags, status=2, **options).stderr


class ReadingTest(CTest):
    def test_a_file_is_c_if_it_creates_threads_or_is_said_to_be(self):
        self.assertEqual(self.check(RACE)["dialect"], "c")
        self.assertEqual(self.run_json("check", "-", input=RACE)["dialect"], "c")
        self.assertEqual(self.check("int main(void) { return 0; }", "--dialect", "c")["dialect"], "c")

    def test_pseudo_code_in_a_c_file_stays_pseudo_code(self):
        report = self.check("#include <pthread.h>\n// as with pthread_create\nint x;\nprocess P { x++; }\n")
        self.assertEqual(list(report["properties"]), ["assertions", "deadlock-freedom"])

    def test_headers_further_files_and_defines(self):
        self.write("near.h", "int twice(int);\n#define SIZE 100\n")
        self.write("include/far.h", "#define FAR 4\n")
        self.write("twice.c", "static int calls;\nint twice(int x) { return calls++, 2 * x; }\n")
        program = with_thread("assert(twice(SIZE) == FAR + EXTRA); static int calls; assert(!calls);",
                              '#include "near.h"\n#include <far.h>')
        for size, verdict in (3, "holds"), (4, "violated"):
            self.assertEqual(self.verdict(program, "twice.c", "-Iinclude", "-D", f"SIZE={size}", "-DEXTRA=2"), verdict)

    def test_arguments_and_input_are_empty_unless_given(self):
        program = with_thread('char **argv = argument; int n = 0; assert(!argv[1] == (scanf("%d", &n) == EOF));'
                              "assert(n == (argv[1] ? atoi(argv[2]) : 0));")
        self.assertEqual(self.verdict(program), "holds")
        self.assertEqual(self.verdict(program, "--args", "'a b' 7", "--stdin", "7"), "holds")
        self.assertEqual(self.verdict(program, "--args", "'a b' 7", "--stdin", "8"), "violated")

    def test_a_conversion_that_fails_has_taken_its_blanks(self):
        program = with_thread("""int n; while (scanf("%d", &n) == 1); assert(getchar() == 'a');""")
        self.assertEqual(self.verdict(program, "--stdin", "7 abc"), "holds")

    def test_what_is_not_modelled_is_refused_by_name_with_its_line(self):
        for body, top, name in [('fopen("log", "w");', "", "fopen"), ("fork();", "int fork(void);", "fork"),
                                ("helper();", "void helper(void);", "helper"),
                                ("bits.low = 1;", "struct { int low : 1; } bits;", "bit-field"),
                                ('__asm__("xchg %eax, %ebx");', "", "assembl"), ("int x = ;", "", "expected")]:
            with self.subTest(name):
                self.assertRegex(self.refusal(with_thread(body, top)), rf"p\.c:6:\d+: error: .*{name}")

    def test_options_of_the_other_language_are_refused(self):
        self.assertIn("--memory", self.refusal(RACE, "--memory", "tso"))
        self.assertIn("no sections", self.refusal(RACE, "--check", "progress"))
        self.assertIn("-D TYPO", self.refusal(RACE, "-D", "TYPO=1"))
        self.assertIn("--stdin is for C", self.run_command("check", "peterson", "--stdin", "1", status=2).stderr)
        for command in ("export", "--promela"), ("fences", "--memory", "tso"), ("show", "--core"):
            self.run_command(command[0], "c-counter", *command[1:], status=2)

    def test_text_that_libclang_does_not_survive_is_an_error(self):
        self.assertIn("p.c: error: libclang could not parse", self.refusal(with_thread("!" * 50000 + "1;")))

    def test_only_c_needs_libclang(self):
        for name in "libclang-19.so.19", "libclang.so.19.1":
            self.write(f"broken/{name}", "")
        without = dict(os.environ, LD_LIBRARY_PATH=str(self.folder / "broken"))
        self.assertIn("libclang1-19", self.refusal(RACE, env=without))
        self.run_command("check", "peterson", status=0, env=without)


class ReportTest(CTest):
    def test_a_race_ends_at_its_two_accesses_and_names_the_locks(self):
        found = self.check(RACE)["properties"]["race-freedom"]
        steps, race = found["trace"]["steps"], found["trace"]["race"]
        self.assertEqual(sorted(step["line"] for step in steps[-2:]), [9, 16])
        self.assertEqual(race["name"], "stats.hits")
        self.assertCountEqual([(side["process"], side["line"], side["writes"], side["locks"]) for side in race["accesses"]],
                              [("visit", 9, True, ["left"]), ("main", 16, False, [])])
        self.assertIn("stats.hits", (self.folder / found["files"][0]).read_text())

    def test_pseudo_code_has_race_freedom_on_request(self):
        self.assertNotIn("race-freedom", self.run_json("check", "bank")["properties"])
        self.run_command("check", "bank", "--check", "race-freedom", status=1)
        self.run_command("check", "bank-locked", "--check", "race-freedom", status=0)

    def test_each_error_has_its_cause(self):
        for case, cause in enumerate(["null pointer", "write outside heap@", "double free", "has been freed",
                                      "local has gone out of scope", "index 2 is outside items"], 1):
            report = self.run_json("check", ROOT / "tests/c/programs/rules/memory.c", "-D", f"CASE={case}")
            self.assertIn(cause, report["properties"]["assertions"]["trace"]["steps"][-1]["error"])

    def test_the_wait_for_graph_names_each_kind_of_object_and_each_join(self):
        for kind, top, body in [
                ("barrier", "pthread_barrier_t b;", "pthread_barrier_init(&b, 0, 2); pthread_barrier_wait(&b);"),
                ("read-write lock", "pthread_rwlock_t l;", "pthread_rwlock_rdlock(&l); pthread_rwlock_wrlock(&l);")]:
            self.check(with_thread(body, top), status=1)
            figure = (self.folder / "out/p.deadlock-freedom.wait-for.dot").read_text()
            self.assertIn(f">{kind}<", figure)
            self.assertRegex(figure, r"p0 -> p1\s[^;]*>joins<")

    def test_a_pool_that_runs_out_proves_nothing(self):
        program = with_thread("for (;;) { void **first = malloc(8); *first = list; list = first; }", "void *list;")
        found = self.check(program)["properties"]["assertions"]
        self.assertEqual(found["verdict"], "unknown")
        self.assertIn("--pool", found["reason"])

    def test_a_search_that_cannot_finish_names_the_constant_to_lower(self):
        found = self.run_json("check", "c-forks", "-DORDERED=1", "-DSEATS=40", "--timeout", "0.5", status=3)
        self.assertIn("SEATS (now 40)", found["properties"]["deadlock-freedom"]["reason"])

    def test_a_bug_is_found_in_a_program_that_is_too_large_to_search(self):
        report = self.run_json("check", "c-queue", "-DTEST=if", "-DCONSUMERS=15", "--check", "assertions", status=1)
        self.assertFalse(report["complete"])

    def test_the_report_is_the_same_on_any_number_of_threads(self):
        one, four = (self.run_command("check", "c-queue", "-DTEST=if", f"-DCONSUMERS={2 if SANITIZED else 4}", "--json",
                                      "--threads", threads, status=1).stdout for threads in (1, 4))
        self.assertEqual(one, four)

    def test_coverage(self):
        self.assertEqual(self.check(with_thread("if (!argument)\nputs(\"never\");\n"), "--coverage")["never_run"], [7])


class SimulatorTest(CTest):
    def test_outcomes_have_what_is_printed(self):
        outcomes = self.run_json("outcomes", self.write("p.c", RACE))["outcomes"]
        self.assertEqual([(outcome["values"], outcome["output"]) for outcome in outcomes],
                         [({"stats.hits": 1}, "0\n"), ({"stats.hits": 1}, "1\n")])

    def test_a_counterexample_replays_until_the_program_is_repaired(self):
        self.write("trace.json", json.dumps(self.check(RACE)))
        self.assertIn("Data race", self.run_command("replay", "p.c", "trace.json", status=1).stdout)
        self.write("p.c", RACE.replace('printf("%d\\n", stats.hits);', 'puts("");'))
        self.assertNotIn("Data race", self.run_command("replay", "p.c", "trace.json").stdout)

    def test_a_run_is_saved_with_its_input(self):
        self.write("p.c", with_thread('int n; scanf("%d", &n); printf("got %d", n);'))
        saved = self.run_command("run", "p.c", "--stdin", "42", "--seed", "1", "--json", status=0).stdout
        self.assertIn("got 42", self.run_command("replay", "p.c", self.write("run.json", saved), status=0).stdout)

    def test_step_shows_the_source_and_the_names_of_c(self):
        screens = self.run_command("step", self.write("p.c", RACE), input="main\nvisit\nvisit\nvisit\nmain\n").stdout
        self.assertRegex(screens, r"▶ +9 +stats\.hits = 1;")
        self.assertIn("race-freedom is violated at step 5", screens)

    def test_graph_and_page(self):
        self.assertIn("stats.hits", self.run_command("graph", self.write("p.c", RACE), status=0).stdout)
        self.run_command("check", "p.c", "--html", "page.html", status=1)
        self.assertIn("Data race", (self.folder / "page.html").read_text())
