"""Repairs with extreme prices, limits and numbers of crews."""
import unittest

from tests.e2e.schedules.crew_case import FOUR, TURN, CrewCase, at, delay, flights
from tests.e2e.schedules.repair_conditions import repair_faults
from tests.e2e.support.harness import EXAMPLES, form, read_until


class Extremes(CrewCase):
    def test_a_first_plan_comes_at_once_when_every_base_loses_most_of_its_credit(self):
        week = self.daemon.submit(*form(
            ("problem", (EXAMPLES / "flights.csv").read_bytes()), ("bases", b"YUL,YYZ,YWG"),
            ("rules", (EXAMPLES / "rules.txt").read_bytes()), ("time_limit", b"3600")))
        read_until(self.daemon.events(week), lambda event: event.get("uncovered") == [])
        self.daemon.request("POST", f"{week}/cancel")
        self.daemon.wait(week)
        before = self.daemon.get(f"{week}/plan")
        most = {name: int(0.45 * base["credit"])
                for name, base in before["totals"]["bases"].items()}
        edits = {"bases": [{"id": name, "max_credit": credit} for name, credit in most.items()],
                 "options": {"time_limit": 0}}
        for now in {}, {"now": "2027-02-02T12:00-05:00"}:
            with self.subTest(now):
                self.follow(self.daemon.reoptimize(week, edits | now))
                self.assertEqual(self.job["solution_count"], 1)
                for name, base in self.plan["totals"]["bases"].items():
                    self.assertTrue(0.8 * most[name] < base["credit"] <= most[name], name)
                self.assertEqual(list(repair_faults(before["columns"], self.plan, [])), [])

    def test_a_stranded_crew_costs_no_more_than_the_highest_price(self):
        for penalty in {}, {"change_penalty": 0}, {"change_penalty": 9e11}:
            with self.subTest(penalty):
                self.submit(TURN, uncovered_cost=1e12)
                self.repair(delay("11:55", F2="22:00") | penalty)
                self.assert_left(["F2"], stranded=1)
                self.assertEqual(self.job["objective"], 2e12)
                self.repair({"add_flights": flights("X B A 2/13:00 2/17:00")})
                self.assertEqual(self.legs(), ["F1 X"])

    def test_a_huge_change_penalty_leaves_only_the_changes_that_are_forced(self):
        for penalty in 1e9, 1e12 - 1e6:
            with self.subTest(penalty):
                self.submit(FOUR)
                self.repair({"now": at("07:30"), "remove_tasks": ["F2"], "change_penalty": penalty})
                self.assertEqual(self.legs(), ["F1"])
                self.assertEqual(self.job["objective"], penalty + 960 + 3 * 12000)

    def test_the_highest_change_penalty_fails_no_job(self):
        for now in "02:00", "07:30":
            with self.subTest(now):
                self.submit(FOUR)
                answer = self.daemon.request("POST", f"{self.path}/reoptimize", {
                    "now": at(now), "remove_tasks": ["F2"], "change_penalty": 1e12,
                    "options": {"time_limit": 20}})
                if answer.status == 202:
                    self.follow(answer.headers["Location"])
                    self.assertEqual(self.job["outcome"], "optimal")
                else:
                    self.assert_refused(answer, 422, "invalid_value")
                    self.assertIn("change_penalty", answer.body["detail"])

    def test_thousands_of_crews_with_the_same_past_each_keep_one_pairing(self):
        count, ride = 4000, {"id": "OUT", "deadhead": True}
        self.follow(self.daemon.submit({
            "schedule": {"bases": ["A"], "flights": flights(
                "OUT A B 07:00 08:00", *(f"F{k} B A 10:00 11:00" for k in range(count)))},
            "initial_solution": [{"id": f"P{k}", "legs": [ride, f"F{k}"]} for k in range(count)],
            "options": {"time_limit": 0}}))
        told = self.plan["columns"]
        job = self.daemon.reoptimize(self.path, {
            "now": at("07:30"), "remove_tasks": ["F0", "F1", "F2"], "remove_crews": ["P3"],
            "options": {"time_limit": 3600}})
        events = read_until(self.daemon.events(job), lambda event: event.get("stranded") == []
                            and len(event["uncovered"]) == 1)
        self.daemon.request("POST", f"{job}/cancel")
        plan = self.daemon.get(f"{job}/plan?seq={events[-1]['seq']}")
        self.assertCountEqual([column["replaces"] for column in plan["columns"]],
                              [column["id"] for column in told])
        self.assertEqual(list(repair_faults(told, plan, [])), [])
        self.assertEqual({item["pairing"] for item in plan["broken"]}, {"P0", "P1", "P2", "P3"})
        self.follow(self.daemon.submit(self.daemon.get(f"{job}/problem")
                                       | {"options": {"time_limit": 0}}))
        self.assertEqual(self.job["objective"], self.daemon.get(f"{job}/plan?seq=1")["objective"])


if __name__ == "__main__":
    unittest.main()
