"""interleave check: the report, its explanations, and output that fails."""
import errno
import json
import os
import pty
import resource
import signal
import subprocess

from support import COMMAND, CommandTest

RACE = """bool flag[2];
process P(i in 0..1) {
    while (true) {
        noncritical;
        while (flag[1 - i]) ;   // the test
        flag[i] = true;
        critical;
        flag[i] = false;
    }
}
"""
SOUND = "semaphore s = 1; process P(i in 0..1) { while (true) { noncritical; P(s); critical; V(s); } }"
HUGE = """int x[8];
process P(i in 0..7) { while (true) x[i] = (x[i] + x[(i + 1) % 8] + 1) % 50; }
invariant x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7] < 400;
"""


def lock(declarations, entry, leave, processes=2):
    return f"""{declarations}
process P(i in 0..{processes - 1}) {{ while (true) {{ noncritical;
{entry}
critical; {leave} }} }}"""


class CheckTest(CommandTest):
    def report(self, program, *flags, status=None):
        """The text on one line, so that wrapping does not matter."""
        result = self.run_command("check", "-", *flags, input=program, status=status)
        return " ".join(result.stdout.split())

    def assert_says(self, program, *phrases, flags=()):
        text = self.report(program, *flags)
        for phrase in phrases:
            self.assertIn(phrase, text)


class ReportTest(CheckTest):
    def test_all_hold(self):
        text = self.run_command("check", "peterson", status=0).stdout
        self.assertEqual(text.count(" holds"), 6)
        self.assertIn("bound 1", text)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_trace_has_a_column_for_each_process(self):
        text = self.run_command("check", self.write("race.ilv", RACE), "--check", "mutual-exclusion", status=1).stdout
        rows = [[cell.strip() for cell in line.split("│")[1:]] for line in text.splitlines() if "│" in line]
        self.assertEqual(rows[0], ["line", "P[0]", "P[1]", "changes"])
        self.assertIn(["5  while (flag[1 - i]) ;", "LOAD flag[1] → 0", "", ""], rows)
        self.assertIn(["6  flag[i] = true;", "", "STORE flag[1] ← 1", "flag[1]: 0 → 1"], rows)
        self.assertIn("P[0] and P[1] are in critical at the same time", text)
        self.assertIn("out/race.mutual-exclusion.dot", text)

    def test_many_processes_fit_the_width(self):
        text = self.run_command("check", "-", status=1, input="""semaphore f[7] = 1;
            process P(i in 0..6) { P(f[i]); P(f[(i + 1) % 7]); V(f[i]); V(f[(i + 1) % 7]); }""").stdout
        self.assertRegex(text, r"process +│ action")
        self.assertLessEqual(max(map(len, text.splitlines())), 132)

    def test_a_long_trace_is_abridged_in_text_only(self):
        program = "int x; process A { for (k in 1..500) x = k; } invariant x < 500;"
        self.assert_says(program, "steps 61–440 are left out")
        report = self.run_json("check", "-", input=program)
        self.assertEqual(len(report["properties"]["assertions"]["trace"]["steps"]), 500)

    def test_crowds_are_cut_short(self):
        self.assert_says("int a[20]; process A { atomic { for (k in 0..19) a[k] = 1; } } final !a[0];", "and 9 more")
        self.assert_says("process P(i in 0..63) { await (false); }", "In all, 64 processes wait.")

    def test_one_run_is_shown_once(self):
        text = self.report("process A { noncritical; await (false); critical; }", "--check", "progress,starvation-freedom")
        self.assertEqual(text.count("Counterexample"), 1)
        self.assertIn("Counterexample: progress and starvation-freedom", text)

    def test_json_has_what_replays_a_run(self):
        report = self.run_json("check", "-", "-DN=1", "-DN=2", "--memory=tso", input="const N = 0;" + RACE, status=1)
        self.assertEqual((report["schema"], report["defines"], report["options"]["memory"]), (1, {"N": "2"}, "tso"))
        trace = report["properties"]["mutual-exclusion"]["trace"]
        self.assertEqual((trace["start"]["choice"], trace["loop_start"], trace["ending"]), (0, None, "exclusion"))
        for step in trace["steps"]:
            self.assertEqual(report["processes"][step["actor"] % 2], step["process"])
        self.assertEqual([p["position"] for p in trace["final_state"]["processes"]], ["in critical"] * 2)
        loop = report["properties"]["starvation-freedom"]["trace"]
        self.assertLess(loop["loop_start"], len(loop["steps"]))
        self.assertIn(loop["victim"], report["processes"])

    def test_a_file_wins_over_a_name_and_a_folder_does_not(self):
        self.write("peterson", RACE)
        self.run_command("check", "peterson", "--check=mutual-exclusion", status=1)
        (self.folder / "dekker").mkdir()
        self.run_command("check", "dekker", "--check=mutual-exclusion", status=0)

    def test_bad_input(self):
        result = self.run_command("check", self.write("bad.ilv", "int x;\nprocess A { x = ; }"), "--json", status=2)
        self.assertRegex(result.stderr, r"bad\.ilv:2:17: error: .*\n.*x = ; }\n.*\^")
        self.assertEqual(result.stdout, "")

    def test_a_property_without_its_section_is_refused(self):
        result = self.run_command("check", "-", "--check", "mutual-exclusion", input="process A { }", status=2)
        self.assertIn("no process has a critical section", result.stderr)

    def test_text_cannot_drive_the_terminal(self):
        name = self.write("a\x1b]0;x\x07.ilv", 'process A { print("\x1b[2J\u009b\u202e"); assert(false); }')
        broken = self.write("b\x1b[1m.ilv", 'process A { /* \u009b\x1b */ x = 1; }')
        for arguments in ([name], [broken], ["\x1b[2J"], [name, "--\x1b[2J"]):
            result = self.run_command("check", *arguments)
            self.assertIn("\\x1b", result.stdout + result.stderr)
            self.assertNotRegex(result.stdout + result.stderr, "[\x07\x1b\u009b\u202e]")


class ExplanationTest(CheckTest):
    def test_catalogue_surprises(self):
        for name, phrase in {
            "dekker": "Yet nobody starves, and both are true",
            "flags-back-off": "Livelock: P[0] and P[1] keep moving",
            "flags-set-then-test": "Deadlock: nothing can ever change again. P[0] spins at line",
            "strict-alternation": "stays in noncritical, as any process may",
            "buffer-mutex-first": "for mutex, which Producer holds",
        }.items():
            with self.subTest(name):
                self.assertIn(phrase, " ".join(self.run_command("check", name, status=1).stdout.split()))

    def test_a_doorway_gets_the_request_hint(self):
        entry = "x = i; int t = fetch_and_add(next, 1);\nwhile (serving != t) ;"
        self.assert_says(lock("int x, next, serving;", entry, "serving++;"), "write 'request;' above line 4")
        self.report(lock("int x, next, serving;", entry.replace("\n", "request;"), "serving++;"), status=0)
        self.assertNotIn("request;", self.report(lock("bool l;", "while (test_and_set(l)) ;", "l = false;")))

    def test_a_late_request_is_warned_about(self):
        self.assert_says(lock("bool l;", "while (test_and_set(l)) ; request;", "l = false;"), "The bound leaves that wait out")

    def test_who_holds_a_semaphore(self):
        self.assert_says("""semaphore a = 1, b = 1;
            process A { P(a); P(b); V(b); V(a); }
            process B { P(b); P(a); V(a); V(b); }""",
                         "A blocks on b", "A waits at line 2 for b, which B holds", "B waits at line 3 for a, which A holds")
        self.assert_says("semaphore s = 1; process A { P(s); } process B(i in 0..1) { P(s); V(s); }",
                         "which A took and ended without giving back")
        self.assert_says("semaphore a, b; process A { P(a); V(b); } process B { P(b); V(a); }", "for a, which only B can signal")

    def test_wakes_and_lost_signals(self):
        self.assert_says("mutex m; cond c; process A { lock(m); wait(c, m); } process B { signal(c); }",
                         "signal(c) is lost: nobody waits", "came too early and was lost")
        self.assert_says(lock("weak semaphore s = 1;", "P(s);", "V(s);", processes=3), "V(s) wakes P[", "s has a weak queue")

    def test_a_process_in_noncritical_may_be_doomed(self):
        self.assert_says(lock("bool open;", "while (!open) ;", ""),
                         "P[0] is still in noncritical, but once it leaves it spins at line 3, reading open = 0",
                         "P[0] and P[1] can never reach their section")

    def test_priority_inversion(self):
        self.assert_says("""mutex m; bool wanted;
            process Low cpu(0) priority(1) { lock(m); unlock(m); }
            process Medium cpu(0) priority(2) { await (wanted); while (wanted) ; }
            process High cpu(0) priority(3) { noncritical; wanted = true; lock(m); critical; unlock(m); wanted = false; }""",
                         "This is a priority inversion: High (priority 3) waits for Low (priority 1), which Medium",
                         "Low is kept off cpu 0 by Medium", "Processor 0 runs Low (priority 1)")

    def test_store_buffers(self):
        text = self.run_command("check", "peterson", "--memory", "tso", "--check", "mutual-exclusion", status=1).stdout
        self.assertIn("(buffered)", text)
        self.assertIn("was still in the buffer of", " ".join(text.split()))
        program = "int x; process A { x = 1; x = 2; x = 3; } final x != 3;"
        self.assert_says(program, "DRAIN x ← 3", "deadlock-freedom holds up to buffer size 2",
                         flags=("--memory", "tso", "--buffer-size", "2"))

    def test_the_strongest_non_blocking_class(self):
        program = """int n; process P(i in 0..1) { while (true) { noncritical; int old;
            do old = n; while (compare_and_swap(&n, old, (old + 1) % 3) != old); } }"""
        report = self.run_json("check", "-", "--check", "non-blocking", input=program, status=1)
        self.assertEqual(list(report["properties"]), ["obstruction-freedom", "lock-freedom", "wait-freedom"])
        self.assertEqual(report["strongest_non_blocking"], "lock-freedom")
        self.assert_says(program, "that holds is lock-freedom", "Counterexample: wait-freedom", flags=("--check", "non-blocking"))

    def test_termination_is_not_called_starvation(self):
        self.assertIn("termination violated P[0] never ends", self.report(SOUND, "--check", "termination"))

    def test_a_loop_may_shift_its_tickets(self):
        entry = "int t; do t = next; while (compare_and_swap(&next, t, t + 1) != t); while (serving != t) ;"
        self.assert_says(lock("int next, serving;", entry, "serving++;"), "(no change)", "tickets or counters shifted",
                         flags=("--check", "starvation-freedom"))

    def test_qualifications(self):
        self.assert_says(SOUND.replace("noncritical;", ""), "one was supplied at line 1")
        self.assert_says("int a[2]; process A { a[choose(1, 2)] = 1; }", "cover only the remaining runs")
        self.assert_says(lock("int next, serving;", "int t = fetch_and_add(next, 1); while (serving != t) ;", "serving++;"),
                         "The proof covers unbounded tickets", "overflow is left out")


class TerminalTest(CheckTest):
    def start_on_terminal(self, stream, *arguments, **environment):
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writer}
        process = subprocess.Popen([COMMAND, "check", *arguments], cwd=self.folder, **streams,
                                   env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
        os.close(writer)
        return process, reader

    def test_colour_only_on_a_terminal(self):
        for environment, coloured in (({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)):
            process, reader = self.start_on_terminal("stdout", "peterson", **environment)
            process.communicate()
            self.assertEqual(b"\x1b[" in os.read(reader, 4096), coloured)
        self.assertNotIn("\x1b", self.report(RACE))
        self.assertIn("\x1b[", self.report(RACE, "--color", "always"))

    def test_progress_then_interrupt(self):
        process, reader = self.start_on_terminal("stderr", self.write("huge.ilv", HUGE), "--json", "--threads=1", "--timeout=60")
        self.assertRegex(os.read(reader, 4096), rb"M states, .* M/s, depth \d+, \d+ MB")
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate()[0])
        self.assertEqual((process.returncode, report["limit"]), (3, "interrupt"))
        self.assertEqual(report["properties"]["assertions"]["verdict"], "unknown")

    def test_a_violation_is_told_while_the_search_goes_on(self):
        process, reader = self.start_on_terminal("stderr", "dijkstra", "-D", "N=9", "--json", "--threads=1", "--timeout=120")
        shown = b""
        while b"starvation-freedom is violated. Ctrl-C" not in shown:
            shown += os.read(reader, 4096)
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate()[0])
        self.assertEqual((process.returncode, report["limit"]), (1, "interrupt"))
        self.assertIn("trace", report["properties"]["starvation-freedom"])

    def test_a_limit_gives_unknown(self):
        self.assertIn("assertions unknown time limit reached", self.report(HUGE, "--timeout", "0.05", status=3))


class OutputFailureTest(CheckTest):
    def check_into(self, stdout):
        return subprocess.run([COMMAND, "check", "peterson"], cwd=self.folder, stdout=stdout, stderr=subprocess.PIPE, text=True)

    def test_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        result = self.check_into(writer)
        os.close(writer)
        self.assertEqual(result.returncode, 2)
        self.assertIn("cannot write to standard output: " + os.strerror(errno.EPIPE), result.stderr)

    def test_full_standard_output(self):
        with open("/dev/full", "w") as full:
            result = self.check_into(full)
        self.assertEqual(result.returncode, 2)
        self.assertIn(os.strerror(errno.ENOSPC), result.stderr)

    def test_a_full_disk_leaves_no_half_file(self):
        result = self.run_command("check", self.write("race.ilv", RACE), status=2,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
        self.assertIn("cannot write out/race.mutual-exclusion.dot", result.stderr)
        self.assertEqual(list((self.folder / "out").iterdir()), [])

    def test_unwritable_out_still_gives_the_report(self):
        result = self.run_command("check", self.write("race.ilv", RACE), "--out", "race.ilv/figures", status=2)
        self.assertEqual(result.stderr.count("cannot make the folder race.ilv/figures"), 1)
        self.assertIn("violated", result.stdout)
        self.assertNotIn("Figure", result.stdout)

    def test_a_link_is_written_through(self):
        (self.folder / "site").mkdir()
        self.write("site/old.html", "old")
        for name in "old.html", "new.html":
            (self.folder / "site" / "link").symlink_to(name)
            (self.folder / "page.html").symlink_to("site/link")
            self.run_command("check", "peterson", "--html", "page.html", status=0)
            self.assertIn("<html", (self.folder / "site" / name).read_text())
            for link in "site/link", "page.html":
                self.assertTrue((self.folder / link).is_symlink())
                (self.folder / link).unlink()
        (self.folder / "loop").symlink_to("loop")
        self.assertIn(os.strerror(errno.ELOOP), self.run_command("check", "peterson", "--html", "loop", status=2).stderr)

    def test_a_link_to_standard_output_loses_no_report(self):
        (self.folder / "link").symlink_to("all")
        with open(self.folder / "all", "w") as both:
            subprocess.run([COMMAND, "check", "peterson", "--html", "link"], cwd=self.folder, stdout=both, check=True)
        self.assertRegex((self.folder / "all").read_text(), r"(?s)<html.*</html>.*peterson: 2 processes")

    def test_stale_figures_go(self):
        self.run_command("check", self.write("lock.ilv", RACE), status=1)
        kept = ["lock.termination.dot", "other.progress.dot"]
        for name in ["lock.mutual-exclusion.png", "lock.deadlock-freedom.wait-for.svg", *kept]:
            self.write("out/" + name, "")
        self.run_command("check", self.write("lock.ilv", SOUND), status=0)
        self.assertEqual(sorted(p.name for p in (self.folder / "out").iterdir()), kept)
