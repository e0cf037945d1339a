"""interleave replay."""
import copy
import json

from simulator_programs import CHOICES, COUNTER, CROSSED, LOCK, SWAPPED_LOCK
from support import ROOT, CommandTest

SAMPLES = ROOT / "tests" / "cli" / "saved"


class ReplayTest(CommandTest):
    def save(self, command, program, *arguments):
        text = self.run_command(command, self.write("old.ilv", program), "--json", *arguments).stdout
        self.write("trace.json", text)
        return json.loads(text)

    def replay(self, program, *arguments, status):
        return self.run_json("replay", self.write("new.ilv", program), "trace.json", *arguments,
                             status=status)["replays"]

    def refusal(self, content, program=LOCK):
        self.write("trace.json", content if isinstance(content, str) else json.dumps(content))
        return self.run_command("replay", self.write("new.ilv", program), "trace.json",
                                status=2).stderr

    def test_every_counterexample_of_a_check_is_confirmed(self):
        for program, arguments in [(LOCK, []), (SWAPPED_LOCK, []), (CROSSED, []), (CHOICES, []),
                                   (SWAPPED_LOCK, ["--memory", "tso"]),
                                   (LOCK, ["--check", "non-blocking,termination"])]:
            found = self.save("check", program, *arguments)["properties"]
            violated = [name for name in found if found[name]["verdict"] == "violated"]
            replays = self.replay(program, status=1)
            self.assertEqual([(r["property"], r["confirmed"], r["difference"]) for r in replays],
                             [(name, True, None) for name in violated])

    def test_files_of_schema_1_stay_readable(self):
        for name, count in [("check.json", 3), ("run.json", 1)]:
            self.write("trace.json", (SAMPLES / name).read_bytes())
            self.assertEqual([(r["confirmed"], r["difference"]) for r in self.replay(LOCK, status=1)],
                             [(True, None)] * count)

    def samples(self):
        """Each kind of saved check: as it is written now, and as it was without `effects`."""
        return [self.save("check", LOCK), json.loads((SAMPLES / "check.json").read_text())]

    def replay_changed(self, saved, change, program=LOCK, status=1):
        for finding in saved["properties"].values():
            if "trace" in finding:
                finding["trace"]["steps"] = [change(step) for step in finding["trace"]["steps"]]
        self.write("trace.json", json.dumps(saved))
        return [(r["confirmed"], r["difference"]) for r in self.replay(program, status=status)]

    def test_wording_is_no_difference(self):
        for saved in self.samples():
            reworded = self.replay_changed(saved, lambda step: {**step, "action": "other words", "remarks": ["more"]})
            self.assertEqual(reworded, [(True, None)] * 3)

    def test_a_changed_read_is_a_difference_in_either_kind_of_file(self):
        for saved in self.samples():
            [(_, difference), *_] = self.replay_changed(saved, dict, SWAPPED_LOCK)
            self.assertEqual(difference["step"], 2)

    def test_actor_and_choice_are_enough(self):
        for program, flags in (LOCK, []), (CHOICES, []), (SWAPPED_LOCK, ["--memory", "tso"]):
            full = self.save("check", program, *flags)
            bare = {key: full[key] for key in ("schema", "program", "defines", "options", "properties")}
            for finding in bare["properties"].values():
                finding.get("trace", {"start": {}})["start"].pop("values", None)
            replays = self.replay_changed(bare, lambda step: {key: step[key] for key in ("actor", "choice")}, program)
            self.assertEqual(set(replays), {(True, None)})

    def test_a_bare_choice_that_is_gone_is_a_difference(self):
        [(_, difference), *_] = self.replay_changed(self.save("check", LOCK), lambda step: {"actor": step["actor"], "choice": 7})
        self.assertEqual((difference["step"], difference["was"]), (1, "P[0], choice 7"))

    def test_effects_of_schema_1_stay_the_same(self):
        self.write("trace.json", (SAMPLES / "effects.json").read_bytes())
        [replay] = self.replay((SAMPLES / "effects.ilv").read_text(), status=1)
        self.assertEqual((replay["confirmed"], replay["difference"]), (True, None))

    def test_a_repair_shows_where_the_run_differs(self):
        self.save("run", LOCK, "--schedule", "0 0 1 1 0 1")
        output = self.run_command("replay", self.write("new.ilv", SWAPPED_LOCK), "trace.json").stdout
        self.assertRegex(output, r"differs at step 2\.\n  was: P\[0\], line 5: LOAD flag\[1\] → 0\n"
                                 r"  now: P\[0\], line 5: STORE flag\[0\]")
        self.assertIn("no longer violates mutual-exclusion", output)
        self.assertIn("deadlock-freedom is violated at step 4", output)

    def test_a_step_that_now_blocks_stops_the_run(self):
        self.save("run", LOCK, "--schedule", "0 0 1 1 0 1")
        repaired = LOCK.replace("while (flag[1 - i]) ;",
                                "atomic { await (!flag[1 - i]); flag[i] = true; }")
        [replay] = self.replay(repaired, status=0)
        self.assertEqual((replay["confirmed"], replay["steps_taken"]), (False, 3))
        self.assertRegex(replay["stopped"], r"^P\[1\] .*!flag\[1 - i\]")

    def test_a_change_that_repairs_nothing_is_still_confirmed(self):
        self.save("run", LOCK, "--schedule", "0 0 1 1 0 1")
        [replay] = self.replay(LOCK.replace("flag", "wants"), status=1)
        self.assertEqual((replay["confirmed"], replay["difference"]["step"]), (True, 2))

    def test_moved_lines_and_new_variables_are_no_difference(self):
        self.save("check", LOCK)
        replays = self.replay("// a comment\nint unused = 3;\n\n" + LOCK, status=1)
        self.assertEqual([r["difference"] for r in replays], [None] * 3)

    def test_a_different_start_is_a_difference(self):
        self.save("run", COUNTER, "--seed", 1)
        [replay] = self.replay(COUNTER.replace("5", "9"), status=0)
        self.assertEqual(replay["difference"], {"step": 0, "was": "count = 5", "now": "count = 9"})

    def test_saved_settings_apply_unless_overridden(self):
        program = "const N = 1;\nint x;\nprocess A { x = N; assert(x < 2); }"
        self.save("check", program, "-D", "N=2")
        self.assertTrue(self.replay(program, status=1)[0]["confirmed"])
        self.assertFalse(self.replay(program, "-D", "N=0", status=0)[0]["confirmed"])

    def test_check_picks_a_counterexample(self):
        self.save("check", LOCK)
        replays = self.replay(LOCK, "--check", "bounded-waiting", status=1)
        self.assertEqual([r["property"] for r in replays], ["bounded-waiting"])
        result = self.run_command("replay", "new.ilv", "trace.json", "--check", "progress", status=2)
        self.assertIn("no counterexample to progress", result.stderr)

    def test_foreign_files_are_refused(self):
        saved = self.save("check", LOCK)
        self.assertIn("none of its processes", self.refusal(saved, COUNTER))
        self.assertIn("schema 2", self.refusal({**saved, "schema": 2}))
        self.assertIn("no counterexample", self.refusal(self.save("check", COUNTER)))
        self.assertIn("not valid JSON, at line 2", self.refusal('{\n"schema": '))
        self.assertIn("not valid JSON", self.refusal("[" * 100000))
        for content in ([1], {"name": "x"}, self.save("outcomes", COUNTER)):
            self.assertIn("not a trace", self.refusal(content))
        result = self.run_command("replay", "peterson", "absent.json", status=2)
        self.assertIn("absent.json: No such file", result.stderr)

    def test_damage_is_named(self):
        saved = self.save("run", LOCK, "--schedule", "0 0 1 1 0 1")
        for path, value, message in [
                (["trace", "steps", 2, "choice"], -1, "'choice' of step 3"),
                (["trace", "steps", 0, "actor"], 1e99, "'actor' of step 1"),
                (["trace", "steps", 0, "remarks"], [1], "'remarks' of step 1"),
                (["trace", "steps", 0, "actor"], 4, "'actor' of step 1"),
                (["trace", "steps", 1, "effects", 0, "value"], "0", "'value' of step 2"),
                (["trace", "steps", 5], "x", "'actor' of step 6"),
                (["trace", "steps"], {}, "'steps' of the mutual-exclusion run must be an array"),
                (["trace", "loop_start"], 6, "'loop_start'"),
                (["trace", "start", "values"], [0], "'values'"),
                (["options", "memory"], "weak", "--memory"),
                (["options", "spurious"], "yes", "'spurious'"),
                (["defines"], {"N": 3}, "'N'"),
                (["violates"], "beauty", "no property 'beauty'")]:
            damaged = part = copy.deepcopy(saved)
            for key in path[:-1]:
                part = part[key]
            part[path[-1]] = value
            self.assertIn(message, self.refusal(damaged))
