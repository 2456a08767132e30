"""A generated timetable that is long enough for drafts on several threads, and for windows."""
import itertools
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from tests.e2e.support.harness import BUILD, PATIENCE, ROOT

FLIGHTS = 700


class LongTimetable(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / "flights.csv"
        self.file.write_bytes(subprocess.run(
            [sys.executable, "-B", ROOT / "bench/timetable.py", str(FLIGHTS), "--days", "28"],
            capture_output=True, check=True).stdout)

    def events_up_to_a_bound(self, *flags):
        """Those that come before the first bound, and that."""
        command = [BUILD / "isud", "solve", self.file, "--bases", "YUL,YYZ,YWG", "--json",
                   "--time-limit", str(PATIENCE), *flags]
        events = []
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
            for event in map(json.loads, run.stdout):
                events.append(event)
                if event["event"] == "bound":
                    break
            run.terminate()
            run.stdout.read()
        self.assertEqual(events[-1]["event"], "bound")
        return [event for event in events if event["event"] == "solution"], events[-1]["bound"]

    def test_a_seed_fixes_the_sequence_of_plans(self):
        def costs(seed):
            return [plan["objective"] for plan in self.events_up_to_a_bound("--seed", seed)[0]]

        first = costs("1")
        self.assertGreater(len(first), 5)
        self.assertEqual(first, costs("1"))
        self.assertNotEqual(first, costs("2"))

    def test_every_run_comes_near_the_bounds_of_all_and_stays_above_them(self):
        runs = [self.events_up_to_a_bound("--threads", threads) for threads in "13"]
        for (plans, _), (_, bound) in itertools.product(runs, runs):
            self.assertTrue(bound <= plans[-1]["objective"] <= 1.1 * bound, (bound, plans[-1]))


if __name__ == "__main__":
    unittest.main()
