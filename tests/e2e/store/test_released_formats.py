"""Stores of each released format, and problems that are stored and erased in steps."""
import subprocess
import unittest

from tests.e2e.schedules.test_schedules import at, flight, flown
from tests.e2e.schedules.test_settings import NEW_RULES, everything
from tests.e2e.support.harness import DUMPS, TINY, Case, until
from tests.e2e.support.shared_store import OnPostgres

LARGE = b"1 600000" + b" 7 1 1" * 600000  # 6 MB in the store, which is more than one step


class Formats(Case):
    fixtures = "sqlite-format-1.sql", "sqlite-format-2.sql", "sqlite-format-3.sql"
    schedules = "sqlite-format-3-schedule.sql", "sqlite-format-4.sql"
    version = "PRAGMA user_version", 4

    def load(self, fixture):
        self.state = self.folder / fixture
        self.run_sql((DUMPS / fixture).read_text())

    def count(self, table):
        return self.select(f"SELECT count(*) FROM {table}")[0][0]

    def test_each_opens_whole_and_can_be_emptied(self):
        for fixture in self.fixtures + self.schedules:
            self.load(fixture)
            stored = self.select("SELECT ordinal, last_event FROM jobs ORDER BY ordinal DESC")
            daemon = self.start()
            self.assertEqual(self.select(self.version[0]), [(self.version[1],)])
            jobs = [f"/v1/jobs/{job['id']}" for job in daemon.get("/v1/jobs")["jobs"]]
            self.assertEqual(len(jobs), len(stored))
            for job, (_, last_event) in zip(jobs, stored):
                events = list(daemon.events(job))
                self.assertGreaterEqual(len(events), last_event)
                self.assertIsNone(events[-1]["error"])
            # No foreign key is left to refuse the chunks that come before their job.
            jobs.append(daemon.submit(LARGE, query="?time_limit=0"))
            self.assertEqual({daemon.request("DELETE", job).status for job in jobs}, {204})
            until(lambda: self.count("leftovers") == 0)
            self.assertEqual((self.count("chunks"), self.count("events")), (0, 0))
            daemon.stop()

    def test_stored_deltas_give_their_solutions(self):
        self.load(self.fixtures[-1])
        daemon = self.start()
        job, = daemon.get("/v1/jobs")["jobs"]
        solutions = daemon.get(f"/v1/jobs/{job['id']}/solutions")["solutions"]
        self.assertEqual([(solution["objective"], len(solution["columns"]))
                          for solution in solutions], [(64, 10), (59, 9), (54, 8), (49, 7)])
        child = daemon.wait(daemon.reoptimize(f"/v1/jobs/{job['id']}", {}))
        self.assertEqual(child["objective"], 49)

    def open_schedules(self, fixture, objectives):
        """Returns the first job's schedule, after checking that it and the others are whole."""
        self.load(fixture)
        daemon = self.start()
        jobs = [f"/v1/jobs/{job['id']}" for job in reversed(daemon.get("/v1/jobs")["jobs"])]
        self.assertEqual(len(jobs), len(objectives))
        for job, objective in zip(jobs, objectives):
            self.assertEqual(daemon.get(f"{job}/plan")["objective"], objective)
            for again in (daemon.submit(daemon.get(f"{job}/problem")),
                          daemon.reoptimize(job, {"keep_baseline": True})):
                self.assertEqual(daemon.wait(again)["objective"], objective)
        return daemon.get(f"{jobs[0]}/problem")["schedule"]

    def test_a_schedule_with_numbered_rules(self):
        rules = self.open_schedules(self.schedules[0], [2170, 3115])["rules"]
        stored = {"min_connection": 31, "min_rest": 601, "max_rest": 2882, "briefing": 43,
                  "debriefing": 14, "callout": 125, "max_duty": 786, "max_duty_flying": 547,
                  "max_duty_legs": 8, "max_duties": 9, "max_away": 5770, "deadhead_credit": 0.75,
                  "min_duty_pay": 200, "away_pay": 0.125, "minute_cost": 3, "layover_cost": 250,
                  "deadhead_cost": 130}
        self.assertEqual(rules, {**rules, **stored, "regulation": None})

    def open_repair(self, fixture):
        self.load(fixture)
        self.daemon = self.start()
        return f"/v1/jobs/{self.daemon.get('/v1/jobs')['jobs'][0]['id']}"

    def pairings(self, job):
        self.assertEqual(self.daemon.wait(job)["outcome"], "optimal")
        return [(legs, column["cost"], [(duty["starts"][9:16], duty["ends"][9:16])
                                        for duty in column["duties"]])
                for column in self.daemon.get(f"{job}/plan")["columns"]
                for legs in flown([column]).values()]

    def test_a_repair_from_before_reports_were_facts_keeps_its_plan_and_can_be_repaired(self):
        job = self.open_repair(self.schedules[0])
        night = [("1T17:17", "1T19:44"), ("2T08:17", "2T10:44")]
        stored = [("C D", 1450, night), ("A ~D", 1580, [("1T06:17", "1T08:44"), night[1]])]
        self.assertEqual(self.pairings(job), stored)
        extra = flight("X", "YYZ", "YUL", "1T10:00", "1T11:30")
        for keeps in True, False:
            # The crew that flies A is released at 08:44.
            for now, way_home in ("1T08:44", "A X"), ("1T08:45", "A ~D"):
                child = self.daemon.reoptimize(job, {"now": at(now), "keep_baseline": keeps,
                                                     "add_flights": [extra]})
                self.assertCountEqual([legs for legs, *_ in self.pairings(child)],
                                      ["C D", way_home])

    def test_a_repair_with_what_its_crews_were_told(self):
        job = self.open_repair(self.schedules[1])
        self.assertEqual(self.pairings(job), [
            ("E1 E2", 960, [("1T08:15", "1T13:15")]), ("A1", 12960, [("1T06:15", "1T08:55")]),
            ("C1", 960, [("1T06:15", "1T08:15")]), ("B1 ~E2", 1080, [("1T06:15", "1T13:15")])])
        self.assertEqual([(item["pairing"], item["rule"], item["flight"])
                          for item in self.daemon.get(f"{job}/plan")["broken"]],
                         [("B", "cancelled", "B2"), ("C", "remove_crews", "C2"),
                          ("A", "now", "A1")])
        schedule = self.daemon.get(f"{job}/problem")["schedule"]
        self.assertEqual({told["id"]: told.keys() - {"id", "base", "legs", "duties"}
                          for told in schedule["told"]},
                         {"A": {"most_flown"}, "B": {"lost"}, "C": {"lost", "removed"},
                          "D": {"sent_home"}, "E": set()})
        self.assertEqual((schedule["change_until"], schedule["removal_penalty"]),
                         ("2027-03-03T10:00Z", 600))
        for keeps in True, False:
            child = self.daemon.reoptimize(job, {"now": "2027-03-01T09:30Z",
                                                 "keep_baseline": keeps})
            self.assertCountEqual([legs for legs, *_ in self.pairings(child)],
                                  ["E1 E2", "A1", "C1", "B1 ~E2"])

    def test_a_stored_cancellation_may_be_repeated(self):
        job = self.open_repair(self.schedules[0])
        daemon = self.daemon
        cancelled = [flight["id"] for flight in daemon.get(f"{job}/plan")["schedule"]["cancelled"]]
        self.assertTrue(cancelled)
        for _ in range(2):
            job = daemon.reoptimize(job, {"remove_tasks": cancelled})
            self.assertEqual(daemon.wait(job)["edits"]["remove_tasks"], [])

    def test_a_schedule_with_every_setting(self):
        schedule = self.open_schedules(self.schedules[1], [3897.5, 4558.5, 43560])
        self.assertEqual(schedule["rules"], {**schedule["rules"], **NEW_RULES})
        self.assertEqual(schedule["airports"], everything()["schedule"]["airports"])
        self.assertEqual([flight.get("aircraft") for flight in schedule["flights"][:3]],
                         ["N1", "N1", None])
        self.assertEqual(schedule["flights"][2]["deadhead_cost"], 40)
        self.assertEqual(schedule["bases"][0]["crews"], 1)


class PostgresFormats(OnPostgres, Formats):
    fixtures = "postgres-format-1.sql", "postgres-format-2.sql"
    schedules = "postgres-format-2-schedule.sql", "postgres-format-3.sql"
    version = "SELECT version FROM format", 3

    def load(self, fixture):
        self.run_sql("DROP SCHEMA IF EXISTS isud CASCADE")
        super().load(fixture)


class SmallDisk(Case):
    def test_a_problem_that_does_not_fit_leaves_the_store_working(self):
        self.state.mkdir()
        if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=7m", "isud-test", self.state],
                          capture_output=True).returncode:
            self.skipTest("it takes root to mount a small file system")
        self.addCleanup(subprocess.run, ["umount", self.state], check=True)
        daemon = self.start()
        answer = daemon.request("POST", "/v1/jobs", b"1 900000" + b" 7 1 1" * 900000)
        self.assert_refused(answer, 503, "store_unavailable")
        self.assertIn("too full for this problem", answer.body["detail"])
        until(lambda: daemon.request("GET", "/readyz").status == 200)
        self.assertEqual(daemon.wait(daemon.submit(TINY))["objective"], 8)


if __name__ == "__main__":
    unittest.main()
