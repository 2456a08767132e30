"""A base's crews on each day, its reserves, and both sides of its credit."""
import json
import unittest

from tests.e2e.support.harness import Case


def at(time):
    return f"2027-03-0{time}Z"


def trip(name, out, back, base="YUL"):
    """Two flights of an hour, which leave at those whole hours."""
    return [{"id": name + number, "from": origin, "to": destination, "departs": at(f"{time}:00"),
             "arrives": at(f"{time[:2]}{int(time[2:]) + 1:02}:00")}
            for number, origin, destination, time in [("1", base, name, out),
                                                      ("2", name, base, back)]]


# A day's trip costs 4 * 240. C takes a night, so it costs two of those and 240. No crew can fly
# two trips, and an uncovered flight costs 5000.
FLIGHTS = trip("A", "1T08", "1T10") + trip("B", "1T09", "1T11") + trip("C", "1T18", "2T09")
DAY, NIGHT, LOST = 960, 2160, 10000
PLAN = [{"id": name, "legs": [name + "1", name + "2"]} for name in "ABC"]


def submission(plan=PLAN, flights=FLIGHTS, seconds=20, now=None, **base):
    schedule = {"flights": flights, "bases": [{"id": "YUL", **base}], "uncovered_cost": 5000,
                "rules": {"max_duty_legs": 2, "max_away": 1200, "max_duty": 300}}
    return {"schedule": schedule | ({"now": now} if now else {}), "initial_solution": plan,
            "options": {"time_limit": seconds}}


def day(number, base="YUL"):
    return f"{base} crews on 2027-03-0{number}"


class BasesCase(Case):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def ended(self, job, objective):
        """Asserts the optimum, and the same of the job's problem when it is submitted anew."""
        problem = self.daemon.get(f"{job}/problem")
        problem["options"]["time_limit"] = 20
        copy = self.daemon.submit(problem)
        for each in job, copy:
            self.assertEqual(self.daemon.wait(each)["outcome"],
                             "infeasible" if objective is None else "optimal")
        if objective is not None:
            plans = [self.daemon.get(f"{each}/plan") for each in (job, copy)]
            self.assertEqual([plan["objective"] for plan in plans], [objective] * 2)
            self.assertEqual(plans[0]["limit_rules"], plans[1]["limit_rules"])
        return job

    def solved(self, objective, **members):
        return self.ended(self.daemon.submit(submission(**members)), objective)

    def repaired(self, parent, objective, **edits):
        return self.ended(self.daemon.reoptimize(parent, {"change_penalty": 0, **edits}), objective)

    def most(self, job):
        limits = self.daemon.get(f"{job}/plan")["limit_rules"]
        return {limit["id"]: limit["max"] for limit in limits}


class Limits(BasesCase):
    def test_crews_are_hard_or_have_a_price(self):
        job = self.solved(2 * DAY + LOST, crews=2)
        self.assertEqual(self.daemon.get(f"{job}/plan")["limits"], {day(1): 2, day(2): 0})
        self.solved(2 * DAY + NIGHT + 2 * 70, crews=1, extra_crew_cost=70)
        job = self.solved(2 * DAY + LOST, crews={"2027-03-02": 0, "2027-03-01": None,
                                                 "2030-01-01": 4})
        self.assertEqual(self.most(job), {day(2): 0})
        self.assertEqual(self.daemon.get(f"{job}/plan")["schedule"]["bases"],
                         [{"id": "YUL", "crews": {"2027-03-02": 0, "2030-01-01": 4}}])

    def test_huge_prices_on_some_days_leave_the_others_exact(self):
        flights = [flight | {end: f"2027-03-{date:02}{flight[end][10:]}"
                             for end in ("departs", "arrives")}
                   | {"id": f"{flight['id']}-{date}", "uncovered_cost": 9e11 if date < 28 else 5000}
                   for date in range(1, 29) for flight in FLIGHTS[:4]]
        body = submission([], flights, crews=1)
        body["schedule"]["rules"]["minute_cost"] = 4.01
        job = self.daemon.wait(self.daemon.submit(body))
        self.assertEqual(job["outcome"], "optimal")
        self.assertAlmostEqual(job["objective"], 54 * 9e11 + LOST + 28 * 4.01 * 240, delta=0.1)

    def test_days_are_on_the_clock_of_the_base(self):
        # Honolulu is 10 hours behind, so A and B report on the last of February, and C is back
        # at 00:15 on 2 March.
        body = submission(crews=9)
        body["schedule"]["airports"] = [{"id": "YUL", "zone": "Pacific/Honolulu"}]
        job = self.ended(self.daemon.submit(body), 2 * DAY + NIGHT)
        self.assertEqual(self.daemon.get(f"{job}/plan")["limits"],
                         {"YUL crews on 2027-02-28": 2, day(1): 3, day(2): 1})
        self.repaired(job, NIGHT + 2 * LOST, bases=[{"id": "YUL", "crews": {"2027-02-28": 0}}])
        job = self.repaired(job, 2 * DAY + NIGHT, airports=[])
        self.assertEqual(self.daemon.get(f"{job}/plan")["limits"], {day(1): 3, day(2): 1})

    def test_a_base_may_outlast_its_flights(self):
        body = submission(flights=FLIGHTS + trip("D", "1T08", "1T10", "YVR"))
        body["schedule"]["bases"].append({"id": "YVR", "crews": 1})
        job = self.repaired(self.ended(self.daemon.submit(body), 3 * DAY + NIGHT),
                            2 * DAY + NIGHT, remove_tasks=["D1", "D2"])
        self.repaired(job, 2 * DAY + NIGHT, bases=["YUL", "YVR"])

    def test_credit_has_two_sides(self):
        job = self.solved(2 * DAY + NIGHT + 3 * 40, min_credit=400, under_cost=3)
        self.repaired(job, 2 * DAY + NIGHT + 3 * 140, set_limits={"YUL": {"min": 500}})
        self.repaired(job, 2 * DAY + NIGHT, remove_limits=["YUL"])
        self.solved(2 * DAY + NIGHT, plan=[], min_credit=360)
        # Two crews share a trip, and each rides the other's leg for 30 minutes of credit and 120.
        self.solved(3 * DAY + NIGHT + 2 * 120, min_credit=361)

    def test_only_days_near_flights_have_limits(self):
        later = json.loads(json.dumps(trip("D", "1T08", "1T10")).replace("2027", "2091"))
        job = self.solved(3 * DAY + NIGHT, flights=FLIGHTS + later, crews=3)
        self.assertEqual(list(self.most(job)), [day(1), day(2), "YUL crews on 2091-03-01"])
        job = self.repaired(job, 3 * DAY + NIGHT, remove_tasks=["D1", "D2"],
                            add_flights=trip("E", "3T08", "3T10"))
        self.assertEqual(list(self.most(job)), [day(1), day(2), day(3)])

    def test_the_days_count_against_the_cap(self):
        self.daemon.stop()
        answer = self.start("--max-limits", "1").request("POST", "/v1/jobs", submission(crews=3))
        self.assert_refused(answer, 413, "too_large")

    def test_a_day_never_takes_the_id_of_a_base(self):
        body = submission(flights=FLIGHTS + trip("D", "1T08", "1T10", day(1)), crews=3)
        body["schedule"]["bases"].append({"id": day(1), "max_credit": 500})
        job = self.ended(self.daemon.submit(body), 3 * DAY + NIGHT)
        self.assertEqual(self.most(job),
                         {day(1): 500, "crews of base 1 on 2027-03-01": 3, day(2): 3})

    def test_bad_members_are_refused_with_their_place(self):
        for base, code, place, cause in [
            ({"crews": 1.5}, "invalid_value", "/crews", "whole number"),
            ({"reserves": -1}, "invalid_value", "/reserves", "whole number"),
            ({"crews": {"Monday": 1}}, "invalid_value", "/crews/Monday", "not a date"),
            ({"crews": {"2027-02-30": 1}}, "invalid_value", "/crews/2027-02-30", "no such date"),
            ({"crews": {"2027-03-01": 1, "1 Mar 2027": 2}}, "duplicate_member", "/crews", "twice"),
            ({"extra_crew_cost": 5}, "missing_member", "", "crews"),
            ({"under_cost": 5}, "missing_member", "", "min_credit"),
            ({"baseline_crews": {}}, "missing_member", "", "reserves"),
            ({"min_credit": 2, "max_credit": 1}, "invalid_value", "", "above its max_credit"),
        ]:
            with self.subTest(base):
                answer = self.daemon.request("POST", "/v1/jobs", submission(**base))
                self.assertEqual((answer.body["code"], answer.body["pointer"]),
                                 (code, "/schedule/bases/0" + place))
                self.assertIn(cause, answer.body["detail"])


class Starts(BasesCase):
    def first_plan(self, body):
        job = self.daemon.submit(body)
        return self.daemon.wait(job)["warnings"], self.daemon.get(f"{job}/plan")

    def test_a_start_loses_the_pairing_that_is_worth_least(self):
        for base in {"crews": 2}, {"max_credit": 300}, {"crews": 2, "max_credit": 240}:
            with self.subTest(base):
                warnings, plan = self.first_plan(submission(seconds=0, **base))
                self.assertEqual([pairing["id"] for pairing in plan["columns"]], ["A", "B"])
                self.assertEqual([pairing["id"] for pairing in plan["removed"]], ["C"])
                self.assertIn("starts without 1 of its pairings", warnings[0])

    def test_a_crew_is_stopped_only_if_nothing_else_helps(self):
        flights = FLIGHTS + trip("D", "2T08", "2T10")
        given = PLAN + [{"id": "D", "legs": ["D1", "D2"]}]
        for crews, stranded in (1, 0), (0, 1):
            _, plan = self.first_plan(submission(given, flights, 0, at("1T20:00"),
                                                 crews={"2027-03-02": crews}))
            self.assertEqual((len(plan["columns"]), len(plan["stranded"])), (3, stranded))


class Repairs(BasesCase):
    def test_a_day_that_is_over_can_cost_but_not_forbid(self):
        parent = self.solved(2 * DAY + NIGHT)
        base = {"id": "YUL", "crews": 1}
        job = self.repaired(parent, 2 * DAY + NIGHT, now=at("1T23:59"), bases=[base])
        self.assertEqual(self.most(job), {day(1): 3, day(2): 1})
        job = self.repaired(parent, 2 * DAY + NIGHT, now=at("2T00:00"), bases=[base])
        self.assertEqual(self.most(job), {day(2): 1})
        self.repaired(job, 2 * DAY + NIGHT + 2 * 70, bases=[base | {"extra_crew_cost": 70}])

    def test_an_infeasible_day_can_be_given_a_price(self):
        parent = self.solved(2 * DAY + NIGHT)
        job = self.repaired(parent, None, locked_columns=["A", "B"],
                            bases=[{"id": "YUL", "crews": 1}])
        self.assertEqual(self.daemon.get(job)["limits_to_relax"], [day(1)])
        self.repaired(job, 2 * DAY + NIGHT + 2 * 70,
                      set_limits={day(1): {"over_cost": 70, "under_cost": 70}})

    def test_reserves_count_from_the_baseline_as_it_was(self):
        parent = self.solved(2 * DAY + NIGHT, reserves=1)
        self.assertEqual(self.most(parent), {})
        more = trip("D", "1T08", "1T10") + trip("E", "1T08", "1T10") + trip("F", "1T08", "1T10")
        job = self.repaired(parent, 4 * DAY + LOST, remove_tasks=["C1", "C2"], add_flights=more)
        self.assertEqual(self.most(job), {day(1): 4})
        self.repaired(job, 4 * DAY + LOST, keep_baseline=True)
        self.repaired(job, 5 * DAY)
        self.repaired(job, 5 * DAY + 2 * 70, keep_baseline=True,
                      bases=[{"id": "YUL", "reserves": 0, "extra_crew_cost": 70}])
        self.repaired(job, 2 * DAY + 3 * LOST, bases=[{"id": "YUL", "reserves": 0, "crews": 2}])

    def test_reserves_apply_to_a_submission_with_a_now(self):
        job = self.solved(2 * DAY + LOST, plan=PLAN[:1], now=at("1T00:00"), reserves=1)
        self.assertEqual(self.most(job), {day(1): 2, day(2): 1})

    def test_a_list_of_bases_replaces_the_parents(self):
        parent = self.solved(2 * DAY + NIGHT, crews=3, max_credit=360)
        job = self.repaired(parent, 3 * LOST, bases=["A"])
        self.assertEqual((self.daemon.get(job)["edits"]["bases"], self.most(job)), (["A"], {}))
        self.assertEqual(len(self.daemon.get(f"{job}/plan")["removed"]), 3)
        for flag, objective in [("YUL, A", 2 * DAY + NIGHT),
                                ('[{"id": "YUL", "crews": 0}]', 3 * LOST)]:
            status, output, errors = self.run_program(
                "isud", "reoptimize", job.split("/")[-1], "--bases", flag,
                "--server", self.daemon.url)
            self.assertEqual(status, 0, errors)
            self.ended("/v1/jobs/" + output.strip(), objective)

    def test_bad_edits_are_refused(self):
        parent = self.solved(2 * DAY + NIGHT, crews=3)
        for edits, code, pointer in [
            ({"bases": []}, "invalid_value", "/bases"),
            ({"bases": ["YUL", "YVR"]}, "invalid_value", "/bases/1"),
            ({"bases": ["A"], "now": at("1T08:30")}, "invalid_value", "/bases"),
            ({"bases": ["YUL"], "remove_limits": [day(1)]}, "unsupported", "/remove_limits"),
            ({"remove_limits": [day(1)]}, "unsupported", "/remove_limits"),
            ({"set_limits": {day(1): {"max": 4}}}, "unsupported", "/set_limits"),
            ({"set_limits": {day(1): {"over_cost": 1}, day(2): {"over_cost": 2}}},
             "invalid_value", "/set_limits"),
        ]:
            with self.subTest(edits):
                body = self.daemon.request("POST", f"{parent}/reoptimize", edits).body
                self.assertEqual((body["code"], body["pointer"]), (code, pointer))


if __name__ == "__main__":
    unittest.main()
