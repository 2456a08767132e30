"""What a schedule's plan shows: its totals, its baseline's, and the figures of its duties.

With the default rules, P1 is one duty of 300 minutes, of which it flies 180 and is paid 240. It
costs 960. P2 is two duties of 90 minutes' flying, and is away for 1,050. It costs 2,160.
"""
import csv
import io
import json
import re
import unittest

from tests.e2e.schedules.test_schedules import FLIGHTS, PLAN, at, flight, submission
from tests.e2e.support.harness import Case

NAMES = ("pairings", "duties", "crew_days", "layovers", "deadheads", "aircraft_changes", "flying",
         "credit", "pay", "away")
P1, P2 = (1, 1, 1, 0, 0, 1, 180, 180, 240, 300), (1, 2, 2, 1, 0, 0, 180, 180, 480, 1050)


def figures(*pairings):
    return {name: sum(pairing[k] for pairing in pairings) for k, name in enumerate(NAMES)}


def costs(**given):
    return {"pairings": 0, "uncovered": 0, "stranded": 0, "changes": 0, "limits": 0, **given}


BOTH = {**figures(P1, P2), "uncovered": 0, "costs": costs(pairings=3120),
        "bases": {"YUL": {**figures(P1, P2), "crews": {"2027-03-01": 2, "2027-03-02": 1}}}}


TABLE = """
totals                              plan       baseline    change
pairings                               1              2    -50.0%
illegal pairings                       0              1   -100.0%
duties                                 2              3    -33.3%
crew days                              2              3    -33.3%
layovers                               1              1
deadheads                              0              0
aircraft changes                       0              1   -100.0%
uncovered flights                      2              0
hours flown                          3.0            6.0    -50.0%
hours of credit                      3.0            6.0    -50.0%
hours paid                           8.0           12.0    -33.3%
hours away                          17.5           22.5    -22.2%
cost of pairings                 2160.00        3120.00    -30.8%
cost of uncovered flights       24000.00           0.00
objective                       26160.00        3120.00   +738.5%

"""


class Totals(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def file(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def plan(self, job):
        self.daemon.wait(job)
        plan = self.daemon.get(f"{job}/plan")
        self.assertAlmostEqual(sum(plan["totals"]["costs"].values()), plan["objective"])
        return job, plan

    def submit(self, body):
        return self.plan(self.daemon.submit(body))

    def repair(self, parent, **edits):
        return self.plan(self.daemon.reoptimize(parent, {"options": {"time_limit": 20}, **edits}))

    def test_a_plan_that_is_its_baseline(self):
        job, plan = self.submit(submission())
        self.assertEqual((plan["totals"], plan["baseline_totals"]), (BOTH, {**BOTH, "illegal": 0}))
        self.assertNotIn("totals", self.daemon.get(f"{job}/problem")["baseline"])

    def test_each_base_has_its_own_pairings(self):
        ride = {"id": "E", "deadhead": True}
        flights = FLIGHTS + [flight("E", "YUL", "YYZ", "1T12:00", "1T13:30")]
        _, plan = self.submit(submission([{"legs": ["B", ride]}], flights, bases=["YUL", "YYZ"]))
        own = figures((1, 1, 1, 0, 1, 1, 90, 135, 240, 300))
        self.assertEqual(plan["totals"], {
            **own, "uncovered": 4, "costs": costs(pairings=1080, uncovered=48000),
            "bases": {"YUL": {**figures(), "crews": {}},
                      "YYZ": {**own, "crews": {"2027-03-01": 1}}}})

    def test_without_a_baseline_or_its_legs_there_are_no_totals_of_it(self):
        lost = {**submission(), "baseline": {"columns": ["P1"], "dropped": ["gone"]}}
        for body in submission([]), lost:
            job, plan = self.submit(body)
            self.assertIsNone(plan["baseline_totals"])
            self.assertIsNone(self.repair(job, keep_baseline=True)[1]["baseline_totals"])

    def test_an_illegal_pairing_counts_in_the_baseline(self):
        job, plan = self.submit(submission(rules={"min_connection": 75}))
        self.assertEqual(plan["totals"]["costs"], costs(pairings=2160, uncovered=24000))
        self.assertEqual(plan["baseline_totals"], {**BOTH, "illegal": 1})
        self.daemon.stop()
        self.daemon = self.start()
        _, again = self.submit(self.daemon.get(f"{job}/problem"))
        _, kept = self.repair(job, keep_baseline=True)
        for other in again, kept:
            self.assertEqual(other["baseline_totals"], plan["baseline_totals"])
        _, child = self.repair(job)
        self.assertEqual(child["baseline_totals"], {**plan["totals"], "illegal": 0})

    def test_pairings_that_make_no_sense_are_counted_too(self):
        flights = FLIGHTS + [{**flight("LATE", "YYZ", "YUL", "1T09:00", "1T10:00"),
                              "departs": "2097-03-01T09:00Z", "arrives": "2097-03-01T10:00Z"}]
        _, plan = self.submit(submission([{"legs": ["D", "C"]}, {"legs": ["A", "LATE"]}], flights))
        totals = plan["baseline_totals"]
        self.assertEqual((totals["pairings"], totals["illegal"], totals["uncovered"]), (2, 2, 1))
        own = totals["bases"]["YUL"]
        self.assertEqual((own["pairings"], len(own["crews"])), (1, 3660))

    def test_a_repair_has_the_baseline_as_the_crews_were_told_it(self):
        parent, _ = self.submit(submission(bases=[{"id": "YUL", "max_credit": 200,
                                                   "over_cost": 2}]))
        told = {**BOTH, "costs": costs(pairings=3120, limits=320), "illegal": 1}
        job, plan = self.repair(
            parent, now=at("1T18:30"), remove_tasks=["D"], change_penalty=7,
            retime={"B": {"arrives": at("1T11:10")}},
            add_flights=[flight("X", "YVR", "YUL", "2T13:00", "2T14:30")])
        self.assertEqual(plan["totals"]["costs"], costs(pairings=1920, uncovered=12000,
                                                        stranded=12000, changes=7, limits=160))
        self.assertEqual((plan["totals"]["flying"], plan["baseline_totals"]), (280, told))
        _, again = self.submit(self.daemon.get(f"{job}/problem"))
        _, kept = self.repair(job, keep_baseline=True)
        self.assertEqual((again["baseline_totals"], kept["baseline_totals"]), (told, told))
        _, child = self.repair(job)
        self.assertEqual(child["baseline_totals"]["costs"],
                         {**plan["totals"]["costs"], "changes": 0})

    def test_a_baseline_s_totals_are_checked(self):
        lacking = {name: value for name, value in BOTH.items() if name != "pay"}
        for totals, code, pointer in [
            (lacking, "missing_member", ""), ({**BOTH, "pays": 1}, "unknown_member", "/pays"),
            ({**BOTH, "bases": {"YUL": {**figures(), "crews": {"x": "2"}}}}, "invalid_value",
             "/bases/YUL/crews/x"),
        ]:
            body = {**submission(), "baseline": {"columns": ["P1"], "totals": totals}}
            self.assert_refused(self.daemon.request("POST", "/v1/jobs", body), 422, code,
                                pointer="/baseline/totals" + pointer)
        body["baseline"]["totals"] = {**BOTH, "illegal": 9}
        self.assertEqual(self.submit(body)[1]["baseline_totals"], {**BOTH, "illegal": 0})

    def test_a_duty_s_fdp_ends_with_the_last_leg_that_it_flies(self):
        rides = [{"legs": ["A", {"id": "B", "deadhead": True}]}, PLAN[1]]
        _, plan = self.submit(submission(rides))
        self.assertEqual([(duty["fdp"], duty["max_fdp"]) for pairing in plan["columns"]
                          for duty in pairing["duties"]], [(135, None)] * 3)

    def test_the_csv_shows_that_a_pairing_is_legal_and_reads_back(self):
        flights = [{**FLIGHTS[0], "aircraft": "=N1"}, {**FLIGHTS[1], "aircraft": "=N1"},
                   *FLIGHTS[2:],
                   {**flight("E", "YUL", "YYZ", "3T07:00", "3T08:00"), "aircraft": "7"}]
        table = [{"from": "06:00", "minutes": [700, 650]}, {"from": "17:00", "minutes": [600]}]
        body = submission(flights=flights, rules={"fdp_table": table})
        job, plan = self.submit(body)
        self.assertEqual([(duty["fdp"], duty["max_fdp"]) for pairing in plan["columns"]
                          for duty in pairing["duties"]], [(285, 650), (135, 600), (135, 700)])
        self.assertEqual([leg.get("aircraft") for pairing in plan["columns"]
                          for leg in pairing["legs"]], ["=N1", "=N1", None, None])
        self.assertEqual(plan["totals"]["aircraft_changes"], 0)
        text = self.daemon.get(f"{job}/solution?format=csv")
        self.assertEqual([",".join(row[13:22]) for row in csv.reader(io.StringIO(text))], [
            "status,connection,rest,duty_length,flying,fdp,max_fdp,away,aircraft",
            "covered,,,300,180,285,650,300,'=N1", "covered,60,,,,,,,'=N1",
            "covered,,,150,90,135,600,1050,", "covered,,750,150,90,135,700,,",
            "uncovered,,,,,,,,7"])
        for written in text, plan:
            status, output, errors = self.run_program(
                "isud", "check", self.file("problem", body), self.file("plan", written))
            self.assertEqual((status, errors), (0, ""))
            self.assertIn("feasible: cost 3120, 2 columns", output)

    def test_a_scenario_is_compared_with_the_plan_under_the_parent_s_rules(self):
        _, plan = self.repair(self.submit(submission())[0],
                              rules={"minute_cost": 5, "min_connection": 75},
                              options={"time_limit": 0})
        self.assertEqual(plan["totals"]["costs"], costs(pairings=2640, uncovered=24000))
        self.assertEqual(plan["baseline_totals"], {**BOTH, "illegal": 1})

    def test_days_are_the_base_s_and_flights_that_need_no_crew_are_not_uncovered(self):
        flights = FLIGHTS + [
            {**flight("BUS", "YUL", "YYZ", "1T12:00", "1T17:00"), "deadhead_only": True},
            {**flight("DEAR", "YUL", "YYZ", "2T12:00", "2T13:00"), "uncovered_cost": 5},
            flight("LATER", "YUL", "YYZ", "4T12:00", "4T13:00")]
        _, plan = self.submit(submission(
            flights=flights, zone="Asia/Tokyo",
            period={"from": at("1T00:00"), "until": at("3T00:00")},
            bases=[{"id": "YUL", "crews": 1, "extra_crew_cost": 30, "min_credit": 400,
                    "under_cost": 2}]))
        for totals in plan["totals"], plan["baseline_totals"]:
            self.assertEqual(totals["bases"]["YUL"]["crews"],
                             {"2027-03-01": 1, "2027-03-02": 2, "2027-03-03": 1})
            self.assertEqual((totals["uncovered"], totals["costs"]),
                             (1, costs(pairings=3120, uncovered=5, limits=30 + 80)))

    def test_the_commands_print_the_same_table(self):
        body, saved = submission(rules={"min_connection": 75}), self.folder / "saved.csv"
        problem, (job, plan) = self.file("problem", body), self.submit(body)
        solution = "solution", job.rpartition("/")[2], "--server", self.daemon.url
        for command in [("solve", problem, "--time-limit", "0"), (*solution, "--output", saved),
                        ("check", problem, saved)]:
            status, output, _ = self.run_program("isud", *command)
            self.assertEqual(status, 0)
            self.assertIn(TABLE, output)
        for flags, table in [((), TABLE), (("--json",), "")]:
            _, output, errors = self.run_program("isud", *solution, *flags)
            self.assertEqual((json.loads(output), errors), (plan, table))
        _, output, _ = self.run_program("isud", "solve", problem, "--time-limit", "0", "--json")
        self.assertEqual(json.loads(output.splitlines()[-1])["objective"], 26160)
        self.assertNotIn("totals", output)

    def test_check_names_the_regulation_and_the_bases_limits_beside_the_rules(self):
        flights = FLIGHTS + [flight("E", "YYZ", "YUL", "1T20:30", "1T22:00")]
        problem = self.file("problem", submission(
            [], flights, zone="America/Toronto", rules={"regulation": "far117", "max_duty": 900},
            bases=[{"id": "YUL", "crews": 1, "min_credit": 500, "under_cost": 2}]))
        status, output, errors = self.run_program(
            "isud", "check", problem, self.file("plan", "pairing,legs\nP1,A B C E\nP2,DH:C D"))
        self.assertEqual(status, 1)
        self.assertRegex(output, "totals +plan\npairings +2\nillegal pairings +1\n")
        self.assertNotIn("feasible", output)
        self.assertEqual(re.findall(r'"(P\d)" breaks (.*?):', errors),
                         [("P1", "max_duty by 60"), ("P1", "fdp_table of far117 by 225")])
        self.assertIn('base "YUL" has 2 crews away on 2027-03-01, over its limit of 1\n', errors)
        self.assertIn('warning: base "YUL" has 495 minutes of credit, under its min_credit of 500, '
                      'which costs 10', errors)


if __name__ == "__main__":
    unittest.main()
