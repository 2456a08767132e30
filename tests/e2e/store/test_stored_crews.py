"""What the crews were told outlives the daemon, between repairs and during one."""
import signal
import unittest

from tests.e2e.schedules.crew_case import CrewCase, at, closure, delay, flights, landing
from tests.e2e.schedules.repair_conditions import repair_faults
from tests.e2e.support.harness import EXAMPLES, form, is_improvement, is_running, read_until
from tests.e2e.support.shared_store import OnPostgres

TIMETABLE = flights("F1 A B 07:00 08:00", "F2 B A 08:30 09:30", "F3 A C 11:00 12:00",
                    "F4 C A 2/09:00 2/10:00", "X1 A B 07:30 08:30", "X2 B A 12:00 13:00",
                    "X3 A D 5/07:00 5/08:00", "X4 D A 5/09:00 5/10:00")
KEEP = {"keep_baseline": True}
# Each needs something that only the stored crews know: an early report, a flight that was missed,
# a lost one, a removal, a duty with no legs, and the parent's change_until and penalties.
REPAIRS = [{}, delay("06:30", F1="07:10", F2="08:40"), landing("07:40", "F1", "08:50"),
           {"now": at("08:45")} | KEEP, {"now": at("09:00"), "remove_crews": ["G2-2"]},
           {"removal_penalty": 7, "change_until": at("4/00:00")}
           | closure("C", "2/08:00", "2/12:00"),
           KEEP, {"now": at("2/08:30")} | KEEP, {"now": at("3/00:00")}]


class Restarts(CrewCase):
    def restart(self, how=signal.SIGTERM):
        self.daemon.stop(how)
        self.daemon = self.start()

    def views(self):
        return [self.daemon.get(f"{self.path}/{view}") for view in ("plan", "problem")]

    def test_a_chain_of_repairs_goes_the_same_way_with_restarts(self):
        self.submit(TIMETABLE)
        first, expected = self.path, []
        for edits in REPAIRS:
            self.repair(edits)
            expected.append(self.views())
        self.follow(first)
        self.closures = []
        for edits, views in zip(REPAIRS, expected):
            self.repair(edits)
            self.restart()
            self.assertEqual(self.views(), views)

    def test_a_repair_goes_on_with_its_crews_after_a_crash(self):
        week = self.daemon.submit(*form(
            ("problem", (EXAMPLES / "flights.csv").read_bytes()), ("bases", b"YUL,YYZ,YWG"),
            ("rules", (EXAMPLES / "rules.txt").read_bytes()), ("time_limit", b"3600")))
        read_until(self.daemon.events(week), lambda event: event.get("uncovered") == [])
        self.daemon.request("POST", f"{week}/cancel")
        self.daemon.wait(week)
        told = self.daemon.get(f"{week}/plan")["columns"]
        closed = [{"airport": "YYZ", "from": "2027-02-02T12:00-05:00",
                   "until": "2027-02-02T20:00-05:00"}]
        job = self.daemon.reoptimize(week, {"now": closed[0]["from"], "close_airports": closed,
                                            "change_penalty": 1, "change_until": None})
        seen = read_until(self.daemon.events(job), is_improvement)
        before = self.daemon.get(f"{job}/plan?seq=2")
        self.restart(signal.SIGKILL)
        events = self.daemon.events(job, after=len(seen))
        read_until(events, is_running)
        last = read_until(events, is_improvement)[-1]
        self.daemon.request("POST", f"{job}/cancel")
        self.assertEqual(self.daemon.get(f"{job}/plan?seq=2"), before)
        plan = self.daemon.get(f"{job}/plan?seq={last['seq']}")
        self.assertAlmostEqual(plan["objective"], last["objective"])
        self.assertEqual(list(repair_faults(told, plan, closed)), [])


class PostgresRestarts(OnPostgres, Restarts):
    pass


if __name__ == "__main__":
    unittest.main()
