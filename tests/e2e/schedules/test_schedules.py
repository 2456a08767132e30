"""Flight schedules: their files, their plans, the store, and disruptions."""
import csv
import io
import json
import signal
import unittest

from tests.e2e.schedules.crew_rules import legs_of
from tests.e2e.support.harness import EXAMPLES, Case, form, of_kind, read_until

HEADER = "id,from,to,departs,arrives\n"


def at(time):
    return f"2027-03-0{time}-05:00"


def flight(name, origin, destination, departs, arrives):
    return {"id": name, "from": origin, "to": destination, "departs": at(departs),
            "arrives": at(arrives)}


FLIGHTS = [flight("A", "YUL", "YYZ", "1T07:00", "1T08:30"),
           flight("B", "YYZ", "YUL", "1T09:30", "1T11:00"),
           flight("C", "YUL", "YYZ", "1T18:00", "1T19:30"),
           flight("D", "YYZ", "YUL", "2T09:00", "2T10:30")]
PLAN = [{"id": "P1", "legs": ["A", "B"]}, {"id": "P2", "legs": ["C", "D"]}]


def submission(plan=PLAN, flights=FLIGHTS, seconds=0, **members):
    return {"schedule": {"flights": flights, "bases": ["YUL"], **members},
            "initial_solution": plan, "options": {"time_limit": seconds}}


def flown(plan):
    return {pairing["id"]: " ".join("~" * rides + name for name, rides in legs_of(pairing))
            for pairing in plan}


class Files(Case):
    def file(self, name, content):
        (self.folder / name).write_text(content if isinstance(content, str)
                                        else json.dumps(content))
        return self.folder / name

    def solve(self, problem, *flags):
        output = self.folder / "plan.json"
        status, _, errors = self.run_program("isud", "solve", self.file("problem", problem),
                                             "--time-limit", "0", "--output", output, *flags)
        return json.loads(output.read_text()) if status == 0 else None, errors

    def test_times_as_people_write_them(self):
        plain, zoned = ("2027-03-13T07:05", "2027-03-13T20:25"), ("2027-03-13T07:05-05:00",
                                                                  "2027-03-14T01:25Z")
        split = "Flight No.;Origin;Dest;Date;STD;STA\nA;YUL;YYZ;"
        for text, times in [
            (HEADER + "A,YUL,YYZ,2027-03-13 07:05:00-0500,2027-03-14T01:25:00.000Z", zoned),
            (HEADER + "A,YUL,YYZ,2027-03-13 07:05 GMT-05,2027-03-14 01:25 UTC", zoned),
            (HEADER + "A,YUL,YYZ,3/13/2027 7:05 AM,3/13/27 8:25:00\u202fPM", plain),
            (HEADER + 'A,YUL,YYZ,"Sat, Mar 13, 2027 07:05",13-Mar-27 20:25', plain),
            (HEADER + "A,YUL,YYZ,46459.2951388889,46459.8506944444", plain),
            (split + "13.03.2027;7:05;20:25", plain), (split + "13MAR27;0705;2025", plain),
            (split + "13/03/2027 00:00;07:05;0:25+1", (plain[0], "2027-03-14T00:25")),
            (split + "01/03/2027;7:05;8:00\nB;YYZ;YUL;25/03/2027;7:05;8:00",
             ("2027-03-01T07:05", "2027-03-01T08:00")),
        ]:
            with self.subTest(text):
                plan, errors = self.solve(text, "--bases", "YUL")
                self.assertTrue(plan, errors)
                self.assertEqual((plan["uncovered"][0]["departs"], plan["uncovered"][0]["arrives"]),
                                 times)

    def test_flight_numbers_that_repeat_get_their_day(self):
        plan, errors = self.solve("flight,date,from,to,departs,arrives\n"
                                  "7,2027-03-01,YUL,YYZ,7:00,8:00\n7,2027-03-02,YUL,YYZ,7:00,8:00",
                                  "--bases", "YUL")
        self.assertEqual([f["id"] for f in plan["uncovered"]],
                         ["7-2027-03-01-YUL", "7-2027-03-02-YUL"])
        self.assertIn("flight numbers repeat", errors)

    def test_bad_input_is_refused_with_its_place_and_cause(self):
        good = HEADER + "A,YUL,YYZ,2027-03-01 07:00,2027-03-01 08:00\n"
        bases = "--bases", "YUL"
        for problem, flags, message in [
            (good + "B,YYZ,YUL,03/01/2027 9:00,03/01/2027 10:00", bases, "line 3: .*ambiguous"),
            (good + "B,YYZ,YUL,2027-03-01 09:00Z,2027-03-01 10:00Z", bases, "line 3: .*has a zone"),
            (good + "B,YYZ,YUL,2027-03-01 09:00,2027-03-01 08:00", bases, "line 3: .*not after"),
            (good + "B,YYZ,YUL,2027-02-30 09:00,2027-03-01 08:00", bases, "line 3: .*no such date"),
            (good + "B,YYZ,YUL,2027-03-01 09:00 EST,soon", bases, "line 3: .*not a date with a"),
            (good + "B,,YUL,2027-03-01 09:00,2027-03-01 10:00", bases, 'line 3: .*"from" is empty'),
            (good + good[len(HEADER):], bases, 'line 3: .*both have the id "A"'),
            ("id,from,to,departs\n", bases, "line 1: .*lacks arrives"),
            (good, (), 'needs "bases"'),
            (good, ("--bases", "YUL,YVR"), 'base "YVR" is unknown'),
            (good, (*bases, "--rules", self.file("r1", "min_rest=600\nmax_dutty = 1")),
             'r1, line 2: unknown rule "max_dutty"'),
            (good, (*bases, "--rules", self.file("r2", "max_duties,2.5")), "line 1: .*whole"),
            (good, (*bases, "--initial", self.file("p", "pairing,flight\nP,A\nP,Z")),
             'p, line 3: .*no flight "Z"'),
            (good, (*bases, "--now", "2027-03-01T07:00Z"), "now: .*has a zone"),
            (good, (*bases, "--method", "mam"), "generates no pairings"),
            (submission(rules={"max_dutty": 1}), (), "/schedule/rules/max_dutty: unknown rule"),
            (submission(bases=["YVR"]), (), '/schedule/bases/0: base "YVR" is unknown'),
            (submission(PLAN + [{"id": "P3", "legs": ["A", "B"]}]), (), '"P1" and "P3" both'),
            ("2 1\n5 2 1 2\n", ("--now", at("1T07:00")), "only with a flight schedule"),
        ]:
            with self.subTest(message):
                plan, errors = self.solve(problem, *flags)
                self.assertIsNone(plan)
                self.assertRegex(errors, message)

    def test_rules_files(self):
        for text in ('{"max_duty": 750, "away_pay": 0.5}', "# ours\nmax_duty = 12:30\naway_pay: .5",
                     "Rule;Value;Note\nmax_duty;750;minutes\naway_pay;0,5;",
                     'rule,value\n"max_duty","750"\naway_pay,0.5,a share'):
            plan, errors = self.solve(submission(), "--rules", self.file("rules", text))
            self.assertTrue(plan, errors)
            rules = plan["schedule"]["rules"]
            self.assertEqual((rules["max_duty"], rules["away_pay"]), (750, 0.5))

    def test_an_illegal_pairing_is_left_out_and_impossible_flights_are_named(self):
        flights = FLIGHTS + [flight("LONG", "YUL", "HKG", "1T07:00", "1T23:00"),
                             flight("FAR", "YVR", "YUL", "1T07:00", "1T09:00"),
                             flight("LAST", "YUL", "YYZ", "3T07:00", "3T09:00")]
        plan, errors = self.solve(submission(flights=flights, rules={"min_connection": 75}))
        self.assertEqual(flown(plan["columns"]), {"P2": "C D"})
        self.assertIn('"P1" is left out, since it breaks min_connection by 15', errors)
        self.assertRegex(errors, 'hold 4 of the flights: "B", since no crew can get from a base.*'
                                 '"LONG", since .*max_duty; "FAR".*"LAST", since .* way home')

    def test_check_prices_pairings_and_names_each_broken_rule(self):
        problem = self.file("problem", submission([], rules={"max_duty": 200, "max_duties": 1}))
        status, output, errors = self.run_program(
            "isud", "check", problem, self.file("plan", "pairing,legs\nP1,A B\nP2,C D\nP3,DH:B C"))
        self.assertEqual(status, 1)
        self.assertIn('"P1" from "YUL": 2 legs, credit 180, cost 960', output)
        for message in ('"P1" breaks max_duty by 100', '"P2" breaks max_duties by 1',
                        '"P3" starts at "YYZ"', '"P2" and "P3" both fly "C"'):
            self.assertIn(message, errors)

    def test_check_holds_a_plan_to_the_past_of_the_initial_one(self):
        problem = self.file("problem", submission(rules={"max_duty": 900}))
        for now, plan, message in [
            ("1T08:00", "P1,A D\nP2,C DH:D", ""),
            ("1T17:00", "P1,A B\nX,C D", ""),
            ("1T08:00", "P2,C D", 'lacks the crew of "P1"'),
            ("1T08:00", "P1,DH:A B\nP2,C D", '"P1" has legs before now that no crew'),
            ("1T08:00", "P1,A B\nP2,DH:A D", '"P2" has legs before now that no crew'),
            ("1T12:00", "P1,A B C D", '"P1" goes on with "C" after'),
            ("1T17:00", "P1,A B\nP2,C DH:D", ""),
            ("1T17:00", "P1,A B\nP2,C DH:D\nX,DH:C D", '"X" breaks callout by 60'),
        ]:
            with self.subTest(now=now, plan=plan):
                status, _, errors = self.run_program(
                    "isud", "check", problem, self.file("plan", f"pairing,legs\n{plan}"),
                    "--now", at(now))
                self.assertEqual(status, 1 if message else 0, errors)
                self.assertIn(message, errors)

    def test_an_inspection_has_the_first_flights_and_the_settings(self):
        more = [flight(name, "YUL", "YYZ", "3T07:00", "3T08:30") for name in "EF"]
        body = submission(flights=FLIGHTS + more, rules={"max_duty": 700})
        schedule = self.start().request("POST", "/v1/inspect", body).body["schedule"]
        self.assertEqual((schedule["flights"], schedule["bases"], schedule["rules"]["max_duty"]),
                         (FLIGHTS + more[:1], [{"id": "YUL"}], 700))

    def test_inspect_shows_the_pairings(self):
        status, output, _ = self.run_program("isud", "inspect", self.file("problem", submission()))
        self.assertEqual(status, 0)
        self.assertIn('id "P1", cost 960, tasks "A" "B"', output)

    def test_both_kinds_of_output_read_back(self):
        flights = [{**FLIGHTS[0], "id": "=1+1"}, {**FLIGHTS[1], "id": "007"}, FLIGHTS[3]]
        problem = self.file("problem", submission([], flights, 20))
        for name in "best.plan", "best.csv":
            self.run_program("isud", "solve", problem, "--output", self.folder / name)
            status, output, _ = self.run_program("isud", "check", problem, self.folder / name)
            self.assertEqual(status, 0)
            self.assertIn("feasible: cost 3240, 2 columns, 3 tasks\n", output)
        rows = list(csv.DictReader(io.StringIO((self.folder / "best.csv").read_text())))
        self.assertEqual(sum(float(row["cost"] or 0) for row in rows), 3240)
        self.assertEqual({row["flight"] for row in rows}, {"'=1+1", "'007", "D"})
        self.assertCountEqual([row["deadhead"] for row in rows], ["yes", "no", "no", "no"])


class Jobs(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def held(self, body):
        job = self.daemon.submit(body)
        self.daemon.wait(job)
        return job

    def repair(self, parent, **edits):
        job = self.daemon.reoptimize(parent, {"options": {"time_limit": 20}, **edits})
        self.assertEqual(self.daemon.wait(job)["outcome"], "optimal")
        return job, self.daemon.get(f"{job}/plan")

    def test_a_hard_limit_that_the_past_and_the_locks_break_is_infeasible(self):
        parent = self.held(submission(bases=[{"id": "YUL", "max_credit": 360}]))
        for most, locks, outcome in [(89, [], "infeasible"), (90, [], "optimal"),
                                     (269, ["P2"], "infeasible"), (179, ["P1"], "infeasible"),
                                     (180, ["P1"], "optimal")]:
            with self.subTest(most=most, locks=locks):
                end = self.daemon.wait(self.daemon.reoptimize(parent, {
                    "now": at("1T08:00"), "set_limits": {"YUL": {"max": most}},
                    "locked_columns": locks, "options": {"time_limit": 20}}))
                self.assertEqual(end["outcome"], outcome)
                self.assertEqual(end["limits_to_relax"], None if outcome == "optimal" else ["YUL"])

    def test_a_baseline_pairing_that_is_retimed_into_the_callout_does_not_return(self):
        parent, plan = self.repair(self.held(submission()), now=at("1T12:00"), uncovered_cost=0)
        self.assertEqual(flown(plan["columns"]), {"P1": "A B"})
        _, plan = self.repair(parent, keep_baseline=True, uncovered_cost=9000,
                              retime={"C": {"departs": at("1T13:00")}})
        self.assertEqual(flown(plan["columns"]), {"P1": "A B"})

    def test_a_lock_leaves_each_crew_one_pairing_in_solution_1(self):
        for flying, other, first in [
            (["A", "D"], ["C", "D"], ["A", "C D"]),
            ([{"id": "A", "deadhead": True}, "D"], [{"id": "A", "deadhead": True}, "B"], ["~A B"]),
        ]:
            with self.subTest(first=first):
                parent = self.held({**submission([{"id": "P", "legs": flying}]),
                                    "baseline": {"columns": [{"id": "L", "legs": other}]}})
                job, plan = self.repair(parent, now=at("1T08:00"), locked_columns=["L"])
                start = self.daemon.get(f"{job}/plan?seq=1")
                self.assertCountEqual(flown(start["columns"]).values(), first)
                again = self.daemon.wait(self.daemon.submit(self.daemon.get(f"{job}/problem")))
                self.assertEqual(again["objective"], plan["objective"])

    def test_the_plan_has_duties_and_times(self):
        pairing = self.daemon.get(f"{self.held(submission())}/plan")["columns"][1]
        self.assertEqual((pairing["base"], pairing["credit"], pairing["away"], pairing["cost"]),
                         ("YUL", 180, 1050, 2160))
        self.assertEqual(pairing["legs"], [{**f, "deadhead": False} for f in FLIGHTS[2:]])
        self.assertEqual([(duty["starts"], duty["ends"]) for duty in pairing["duties"]],
                         [(at("1T17:15"), at("1T19:45")), (at("2T08:15"), at("2T10:45"))])

    def test_the_duals_are_those_of_the_stored_pairings(self):
        duals = self.daemon.get(f"{self.held(submission(now=at('1T08:00')))}/duals")
        self.assertAlmostEqual(duals["value"], 960 + 2160)

    def test_a_closure_strands_a_crew_and_an_extra_flight_brings_it_home(self):
        closure = {"airport": "YYZ", "from": at("1T19:00"), "until": at("2T12:00")}
        job, plan = self.repair(self.held(submission()), now=at("1T18:30"),
                                close_airports=[closure], change_penalty=0)
        self.assertEqual(flown(plan["columns"]), {"P1": "A B", "G2-2": "C"})
        self.assertEqual((plan["stranded"], plan["objective"]), (["G2-2"], 960 + 960 + 12000))
        self.assertEqual(flown(plan["removed"]), {"P2": "C D"})
        self.assertEqual(plan["schedule"]["cancelled"], FLIGHTS[3:])
        extra = flight("X", "YYZ", "YUL", "2T13:00", "2T14:30")
        job, plan = self.repair(job, add_flights=[extra], keep_baseline=True)
        self.assertEqual(sorted(flown(plan["columns"]).values()), ["A B", "C X"])
        self.assertEqual((plan["stranded"], flown(plan["removed"])), ([], {"P2": "C D"}))
        self.assertEqual(plan["schedule"]["now"], at("1T18:30"))
        self.assertEqual(plan["schedule"]["cancelled"], FLIGHTS[3:])
        self.assertEqual(self.daemon.get(f"{job}/plan?seq=1")["stranded"], ["G2-2"])
        again = self.held(self.daemon.get(f"{job}/problem"))
        self.assertEqual(self.daemon.get(f"{again}/solution")["changes"]["removed"], ["P2"])
        self.assertEqual(self.daemon.get(again)["objective"], plan["objective"])

    def test_crews_that_have_only_ridden_each_get_a_way_home(self):
        ride = {"id": "A", "deadhead": True}
        parent = self.held(submission([{"legs": [ride, "B"]}, {"legs": [ride, "D"]}]))
        _, plan = self.repair(parent, now=at("1T08:00"), remove_tasks=["B", "C"])
        self.assertEqual(sorted(flown(plan["columns"]).values()), ["~A D", "~A ~D"])
        self.assertEqual([(f["id"], f["reason"]) for f in plan["uncovered"]],
                         [("A", "it left before now")])

    def test_a_retimed_pairing_keeps_its_id_and_the_first_plan_keeps_the_limits(self):
        parent = self.held(submission(bases=[{"id": "YUL", "max_credit": 360}]))
        _, plan = self.repair(parent, retime={"B": {"departs": at("1T09:40")}}, change_penalty=1000)
        self.assertEqual(flown(plan["columns"]), {"P1": "A B", "P2": "C D"})
        self.assertEqual(plan["columns"][0]["legs"][1]["arrives"], at("1T11:10"))
        self.assertEqual(plan["schedule"]["retimed"], FLIGHTS[1:2])
        job, _ = self.repair(parent, retime={"B": {"arrives": at("1T11:10")}})
        first = self.daemon.get(f"{job}/solutions")["solutions"][0]
        self.assertEqual((first["source"], first["columns"]), ("initial", ["P1"]))

    def test_a_locked_pairing_stays(self):
        parent = self.held(submission([{"id": "P", "legs": ["A", "D"]}]))
        job, plan = self.repair(parent, locked_columns=["P"], now=at("1T08:00"))
        self.assertEqual(flown(plan["columns"]), {"P": "A D", "G2-2": "C ~D"})
        answer = self.daemon.request("POST", f"{job}/reoptimize", {"remove_tasks": ["D"]})
        self.assert_refused(answer, 422, "locked_column")

    def test_edits_that_make_no_sense_are_refused(self):
        parent = self.held(submission(now=at("1T08:00")))
        closure = {"airport": "YVR", "from": at("1T09:00"), "until": at("1T10:00")}
        for job, edits, code, pointer in [
            (parent, {"set_costs": {"P1": 1}}, "unsupported", "/set_costs"),
            (parent, {"overcover_cost": 1}, "unsupported", None),
            (parent, {"now": at("1T07:00")}, "invalid_value", "/now"),
            (parent, {"now": "2027-03-01T09:00"}, "invalid_value", "/now"),
            (parent, {"remove_tasks": ["A"]}, "invalid_value", "/remove_tasks/0"),
            (parent, {"retime": {"B": {"arrives": at("1T09:00")}}}, "invalid_value", "/retime/B"),
            (parent, {"retime": {"Z": {}}}, "unknown_task", "/retime/Z"),
            (parent, {"add_flights": FLIGHTS[:1]}, "duplicate_id", "/add_flights/0"),
            (parent, {"close_airports": [closure]}, "invalid_value", "/close_airports/0/airport"),
            (self.held(b"1 1\n5 1 1\n"), {"now": at("1T09:00")}, "unsupported", "/now"),
        ]:
            with self.subTest(edits):
                self.assert_refused(self.daemon.request("POST", f"{job}/reoptimize", edits), 422,
                                    code, pointer=pointer)
        self.assert_refused(self.daemon.request("GET", f"{parent}/problem?format=mps"), 422,
                            "unsupported")

    def test_the_caps_apply(self):
        self.daemon.stop()
        answer = self.start("--max-tasks", "3").request("POST", "/v1/jobs", submission())
        self.assert_refused(answer, 413, "too_large", pointer="/schedule/flights/3")

    def test_the_flags_of_reoptimize(self):
        output, parent = self.folder / "repaired.plan", self.held(submission())
        status, _, errors = self.run_program(
            "isud", "reoptimize", parent.rpartition("/")[2], "--server", self.daemon.url,
            "--now", at("1T08:00"), "--retime", f"C,{at('1T20:00')}", "--time-limit", "20",
            "--close-airport", f"YYZ,{at('1T09:00')},{at('1T10:00')}", "--output", output,
            "--add-flight", f"X,YYZ,YUL,{at('1T10:00')},{at('1T11:30')}")
        self.assertEqual(status, 0, errors)
        plan = json.loads(output.read_text())
        self.assertEqual(sorted(flown(plan["columns"]).values()), ["A X", "C D"])
        self.assertEqual(plan["schedule"]["retimed"], FLIGHTS[2:3])

    def test_a_job_resumes_after_a_crash_with_its_pairings(self):
        job = self.daemon.submit(*form(
            ("problem", (EXAMPLES / "flights.csv").read_bytes()), ("bases", b"YUL,YYZ,YWG"),
            ("rules", (EXAMPLES / "rules.txt").read_bytes()), ("time_limit", b"3600")))
        read_until(self.daemon.events(job), lambda event: event.get("seq") == 5)
        self.daemon.stop(signal.SIGKILL)
        self.daemon, runs = self.start(), []

        def is_resumed(event):
            runs.extend([1] * (event.get("status") == "running"))
            return len(runs) > 1 and event["event"] == "solution"

        solutions = of_kind("solution", read_until(self.daemon.events(job), is_resumed))
        self.daemon.request("POST", f"{job}/cancel")
        defined = [pairing for solution in solutions for pairing in solution["new_pairings"]]
        legs = flown(defined)
        self.assertEqual((len(legs), len(set(legs.values()))), (len(defined), len(defined)))
        for solution in solutions[4], solutions[-1]:
            plan = self.daemon.get(f"{job}/plan?seq={solution['seq']}")
            self.assertEqual(flown(plan["columns"]), {p: legs[p] for p in solution["columns"]})
            self.assertAlmostEqual(plan["objective"], solution["objective"])


if __name__ == "__main__":
    unittest.main()
