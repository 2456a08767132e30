"""News that reaches a crew controller late, and plans that were changed by hand."""
import json
import unittest

from tests.e2e.schedules.crew_case import (FOUR, TURN, CrewCase, at, delay, flights, landing,
                                           submission)
from tests.e2e.support.harness import DUMPS, Case


class LateNews(CrewCase):
    def test_a_connection_that_was_too_short_gets_a_warning(self):
        self.chain(FOUR, landing("08:40", "F1", "08:20"))
        self.assert_left([])
        self.assertTrue(self.warned('"P1" breaks min_connection by 20'))

    def test_so_does_one_that_the_crew_made_since_it_was_told_nothing_else(self):
        self.chain(FOUR, landing("07:30", "F1", "08:01"))
        self.assertFalse(self.warned("min_connection"))
        self.repair({"now": at("11:30"), "keep_baseline": True})
        self.assertTrue(self.warned('"P1" breaks min_connection by 1'))

    def test_so_does_a_wait_at_the_gate_beyond_max_duty(self):
        self.chain(TURN, delay("20:00", F1="2/08:00", F2="2/13:00"))
        self.assertTrue(self.warned('"P1" breaks max_duty by 45'))

    def test_a_landing_after_midnight_leaves_a_plan_for_a_base_with_no_reserves(self):
        self.submit(flights("F1 A B 17:00 19:00", "F2 B A 21:00 23:00"),
                    bases=[{"id": "A", "reserves": 0}])
        self.repair(landing("22:00", "F2", "2/00:10") | {
            "add_flights": flights("X1 A C 2/07:00 2/08:00", "X2 C A 2/09:00 2/10:00")})
        self.assert_left(["X1", "X2"])
        self.assertTrue(self.warned('base "A" cannot keep its limit of 0 crews on 2027-03-02'))


class FlownPlans(CrewCase):
    def fly(self, now, **legs):
        self.repair({"now": at(now), "initial_solution": [
            {"id": name, "legs": text.split()} for name, text in legs.items()]})
        return {column["replaces"]: column["duties"][0]["starts"]
                for column in self.plan["columns"]}

    def test_a_crew_at_the_gate_keeps_its_report_with_other_legs(self):
        self.chain(FOUR, {"now": at("06:30")})
        self.assertEqual(self.fly("06:40", P1="F3 F4"), {"P1": at("06:15")})

    def test_and_with_another_id(self):
        for now in "06:58", "09:00":
            self.chain(TURN, delay("06:55", F1="08:00", F2="13:00"))
            self.assertEqual(self.fly(now, Q="F1 F2"), {"Q": at("06:15")})

    def test_and_with_both_if_the_pairing_names_it(self):
        self.chain(FOUR, {"now": at("06:30")})
        self.repair({"now": at("06:40"), "max_changes": 0,
                     "initial_solution": [{"id": "Q", "replaces": "P1", "legs": ["F3", "F4"]}]})
        self.assertEqual(self.plan["columns"][0]["duties"][0]["starts"], at("06:15"))

    def test_only_one_pairing_gets_that_report(self):
        self.chain(FOUR, delay("06:30", F1="07:30", F2="09:00"))
        self.assertEqual(self.fly("06:40", Q="F1 F2", P1="F3 F4"),
                         {"Q": at("06:45"), "P1": at("06:15")})

    def test_a_pairing_from_another_base_does_not(self):
        self.submit(FOUR + flights("X1 B C 10:00 11:00", "X2 C B 15:00 16:00"), bases=["A", "B"])
        self.repair({"now": at("06:30"), "max_changes": 0})
        self.assertEqual(self.fly("06:40", P1="X1 X2"), {"P1": at("09:15")})


class Locks(CrewCase):
    def test_one_crew_cannot_have_two(self):
        self.submit(TURN + flights("X1 A C 08:00 09:00", "X2 C A 10:00 11:00"))
        self.repair({"now": at("06:30"), "bases": [{"id": "A", "crews": 1}], "change_penalty": 0})
        [other] = self.plan["columns"]
        self.assertEqual((other["tasks"], other["replaces"]), (["X1", "X2"], "P1"))
        edits = {"keep_baseline": True, "bases": ["A"], "locked_columns": ["P1", other["id"]]}
        self.assertIn("the same crew", self.refusal(edits, "overlapping_columns"))


class Flags(Case):
    def test_two_of_them_keep_a_plan_that_could_be_cheaper(self):
        body = submission(FOUR) | {"initial_solution": [{"legs": ["F1", "F2"]},
                                                        {"legs": ["F3", "F4"]}]}
        for flags, objective in [([], 960), (["--removal-penalty", "100"], 1160),
                                 (["--removal-penalty", "500"], 1920),
                                 (["--change-until", at("10:00")], 1920)]:
            _, output, errors = self.run_program("isud", "solve", "-", "--json", "--time-limit",
                                                 "20", *flags, stdin=json.dumps(body).encode())
            end = json.loads(output.splitlines()[-1])
            self.assertEqual((end["outcome"], end["objective"]), ("optimal", objective), errors)


class EarlierRelease(Case):
    def test_its_repair_may_keep_a_baseline_whose_flights_a_crew_had_taken_over(self):
        self.run_sql((DUMPS / "sqlite-format-3-kept-baseline.sql").read_text())
        daemon = self.start()
        parent = f"/v1/jobs/{daemon.get('/v1/jobs')['jobs'][0]['id']}"
        for now, wanted in ("07:30", [["F1", "F2", "F3", "F4"]]), ("11:30", [["F1"], ["F3", "F4"]]):
            job = daemon.reoptimize(parent, {"now": at(now), "keep_baseline": True,
                                             "change_penalty": 0})
            self.assertEqual(daemon.wait(job)["outcome"], "optimal")
            self.assertCountEqual([column["tasks"] for column in
                                   daemon.get(f"{job}/plan")["columns"]], wanted)


if __name__ == "__main__":
    unittest.main()
