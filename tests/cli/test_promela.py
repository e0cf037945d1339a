"""`interleave export --promela`, with Spin as a second opinion on the verdicts."""
import os
import random
import re
import shutil
import subprocess
import unittest

from support import ROOT, SANITIZED, CommandTest

CLAIMS = {"assertions": [], "mutual-exclusion": [], "starvation-freedom": ["-a", "-f"]}
# Their tickets grow for ever, so Spin can find violations in them, but no proof.
ENDLESS = {"bakery", "bakery-no-choosing", "ticket-lock", "ticket-lock-not-atomic"}
MAY_GROW = "if this grows for ever"
HAS_SPIN = shutil.which("spin") and shutil.which("cc")


# Runs that loop, stop, block and rest. Only the second starts with the values that Promela gives, so
# only there can Spin be given a formula as it stands.
CLAIMING = [
    """int a = 2, b = choose(0, 1); bool on = true;
       process A { while (true) { noncritical; a = (a + 1) % 3; await (on); b = a; } }
       process B { while (b != 1) on = !on; }""",
    """int a, b; bool on; busy semaphore s = 1;
       process A { while (true) { P(s); a = choose(0..2); V(s); } }
       process B { on = true; P(s); b = choose(1, 2); V(s); on = false; }""",
]


def formula(chance, depth):
    """In the notation that Spin shares with us, and with brackets only where we insist on them."""
    def unary(depth):
        if depth == 0 or chance.random() < 0.15:
            return chance.choice(["on", "(a == 0)", "(a == 2)", "(b == 1)", "(a != b)", "(b < 2)"])
        if chance.random() < 0.7:
            return f"{chance.choice(['[]', '<>', '[]', '<>', '!'])} {unary(depth - 1)}"
        return f"({formula(chance, depth - 1)})"

    def joined(operand, operators, odds):
        return (f"{operand()} {chance.choice(operators)} {operand()}" if chance.random() < odds
                else operand())

    def until():
        return joined(lambda: unary(depth), ["U", "U", "W", "V"], 0.3)

    return joined(lambda: joined(until, ["&&", "||"], 0.3), ["->", "->", "<->"], 0.3)


def formulas(seed, count):
    chance, found = random.Random(seed), []
    while len(found) < count:
        text = formula(chance, 2)
        operators = len(re.findall(r"\[\]|<>|[UVW]", text))
        if 1 <= operators <= (1 if "<->" in text else 3):  # Spin takes minutes over some with more
            found.append(text)
    return found


class Export(CommandTest):
    def export(self, program, *flags, status=0):
        return self.run_command("export", self.write("p.ilv", program), "--promela", *flags,
                                status=status)

    def test_it_keeps_names_and_source_lines(self):
        text = self.run_command("export", "peterson", "--promela", status=0).stdout
        for part in "bool flag[2];", "proctype P_1()", "flag[1] = 1;", "flag[i] = true;":
            self.assertIn(part, text)

    def test_it_needs_a_language(self):
        self.assertIn("--promela", self.run_command("export", "peterson", status=2).stderr)

    def test_it_names_what_it_cannot_express(self):
        for program, flags, cause in [
            ("process A { }", ["--memory", "tso"], "store buffers"),
            ("process A { }", ["--spurious"], "spurious"),
            ("process A { }", ["--fairness", "strong"], "strong fairness"),
            ("int x; process A { }\nclaim c: always forall (k in 0..x) k >= 0;", [], "p.ilv:2:"),
            ("int x; process A { } claim c: forall (k in 0..200) always x != k;", [], "1500 characters"),
            ("process A(i in 0..1) cpu(0) { }", [], "share a processor"),
            ("semaphore s[251]; process A { }", [], "more than 250 semaphores"),
            ("int x;\nprocess A { atomic { x++; await (x); } }", [], "p.ilv:2:"),
            ("int x; process A { await (forall (k in 0..x) k >= 0); }", [], "fixed bound"),
        ]:
            with self.subTest(cause):
                result = self.export(program, *flags, status=2)
                self.assertIn(cause, result.stderr)
                self.assertEqual(result.stdout, "")


@unittest.skipUnless(HAS_SPIN, "needs spin and cc")
@unittest.skipIf(SANITIZED, "the release build runs these")
class Spin(CommandTest):
    def tool(self, *command):
        result = subprocess.run(command, cwd=self.folder, capture_output=True, errors="replace",
                                timeout=120)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def spin_verdict(self, name, depth):
        claim = name.replace("-", "_")
        report = self.tool("./pan", "-n", "-w16", f"-m{depth}", *CLAIMS.get(name, ["-a", "-f"]),
                           "-N", claim)
        if re.search("assertion violated|acceptance cycle \\(at", report):
            return "violated"
        self.assertIn("errors: 0", report)
        return "unknown" if re.search("too small|not completed", report) else "holds"

    def build_verifier(self, model):
        self.tool("spin", "-a", self.write("model.pml", model))
        self.tool("cc", "-O0", "-w", "-pipe", "-DNFAIR=4", "-DMEMLIM=256", "-o", "pan", "pan.c")

    def compare(self, program, *flags):
        """Returns how many verdicts Spin reached, all of which agree with ours."""
        export = self.run_command("export", program, "--promela", *flags)
        if export.returncode != 0:
            self.assertIn("share a processor", export.stderr)
            return 0
        self.build_verifier(export.stdout)
        ours = self.run_json("check", program, *flags)["properties"]
        endless = program.stem in ENDLESS
        if endless:
            self.assertIn(MAY_GROW, export.stdout)
        agreed = 0
        for name in filter(ours.__contains__, CLAIMS):
            verdict = self.spin_verdict(name, 300 if endless else 20_000)
            if verdict == "unknown" and not endless:  # a deep stack is dear, and seldom needed
                verdict = self.spin_verdict(name, 400_000)
            if not (endless and verdict == "unknown"):
                self.assertEqual(verdict, ours[name]["verdict"], name)
                agreed += 1
            if name == "assertions" and verdict == "violated":
                break  # Spin would stop at the same assertion under every claim
        return agreed

    def compare_all(self, programs):
        agreed = 0
        for program in programs:
            with self.subTest(program.stem):
                agreed += self.compare(program)
        self.assertGreaterEqual(agreed, len(programs))

    def test_the_catalogue(self):
        # Each costs half a second of compiling, and many differ from the next by one repair.
        stride = 1 if os.environ.get("INTERLEAVE_ALL_PROGRAMS") else 2
        self.compare_all(sorted((ROOT / "programs").rglob("*.ilv"))[::stride])

    def test_the_constructs_of_the_language(self):
        self.compare_all(sorted((ROOT / "tests/programs/language").glob("*.ilv")))

    def test_errors_and_statement_atomicity(self):
        folder = ROOT / "tests/programs/language"
        for fault in range(1, 9):
            with self.subTest(fault):
                self.assertEqual(self.compare(folder / "errors.ilv", f"-DFAULT={fault}"), 1)
        program = folder / "statement-atomicity-loops.ilv"
        self.assertEqual(self.compare(program, "--atomicity", "statement"), 1)

    def test_generated_formulas_as_exported_and_as_spin_reads_the_same_text(self):
        verdicts = set()
        for seed in range(int(os.environ.get("SEEDS", 2))):
            texts = formulas(seed, 30)
            claims = "".join(f"\nclaim f{k}: {text};" for k, text in enumerate(texts))
            name = self.write("p.ilv", CLAIMING[seed % 2] + claims)
            ours = self.run_json("check", name)["properties"]
            prefixes = ["f", "own"] if seed % 2 else ["f"]
            self.build_verifier(self.run_command("export", name, "--promela", status=0).stdout + "".join(
                f"ltl own{k} {{ {text} }}\n" for k, text in enumerate(texts) if "own" in prefixes))
            for k, text in enumerate(texts):
                with self.subTest(seed=seed, formula=text):
                    verdicts.add(ours[f"f{k}"]["verdict"])
                    self.assertEqual({self.spin_verdict(f"{prefix}{k}", 20_000) for prefix in prefixes},
                                     {ours[f"f{k}"]["verdict"]})
        self.assertEqual(verdicts, {"holds", "violated"})

    def test_a_run_that_stops_fails_a_formula_under_spins_fairness_too(self):
        name = self.write("p.ilv", CLAIMING[0] + "claim f: [] (b == 1 && on V a != b) -> ! <> a == 2;")
        self.assertEqual(self.run_json("check", name)["properties"]["f"]["trace"]["ending"], "standstill")
        self.build_verifier(self.run_command("export", name, "--promela", status=0).stdout)
        self.assertEqual(self.spin_verdict("f", 20_000), "violated")

    def test_conditions_that_spin_reads_only_when_they_are_rewritten(self):
        name = self.write("p.ilv", """
            int x = -3, y[2]; bool started;
            process P(i in 0..1) { while (true) { noncritical; x = -x; y[i] = 1; critical; } }
            claim negative: always x > -4;
            claim size: always max(y) <= 1 && (x < 0 ? -x : x) == 3;
            claim started: forall (k in 0..1) y[k] leads to P[k]@critical;
            claim both: possible inside(critical) == 2;
            claim three: possible inside(critical) == 3;
            claim again: always possible x == 3;""")
        model = self.run_command("export", name, "--promela", status=0).stdout
        self.assertIn("again is left out", model)
        self.build_verifier(model)
        self.assertEqual([self.spin_verdict(claim, 20_000) for claim in
                          ("negative", "size", "started_3", "never_both", "never_three")],
                         ["holds", "holds", "violated", "violated", "holds"])

    def test_awkward_names_and_text(self):
        self.write("p.ilv", """
            int len, timeout, depth, now, EOF, _pid, asleep, tokens, m, line4, sleepers;
            semaphore s, queue = 1, policy; mutex c; cond owner;
            process claim { /* a comment */ int od = len, tmp = timeout + now + EOF;
                depth = _pid + asleep + tokens + m + line4 + od + tmp + sleepers;
                P(queue); V(s); V(policy); lock(c); signal(owner); unlock(c);
                print("*/ \\"100%d\\" \\\\ é\\n"); assert(od == 0); }""")
        self.assertEqual(self.compare(self.folder / "p.ilv"), 1)
        self.assertIn('*/ "100%d" \\ é', self.tool("spin", "-T", "-u100", "model.pml"))
