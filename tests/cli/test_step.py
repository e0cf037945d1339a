"""interleave step, from a pipe and on a terminal."""
import fcntl
import json
import os
import pty
import re
import select
import struct
import subprocess
import termios

from simulator_programs import CHOICES, COUNTER, CROSSED, LOCK
from support import COMMAND, CommandTest


class PipeTest(CommandTest):
    def step(self, program, *commands, status=0):
        """What each command printed; the first item is the opening screen."""
        result = self.run_command("step", self.write("p.ilv", program), input="\n".join(commands),
                                  status=status)
        self.errors = result.stderr
        return re.split(r"\n> .*\n", result.stdout)

    def saved(self, name="run.json"):
        return json.loads((self.folder / name).read_text())

    def test_the_screen_has_the_source_the_memory_and_the_next_actions(self):
        screen = self.step(LOCK, "0 P[0]")[1]
        self.assertRegex(screen, r"▶ +6 +flag\[i\] = true;")
        self.assertRegex(screen, r"▶ +4 +noncritical;")
        self.assertIn("flag = [0, 0]", screen)
        self.assertRegex(screen, r"0 +P\[0\] +STORE flag\[0\]")

    def test_queues_and_deadlocks_are_shown(self):
        screen = self.step(CROSSED, "0 1 0 1")[1]
        self.assertIn("queue: Right", screen)
        self.assertIn("deadlock-freedom is violated at step 4", screen)

    def test_undo_returns_to_the_same_screen(self):
        screens = self.step(LOCK, "0", "1", "1 0", "undo 2", "u", "# a comment is skipped\nrestart")
        self.assertEqual([screens[4], screens[5], screens[-1]], [screens[2], screens[1], screens[0]])

    def test_a_hint_is_the_shortest_way_from_here(self):
        screens = self.step(LOCK, "0 0 1", "hint mutual-exclusion", "follow")
        self.assertRegex(screens[2], r"3 steps: 1 [01] [01]\.")
        self.assertIn("mutual-exclusion is violated at step 6", screens[3])

    def test_a_hint_says_when_it_is_too_late(self):
        screens = self.step(CROSSED, "hint", "0 0", "hint")
        self.assertIn("deadlock-freedom", screens[1])
        self.assertIn("No violation can be reached", screens[3])

    def test_a_saved_run_replays(self):
        for name in ("mutual-exclusion", "starvation-freedom", "bounded-waiting"):
            self.step(LOCK, "1", f"follow {name}", "save my run.json")
            [replay] = self.run_json("replay", "p.ilv", "my run.json", status=1)["replays"]
            self.assertEqual((replay["property"], replay["confirmed"]), (name, True))

    def test_moving_on_from_a_loop_forgets_it(self):
        self.step(LOCK, "follow starvation-freedom", "undo", "save run.json")
        self.assertEqual((self.saved()["violates"], self.saved()["trace"]["loop_start"]), (None, None))

    def test_other_starts_are_offered(self):
        screens = self.step(CHOICES, "start:5", "0 0", "hint")
        self.assertRegex(screens[0], r"start:5 .*x = 3")
        self.assertIn("assertions is violated at step 2", screens[2])
        self.assertIn("The run has ended", screens[3])

    def test_a_process_name_wins_over_a_letter(self):
        self.step("int x;\nprocess p { x = 1; }\nprocess q { x = 2; }", "q", "p", "save", "quit", "0")
        self.assertEqual(self.saved("out/p.run.json")["schedule"], "1 0")

    def test_a_refused_command_is_reported_and_the_rest_go_on(self):
        for command, reason in [("undo", "no step to undo"), ("undo x", "number of steps"),
                                ("hint progress", "no property 'progress'"),
                                ("0 0 0", "Producer has ended"), ("jump", "no process 'jump'"),
                                ("save p.ilv/run.json", "p.ilv")]:
            screens = self.step(COUNTER, command, "1", status=2)
            self.assertIn(reason, self.errors)
            self.assertIn("Consumer: LOAD count", screens[2])

    def test_an_endless_line_is_refused(self):
        self.step(COUNTER, "0" * 70000, status=2)
        self.assertIn("longer than", self.errors)


class TerminalTest(CommandTest):
    ROWS, COLUMNS = 24, 80

    def setUp(self):
        super().setUp()
        self.terminal, device = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", self.ROWS, self.COLUMNS, 0, 0))
        environment = {name: value for name, value in os.environ.items()
                       if name not in ("NO_COLOR", "COLUMNS")}
        if os.environ.get("INTERLEAVE_POSIX") == "1":  # it cannot ask the terminal
            environment.update(LINES=str(self.ROWS), COLUMNS=str(self.COLUMNS))
        self.process = subprocess.Popen([COMMAND, "step", self.write("p.ilv", LOCK)], cwd=self.folder,
                                        stdin=device, stdout=device, stderr=device,
                                        env={**environment, "TERM": "xterm"})
        os.close(device)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)

    def type(self, keys):
        os.write(self.terminal, keys.encode())
        shown = b""
        while not shown.endswith(b"quit> "):
            self.assertTrue(select.select([self.terminal], [], [], 120)[0], shown)
            shown += os.read(self.terminal, 65536)
        screen = shown.decode().split("\x1b[2J")[-1]
        return re.sub(r"\x1b\[[0-9;]*m|\r", "", screen)

    def test_a_session(self):
        self.assertIn("Start of p.ilv", self.type(""))
        self.assertIn("Step 1. P[1]", self.type("1\n"))
        self.assertIn("Step 2. P[1]: LOAD flag[0]", self.type("\n"))
        self.assertIn("Not done:", self.type("7\n"))
        screen = self.type("follow mutual-exclusion\n")
        self.assertIn("mutual-exclusion is violated", screen)
        self.assertLessEqual(len(screen.splitlines()), self.ROWS)
        self.assertLessEqual(max(map(len, screen.splitlines())), self.COLUMNS)
        os.write(self.terminal, b"\x04")
        self.assertEqual(self.process.wait(120), 0)
