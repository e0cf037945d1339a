"""Searches whose levels are wide enough to be shared among threads. CI runs these under ThreadSanitizer too."""
from support import SANITIZED, CommandTest

WIDE = "bool a[64]; process P(i in 0..3) { for (k in 0..15) a[16 * i + k] = true; }"


class ThreadsTest(CommandTest):
    def assert_same_at_any_number_of_threads(self, least_states, *arguments, **options):
        def report(threads):
            return {**self.run_json("check", *arguments, "--threads", threads, **options), "seconds": 0}
        threaded = report(4)
        self.assertGreater(threaded["states"], least_states)
        self.assertNotIn("unknown", [found["verdict"] for found in threaded["properties"].values()])
        if not SANITIZED:
            self.assertEqual(threaded, report(1))

    def test_exchanged_processes_in_queues(self):
        self.assert_same_at_any_number_of_threads(20_000, "readers-writers", "-D", "READERS=7")

    def test_trimming_and_components(self):
        self.assert_same_at_any_number_of_threads(100_000, "filter", "-D", "N=4", "--check", "progress,starvation-freedom")

    def test_renumbered_tickets(self):
        self.assert_same_at_any_number_of_threads(50_000, "bakery", "-D", "N=3", "--check", "mutual-exclusion")

    def test_states_that_are_stored_in_halves(self):
        self.assert_same_at_any_number_of_threads(80_000, "-", "--check", "assertions", "--no-reduce", input=WIDE)
