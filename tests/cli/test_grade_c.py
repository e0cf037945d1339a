"""`interleave grade` on C. The answers here are model-labelled."""
import json
import zipfile

from grading import HARNESS as PSEUDO_HARNESS
from grading import PETERSON, GradingTest, one_test

HEADERS = "".join(f"#include <{name}.h>\n" for name in "assert pthread semaphore stdlib".split())
API = "#ifndef N\n#define N 2\n#endif\nvoid enter(int i);\nvoid leave(int i);\n"
HARNESS = HEADERS + """#include "lock.h"
int count;
void reset(void) { count = 0; }
static void *work(void *number) {
    enter((long)number);
    count++;
    leave((long)number);
    return NULL;
}
int main(void) {
    pthread_t threads[N];
    for (long i = 0; i < N; i++)
        pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < N; i++)
        pthread_join(threads[i], NULL);
    assert(count == N);
}
"""
TESTS = [{"name": name, "property": name, "points": points} for name, points in
         [("assertions", 1), ("race-freedom", 2), ("deadlock-freedom", 4), ("termination", 8)]]
MUTEX = "static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;"
TAKE, GIVE = "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);"


def lock(declarations="", enter="", leave=""):
    """An answer with its declarations on line 6, enter() on line 7 and leave() on line 8."""
    return (f'{HEADERS}#include "lock.h"\n{declarations}\n'
            f"void enter(int i) {{ {enter} }}\nvoid leave(int i) {{ {leave} }}\n")


def locked(declarations="", before="", after=""):
    return lock(f"{MUTEX} {declarations}", f"{before} {TAKE}", f"{GIVE} {after}")


def whole(declarations="", threads="2", body=f"{TAKE} n++; {GIVE}", start="", end=""):
    return f"""{HEADERS}{MUTEX} int n;
{declarations}
void *work(void *unused) {{ {body} return NULL; }}
int main(int argc, char **argv) {{
    pthread_t t[4];
    {start}
    for (int i = 0; i < {threads}; i++) pthread_create(&t[i], NULL, work, NULL);
    for (int i = 0; i < {threads}; i++) pthread_join(t[i], NULL);
    {end}
}}
"""


RIGHT, EMPTY = locked(), lock()


class CGradingTest(GradingTest):
    def c_rubric(self, harness=HARNESS, tests=TESTS, **keys):
        keys = {"allow": ["mutex"], "limits": {"seconds": 120}, **keys}
        if harness:
            self.write("task/lock.h", API)
            keys["harness"] = self.write("task/harness.c", harness)
        self.write("rubric.json", json.dumps({"schema": 1, "tests": tests, **keys}))

    def sheets(self, *texts):
        return self.sheets_of(*(self.write(f"s{k}.c", text) for k, text in enumerate(texts)))

    def assert_first_marks(self, *cases):
        """Each case is a submission, the status of its first test, a line and a pattern."""
        for (text, status, line, pattern), sheet in zip(cases, self.sheets(*(c[0] for c in cases))):
            with self.subTest(text=text):
                self.assert_mark(sheet["tests"][0], status, pattern)
                self.assertEqual(sheet["tests"][0]["line"], line)
                self.assertEqual(sheet["score"], sheet["max_score"] if status == "passed" else 0)

    def zip(self, name, files):
        (self.folder / name).parent.mkdir(exist_ok=True)
        with zipfile.ZipFile(self.folder / name, "w") as archive:
            for path, text in files.items():
                archive.writestr(path, text)
        return name


class HarnessTest(CGradingTest):
    def test_each_property_has_its_own_points(self):
        self.c_rubric()
        self.assertEqual(self.scores(locked("int main(void) { return 1; }"), EMPTY), [15, 0])
        self.c_rubric(HARNESS.replace("assert(count == N);", ""))
        self.assertEqual(self.scores(EMPTY, lock(MUTEX, TAKE)), [13, 3])

    def test_pseudo_code_is_rejected(self):
        self.c_rubric()
        self.assert_rejected((PETERSON, 1, "."))

    def test_a_harness_in_pseudo_code_takes_no_c(self):
        self.rubric(PSEUDO_HARNESS, allow=["mutex"])
        right, real = self.sheets(PETERSON, locked(whole().replace(MUTEX, "")))
        self.assertEqual((right["score"], real["score"]), (right["max_score"], 0))

    def test_only_what_is_allowed_may_be_used(self):
        spin = lock("static int held;", "while (%s) ;", "__sync_lock_release(&held);")
        self.c_rubric(allow=["test_and_set"], tests=TESTS[:1])
        self.assertEqual(self.scores(spin % "__sync_lock_test_and_set(&held, 1)"), [1])
        self.assert_rejected(
            (RIGHT, 7, "'mutex' is not allowed"),
            (lock("sem_t s;", "", "sem_post(&s);"), 8, "'semaphore'"),
            (lock("pthread_cond_t c;", "pthread_cond_signal(&c);"), 7, "'cond'"),
            (lock("_Atomic int n;", "n++;"), 7, "'fetch_and_add'"),
            (spin % "__sync_lock_test_and_set(&held, 2)", 7, "'exchange'"),
            (spin % "__sync_val_compare_and_swap(&held, 0, 1)", 7, "'compare_and_swap'"),
            (lock("", "__VERIFIER_atomic_begin();", "__VERIFIER_atomic_end();"), 7, "'atomic'"))

    def test_ending_early_is_an_error(self):
        self.c_rubric()
        self.assert_first_marks(
            (lock("", "exit(0);"), "failed", 7, r"exit\(\) is called, but .* end the program"),
            (locked(after="if (i) pthread_exit(NULL);"), "failed", 8, "a thread of the harness"),
            (lock("int in;", "__VERIFIER_assume(!in); in = 1;"), "failed", 7, "end the program"),
            (lock("", "if (i > 9) reach_error(); abort();"), "failed", 7, r"abort\(\) is called"),
            (locked(before="pthread_detach(pthread_self());"), "failed", 7, "pthread_detach"),
            (locked(before="pthread_cancel(pthread_self());"), "failed", 7, "pthread_cancel"),
            (locked(before="int *p = malloc(4); if (!p) exit(1); free(p);"), "passed", 1, "holds"),
            (locked("void *own(void *p) { pthread_exit(p); }", "pthread_t t; "
                    "pthread_create(&t, 0, own, 0); pthread_detach(t);"), "passed", 1, "holds"))

    def test_the_harness_keeps_its_abort(self):
        self.c_rubric(HARNESS.replace("assert(count == N);", "if (count != N) abort();"), TESTS[:1])
        self.assertEqual(self.scores(RIGHT, lock("void unused(void) { reach_error(); }")), [1, 0])

    def test_never_returning_passes_nothing(self):
        self.c_rubric(tests=TESTS[:2])
        self.assert_first_marks(
            (lock("", "for (;;) ;"), "failed", 7, r"past the call of enter\(\) on line 9"),
            (lock(MUTEX, TAKE), "failed", 1, "past line 18 of the harness"))

    def test_a_harness_may_be_endless_or_expect_a_call_to_block(self):
        start = HEADERS + "int take(void), n;\nvoid *work(void *p) { %s }\n" \
            "int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); return 0; }"
        returns, blocks = "int take(void) { return 1; }", "int take(void) { for (;;) ; }"
        for body, scores in [("for (;;) { int x = take(); assert(n = x); } return p;", [1, 0]),
                             ("while (1) { if (!take()) break; n = 1; } return p;", [1, 0]),
                             ("int x = take(); assert(x); return p;", [1, 0]),
                             ("take(); assert(0); return p;", [0, 1])]:
            self.c_rubric(start % body, TESTS[:1])
            self.assertEqual(self.scores(returns, blocks), scores, body)

    def test_names_of_the_harness_and_the_library_are_not_the_submissions(self):
        self.c_rubric(tests=TESTS[:1])
        self.assert_rejected(
            (lock("extern int count;", "", "count = N;"), 8, "'count' belongs to the harness"),
            (lock("int count = 1;"), 6, "'count' belongs to the harness"),
            (lock("void reset(void);", "reset();"), 7, "'reset' belongs to the harness"),
            (lock("void __interleave_assert(_Bool b, const char *t) {}"), 6, "the C library"),
            (lock("void (*hook)(int) = exit;"), 6, "not take its address"))
        serial = lock("int pthread_create(pthread_t *t, const pthread_attr_t *a, void *(*f)(void *), "
                      "void *p) { f(p); return 0; } int pthread_join(pthread_t t, void **p) { return 0; }")
        self.assertEqual(self.scores(serial, locked("static int count;", after="count = 0;")), [0, 1])
        self.c_rubric(tests=TESTS[:1], expose=["count"])
        self.assertEqual(self.scores(lock("extern int count;", "", "count = N;")), [1])

    def test_defines_reach_the_harness_whatever_the_submission_says(self):
        two = lock("static _Atomic int flag[2], turn;", "i %= 2; flag[i] = 1; turn = !i; "
                   "while (flag[!i] && turn != i) ;", "flag[i % 2] = 0;")
        self.c_rubric(tests=one_test("assertions", defines={"N": 3}))
        self.assertEqual(self.scores(RIGHT, "#undef N\n" + two), [1, 0])
        self.assert_rejected(("const int N = 2;", 1, "N is a macro"))

    def test_a_hidden_constant_cannot_be_read(self):
        harness = HARNESS.replace("assert(count == N);", "assert(HARD == 1);")
        self.c_rubric("#define HARD 0\n" + harness, one_test("assertions", defines={"HARD": True}),
                      constants=["N"])
        self.assertEqual(self.scores("#ifdef HARD\n#error seen\n#endif\n" + RIGHT), [1])

    def test_mistakes_in_a_rubric_are_found_first(self):
        for harness, tests, message in [
                (HARNESS.replace("count++", "cuont++"), TESTS, "task/harness.c:10:5: error: .*cuont"),
                (HARNESS.replace("main", "start"), TESTS, "no file defines main"),
                (HARNESS, one_test("progress"), '"progress" is for pseudo-code'),
                (HARNESS, one_test("assertions", options={"memory": "tso"}), "is for pseudo-code"),
                (HARNESS, one_test("assertions", options={"args": 3}), "must be a string"),
                (HARNESS, one_test("assertions", defines={"M": 3}), 'the harness has no "M"'),
                (PSEUDO_HARNESS, one_test("assertions", options={"pool": 3}), '"pool" is for C')]:
            self.c_rubric(harness, tests)
            self.assertRegex(self.grade("s.c", status=2).stderr, message)

    def test_an_audit_is_refused(self):
        self.c_rubric()
        self.assertIn("only pseudo-code", self.grade("--audit", self.write("s.c", RIGHT), status=2).stderr)


class WholeProgramTest(CGradingTest):
    PSEUDO = "int n;\nprocess P(i in 0..1) { n = 1; }\n"

    def test_c_is_recognised_unless_a_test_is_for_pseudo_code(self):
        self.c_rubric(None, TESTS[2:])
        self.assertEqual(self.scores(whole(), self.PSEUDO, whole(body=TAKE)), [12, 12, 0])
        self.c_rubric(None, TESTS[2:] + one_test("progress"))
        self.assertEqual(self.scores(whole()), [0])

    def test_one_test_can_ask_for_c(self):
        self.c_rubric(None, one_test("race-freedom", options={"dialect": "c"}))
        self.assert_first_marks((whole(), "passed", 1, "^race-freedom holds"),
                                (whole(body="n++;"), "failed", 7, "."),
                                (whole(threads="argc - 1"), "failed", 1, "No thread is ever created"),
                                (self.PSEUDO, "rejected", 2, "."))

    def test_arguments_and_input(self):
        options = {"args": "a 'b c'", "stdin": "1\n\\n", "pool": 3}
        self.c_rubric(None, one_test("assertions", options=options))
        checks = (r"assert(argc == 3 && argv[2][1] == ' '); assert(getchar() == '1' && "
                  r"getchar() == '\n' && getchar() == '\\');")
        self.assert_first_marks((whole("#include <stdio.h>", start=checks), "passed", 1,
                                 r"With --args 'a '\\''b c'\\''' --stdin '1\\n\\\\n' --pool 3: "))

    def test_a_define_must_be_heeded(self):
        self.c_rubric(None, one_test("race-freedom", defines={"N": 3}))
        self.assert_first_marks((whole("#define N 2", "N"), "passed", 1, "With -D N=3"),
                                (whole(), "failed", 1, "whatever N is"),
                                (whole("#define N 2"), "failed", 1, "whatever N is"),
                                (whole("#undef N\nenum { N = 2 };", "N"), "failed", 1, "whatever N is"))

    def test_a_limit_is_no_pass(self):
        self.c_rubric(None, TESTS[:1])
        self.assert_first_marks((whole(body="syscall(1);"), "unknown", 1, "A limit was reached"))


class ClassTest(CGradingTest):
    PARTS = {"lock.c": lock('#include "util.h"', "take();", "give();"),
             "util.h": "void take(void), give(void);\n",
             "util.c": f"{HEADERS}{MUTEX}\nvoid take(void) {{ {TAKE} }}\nvoid give(void) {{ {GIVE} }}\n"}

    def write_all(self, prefix, files):
        for name, text in files.items():
            self.write(prefix + name, text)

    def results(self, *operands):
        return {sheet["student"]["name"]: sheet["reason"] or sheet["score"]
                for sheet in self.sheets_of(*operands)}

    def test_a_students_files_are_one_submission(self):
        self.c_rubric(tests=TESTS[:1], starter=self.write("task/starter.c", EMPTY))
        self.write_all("class/ann/", {**self.PARTS, "lock.h": "#error mine", "harness.c": HARNESS,
                                      "notes.txt": "Hello."})
        self.assertEqual(self.results("class//"), {"ann": 1})
        self.zip("class/bob.zip", {("inc/" if "h" == name[-1] else "src/") + name: text
                                   for name, text in self.PARTS.items()})
        self.write_all("class/cy/", {"starter.c": EMPTY + "// Cy", "lock.h": API, "notes.txt": "Hi."})
        self.assertEqual(self.results("class"), {
            "ann": 1, "bob": 1, "cy": "only the untouched starter was handed in: starter.c"})
        export = {f"dee_7_{k}_{name.replace('l.h', 'l-1.h')}": text
                  for k, (name, text) in enumerate(self.PARTS.items())}
        self.assertEqual(self.results(self.zip("canvas.zip", export)), {"dee": 1})

    def test_nothing_of_another_can_be_included(self):
        self.c_rubric(tests=TESTS[:1])
        self.write_all("class/", {
            "ann/answer.h": RIGHT, "ann/a.c": '#include "answer.h"', "answer.h": RIGHT, "right.c": RIGHT,
            "loose.c": '#include "answer.h"', "copy.c": '#include "right.c"',
            "down.c": '#include "ann/answer.h"', "up/a.c": '#include "../ann/answer.h"',
            "root.c": f'#include "{self.folder}/class/answer.h"', "link/a.c": '#include "answer.h"'})
        (self.folder / "class/link/answer.h").symlink_to("../answer.h")
        results = self.results("class")
        self.assertEqual((results.pop("ann"), results.pop("right")), (1, 1))
        self.assertIn("symbolic link", results.pop("link"))
        self.assertEqual(len(results), 5)
        for reason in results.values():
            self.assertIn("only standard headers and its own files", reason)

    def test_every_format_points_at_the_file_and_survives_a_merge(self):
        self.c_rubric(tests=TESTS[:1])
        self.write_all("class/ann/", {**self.PARTS, "util.c": self.PARTS["util.c"].replace(GIVE, "exit(0);")})
        self.write_all("class/bob/", {**self.PARTS, "util.h": "\nint 3;"})
        formats = "text json csv excel junit github markdown".split()

        def saves(prefix):
            return [word for name in formats for word in ("--save", f"{name}={prefix}.{name}")]

        self.grade("class", "--out", "pages", *saves("whole"), status=1)
        for k in (1, 2):
            self.grade("class", "--shard", f"{k}/2", "--save", f"json={k}.json", status=1)
        self.run_command("merge", "1.json", "2.json", *saves("merged"), status=1)
        texts = {name: (self.folder / f"whole.{name}").read_text() for name in formats}
        self.assertEqual(texts, {name: (self.folder / f"merged.{name}").read_text() for name in formats})
        ann, bob = json.loads(texts["json"])["submissions"]
        self.assertEqual((ann["file"], ann["tests"][0]["line_file"]), ("class/ann", "class/ann/util.c"))
        self.assertTrue(ann["tests"][0]["trace"])
        self.assertRegex(bob["reason"], "^line 2 of util.h: ")
        self.assertIn("file=class/ann/util.c,line=7,", texts["github"])
        self.assertIn('file="class/bob/util.h" line="2"', texts["junit"])
        self.assertIn("void give(void)", (self.folder / "pages/ann/index.html").read_text())

    def test_a_class_survives_a_reader_that_does_not_end(self):
        self.c_rubric(tests=TESTS[:1], limits={"seconds": 2, "memory": "16M"})
        bomb = "#define A0 1,\n" + "".join(f"#define A{k + 1} {f'A{k} ' * 16}\n" for k in range(12))
        stuck, right = self.sheets(bomb + "#define SAME(x) x\nint a[] = {SAME(A12)};", RIGHT)
        self.assert_mark(stuck["tests"][0], "unknown", "limit")
        self.assertEqual(right["score"], 1)
